package member

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/remedy"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// The clock guard stops a lying node from making the wallet reveal early. A dated council names its earliest
// time. For a council by height, on a chain whose consensus sets a least block time, the block at which
// the vault first saw the council gives the earliest time of every later one.

const (
	clockSkew = 30 * time.Second
	// overrideAdvice tells a member how to turn the guard off.
	overrideAdvice = "override the clock check (o in the TUI)"
	clockRemedies  = remedy.ClockOverride | remedy.OtherNode
)

// earliestReveal is zero if the guard does not apply.
func (s *oneShot) earliestReveal() time.Time {
	if !s.guardsClock() {
		return time.Time{}
	}
	// A vault that is new from its phrase has only the node's word for the kind of contract. So heights that
	// would be dates to come count as dates too, and dates from long before the wallet's time may be heights.
	const longAgo = 20 * 365 * day
	earliest := s.earliestRevealAfter(s.shelf.blocks.First)
	asDate := council.Clock{Base: council.ByTime}.TimeOf(s.council.Terms.Schedule.RevealStart)
	switch clock := s.council.Terms.Clock; {
	case clock == council.ByHeight && asDate.After(earliest) && asDate.After(time.Now()):
		return asDate
	case clock == council.ByTime && !s.network.Dev && time.Since(asDate) > longAgo:
		return time.Now().Add(longAgo)
	}
	return earliest
}

func (s *session) guardsClock() bool {
	return s.outbox != nil && !s.instructions.Load().IgnoreClock && !s.shelf.clockOverridden()
}

func (s shelf) clockOverridden() bool { return s.blocks.IgnoreClock || s.overrideFound }

// findOverride lets a stored override count once this chain shows its block. One that was given on a fork never does.
func (s *session) findOverride(ctx context.Context, head chain.Block) {
	at := s.shelf.blocks.OverriddenAt
	if s.shelf.overrideFound || at.Hash == (common.Hash{}) || at.Number > head.Number {
		return
	}
	b, err := s.config.Client.BlockAt(ctx, at.Number)
	if chain.IsPassing(err) || ctx.Err() != nil {
		return
	}
	s.shelf.overrideFound = err == nil && b.Hash == at.Hash
	if !s.shelf.overrideFound {
		s.shelf.blocks.OverriddenAt = chain.Block{}
		s.note(slog.LevelWarn,
			"the clock check is on again: this chain does not show the block at which it was overridden")
	}
}

func (s *oneShot) earliestRevealAfter(b chain.Block) time.Time {
	terms := s.council.Terms
	fastest := council.Clock{Head: b.Number, Now: b.Time.Add(-clockSkew), BlockTime: s.network.MinBlockTime}
	if b.Number == 0 {
		fastest.BlockTime = 0
	}
	return fastest.For(terms.Clock).TimeOf(terms.Schedule.RevealStart)
}

// recheckFirstBlock corrects, once in each run, a first block that gives too early a bound: it may come
// from a fork, or from a vault that stored a wrong local time for it. The bound only ever gets later.
func (s *oneShot) recheckFirstBlock(ctx context.Context) {
	first := s.shelf.blocks.First
	givesBound := s.network.MinBlockTime != 0 && first.Number != 0
	if !s.recheckFirst || s.network.Fork || !givesBound {
		return
	}
	b, err := s.config.Client.BlockAt(ctx, min(first.Number, s.at.Number))
	if err != nil {
		b = s.at // nodes prune headers too
	}
	s.recheckFirst = false
	if b.Time.Before(time.Now().Add(clockSkew)) && s.earliestRevealAfter(b).After(s.earliestRevealAfter(first)) {
		s.shelf.blocks.First = b
	}
}

// clockObjection says why the reveal cannot be due at that time, or returns nil.
func (v View) clockObjection(now time.Time) error {
	if !now.Before(v.EarliestReveal) {
		return nil
	}
	return clockRemedies.Errorf("by the clock, the %s cannot be due before %s, so the node may be lying: %s",
		v.DisclosureName(), text.Moment(v.EarliestReveal), v.clockAdvice())
}

// DisclosureName names what the clock guard holds back.
func (v View) DisclosureName() string {
	if v.Standing != nil {
		return "release"
	}
	return "reveal"
}

func (v View) clockAdvice() string {
	if v.Timebase() == council.ByTime {
		return "check this machine's clock, use another node, or " + overrideAdvice
	}
	return "check this machine's clock; if it is right, add a second node, or " + overrideAdvice
}

// ClockBlocksReveal reports whether the reveal will come before the clock guard allows it, if the chain keeps its pace.
func (v View) ClockBlocksReveal(clock council.Clock) bool {
	if !v.IsRead() || v.Window.By == 0 || v.Me.Status >= council.Convicted {
		return false
	}
	start := v.Window.From // of a box's release
	if v.Council != nil {
		start = v.Council.Terms.Schedule.RevealStart
	}
	left := clock.For(v.Timebase()).Until(start)
	return v.clockObjection(clock.Now.Add(max(0, left)+clockSkew)) != nil
}

// OverrideClock turns the clock guard off for one council, on this chain. The nodes must still confirm the reveal.
func (e *Engine) OverrideClock(ctx context.Context, ref protocol.Ref) error {
	defer signal(e.startRound)
	return e.act(ctx, ref, func(s *session, tip chain.Tip) error {
		s.shelf.blocks.OverriddenAt, s.shelf.overrideFound, s.lastStep = tip.Head, true, step{}
		s.note(slog.LevelWarn, "the member has overridden the clock check")
		return s.keep()
	})
}

// RestoreClock undoes OverrideClock. It asks no node, since the member may have just stopped trusting its own.
func (e *Engine) RestoreClock(ctx context.Context, ref protocol.Ref) error {
	s := e.session(ref)
	if err := s.work.acquire(ctx); err != nil {
		return err
	}
	defer s.release()
	if !s.shelf.kept {
		return errors.New("the vault does not hold this council: check the reference")
	}
	s.shelf.blocks.IgnoreClock, s.shelf.blocks.OverriddenAt, s.shelf.overrideFound = false, chain.Block{}, false
	s.votes.forget()
	s.note(slog.LevelInfo, "the clock check is on again")
	v := *s.view.Load()
	if v.IsRead() {
		s.fill(&v)
	}
	s.view.Store(&v)
	signal(e.changed)
	return s.kind.storeRecord()
}
