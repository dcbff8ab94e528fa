package ui

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/text"
	"github.com/tidwallet/tidwallet/ui/words"
)

// A card answers: what must I do, what does it cost, and what do I lose if I don't.
type card struct {
	title string
	style lipgloss.Style
	text  string
	keys  []binding
	act   func() tea.Cmd // what enter does
}

func (c card) render(width int) []string {
	lines := wrap(c.text, width)
	if len(c.keys) > 0 {
		lines = append(lines, hints(c.keys...))
	}
	return lines
}

func (c card) offering(label string, act func() tea.Cmd, more ...binding) card {
	c.act, c.keys = act, append([]binding{keyEnter.as(label)}, more...)
	return c
}

func (a *app) card(v member.View) card {
	c := withVouching(a.situation(v), v)
	if hasLeaked(v) && !a.notary() { // a notary's verdict says so
		c.text += "\n" + bad.Render("The key has LEAKED: posts have ended, and what is sealed may be read early.")
	}
	if a.advice.Leads {
		c.act, c.keys = nil, nil
	}
	switch {
	case a.advice.Errand.Call != "":
		return c.offering("go on: "+a.advice.Errand.Call.Rule().Verb, a.doAsAdvised)
	case a.advice.Successor != nil:
		return c.offering("go on: replace members", a.doAsAdvised)
	case a.advice.Summary != "":
		return c.offering("see what happened", a.openSummary)
	case a.advice.Waiting && c.act == nil:
		return c.offering("go on", a.goOn)
	case a.advice.Waiting:
		c.keys = append(c.keys, keyContinue.as("skip"))
	}
	return c
}

func (a *app) situation(v member.View) card {
	if a.notary() {
		return notaryCard(v)
	}
	if m, waits := v.Next(); waits {
		return a.moveCard(v, m)
	}
	if len(v.UnderWay) > 0 {
		return a.underWayCard(v.UnderWay[0])
	}
	// Between a transaction's confirmation and the next reading of the council, its move is still listed.
	if i := slices.IndexFunc(v.Moves, func(m member.Move) bool { return m.Stage == chain.Confirmed }); i >= 0 {
		confirmed := chain.Progress{Stage: chain.Confirmed}
		return a.underWayCard(member.Transaction{Call: v.Moves[i].Call, Progress: confirmed})
	}
	if b, missed := missedBox(v); missed {
		return a.missCard(v, b)
	}
	if c, found := a.successionCard(v); found {
		return c
	}
	c, t := card{title: "Nothing to do now", style: faint, text: a.outlook(v)}, ceremonyOf(v).Terms
	seated := ceremonyOf(v).Tally.Members
	hasFreeSeat := v.Phase == council.Registration && seated < t.Most
	mayJoin := v.Me.Seat == 0 && t.Invites(a.state.Address)
	maySeal := cannotSeal(v) == nil
	hasPosted := slices.ContainsFunc(v.Messages, func(m council.Message) bool { return m.Sender == a.state.Address })
	switch officers, advises := a.officerCard(v); {
	case hasFreeSeat && mayJoin:
		earnings := t.Reward.In(v.Coin())
		if v.Standing != nil {
			earnings = "each box's reward"
		}
		c = card{title: "A seat is open", style: accent, text: fmt.Sprintf(
			"Stake %s to join %s. Serve on time and you get it back, with a part of %s.",
			t.Deposit.In(v.Coin()), text.Count(seated, "member"), earnings)}
		if v.Standing != nil && v.Standing.Predecessor() != nil {
			c.text += " This council takes over a key and its boxes. Autopilot never joins for you."
		}
		return c.offering("read the terms and register", func() tea.Cmd { return a.offer(v.Ref) })
	case advises:
		return officers
	case v.Standing != nil && a.mayMakeBox(v):
		c.title, c.keys = "You are an officer", []binding{keyMakeBox, keyManage.as("replace members, or retire")}
	case maySeal && !hasPosted:
		return c.offering("seal a message", func() tea.Cmd { return a.openCompose(v) })
	case maySeal:
		c.keys = []binding{keySeal.as("seal another message")}
	case v.Done:
		c.title = "Done"
	}
	return c
}

// hasLeaked reports a key that was proved known, on a screen that still has something sealed.
func hasLeaked(v member.View) bool {
	if v.Council != nil {
		return v.Council.Tally.Leaked && !v.Unsealed
	}
	return v.Facts() != nil && v.Facts().Key.Leaked && !v.Unsealed
}

func notaryCard(v member.View) card {
	c := card{title: "Notary", style: faint, text: "Auditing…"}
	if r := v.Audit; r != nil {
		c.style, c.text = styleOf(*r), words.Sentence(words.Verdict(*r))
	}
	c.text += "\n" + words.Money(v.Subject().Ledger(v.Moments().Confirmed)) + "."
	return c
}

func (a *app) underWayCard(t member.Transaction) card {
	var steps []string
	for stage := chain.Sent; stage <= chain.Confirmed; stage++ {
		step := faint.Render("○ " + stage.String())
		if stage <= t.Stage {
			step = good.Render("✓ " + stage.String())
		}
		steps = append(steps, step)
	}
	detail := "It counts once it is confirmed."
	switch {
	case t.Problem != "":
		detail = bad.Render("✗ " + words.Sentence(t.Problem))
	case t.Stage == chain.Sent:
		detail = "Waiting for a block to include " + txLink(a.snap().Node.ChainID, t.Hash, text.Short(t.Hash[:])) +
			". Its fee rises if it is too low."
	case t.Stage == chain.Mined:
		detail = fmt.Sprintf("In block %s; the chain is confirmed up to %s.",
			text.Number(uint64(t.Receipt.BlockNumber)), text.Number(a.snap().Node.Tip.Confirmed.Number))
	}
	if t.Call == council.Claim && t.Payee != a.state.Address && t.Payee != (common.Address{}) {
		detail += "\nIt pays " + a.names.Beside(t.Payee.Hex(), t.Payee) + "."
	}
	progress := strings.Join(steps, faint.Render(" ─ "))
	return card{title: "Under way: " + t.Call.Rule().Verb, style: accent, text: progress + "\n" + detail}
}

// outlook says what comes next while nothing is due.
func (a *app) outlook(v member.View) string {
	switch {
	case v.Standing != nil:
		return a.standingOutlook(v)
	case v.Box != nil:
		return a.boxOutlook(v)
	}
	c := v.Council
	claim, wasClaimed := c.ClaimOf(a.state.Address)
	switch {
	case v.Done && c.Missing() > 0:
		return "Nothing more is owed to you."
	case v.Done && wasClaimed && claim.Recipient != a.state.Address:
		p := c.Position(a.state.Address, v.Moments().Confirmed)
		return fmt.Sprintf("You put in %s and claimed %s. It was paid to %s.",
			p.PutIn.AboutIn(p.Coin), p.Paid.AboutIn(p.Coin), a.names.Beside(claim.Recipient.Hex(), claim.Recipient))
	case v.Done && v.Me.Seat == 0 && c.Terms.Initiator == a.state.Address:
		p := c.Position(a.state.Address, v.Moments().Confirmed)
		return fmt.Sprintf("You paid a reward of %s, and %s came back to you.",
			p.PutIn.AboutIn(p.Coin), p.Paid.AboutIn(p.Coin))
	case v.Done && !v.Bystander:
		p := c.Position(a.state.Address, v.Moments().Confirmed)
		return fmt.Sprintf("You put in %s and claimed %s: your account %s, before fees.",
			p.PutIn.AboutIn(p.Coin), p.Paid.AboutIn(p.Coin), words.Result(p))
	case a.dutyOutlook(v) != "":
		return a.dutyOutlook(v)
	case v.Me.Status >= council.Revealed && !v.Unsealed:
		return fmt.Sprintf("You have revealed. The key opens with %d reveals, and %d are in.",
			c.Quorum(), len(c.Reveals()))
	case v.Bystander:
		return "You have no seat and no money in this council."
	}
	return "Claims open after " + a.clockOf(v).When(c.Terms.Schedule.OpenEnd) + "."
}

// dutyOutlook tells a member of either kind of council of its next window, or of its forfeit. It may be empty.
func (a *app) dutyOutlook(v member.View) string {
	inSuccessor := v.Standing != nil && v.Standing.Predecessor() != nil // whose newcomers do not deal
	switch w := v.Window; {
	case v.Me.Status == council.Convicted:
		return "Your dealing was convicted, so your deposit is forfeit."
	case v.Me.Status == council.Registered && w.By == 0 && !inSuccessor:
		return "You did not deal in time, so your deposit is forfeit."
	case w.Call == council.SubmitDispute && isNewcomer(v, v.Me.Seat):
		return "You are new, and have nothing to deal. Each shadow is checked as it arrives. " +
			"Stay until disputes end: a bad one must be disputed by " + v.Timebase().Name(w.By) + "."
	case w.Call == council.SubmitDispute:
		return "Your dealing is confirmed. Each shadow is checked as it arrives. " +
			"Stay until disputes end: a bad one must be disputed by " + v.Timebase().Name(w.By) + "."
	case w.Call.Rule().Stake == council.DepositAtStake, w.Call == council.Confirm:
		when := fmt.Sprintf("from %s (in %s)", v.Timebase().Name(w.From), text.Roughly(a.clockOf(v).Until(w.From)))
		if v.Moments().Head+1 >= w.From {
			when = "as soon as the start of this phase is confirmed,"
		}
		fee, stake := a.snap().FeeFor(w.Call, v.Subject()), v.Ceremony().Terms.Deposit.In(v.Coin())
		if w.Call == council.Confirm || inSuccessor && w.Call == council.DistributeShares {
			stake = "your part in every box"
		}
		return fmt.Sprintf("You hold seat %d. Next: %s, %s until %s. Fee: about %s. At stake: %s.",
			v.Me.Seat, words.Duty(v, w.Call, v.WindowFor), when, v.Timebase().Name(w.By),
			fee.AboutIn(v.Coin()), stake)
	}
	return ""
}
