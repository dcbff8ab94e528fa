package words

import (
	"fmt"
	"slices"
	"time"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/network"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// TermsRowsIn lists the terms without the schedule.
func TermsRowsIn(t council.Terms, coin text.Coin) [][]string {
	size := fmt.Sprintf("%d to %d members", t.Least, t.Seats())
	quorum := fmt.Sprintf("%d/%d: any %d of %d can open, or %d of %d",
		t.Num, t.Den, t.Quorum(t.Least), t.Least, t.Quorum(t.Seats()), t.Seats())
	if t.Least == t.Seats() {
		size = text.Count(t.Seats(), "member")
		quorum = fmt.Sprintf("%d/%d: any %d of %d can open", t.Num, t.Den, t.Quorum(t.Seats()), t.Seats())
	}
	if len(t.Invited) == 0 {
		size += ", open to anyone"
	} else {
		size += fmt.Sprintf(", from %d invited", len(t.Invited))
	}
	rows := [][]string{{"Title", t.Name()}, {"Initiator", t.Initiator.Hex()}, {"Size", size}, {"Threshold", quorum}}
	if t.Charter != nil {
		return append(rows, charterRows(t, coin)...)
	}
	money := fmt.Sprintf("deposit %s each, reward %s in all", t.Deposit.In(coin), t.Reward.In(coin))
	return append(rows, []string{"Money", money})
}

// ScheduleRows lists the six moments with their dates. The clock must be of the schedule's timebase.
func ScheduleRows(s council.Schedule, clock council.Clock) [][]string {
	return MilestoneRows(s.Milestones(), clock)
}

// MilestoneRows lists moments with their dates. The clock must be of their timebase.
func MilestoneRows(milestones []council.Milestone, clock council.Clock) (rows [][]string) {
	for _, m := range milestones {
		rows = append(rows, []string{m.Name, clock.When(m.Block)})
	}
	return rows
}

// TermsIn lists the terms and the schedule.
func TermsIn(t council.Terms, clock council.Clock, coin text.Coin) string {
	return Table(append(TermsRowsIn(t, coin), MilestoneRows(t.Milestones(), clock.For(t.Clock))...))
}

// Offer is OfferAt with the network's usual gas rules, and no gas price.
func Offer(o member.Offer) string {
	return OfferAt(o, council.Prices{Rules: network.Of(o.Body().Reference().ChainID).Rules})
}

// OfferAt says what joining costs and risks, and on which terms. The prices are for a standing council's worst case.
func OfferAt(o member.Offer, prices council.Prices) string {
	t, coin := o.Body().Ceremony().Terms, o.Body().Coin()
	points := []string{
		fmt.Sprintf("You pay a deposit of %s now, and a fee of about %s.", t.Deposit.In(coin), o.Fee.AboutIn(coin)),
	}
	handover := ""
	if t.Charter != nil {
		handover = handoverTable(o.Standing.Handover())
		points = slices.Concat(handoverStakes(o.Standing), points, standingStakes(o, prices))
	} else {
		points = append(points,
			"You lose the deposit if you do not deal in time, or deal wrongly. "+
				"You also lose it if you do not reveal in time and the key is not opened.",
			fmt.Sprintf("If all reveal on time you get it back, with at least %s of the reward.",
				t.RewardShare(t.Seats()).AboutIn(coin)))
	}
	points = append(points,
		fmt.Sprintf("Keep %s for later duties, on all your seats: %s gas at twice today's price.",
			o.Reserve.AboutIn(coin), text.Number(o.ReserveGas)),
		clockCaveat(t.Clock))
	points = append(points, warnings(surprises(t, o.Clock))...)
	return handover + bullets(append(points, warnings(o.ShortPhases)...)) + "\n\n" + TermsIn(t, o.Clock, coin)
}

// Plan reads a new council back before it is created.
func Plan(p member.Plan) string {
	points := []string{
		fmt.Sprintf("You pay the reward of %s now, and a fee of about %s. "+
			"What nobody earns comes back. The terms can never change.",
			p.Terms.Reward.In(p.Coin), p.Fee.AboutIn(p.Coin)),
		"This is a one-shot council: its date can never move, and it cannot be cancelled. " +
			"The boxes of a standing council can.",
	}
	if p.Terms.Charter != nil {
		points = standingPlan(p)
	}
	if p.Handover != nil {
		points = append(handoverPlan(*p.Handover), points...)
	}
	points = append(points, clockCaveat(p.Terms.Clock))
	if len(p.Terms.Invited) == 0 {
		points = append(points, "Anyone may join, so one person could take enough seats to read early. "+
			"An invitation list prevents that.")
	}
	points = append(points, warnings(surprises(p.Terms, p.Clock))...)
	if p.Warning != "" {
		points = append(points, p.Warning)
	}
	return handoverTable(p.Handover) + TermsIn(p.Terms, p.Clock, p.Coin) + "\n\n" +
		bullets(append(points, warnings(p.ShortPhases)...))
}

// surprises lists what the terms allow, but their author may not have meant.
func surprises(t council.Terms, clock council.Clock) (list []string) {
	const longWait = 10 * 365 * 24 * time.Hour
	isPercentage := t.Den%100 == 0
	if !isPercentage && t.Quorum(t.Least) < t.Num {
		list = append(list, fmt.Sprintf("%d/%d is a ratio, and does not guarantee %d: if %d join, any %d can open",
			t.Num, t.Den, t.Num, t.Least, t.Quorum(t.Least)))
	}
	isRoundedTwoThirds := isPercentage && 3*t.Num > 2*t.Den && 100*t.Num <= 67*t.Den
	size := (t.Least + 2) / 3 * 3 // the first at which that shows
	if isRoundedTwoThirds && size <= t.Seats() {
		list = append(list, fmt.Sprintf("%d/%d is more than 2/3: it takes %d of %d to open, not %d",
			t.Num, t.Den, t.Quorum(size), size, size/3*2))
	}
	if t.Charter != nil && t.Quorum(t.Least) == t.Least {
		list = append(list, fmt.Sprintf("if only %d take office, all of them are needed: "+
			"one lost vault would keep every box shut for good", t.Least))
	}
	milestones := t.Milestones()
	if clock.For(t.Clock).Until(milestones[len(milestones)-1].Block) > longWait {
		list = append(list, "the council ends more than 10 years from now, and holds the money until then")
	}
	return list
}

func clockCaveat(base council.Timebase) string {
	if base == council.ByTime {
		return "The dates are exact. They do not wait if the chain halts, so a window can pass without a block."
	}
	return "The schedule is in blocks: its dates are estimates, and move with the block time."
}

func warnings(objections []string) (lines []string) {
	for _, objection := range objections {
		lines = append(lines, "WARNING: "+objection+".")
	}
	return lines
}
