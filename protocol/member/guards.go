package member

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/text"
)

const (
	// longestSilence is how long a secret waits for nodes that are down, if none that answers objects.
	longestSilence = 10 * time.Minute
	clockSkew      = 30 * time.Second
)

// mayDispute keeps a channel point from a node that shows us a forged dealing.
func (s *session) mayDispute(ctx context.Context, dealer council.Member) error {
	c := s.council
	schedule, digest := c.Terms.Schedule, c.Account(dealer.Address).Digest
	return s.agree(ctx, "the dealing of "+c.Who(dealer.Address), dealer.Address, schedule.DisputeEnd-schedule.DistributionEnd, func(state council.State) bool {
		return state.Tally.Roster == c.Tally.Roster && state.Accounts[dealer.Address].Digest == digest
	})
}

// maySeal keeps a message from a node that shows us a key of its own. No deposit hangs on it, so it
// waits for no node that is down.
func (s *session) maySeal(ctx context.Context) error {
	mpk := s.council.Tally.MPK
	if vote := s.config.Client.Poll(ctx, s.ref, s.address, func(state council.State) bool { return state.Tally.MPK == mpk }); len(vote.For) <= len(vote.Against) {
		return fmt.Errorf("the nodes do not all confirm the council's key (%s does not): if this lasts, drop the --rpc that is wrong", strings.Join(append(vote.Against, vote.Silent...), ", "))
	}
	return nil
}

// mayReveal stands between the secrets and every node: an estimate discloses them as a transaction does.
func (s *session) mayReveal(ctx context.Context, tip chain.Tip) error {
	c := s.council
	schedule := c.Terms.Schedule
	if earliest := s.earliestReveal(); !s.config.IgnoreClock && time.Now().Add(clockSkew).Before(earliest) {
		return fmt.Errorf("by the clock, block %s cannot exist before %s, so the node is wrong: use another, or check this machine's clock (run --ignore-clock overrides)",
			text.Number(schedule.RevealStart), text.Date(earliest))
	}
	// Without the dealings there is no share. The keys alone save the deposit and withhold nothing,
	// but they go on record without one, so the first half of the window is left for the logs to turn up.
	if half := (schedule.RevealStart + schedule.RevealEnd) / 2; s.secrets.MPK != c.Tally.MPK.Word() && tip.Head.Number < half {
		return fmt.Errorf("%w; from block %s on, the keys are revealed without a share", errNoRecord, text.Number(half))
	}
	return s.agree(ctx, "that the reveal is due", s.address, schedule.RevealEnd-schedule.RevealStart, func(state council.State) bool {
		return state.Block >= schedule.RevealStart && state.Tally.Roster == c.Tally.Roster
	})
}

// earliestReveal is zero on a chain without a least block time.
func (s *session) earliestReveal() time.Time {
	if s.network.MinBlockTime == 0 {
		return time.Time{}
	}
	first := s.blocks.First
	return first.Time.Add(council.Clock{Head: first.Number, BlockTime: s.network.MinBlockTime}.Until(s.council.Terms.Schedule.RevealStart))
}

// firstSight keeps a false timestamp from putting the reveal off for good.
func firstSight(b chain.Block) chain.Block {
	if now := time.Now(); b.Time.After(now) {
		b.Time = now
	}
	return b
}

// agree passes if most nodes bear out the claim. If the others are merely down, it passes once they
// have been for a quarter of the window: a dead node must not cost a deposit.
func (s *session) agree(ctx context.Context, claim string, account common.Address, window uint64, holds func(council.State) bool) error {
	vote := s.config.Client.Poll(ctx, s.ref, account, holds)
	switch {
	case len(vote.For) > len(vote.Against)+len(vote.Silent):
		return nil
	case len(vote.Against) > 0:
		delete(s.doubted, claim)
		return fmt.Errorf("the nodes do not all confirm %s (%s says no): if this lasts, drop the --rpc that is wrong", claim, strings.Join(vote.Against, ", "))
	case s.doubted[claim].IsZero():
		s.doubted[claim] = time.Now()
	}
	grace := min(longestSilence, council.Clock{BlockTime: s.network.BlockTime}.Until(window/4))
	if len(vote.For) > 0 && time.Since(s.doubted[claim]) >= grace {
		return nil
	}
	return fmt.Errorf("waiting up to %s for %s to confirm %s", text.Duration(grace), strings.Join(vote.Silent, ", "), claim)
}
