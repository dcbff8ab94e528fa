package member

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
)

const (
	// retryPause spaces out new tries at the same tip.
	retryPause = time.Second
	// restBlocks keeps a vault full of finished councils from using up a provider's quota.
	restBlocks = 300
)

// A session is the engine's work on one council.
type session struct {
	*Engine
	ref     protocol.Ref
	watched atomic.Bool
	view    atomic.Pointer[View]
	notes   notebook

	work     sync.Mutex // guards all below: one step or intent at a time
	follower chain.Follower
	council  *council.Council // nil until the first sync; may lack events, as gap says
	at       chain.Block      // the confirmed block of council
	synced   bool
	gap      error
	findings findings
	secrets  secrets
	failures map[string]string // why a duty could not be sent, by key
	doubted  map[string]time.Time

	kept, rewrite bool
	stored        uint64 // events in the store
	blocks        storedBlocks

	steppedAt chain.Tip
	piloted   bool
	retryAt   time.Time // zero if nothing waits for another try
}

func newSession(e *Engine, ref protocol.Ref) *session {
	s := &session{Engine: e, ref: ref, failures: map[string]string{}, doubted: map[string]time.Time{}}
	s.follower = chain.Follower{Client: e.config.Client, Known: council.New(ref), Account: e.address}
	s.view.Store(&View{Ref: ref})
	return s
}

func (s *session) step(ctx context.Context, tip chain.Tip) {
	pilot := s.autopilot.Load() && s.outbox != nil
	retry := !s.retryAt.IsZero() && time.Now().After(s.retryAt)
	if tip == s.steppedAt && pilot == s.piloted && !retry || s.rests(tip) {
		return
	}
	s.steppedAt, s.piloted, s.retryAt = tip, pilot, time.Time{}
	err := s.update(ctx, tip)
	if ctx.Err() != nil {
		s.steppedAt = chain.Tip{}
		return
	}
	duties := s.duties(tip)
	if err == nil && pilot {
		for _, duty := range duties {
			if s.at.Number >= duty.Turn {
				_ = s.perform(ctx, tip, duty) // the failure is in the view, and the next step tries again
			}
		}
	}
	if err != nil || s.gap != nil || pilot && len(duties) > 0 {
		s.retryAt = time.Now().Add(retryPause)
	}
	s.publish(tip, err)
	if s.config.Audit && err == nil && s.audit() {
		s.publish(tip, nil)
	}
}

// rests reports whether the council was read lately, and nothing can happen in it that concerns the account.
func (s *session) rests(tip chain.Tip) bool {
	v := s.view.Load()
	closed := s.outbox != nil && v.Done && v.Problem == "" && (v.Phase == council.Failed || v.Council.Tally.Opened)
	return closed && !s.network.Dev && tip.Head.Number < s.steppedAt.Head.Number+restBlocks
}

// update brings the council to the confirmed block, and the store to the council.
func (s *session) update(ctx context.Context, tip chain.Tip) error {
	if !s.synced || s.gap != nil || tip.Confirmed != s.at {
		if err := s.sync(ctx, tip); err != nil {
			return err
		}
	}
	c := s.council
	if me := c.Account(s.address); s.outbox != nil && (s.kept || me.Seat != 0 || !me.Bounty.IsZero() || c.Terms.Initiator == s.address) {
		if err := errors.Join(s.keep(), s.deriveSecrets()); err != nil {
			return err
		}
	}
	s.examine()
	return nil
}

func (s *session) sync(ctx context.Context, tip chain.Tip) error {
	u, err := s.follower.Sync(ctx, tip)
	if u.Reorged || u.Rebuilt && err == nil {
		s.raise(Risk{Council: s.ref, Kind: "reorg", Reason: "a confirmed block has left the chain: a reorg went deeper than the confirmation depth. The council is read anew; raise --confirmations"},
			s.follower.At.Hash.Hex())
	}
	if s.synced = err == nil; err != nil {
		return err
	}
	s.council, s.at, s.gap, s.rewrite = u.Council, tip.Confirmed, u.Gap, s.rewrite || u.Rebuilt
	// An imported record has now been held against the contract, and needs no more suspicion.
	s.follower.Pinned = false
	return nil
}

func (s *session) heights(tip chain.Tip) council.Heights {
	return council.Heights{Head: tip.Head.Number, Confirmed: s.at.Number}
}

func (s *session) publish(tip chain.Tip, problem error) {
	v := View{Ref: s.ref, Council: s.council, Block: s.at, Synced: s.synced, Unknown: s.council == nil && errors.Is(problem, chain.ErrNoCouncil)}
	if problem == nil {
		problem = s.gap
	}
	if problem != nil {
		v.Problem = problem.Error()
	}
	if c := s.council; c != nil {
		v.Heights, v.Me, v.Verdicts = s.heights(tip), c.Account(s.address), s.findings.verdicts
		v.Phase, v.Claimable = c.Phase(v.Heights), c.Claimable(s.address, s.at.Number+1)
		v.Messages, v.Unsealed, v.Audit = s.findings.messages, s.findings.msk != nil, s.findings.report
		v.Window, _ = c.NextWindow(s.address, v.Heights)
		for _, duty := range s.duties(tip) {
			v.Moves = append(v.Moves, s.move(duty))
		}
		v.Bystander = v.Me.Seat == 0 && v.Me.Bounty.IsZero() && c.Terms.Initiator != s.address
		v.Done = s.synced && len(v.Moves) == 0 && c.PhaseIn(s.at.Number+1).Over()
	}
	last := s.view.Swap(&v)
	if v.Problem != last.Problem && v.Problem != "" {
		s.note(slog.LevelWarn, v.Problem)
	}
	if s.synced && (!last.Synced && last.Problem == "" || v.Phase != last.Phase) {
		s.config.Log.Info("phase", "council", s.ref, "phase", v.Phase.String(), "seat", v.Me.Seat, "height", v.Heights.Head)
	}
	signal(s.changed)
}
