package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/inbox"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// An inboxCheck is what the last look at a tender's received files showed. It lasts until the program ends.
type inboxCheck struct {
	received string // the folder or file that was named
	matched  []int  // the messages whose file was there
	savedIn  string // empty until the bids were opened
}

func checkOf(r inbox.Result, received, folder string) inboxCheck {
	check := inboxCheck{received: received}
	for _, f := range r.Files {
		if f.Message != 0 {
			check.matched = append(check.matched, f.Message)
		}
	}
	if r.Unsealed {
		check.savedIn = folder
	}
	return check
}

// runs reports whether the account made a one-shot council, or is an officer of a standing one or its box.
func (a *app) runs(v member.View) bool {
	if v.Council != nil {
		return !a.notary() && v.Council.Terms.Initiator == a.state.Address
	}
	return a.isOfficer(v) || v.Standing != nil && v.Standing.Own.IsOfficer(a.state.Address)
}

func (a *app) hasBidsToOpen(v member.View) bool {
	return a.runs(v) && v.Unsealed && len(v.Messages) > 0 && a.inboxes[v.Ref].savedIn == ""
}

// officerCard says what is worth doing for whoever runs a tender. None of it is a duty.
func (a *app) officerCard(v member.View) (c card, found bool) {
	if !a.runs(v) || v.Phase == council.Failed {
		return c, false
	}
	switch {
	case v.Box == nil && v.Phase <= council.Distribution:
		c = a.chaseCard(v)
	case v.Standing != nil:
	case v.Unsealed && len(v.Messages) > 0:
		c = a.openedCard(v)
	case cannotSeal(v) == nil:
		c = a.biddingCard(v)
	case a.missingFiles(v) != "":
		c = card{title: "Collect the files", text: a.missingFiles(v)}.
			offering("check the received files", func() tea.Cmd { return a.saveMessages(v.Ref) })
	}
	if c.title == "" {
		return c, false
	}
	c.style = accent
	if v.Me.Seat != 0 || v.Council != nil && v.Done {
		c.text += "\n" + a.outlook(v)
	}
	return c, true
}

// chaseCard has no title if nobody is awaited.
func (a *app) chaseCard(v member.View) card {
	ceremony, deadlines := v.Ceremony(), v.Subject().Deadlines()
	if v.Phase == council.Distribution {
		var awaited []common.Address
		for _, m := range ceremony.Members {
			hasDealt := ceremony.Account(m.Address).Status != council.Registered
			if !hasDealt && !isNewcomer(v, m.Seat) && m.Address != a.state.Address {
				awaited = append(awaited, m.Address)
			}
		}
		if len(awaited) == 0 {
			return card{}
		}
		return card{title: "Chase who has yet to deal", text: fmt.Sprintf(
			"Waiting for %s. Their wallets must run before %s.",
			a.someOf(v, awaited), a.clockOf(v).When(deadlines.Distribution))}
	}
	c := card{keys: []binding{keyCopy.as("copy the reference to send them")}}
	ends, lacking := a.clockOf(v).When(deadlines.Registration), ceremony.Terms.Least-ceremony.Tally.Members
	switch awaited := ceremony.YetToJoin(); {
	case len(awaited) > 0 && ceremony.Tally.Members < ceremony.Terms.Most:
		c.title = "Chase who has yet to join"
		c.text = fmt.Sprintf("Waiting for %s. Joining ends at %s.", a.someOf(v, awaited), ends)
	case lacking > 0:
		c.title, c.text = "Find members", "Anybody may join until "+ends+"."
	}
	if lacking > 0 {
		c.text += fmt.Sprintf(" Without %d more, the council fails.", lacking)
	}
	return c
}

// someOf names the first few, by name where the address book has one.
func (a *app) someOf(v member.View, addresses []common.Address) string {
	crowd, names := a.crowdOf(v.Subject()).With(addresses...), make([]string, len(addresses))
	for i, address := range addresses {
		names[i] = cmp.Or(a.names.Label(address), crowd.Short(address))
	}
	return firstFew(names)
}

func firstFew(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
}

func (a *app) biddingCard(v member.View) card {
	closes := a.clockOf(v).When(v.Subject().Deadlines().Posts + 1)
	c := card{title: "Publish the bidder's page", text: "With it, a bidder needs only a browser. " +
		"Post the files that you receive before " + closes + "."}
	if len(v.Messages) > 0 {
		c.title, c.text = "Collect the bids", "Post the files that you receive before "+closes+"."
	}
	c.keys = []binding{keyPage, keyPost, keySeal}
	if missing := a.missingFiles(v); missing != "" {
		c.text += "\n" + missing
		c.keys[2] = keySave.as("check the files")
	}
	if v.Box != nil {
		c.keys = append(c.keys, keyManage.as("postpone or cancel"))
	}
	return c
}

// missingFiles names the posts of which the chain has only a digest, and whose file has not been seen.
func (a *app) missingFiles(v member.View) string {
	check, checked := a.inboxes[v.Ref]
	var missing []string
	for _, m := range v.Messages {
		if m.DigestOnly && !slices.Contains(check.matched, m.Number) {
			missing = append(missing, a.names.Beside(fmt.Sprint("message ", m.Number), m.Sender))
		}
	}
	switch {
	case len(missing) == 0:
		return ""
	case checked:
		return warn.Render("Still missing: the file of " + firstFew(missing) + ".")
	}
	return "Check that you have the file of " + firstFew(missing) + ": only a digest is on chain."
}

func (a *app) openedCard(v member.View) card {
	missing := a.missingFiles(v)
	if missing != "" {
		missing = "\n" + missing
	}
	if a.hasBidsToOpen(v) {
		says := "The key is public. Save " + text.Count(len(v.Messages), "post") + " and the files that you received."
		return card{title: "Open the bids", text: says + missing}.
			offering("open the bids", func() tea.Cmd { return a.saveMessages(v.Ref) })
	}
	says := "The bids are in " + text.Line(a.inboxes[v.Ref].savedIn) + ". A report records who bid what, and when."
	return card{title: "Write the report", text: says + missing}.
		offering("verify and report", func() tea.Cmd { return a.verify(v) }, keySave.as("open the bids again"))
}

// boxAdvice points a standing council's officer to the box that needs looking after next. It may be empty.
func boxAdvice(v member.View) string {
	head := v.Moments().Head
	for _, b := range v.Standing.Pending(head) {
		switch {
		case v.Standing.IsOpen(b):
			return "“" + b.Name() + "” is open: go to it, and open the bids."
		case head < b.Closes && !v.Standing.Key.Leaked:
			return "Go to “" + b.Name() + "” to publish its page, and to post its bids."
		default:
			return "“" + b.Name() + "” has closed: go to it, and check that you have every file."
		}
	}
	return ""
}
