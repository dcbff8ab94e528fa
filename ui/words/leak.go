package words

import (
	"fmt"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
)

// LeakReport returns the bounty for proving the key of a one-shot council or of a box, and says what that would do.
func LeakReport(s member.Snapshot, v member.View) (bounty council.Wei, effect string) {
	fee := func(call council.Call) string { return s.FeeFor(call, v.Subject()).AboutIn(v.Coin()) }
	if v.Box != nil {
		bounty = v.Box.LeakBounty(v.Box.State)
		return bounty, fmt.Sprintf("This is the box's key. A report marks its council's key as leaked for good: "+
			"no box takes any more posts, and no more are made. You can then claim %s from the box. "+
			"The fee is about %s.", bounty.In(v.Coin()), fee(council.ReportBoxLeak))
	}
	bounty = v.Council.LeakBounty()
	return bounty, fmt.Sprintf("This is the council's secret key. A report marks the council as leaked and closes "+
		"submissions. It pays you %s once the council settles, for a fee of about %s.",
		bounty.In(v.Coin()), fee(council.ReportLeak))
}
