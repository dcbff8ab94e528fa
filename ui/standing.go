package ui

import (
	"fmt"
	"math"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

func standingPhaseLine(v member.View) string {
	names := []string{"Register", "Deal", "Dispute", "Confirm", "Start", "In office"}
	c, head := v.Standing, v.Moments().Head
	switch d := c.Deadlines(); {
	case v.Phase == council.Failed:
		return track(nil, 0, "Failed")
	case c.Own.InOffice(head):
		return track(names, len(names)-1, "")
	case c.Own.StartedAt != 0:
		return track([]string{"Start", "In office", "Left office"}, 2, "")
	default:
		ends := []uint64{d.Registration, d.Distribution, d.Dispute, d.Confirmation, math.MaxUint64}
		return track(names, slices.IndexFunc(ends, func(end uint64) bool { return head < end }), "")
	}
}

// isOfficer goes by the council in office, whose officers also act on the boxes of those before it.
func (a *app) isOfficer(v member.View) bool {
	facts := v.Facts()
	return facts != nil && facts.Newest() != nil && facts.Newest().IsOfficer(a.state.Address)
}

func (a *app) mayMakeBox(v member.View) bool {
	return v.Standing.Own.IsOfficer(a.state.Address) && v.Standing.MakesBoxes(v.Moments().Head)
}

// boxIn returns the state of a box that the view knows.
func boxIn(v member.View, ref protocol.Ref) (b standing.BoxState, known bool) {
	if v.Facts() == nil {
		return b, false
	}
	return v.Facts().Box(ref.ID)
}

// forBox ends a phrase about a duty with the name of its box, if it has one.
func forBox(v member.View, ref protocol.Ref) string {
	if b, known := boxIn(v, ref); known {
		return " for “" + b.Name() + "”"
	}
	return ""
}

// standingOutlook says where the account stands, and which boxes are due next.
func (a *app) standingOutlook(v member.View) string {
	const mostShown = 2
	c, pending := v.Standing, boxesToOpen(v)
	lines := []string{a.placeIn(v)}
	if a.runs(v) {
		lines[0] = strings.TrimSpace(lines[0] + " " + boxAdvice(v))
	}
	for _, b := range pending[:min(mostShown, len(pending))] {
		if b.ID != v.WindowFor.ID { // the first line names that one
			lines = append(lines, "Due "+a.clockOf(v).When(b.Opens)+": "+b.Name())
		}
	}
	if len(pending) == 0 && c.Own.InOffice(v.Moments().Head) {
		lines[0] += " No box is pending."
	}
	return strings.Join(lines, "\n")
}

func (a *app) placeIn(v member.View) string {
	own, seat := v.Standing.Own, v.Me.Seat
	switch duty := a.dutyOutlook(v); {
	case own.Forfeited.Has(seat):
		return "You did not release a box that was missed, so your deposit is forfeit."
	case v.Done && !v.Bystander:
		return "Nothing more is owed to you."
	case duty != "":
		return duty
	case v.Phase == council.Failed:
		return "The council failed, and makes no boxes."
	case own.StartedAt == 0 && seat != 0:
		return fmt.Sprintf("You hold seat %d. The council starts once enough members have confirmed.", seat)
	case own.StartedAt == 0 && v.Standing.Predecessor() != nil:
		return fmt.Sprintf("Council #%d stays in office until this one has its key, and starts.",
			own.Charter().Predecessor)
	case own.StartedAt == 0:
		return "Boxes can be made once the members have made the key, and started."
	case own.Bonded.Has(seat):
		return fmt.Sprintf("You hold seat %d. Your deposit is bonded until %s.", seat, v.Timebase().Name(own.FreeAt()))
	case seat != 0:
		return "You did not confirm your share in time, so you take no part in any box."
	case !v.Standing.MakesBoxes(v.Moments().Head):
		return "The council makes no more boxes."
	case own.IsOfficer(a.state.Address) && boxAdvice(v) == "":
		return "A box takes one transaction, and asks nothing of the members."
	case own.IsOfficer(a.state.Address):
		return ""
	}
	return "You have no seat in this council. Anybody can seal to its boxes."
}

// missedBox returns a box whose miss the contract would take a report of.
func missedBox(v member.View) (b standing.BoxState, found bool) {
	facts := v.Facts()
	if facts == nil {
		return b, false
	}
	boxes := facts.Boxes
	if v.Box != nil {
		boxes = []standing.BoxState{v.Box.State} // which has the title
	}
	for _, b := range boxes {
		now := v.Moments().Confirmed
		if now > facts.BoxDeadlines(b).OnTime && facts.CannotReportMiss(b, now) == nil {
			return b, true
		}
	}
	return b, false
}

// missCard prompts for a report. That takes deposits from others, so autopilot never makes it.
func (a *app) missCard(v member.View, b standing.BoxState) card {
	c := card{title: "A box was missed", style: bad, text: strong.Render(b.Name()+" was not opened in time.") +
		"\nA report takes the deposits of those who did not release, and ends the making of boxes. " +
		"It is never automatic."}
	return c.offering("read about the report", func() tea.Cmd {
		return a.reviewErrand(nil, v.Facts().RefOf(b.ID), standing.Errand{Call: council.ReportMiss})
	})
}
