package words

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/standing"
	"github.com/tidwallet/tidwallet/protocol/text"
)

func countBoxes(count int) string {
	if count == 1 {
		return "1 box"
	}
	return text.Number(count) + " boxes"
}

// BoxRows lists a box's terms.
func BoxRows(t council.BoxTerms, clock council.Clock, coin text.Coin) [][]string {
	clock = clock.For(council.ByTime)
	return [][]string{
		{"Title", t.Name()}, {"Closes", clock.When(t.Closes)}, {"Opens", clock.When(t.Opens)},
		{"Latest", clock.When(t.Latest)}, {"Reward", t.Reward.In(coin)},
	}
}

// BoxFreedom says whether a box on these terms can still be moved or cancelled.
func BoxFreedom(t council.BoxTerms) string {
	latest := council.ByTime.Name(t.Latest)
	switch movable := t.Latest > t.Opens; {
	case movable && t.Cancellable:
		return "Until it opens, an officer can cancel the box, or postpone it as far as " + latest + "."
	case movable:
		return "Until it opens, an officer can postpone the box as far as " + latest + ". It can NEVER be cancelled."
	case t.Cancellable:
		return "Until it opens, an officer can cancel the box. Its opening can NEVER be moved."
	}
	return "The box can NEVER be moved or cancelled: it opens at its date, whatever happens."
}

// Errand reads back what an officer is about to do to a council or a box, or the report of a miss.
func Errand(p member.ErrandPlan, clock council.Clock) string {
	terms, fee := Table(BoxRows(p.Terms, clock, p.Coin))+"\n\n", p.Fee.AboutIn(p.Coin)
	pay := "You pay a fee of about " + fee + "."
	var points []string
	switch p.Call {
	case council.MakeBox:
		points = []string{BoxFreedom(p.Terms)}
		if !p.Terms.Reward.IsZero() {
			pay = fmt.Sprintf("You pay the reward of %s now, and a fee of about %s. What nobody earns comes back.",
				p.Terms.Reward.In(p.Coin), fee)
		}
	case council.Postpone:
		points = []string{
			"These are the new dates, and they can never move back. What is sealed stays valid, and opens then.",
			BoxFreedom(p.Terms),
		}
	case council.Cancel:
		points = []string{
			"The box takes no more posts, and the members never open it. This cannot be undone.",
			"Enough members together could still read what was sealed. The reward goes back to the box's maker.",
		}
	case council.ReportMiss:
		points = []string{
			"Each member who did not release in time loses its deposit, which is burnt. You get none of it.",
			"The council can then make no more boxes. This cannot be undone. Late parts can still open the box.",
		}
	default:
		terms, points = "", []string{
			"The council makes no more boxes. This cannot be undone.",
			fmt.Sprintf("It still serves those that it has, and leaves office at %s. "+
				"The deposits are free two reveal windows later.", council.ByTime.Name(p.Terms.Latest)),
		}
	}
	if p.Call == council.MakeBox || p.Call == council.Retire {
		terms = fmt.Sprintf("This goes to council %d, which is in office.\n\n", p.On.ID) + terms
	}
	return terms + bullets(slices.Concat(points, p.Warnings, []string{pay}))
}

// ErrandQuestion asks whether to go on with an errand.
func ErrandQuestion(p member.ErrandPlan) string {
	if p.Call == council.MakeBox && !p.Terms.Reward.IsZero() {
		return "Pay " + p.Terms.Reward.In(p.Coin) + " and make this box?"
	}
	if p.Call == council.MakeBox {
		return "Make this box?"
	}
	return strings.TrimSuffix(Sentence(p.Call.Rule().Verb), ".") + "?"
}

// BoxListRows has a heading, and a row for each of the boxes, as they stand at the given time.
func BoxListRows(f *standing.Facts, boxes []standing.BoxState, now uint64) [][]string {
	rows := [][]string{{"Id", "Stage", "Opens", "Released", "Title"}}
	for _, b := range boxes {
		parts := fmt.Sprintf("%d of %d", b.Released.Count(), f.Serving(b).Bonded.Count())
		rows = append(rows,
			[]string{fmt.Sprint(b.ID), f.BoxStage(b, now), council.ByTime.Name(b.Opens), parts, b.Name()})
	}
	return rows
}

// Boxes lists all boxes of a standing council's key, and says how each is named.
func Boxes(f *standing.Facts, now uint64) string {
	if len(f.Boxes) == 0 {
		return "The council has no box yet."
	}
	last := f.RefOf(f.Boxes[len(f.Boxes)-1].ID)
	return Table(BoxListRows(f, f.Boxes, now)) + "\n\nA box's reference ends in its id:\n" + last.String()
}

// Duty names a call of the account's, with the box that it is for, if any: "release your part for “Roads”".
func Duty(v member.View, call council.Call, of protocol.Ref) string {
	if v.Standing != nil {
		if b, isBox := v.Standing.Box(of.ID); isBox {
			return call.Rule().Verb + " for “" + b.Name() + "”"
		}
	}
	return call.Rule().Verb
}

// standingPhaseEnds returns the last moments of what a standing council waits for, in order.
func standingPhaseEnds(c *standing.Council) []uint64 {
	d := c.Deadlines()
	if c.Own.StartedAt != 0 {
		return []uint64{c.Own.StartedAt, c.Own.LeftAt, d.Key}
	}
	return []uint64{d.Registration, d.Distribution, d.Dispute, d.Confirmation, d.Start}
}

// standingEnd says how a standing council or a box has ended, or returns "".
func standingEnd(v member.View) string {
	now := v.Moments().Confirmed + 1
	switch {
	case v.Standing != nil && v.Phase == council.Failed:
		return v.Standing.Failure(v.Standing.Own, now)
	case v.Standing != nil && v.Phase == council.Settled:
		return "left office at " + council.ByTime.Name(v.Standing.Own.LeftAt) + ": claims are open"
	case v.Box != nil && v.Phase == council.Failed:
		return "cancelled: it will not be opened"
	case v.Box != nil && (v.Phase == council.Settled || v.Box.IsOpen(v.Box.State)):
		return fmt.Sprintf("%s; it was due at %s", v.Box.BoxStage(v.Box.State, v.Moments().Head),
			council.ByTime.Name(v.Box.State.Opens))
	}
	return ""
}

func boxMargin(b *standing.Box, h council.Heights) string {
	switch released := b.State.Released.Count(); {
	case b.State.Fate == standing.Cancelled:
		return "the box is cancelled"
	case b.IsOpen(b.State):
		return "the box is open"
	case b.Key.Leaked:
		return "the key has LEAKED"
	case h.Confirmed >= b.Deadlines().OnTime:
		return fmt.Sprintf("the box is not open: %d released, %d needed; only late parts can open it",
			released, b.Quorum())
	case h.Head >= b.State.Opens:
		return fmt.Sprintf("%d released, %d needed", released, b.Quorum())
	}
	return standingMargin(b.Council(), h)
}

func standingMargin(c *standing.Council, h council.Heights) string {
	able := (c.Own.Bonded &^ c.Own.Forfeited).Count()
	if c.Own.StartedAt == 0 {
		able = len(c.Own.Seats)
		if h.Confirmed >= c.Deadlines().Distribution {
			able = len(slices.DeleteFunc(c.Roster(), func(a common.Address) bool { return !c.Own.MayConfirm(a) }))
		}
	}
	switch {
	case c.Phase(h) == council.Failed:
		return "it never took office"
	case c.Key.Leaked:
		return "the key has LEAKED"
	case len(c.Own.Seats) < c.Terms().Least:
		return fmt.Sprintf("%d of at least %d have registered", len(c.Own.Seats), c.Terms().Least)
	case able < c.Quorum():
		return fmt.Sprintf("%d are in good standing, %d needed", able, c.Quorum())
	}
	return fmt.Sprintf("any %d of %d can open; %d more can drop out", c.Quorum(), able, able-c.Quorum())
}
