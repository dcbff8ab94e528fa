package chain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// Errors of Sync that pass by themselves as the chain moves on.
var (
	ErrUnconfirmed = errors.New("the council is created but not confirmed yet: wait, or lower --confirmations")
	ErrBehind      = errors.New("the node is behind")
)

// ErrNoCouncil matches every error for a reference that names no council on the node's chain.
var ErrNoCouncil = errors.New("the contract has no such council: check the reference")

type absence string

func (a absence) Error() string { return string(a) }

func (absence) Is(target error) bool { return target == ErrNoCouncil }

// A Follower keeps one council up to date. It is not safe for concurrent use.
type Follower struct {
	Client *Client
	// Known is the complete council as of block At: council.New to begin with, or what was stored.
	Known *council.Council
	At    Block
	// Pinned makes it an error if the contract contradicts Known, which is otherwise fetched anew.
	Pinned bool
	// Account is an address whose standing is wanted even if its registration is missing.
	Account common.Address

	found    map[uint64]council.Event // fetched, and not yet part of Known
	anchored bool
}

// An Update is a council as of a confirmed block.
type Update struct {
	Council *council.Council
	// Gap is why events are missing, if any are.
	Gap error
	// Reorged says that a block once taken for confirmed has left the chain.
	Reorged bool
	// Rebuilt says that the earlier events did not hold, and Known no longer starts with them.
	Rebuilt bool
}

// Sync brings the council to the tip's confirmed block.
func (f *Follower) Sync(ctx context.Context, tip Tip) (u Update, err error) {
	ref, at := f.Known.Ref, tip.Confirmed
	if id := f.Client.network.ChainID; ref.ChainID != id {
		return u, absence(fmt.Sprintf("the council is on chain %d, and the node serves chain %d: pass another --rpc", ref.ChainID, id))
	}
	if err := f.Client.CheckContract(ctx, ref.Contract, tip.Head); err != nil {
		return u, err
	}
	if u.Reorged, err = f.reorged(ctx, at); err != nil {
		return u, err
	}
	state, err := f.Client.State(ctx, ref, at)
	switch {
	case err != nil:
		return u, err
	case state.Tally.Events == 0:
		return u, f.whyAbsent(ctx, tip)
	case u.Reorged:
		f.found, f.anchored = nil, false
	}
	if u.Council = f.Known; !f.anchored || state.Tally != f.Known.Tally {
		u.Council, u.Gap, err = f.advance(ctx, f.Known, at, state.Tally)
	}
	if errors.Is(err, council.ErrInconsistent) && !f.Pinned && f.Known.Tally.Events > 0 {
		u.Council, u.Gap, err = f.advance(ctx, council.New(ref), at, state.Tally)
		// Until a whole other record is at hand, the old one may be the only copy of the true one.
		if u.Rebuilt = true; u.Gap != nil {
			f.found, err = nil, fmt.Errorf("%w with the contract's state, and cannot be fetched anew: %w", council.ErrInconsistent, u.Gap)
		}
	}
	if err == nil && u.Gap == nil {
		f.Known, f.At, f.found, f.anchored = u.Council, at, nil, true
	}
	return u, err
}

func (f *Follower) reorged(ctx context.Context, confirmed Block) (bool, error) {
	switch {
	case f.At.Hash == common.Hash{}:
		return false, nil
	case confirmed.Number < f.At.Number:
		return false, fmt.Errorf("%w: it confirms block %s, and the record is of block %s", ErrBehind, text.Number(confirmed.Number), text.Number(f.At.Number))
	case confirmed.Number == f.At.Number:
		return confirmed.Hash != f.At.Hash, nil
	}
	// A node that has pruned the header says nothing either way; the state still decides.
	old, err := f.Client.byPreference()[0].block(ctx, fmt.Sprintf("%#x", f.At.Number))
	return err == nil && old.Hash != f.At.Hash, nil
}

func (f *Follower) whyAbsent(ctx context.Context, tip Tip) error {
	state, err := f.Client.State(ctx, f.Known.Ref, tip.Head)
	if state.Tally.Events > 0 {
		return ErrUnconfirmed
	}
	return cmp.Or(err, ErrNoCouncil)
}

// advance tries node after node for the events after base, until they add up to the contract's state.
func (f *Follower) advance(ctx context.Context, base *council.Council, at Block, want council.Tally) (c *council.Council, gap, err error) {
	for _, n := range f.Client.byPreference() {
		if n.down.Load() && c != nil {
			continue
		}
		if f.found == nil {
			f.found = map[uint64]council.Event{}
		}
		maps.DeleteFunc(f.found, func(index uint64, _ council.Event) bool { return index >= want.Events })
		gap = n.fetch(ctx, base.Ref, f.found, base.Tally, want)
		later := slices.SortedFunc(maps.Values(f.found), func(a, b council.Event) int { return cmp.Compare(a.Index, b.Index) })
		var state council.State
		if state, err = f.Client.State(ctx, base.Ref, at, slices.Concat(council.Parties(base.Events), council.Parties(later), []common.Address{f.Account})...); err != nil {
			return nil, nil, err
		}
		if c, err = base.Reconcile(later, state); err != nil {
			f.found = nil
		} else if c.Missing() == 0 {
			return c, nil, nil
		}
	}
	if err != nil {
		return nil, nil, err
	}
	return c, fmt.Errorf("the record is incomplete, with %s missing: %w", text.Count(c.Missing(), "event"), cmp.Or(gap, errGarbled)), nil
}
