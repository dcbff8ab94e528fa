package ui

import (
	"cmp"
	"slices"
	"time"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/standing"
	"github.com/tidwallet/tidwallet/ui/words"
)

// councils returns those of all chains, by what is due next. Moves with no deadline follow, and then what is over.
func (a *app) councils() (views []member.View) {
	type rank struct {
		class int
		until time.Duration
	}
	ranks := map[protocol.Ref]rank{}
	for _, snap := range a.state.Chains {
		for _, v := range snap.Councils {
			_, waits := v.Next()
			switch moment, due := a.nextDue(v); {
			case due:
				ranks[v.Ref] = rank{0, max(0, a.clockOf(v).Until(moment))}
			case waits:
				ranks[v.Ref] = rank{class: 1}
			case !v.Done:
				ranks[v.Ref] = rank{class: 2}
			default:
				ranks[v.Ref] = rank{class: 3}
			}
			views = append(views, v)
		}
	}
	slices.SortStableFunc(views, func(v, w member.View) int {
		first, second := ranks[v.Ref], ranks[w.Ref]
		return cmp.Or(cmp.Compare(first.class, second.class), cmp.Compare(first.until, second.until))
	})
	return views
}

// nextDue returns the first moment at which something happens, whether or not the account has a part in it.
func (a *app) nextDue(v member.View) (moment uint64, due bool) {
	if !v.IsRead() {
		return 0, false
	}
	var moments []uint64
	if m, waits := v.Next(); waits && m.By != 0 {
		moments = append(moments, m.By)
	}
	if b, found := nextBox(v); found {
		moments = append(moments, b.Opens)
		if b.Closes > v.Moments().Head {
			moments = append(moments, b.Closes)
		}
	}
	if _, last := words.PhaseEnd(v); !v.Phase.Over() {
		if a.hasBidsToOpen(v) {
			last = v.Moments().Head
		}
		moments = append(moments, last)
	}
	if len(moments) == 0 {
		return 0, false
	}
	return slices.Min(moments), true
}

// nextBox returns the box of a standing council that is the next to open.
func nextBox(v member.View) (b standing.BoxState, found bool) {
	if boxes := boxesToOpen(v); len(boxes) > 0 {
		return boxes[0], true
	}
	return b, false
}

// boxesToOpen returns those that a standing council has yet to open, the next one first.
func boxesToOpen(v member.View) []standing.BoxState {
	if v.Standing == nil {
		return nil
	}
	return slices.DeleteFunc(v.Standing.Pending(v.Moments().Head), v.Standing.IsOpen)
}
