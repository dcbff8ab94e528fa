package ui

import (
	"errors"
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/protocol/text"
	"github.com/tidwallet/tidwallet/ui/words"
)

// risks returns those of all chains, with the nearest deadline first.
func (a *app) risks() (risks []member.Risk) {
	for _, snap := range a.state.Chains {
		risks = append(risks, snap.Risks(a.now())...)
	}
	slices.SortStableFunc(risks, func(r, s member.Risk) int {
		if r.Deadline.IsZero() || s.Deadline.IsZero() {
			return s.Deadline.Compare(r.Deadline)
		}
		return r.Deadline.Compare(s.Deadline)
	})
	return risks
}

// warnings lists the risks of one chain and of one council, but for those with a card, a line or an item of their own.
func (a *app) warnings(ref protocol.Ref) (lines []string) {
	for _, r := range a.state.Chain(ref.ChainID).Risks(a.now()) {
		shownElsewhere := r.Kind == member.RiskDeadline || r.Kind == member.RiskOutcome ||
			r.Kind == member.RiskNode && a.nodeTrouble(ref.ChainID) != "" ||
			r.Kind == member.RiskStorage && a.state.VaultProblem != ""
		if !shownElsewhere && (r.Council == ref || r.Council.ID == 0) {
			lines = append(lines, "! "+words.Sentence(r.Reason))
		}
	}
	if v := a.state.Council(ref); v.ClockOverridden && v.Window.By != 0 {
		lines = append(lines, "! The clock check is off for this council. Press o to turn it on again.")
	}
	if a.state.Chain(ref.ChainID).Instructions.IgnoreClock && a.guide == nil { // the demo skips through time
		lines = append(lines, "! tidwallet run has turned the clock check off for every council.")
	}
	if a.state.VaultProblem != "" {
		lines = append(lines, "! "+words.Sentence(text.Line(a.state.VaultProblem)))
	}
	if drift := a.state.Council(ref).Drift; drift != "" {
		lines = append(lines, "! "+words.Sentence(drift))
	}
	return lines
}

// unresolvedItems ask about each payment that may have gone out.
func (a *app) unresolvedItems() (items []item) {
	for _, snap := range a.state.Chains {
		for _, u := range snap.Unresolved {
			dismiss := func() tea.Cmd {
				return a.job("Saving", a.do(&wallet.Dismiss{Chain: snap.Node.ChainID, Tx: u.Tx}), nil)
			}
			body := words.Sentence(u.Question(snap.Node.Coin())) + "\n\nYour account: " +
				addressLink(snap.Node.ChainID, a.state.Address, a.state.Address.Hex()) +
				"\n\nIf it is missing there, send it again yourself."
			detail := words.Sentence(u.Question(snap.Node.Coin()))
			items = append(items, item{warn.Render("Did it go out?"), detail, func() tea.Cmd {
				return a.push(newQuestion("An outcome is unknown", body, "Have you looked it up?", dismiss))
			}})
		}
	}
	return items
}

// nodeCount is for the header. It is empty while every node is current.
func (a *app) nodeCount() string {
	current := slices.DeleteFunc(slices.Clone(a.snap().Nodes), func(n chain.NodeHealth) bool {
		return !n.Health.Current()
	})
	if len(current) == len(a.snap().Nodes) {
		return ""
	}
	return fmt.Sprintf("%d of %d nodes", len(current), len(a.snap().Nodes))
}

func (a *app) confirmClockOverride(v member.View) tea.Cmd {
	if v.ClockOverridden {
		return a.job("Saving", a.do(&wallet.RestoreClock{Council: v.Ref}),
			func() tea.Cmd { return a.say("The clock check is on again.") })
	}
	if !v.ClockBlocksReveal(a.clock()) {
		return a.fail(errors.New("the clock check does not block this council's " + v.DisclosureName()))
	}
	body := fmt.Sprintf("By this machine's clock, the %s cannot be due before %s. "+
		"Your node says that it comes sooner. "+
		"Either the chain has become faster, or the clock is slow, or the node lies to get your secrets early.\n\n"+
		"Compare the newest block, now %s, and its time with a block explorer. "+
		"If they agree, it is safe to override the check. "+
		"This applies to this council on this chain, also in tidwallet run, until you press o again.",
		v.DisclosureName(), text.Date(v.EarliestReveal), text.Number(v.Heights.Head))
	return a.push(newQuestion("Override the clock check", body, "Trust the node over the clock?", func() tea.Cmd {
		return a.job("Saving", a.do(&wallet.OverrideClock{Council: v.Ref}),
			func() tea.Cmd { return a.say("The clock check is off for this council.") })
	}))
}
