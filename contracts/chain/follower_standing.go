package chain

import (
	"cmp"
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

// latestProposals is how many councils are read though they have not started. An officer can propose hundreds, and must
// not keep members from their duties by that.
const latestProposals = 8

// errAbsent ends a read of storage that has no such council or box.
var errAbsent = errors.New("it is not in this state")

// A StandingFollower keeps a standing council or a box up to date. It goes by the contract's storage, and adds the
// events that nodes still have. It is not safe for concurrent use.
type StandingFollower struct {
	Client *Client
	// Known is what was last read, or only its Ref to begin with. At is the confirmed block of that time.
	Known standing.Facts
	At    Block
	// Account is an address whose refunds and bounties are wanted.
	Account common.Address
	// LogsOptional says that the council's missing events are no Gap, and are seldom asked for again.
	LogsOptional bool

	subject   council.Subject // of Known, once this follower has read it
	logs      map[uint64]eventsByIndex
	fruitless map[uint64]time.Time // when a search for optional events last failed, by id
	untitled  uint64               // no node has the title of this box, or of an earlier one
}

// SyncPart brings the subject to the tip's confirmed block, or to a later one if the nodes have not kept that state.
// The Update has no Council.
func (f *StandingFollower) SyncPart(
	ctx context.Context, tip Tip, scope Scope,
) (_ council.Subject, u Update, err error) {
	ref := f.Known.Ref
	u.Reorged, err = f.Client.checkChain(ctx, ref, f.At, tip)
	if err == nil && !f.Client.knownVariant(ref.Contract).Standing {
		err = f.Client.requireVariant(ctx, ref.Contract, contracts.StandingVariant())
	}
	if err != nil {
		return nil, u, err
	}
	if u.Reorged {
		f.At, f.subject = tip.Confirmed, nil
	}
	stored, err := fromAnyNode(ctx, f.Client, func(n *node) (standing.Facts, error) {
		return atConfirmedOrNewest(ctx, n, tip, func(at Block) (standing.Facts, error) {
			return f.readStorage(at, n.caller(ctx, ref.Contract, at))
		})
	})
	if errors.Is(err, errAbsent) {
		err = f.whyAbsent(ctx, tip)
	}
	if err != nil {
		return nil, u, err
	}
	subject, err := f.withEvents(ctx, stored, scope, &u)
	if err != nil {
		return nil, u, err
	}
	if createdIn(subject) > tip.Confirmed.Number {
		return nil, u, ErrUnconfirmed
	}
	knewReporter := len(council.EventsOf(f.Known.Events, council.ReportBoxLeak)) > 0
	f.subject, f.Known, f.At = subject, *standing.FactsOf(subject), tip.Confirmed
	if !knewReporter && len(council.EventsOf(f.Known.Events, council.ReportBoxLeak)) > 0 {
		// Only the event says whose bounty to read.
		subject, again, err := f.SyncPart(ctx, tip, scope)
		again.Reorged, again.Rebuilt = u.Reorged, u.Rebuilt
		return subject, again, err
	}
	return subject, u, nil
}

// createdIn returns 0 if the block is not known, which is so only of old councils.
func createdIn(s council.Subject) uint64 {
	if b, isBox := s.(*standing.Box); isBox {
		return b.State.MadeIn
	}
	if events := s.History(); len(events) > 0 && events[0].Index == 0 {
		return events[0].Block
	}
	return 0
}

func (f *StandingFollower) whyAbsent(ctx context.Context, tip Tip) error {
	_, err := f.readStorage(tip.Head, f.Client.caller(ctx, f.Known.Ref.Contract, tip.Head))
	if errors.Is(err, errAbsent) {
		return cmp.Or(f.Client.RequireCurrent(), ErrNoCouncil)
	}
	return cmp.Or(err, ErrUnconfirmed)
}

// readStorage returns facts without events. It reads again only what can have changed.
func (f *StandingFollower) readStorage(at Block, call caller) (next standing.Facts, err error) {
	known, ownID := &standing.Facts{}, firstCouncilOf(f.Known.Ref)
	if f.subject != nil {
		known = &f.Known
	}
	next.Ref = f.Known.Ref
	own, key, err := readOffice(next.RefOf(ownID), known.Office(ownID), call)
	if err != nil || !slices.Contains(key.Councils, ownID) {
		return next, cmp.Or(err, errAbsent)
	}
	// What was read above the confirmed block may since have been replaced by as many other changes.
	sameKey := reflect.DeepEqual(key, known.Key) && key.LastChangeBlock <= f.At.Number
	next.Key = key
	for i, id := range key.Councils {
		if id != ownID && i < len(key.Councils)-latestProposals && !slices.Contains(key.Line, id) {
			continue
		}
		o, old := own, known.Office(id)
		if id != ownID && old != nil && slices.Equal(key.Line, known.Key.Line) && !mayChange(known, old, f.At.unix()) {
			o = *old
		} else if id != ownID {
			o, _, err = readOffice(next.RefOf(id), old, call)
		}
		if err != nil {
			return next, err
		}
		o.Events = nil
		next.Offices = append(next.Offices, o)
	}
	if standing.IsBox(next.Ref) {
		return f.withOwnBox(next, call)
	}
	next.Boxes, err = f.readBoxesOfKey(key, sameKey, at.unix(), call)
	return next, err
}

// mayChange is false of a council that has failed, or has handed over: all that it still does is pay its members.
func mayChange(f *standing.Facts, o *standing.Office, now uint64) bool {
	return o == f.Newest() || o.StartedAt == 0 && f.Failure(o, now) == ""
}

func (f *StandingFollower) withOwnBox(next standing.Facts, call caller) (_ standing.Facts, err error) {
	next.Boxes, err = readBoxes(next.Ref.ID, 1, call)
	if err != nil || next.Boxes[0].Opens == 0 {
		return next, cmp.Or(err, errAbsent)
	}
	if !next.Boxes[0].Leaked {
		return next, nil
	}
	reporters := []common.Address{f.Account}
	for _, e := range council.EventsOf(f.logs[next.Ref.ID].inOrder(math.MaxUint64), council.ReportBoxLeak) {
		reporters = append(reporters, e.Sender)
	}
	state, err := withAccountsRead(council.State{}, next.Ref, reporters, call)
	for address, account := range state.Accounts {
		if !account.Bounty.IsZero() {
			next.Bounties = map[common.Address]council.Wei{address: account.Bounty} // a key leaks only once
		}
	}
	return next, err
}

// readBoxesOfKey reads all boxes after an officer's change, and otherwise only those that can have changed.
func (f *StandingFollower) readBoxesOfKey(
	key standing.Key, sameKey bool, now uint64, call caller,
) ([]standing.BoxState, error) {
	known, from, to := &f.Known, 0, key.Boxes
	boxes := make([]standing.BoxState, key.Boxes)
	if sameKey {
		copy(boxes, known.Boxes)
		from, to = key.Boxes, 0
		for i, b := range boxes {
			// A box that was due at the last read may have had its last part since.
			recent := f.At.unix() < b.Opens+2*known.KeyTerms().Window
			beingOpened := b.Fate != standing.Cancelled && now >= b.Opens && (recent || !known.IsOpen(b))
			if beingOpened || known.Maker(b) == f.Account && !known.Refund(b, now).IsZero() {
				from, to = min(from, i), i+1
			}
		}
	}
	if from >= to {
		return boxes, nil
	}
	fresh, err := readBoxes(key.Councils[0]+uint64(from)+1, to-from, call)
	for i, b := range fresh {
		if old, found := known.Box(b.ID); found && old.MadeIn == b.MadeIn && old.FirstOpens == b.FirstOpens {
			b.Title = old.Title
		}
		boxes[from+i] = b
	}
	return boxes, err
}
