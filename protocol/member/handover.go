package member

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/remedy"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

// To deal in a successor is to hand one's share to its transport keys. A node that forged those keys would be dealt the
// real share. The invitations need no such check: the member's own key is derived from the hash of the terms.

// PlanSuccessor fixes the draft of a successor to this snapshot's head, with a modelled fee. It asks no node.
// v is any council of the key's line.
func (s Snapshot) PlanSuccessor(v View, d council.Draft) (p Plan, err error) {
	if v.Standing == nil {
		return p, errors.New("only a standing council can have a successor: name one, or create a new council")
	}
	p = Plan{Contract: v.Ref.Contract, Clock: s.Node.Clock(), Coin: s.Node.Coin()}
	p.Terms, err = v.Standing.Succeed(d, s.Address, p.Clock)
	if errors.Is(err, standing.ErrDraft) {
		return p, DraftError{err}
	} else if err != nil {
		return p, err
	}
	p.Handover = new(v.Standing.HandoverTo(p.Terms))
	return s.priced(p), nil
}

// PlanSuccessor is Plan for a council that takes over the key of ref. It refuses a list that cannot succeed.
func (e *Engine) PlanSuccessor(ctx context.Context, ref protocol.Ref, d council.Draft) (Plan, error) {
	v, err := e.readWithoutMessages(ctx, ref)
	if err == nil && v.Standing != nil && v.Standing.Current().ID != ref.ID {
		v, err = e.readWithoutMessages(ctx, v.Standing.RefOf(v.Standing.Current().ID)) // it has the title
	}
	if err := cmp.Or(err, e.config.Client.RequireCurrent()); err != nil {
		return Plan{}, err
	}
	p, err := e.Snapshot().PlanSuccessor(v, d)
	if err != nil {
		return p, err
	}
	fee, err := e.Fee(ctx, chain.CreateTx(p.Contract, p.Terms))
	if errors.As(err, new(*chain.Refusal)) {
		return p, err
	} else if err == nil {
		p.Fee = fee
	}
	p.Warning = e.repeatWarning(council.Create, "council")
	return p, e.checkFeeCap()
}

// followSuccessors stores each proposed successor, and the council in office. Members then hear of them, invited or
// not, and have their logs before nodes prune them.
func (s *standingCouncil) followSuccessors() {
	c := s.council
	if c.Own.StartedAt == 0 || !s.isInvolved() {
		return
	}
	offices := c.Proposals(s.confirmed() + 1)
	if newest := c.Newest(); newest.IsOfficer(s.address) {
		offices = append(offices, newest)
	}
	for _, o := range offices {
		ref := c.RefOf(o.ID)
		if next := s.Engine.session(ref); !next.remembered.Load() {
			_ = s.remember(ref) // a failed write is a risk of its own
			signal(s.startRound)
		}
	}
}

// contribution is a new secret in a first council, and in a successor a continuing member's old share.
func (s *standingCouncil) contribution(roster common.Hash) (protocol.Scalar, error) {
	c := s.council
	oldSeat := c.Own.Seats[c.Own.SeatOf(s.address)-1].OldSeat
	if oldSeat == 0 {
		return s.newContribution(roster)
	}
	old := c.Predecessor()
	share, err := shareOf(old.Seats[oldSeat-1], s.config.Seed)
	if err != nil {
		return share, err
	}
	// A node could show the backup of a share that the account holds of another key.
	stored, err := readStored(s.config.Store, s.bucket(c.RefOf(old.ID)))
	if err == nil && stored.secrets.Confirmed && stored.secrets.Share != share.Word() {
		err = errOtherShare
	}
	return share, err
}

// isHandingOver reports whether the account has its old share to deal.
func (s *standingCouncil) isHandingOver() bool {
	c, me := s.council, s.ceremony().Account(s.address)
	if me.Status != council.Registered || c.Own.Seats[me.Seat-1].OldSeat == 0 {
		return false
	}
	return s.confirmed() < c.Deadlines().Distribution && c.Failure(c.Own, s.confirmed()+1) == ""
}

// checkKeys looks each registration up as it comes, while nodes still have its transaction.
func (s *standingCouncil) checkKeys(ctx context.Context) {
	s.unchecked, s.checkedRoster = nil, common.Hash{}
	if !s.isHandingOver() {
		return
	}
	if _, complete := s.ceremony().Group(); complete {
		s.checkedRoster = s.ceremony().Tally.Roster
	}
	for _, m := range s.ceremony().Members {
		registration := signedKey{m.Address, m.Key}
		if m.Address == s.address || slices.Contains(s.signedKeys, registration) {
			continue
		}
		signed := slices.ContainsFunc(s.council.History(), func(e council.Event) bool {
			isIts := e.Call == council.Register && e.Sender == m.Address && e.Key == m.Key.Word()
			return isIts && s.config.Client.IsSignedRegistration(ctx, s.ref, e)
		})
		if signed {
			s.signedKeys = append(s.signedKeys, registration)
		} else {
			s.unchecked = append(s.unchecked, m.Seat)
		}
	}
}

// A signedKey is a transport key that its member is known to have registered.
type signedKey struct {
	member common.Address
	key    protocol.Point
}

// mayHandOver decides whether a node may see a dealing of the account's old share.
func (s *session) mayHandOver(ctx context.Context, v View, m Move) error {
	c := v.Ceremony()
	if !v.keysChecked {
		return errors.New("the members' keys have not been checked yet")
	}
	if len(v.UncheckedSeats) == 0 {
		return nil
	}
	seats := strings.Trim(strings.ReplaceAll(fmt.Sprint(v.UncheckedSeats), " ", ", "), "[]")
	doubt := (remedy.OtherNode | remedy.Vouch).Errorf("no node has the signed registration of seat %s, so a key "+
		"may be forged, and your share would go to the forger: add another node, or vouch for the keys", seats)
	return s.agree(ctx, v, precondition{
		ticket: m.ticket, what: "the members' keys", doubt: doubt, window: m.window,
		question: chain.Question{Account: s.address, Holds: func(state council.State) bool {
			return state.Tally.Roster == c.Tally.Roster && state.Closed(council.ByTime) >= c.Deadlines().Registration
		}},
	})
}

// Vouch is the member's word for the transport keys of a successor, which it has compared with their owners. roster is
// the hash of the roster that it saw: the word holds for no other.
func (e *Engine) Vouch(ctx context.Context, ref protocol.Ref, roster common.Hash) error {
	defer signal(e.startRound)
	return e.actInCouncil(ctx, ref, func(s *seat, _ chain.Tip) error {
		switch {
		case len(s.view.Load().UncheckedSeats) == 0:
			return errors.New("there is no key to vouch for: only a member who hands its share on may have to")
		case s.ceremony().Tally.Roster != roster:
			return errors.New("the roster has changed since you saw it: look at the keys again")
		}
		s.shelf.blocks.VouchedRoster, s.lastStep = roster, step{}
		s.note(slog.LevelWarn, "the member has vouched for the keys of the roster")
		return s.keep()
	})
}
