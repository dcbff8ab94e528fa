package member

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strconv"
	"time"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/remedy"
)

// When many boxes are due at once, a step sends only some. The next has a fresh tip and fresh prices, and an outbox
// without what is confirmed: each send stores the whole outbox.
const (
	sendingTimePerStep = 5 * time.Minute
	sendsPerStep       = 100
)

// An attempt is what a run remembers of one duty.
type attempt struct {
	failure   error  // why it could not be sent
	ordered   bool   // the outbox has had it from this run
	turnStart uint64 // 0 until it is worked out
}

func (s *session) attempt(t Ticket) *attempt {
	if s.attempts[t] == nil {
		s.attempts[t] = &attempt{}
	}
	return s.attempts[t]
}

// newMove starts the description of a duty. deadlines are those of what it is for.
func (s *session) newMove(d council.Duty, deadlines council.Deadlines, work council.Work) Move {
	d.For = cmp.Or(d.For, s.ref)
	detail := strconv.Itoa(d.Dealer)
	if d.For != s.ref {
		detail = s.ref.String() // see Ticket.owner
	}
	m := Move{Duty: d, ticket: ticket(d.Call, d.For, detail), window: deadlines.Window(d.Call), work: work}
	if a := s.attempts[m.ticket]; a != nil && a.failure != nil {
		m.Problem, m.Remedy = a.failure.Error(), remedy.Of(a.failure)
	}
	return m
}

// order tells the outbox what a duty's window is, and how much money is at stake.
func (s *session) order(m Move) chain.Order {
	rule := m.Call.Rule()
	o := chain.Order{
		Key: string(m.ticket), By: m.By, Expires: rule.Expires, OnlyOnce: !rule.Repeatable, Clock: s.subject.Timebase(),
	}
	if rule.Stake >= council.RewardAtStake {
		o.From, o.Duty, o.Stake = m.window.From, true, m.earnings
	}
	if rule.Stake > council.RewardAtStake && m.By != 0 {
		o.Urgent, o.Stake = true, m.earnings.Plus(m.deposit)
	}
	return o
}

// request stores the record, and sends a call that the user asked for.
func (s *session) request(ctx context.Context, tip chain.Tip, t Ticket, payload chain.Payload) error {
	if err := s.keep(); err != nil {
		return err
	}
	call, _ := t.parts()
	duty := council.Duty{Call: call, By: s.subject.Deadlines().Window(call).By}
	return s.spend(ctx, tip, s.order(Move{Duty: duty, ticket: t}), payload)
}

// Do makes one of the moves in a council's view, whoever's turn it is.
func (e *Engine) Do(ctx context.Context, ref protocol.Ref, duty council.Duty) (t Ticket, err error) {
	err = e.act(ctx, ref, func(s *session, tip chain.Tip) error {
		v := *s.view.Load()
		for _, m := range v.Moves {
			if m.Call == duty.Call && m.Dealer == duty.Dealer && m.For == cmp.Or(duty.For, ref) {
				t = m.ticket
				return s.perform(ctx, tip, v, m)
			}
		}
		return errors.New("that move is no longer open")
	})
	return t, err
}

func (s *session) performDuties(ctx context.Context, tip chain.Tip) {
	v := s.publish(tip, nil) // the guard goes by the published view
	started, sent := time.Now(), 0
	for _, m := range v.Moves {
		if !v.hasTurn(m) {
			continue
		}
		isNew := !s.attempt(m.ticket).ordered
		err := s.perform(ctx, tip, v, m) // a failure is in the view, and the next step tries again
		if !isNew || err != nil {
			continue
		}
		if sent++; sent == sendsPerStep || time.Since(started) > sendingTimePerStep {
			return
		}
	}
}

// perform sends a duty, unless it is under way.
func (s *session) perform(ctx context.Context, tip chain.Tip, v View, m Move) error {
	a := s.attempt(m.ticket)
	// A transaction that an earlier run stored is ordered once more, as old versions stored no stake with it.
	stage := stageAt(s.outbox.Progress(string(m.ticket)), s.at.Number)
	if stage > chain.Sent || stage == chain.Sent && a.ordered {
		return nil
	}
	err := s.guard(ctx, tip, string(m.ticket))
	if err == nil {
		var payload chain.Payload
		payload, err = s.kind.payload(ctx, v, m)
		if err == nil {
			err, a.ordered = s.outbox.Send(ctx, tip, s.order(m), payload), true
		}
	}
	if err == nil || ctx.Err() != nil || isHarmlessRevert(err) {
		a.failure = nil
	} else if a.failure == nil || a.failure.Error() != err.Error() {
		a.failure = err
		s.note(slog.LevelWarn, fmt.Sprintf("%s is not sent: %s", m.Call, err), remedy.Of(err).Attr())
	}
	return err
}

// isHarmlessRevert reports a revert which only means that the newest blocks differ from the confirmed
// one, as when another member was first.
func isHarmlessRevert(err error) bool {
	var refusal *chain.Refusal
	harmless := []string{
		chain.RevertAlreadyDone, chain.RevertNotQualified, chain.RevertWrongPhase, chain.RevertNothingToClaim,
	}
	return errors.As(err, &refusal) && slices.Contains(harmless, refusal.Name)
}

// stageAt returns the stage of a duty that is still open at the confirmed height. If that height
// should hold its transaction, a deep reorg has undone it.
func stageAt(p chain.Progress, confirmed uint64) chain.Stage {
	if p.Stage == chain.Confirmed && uint64(p.Receipt.BlockNumber) <= confirmed {
		return chain.Unsent
	}
	return p.Stage
}

// Claim collects what a council owes the account, to any recipient. It is refused while a claim to another is
// under way.
func (e *Engine) Claim(ctx context.Context, ref protocol.Ref, recipient common.Address) (t Ticket, err error) {
	if recipient == (common.Address{}) {
		return "", errZeroAddress
	}
	err = e.act(ctx, ref, func(s *session, tip chain.Tip) error {
		if err := s.view.Load().NothingToClaim(s.status().Clock()); err != nil {
			return err
		}
		claim := s.newMove(council.Duty{Call: council.Claim}, council.Deadlines{}, council.Work{})
		t = claim.ticket
		if p := s.outbox.Progress(string(t)); stageAt(p, s.at.Number) != chain.Unsent && p.Payee != recipient {
			return fmt.Errorf("a claim to %s is %s already, and cannot be taken back: nothing goes to %s",
				p.Payee, p.Stage, recipient)
		}
		return s.spend(ctx, tip, s.order(claim), chain.ClaimFromTx(ref, recipient))
	})
	return t, err
}

func (s *session) claimPayload(m Move) chain.Payload {
	return chain.ClaimFromTx(m.For, cmp.Or(s.instructions.Load().ClaimTo, s.address))
}

// NothingToClaim says why a claim would pay nothing now, or returns nil.
func (v View) NothingToClaim(clock council.Clock) error {
	if !v.Claimable.IsZero() {
		return nil
	}
	switch end := v.Subject().Deadlines().Key; {
	case v.Box != nil:
		return errors.New("nothing to claim: a box pays its maker back what nobody earned, once it is cancelled or " +
			"its releases are over. Members claim from their council")
	case !v.Phase.Over():
		return fmt.Errorf("nothing to claim yet: the council is in its %s phase, and claims open after %s",
			v.PhaseName(), clock.For(v.Timebase()).When(end))
	case v.Phase != council.Failed && v.Moments().Confirmed < end:
		return fmt.Errorf("nothing to claim yet: try again once %s is confirmed", v.Timebase().Name(end))
	case v.Me.Paid:
		return errors.New("nothing to claim: this account has been paid already")
	}
	return errors.New("nothing to claim: the council owes this account nothing")
}
