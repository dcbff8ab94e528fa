package chain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/ethereum/go-ethereum/common/hexutil"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/standing"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// fruitlessPause spaces out the searches for events that no node had, and that no duty needs.
const fruitlessPause = 6 * time.Hour

type eventsByIndex map[uint64]council.Event

func (found eventsByIndex) inOrder(count uint64) (events []council.Event) {
	for _, index := range slices.Sorted(maps.Keys(found)) {
		if index < count {
			events = append(events, found[index])
		}
	}
	return events
}

// Offer hands the follower events of a council or a box, from a vault or an exported record. They are used only if
// they fit the contract's storage.
func (f *StandingFollower) Offer(id uint64, events []council.Event) {
	if f.logs == nil {
		f.logs, f.fruitless = map[uint64]eventsByIndex{}, map[uint64]time.Time{}
	}
	if f.logs[id] == nil {
		f.logs[id] = eventsByIndex{}
	}
	for _, e := range events {
		if _, has := f.logs[id][e.Index]; !has {
			f.logs[id][e.Index] = e
		}
	}
}

// withEvents adds the events to the storage. If they contradict it, it fetches those that were not confirmed again,
// and then all, each time starting with another node.
func (f *StandingFollower) withEvents(
	ctx context.Context, stored standing.Facts, scope Scope, u *Update,
) (subject council.Subject, err error) {
	f.Offer(stored.Ref.ID, nil)
	before, nodes := f.logs, f.Client.inTurn()
	for try, keptUpTo := range []uint64{math.MaxUint64, f.At.Number, 0} {
		if try > 0 {
			f.logs, f.fruitless, nodes = eventsUpToBlock(before, keptUpTo), map[uint64]time.Time{}, rotated(nodes)
		}
		s := &logSearch{StandingFollower: f, nodes: nodes, scope: scope, started: time.Now()}
		subject, err = s.complete(ctx, stored)
		u.Gap, u.Partial, u.Rebuilt = s.gap, s.leftForLater, try > 1
		if !errors.Is(err, council.ErrInconsistent) {
			break
		}
	}
	// Keep the old events until their replacement is complete: they may be the only true copy.
	if err == nil && u.Rebuilt && subject.Missing() > 0 && !u.Partial && !f.LogsOptional {
		err = fmt.Errorf("%w with the contract's state, and cannot be fetched again", council.ErrInconsistent)
	}
	if err != nil {
		f.logs = eventsUpToBlock(before, max(f.At.Number, lastBlockOf(f.Known)))
	}
	return subject, cmp.Or(ctx.Err(), err)
}

func lastBlockOf(f standing.Facts) (block uint64) {
	for _, o := range f.Offices {
		block = max(block, o.Ceremony.Tally.LastEventBlock)
	}
	return block
}

func rotated(nodes []*node) []*node { return slices.Concat(nodes[1:], nodes[:1]) }

func eventsUpToBlock(logs map[uint64]eventsByIndex, block uint64) map[uint64]eventsByIndex {
	kept := map[uint64]eventsByIndex{}
	for id, found := range logs {
		kept[id] = maps.Clone(found)
		maps.DeleteFunc(kept[id], func(_ uint64, e council.Event) bool { return e.Block > block })
	}
	return kept
}

// A logSearch is one try at the events of a follower's subject.
type logSearch struct {
	*StandingFollower
	nodes   []*node
	scope   Scope
	started time.Time

	gap          error
	leftForLater bool
}

func (s *logSearch) complete(ctx context.Context, facts standing.Facts) (council.Subject, error) {
	ref := facts.Ref
	facts.Offices, facts.Boxes = slices.Clone(facts.Offices), slices.Clone(facts.Boxes)
	for i := range facts.Offices {
		o := &facts.Offices[i]
		isOwn, tally := o.ID == ref.ID, o.Ceremony.Tally
		if isOwn || standing.IsBox(ref) && heldTheBox(&facts, o) {
			o.Events = s.events(ctx, facts.RefOf(o.ID), tally.Events, tally.LastEventBlock, isOwn && !s.LogsOptional)
		}
	}
	if standing.IsBox(ref) {
		facts.Events = s.events(ctx, ref, facts.Boxes[0].Events, facts.Boxes[0].LastEventBlock, true)
	} else {
		s.addTitles(ctx, &facts)
	}
	if s.subject != nil && reflect.DeepEqual(facts, s.Known) {
		return s.subject, nil
	}
	return standing.Read(facts)
}

// heldTheBox reports whether a council was in office between the making of a box and its opening.
func heldTheBox(f *standing.Facts, o *standing.Office) bool {
	b := f.Boxes[0]
	return slices.Index(f.Key.Line, o.ID) >= b.Generation && o.StartedAt < b.Opens
}

func (s *logSearch) stopAt() time.Time {
	if s.scope.Budget == 0 {
		return time.Time{}
	}
	return s.started.Add(s.scope.Budget)
}

// events returns those of a council's or a box's that are available. Without the needed ones there is a gap.
func (s *logSearch) events(
	ctx context.Context, ref protocol.Ref, count, lastBlock uint64, needed bool,
) []council.Event {
	s.Offer(ref.ID, nil)
	found := s.logs[ref.ID]
	events := found.inOrder(count)
	missing := count - uint64(len(events))
	isCeremony := needed && !standing.IsBox(ref)
	switch {
	case missing == 0, !needed && time.Since(s.fruitless[ref.ID]) < fruitlessPause:
		return events
	case s.scope.SkipPosts && !isCeremony && missing > fewEvents:
		s.leftForLater = true
		return events
	}
	search := search{
		base: council.New(ref), found: found,
		want: council.State{
			Terms: council.Terms{Clock: council.ByTime}, Tally: council.Tally{Events: count, LastEventBlock: lastBlock},
		},
	}
	if !isCeremony {
		search.stopAt = s.stopAt()
	}
	if needed && missing > fewEvents {
		ctx = unpaced(ctx)
	}
	err := s.Client.searchNodes(ctx, s.nodes, search)
	events = found.inOrder(count)
	switch {
	case errors.Is(err, errLeftForLater):
		s.leftForLater = true
	case uint64(len(events)) == count:
	case needed:
		s.gap = fmt.Errorf("the record is incomplete, with %s missing: %w",
			text.Count(int(count)-len(events), "event"), cmp.Or(err, errGarbled))
	default:
		s.fruitless[ref.ID] = time.Now()
	}
	return events
}

// searchNodes tries node after node, until one has all that the search wants.
func (c *Client) searchNodes(ctx context.Context, nodes []*node, s search) (err error) {
	for i, n := range nodes {
		if i > 0 && c.health(n).Health == Down {
			continue
		}
		err = s.followLinks(ctx, n, s.want.Tally.Events, s.want.Tally.LastEventBlock)
		if err == nil || errors.Is(err, errLeftForLater) {
			break
		}
	}
	return err
}

// addTitles goes from the newest box to the oldest, whose logs are the first to be pruned. No duty needs a title.
func (s *logSearch) addTitles(ctx context.Context, f *standing.Facts) {
	var lacking []int
	for i, b := range slices.Backward(f.Boxes) {
		if b.Title == nil && b.ID > s.untitled {
			lacking = append(lacking, i)
		}
	}
	for _, i := range lacking {
		b, stopAt := &f.Boxes[i], s.stopAt()
		if b.Title != nil {
			continue
		}
		if s.scope.SkipPosts && len(lacking) > fewEvents || !stopAt.IsZero() && time.Now().After(stopAt) {
			s.leftForLater = true
			return
		}
		oldest := min(b.MadeIn, f.Boxes[lacking[len(lacking)-1]].MadeIn)
		q := logQuery{council: f.Ref, boxesMade: true, block: b.MadeIn, span: b.MadeIn - oldest + 1}
		var err error
		for _, n := range s.nodes {
			if b.Title == nil && s.Client.health(n).Health != Down {
				var logs []Log
				logs, _, err = n.logs(ctx, q)
				takeTitles(f, logs)
			}
		}
		if b.Title == nil {
			if !IsPassing(err) && ctx.Err() == nil {
				s.untitled = b.ID
			}
			return
		}
	}
}

func takeTitles(f *standing.Facts, logs []Log) {
	for _, l := range logs {
		if len(l.Topics) != 2 {
			continue
		}
		boxID := l.Topics[1].Big().Uint64()
		e, ok := l.Event(f.RefOf(boxID))
		if i := boxID - f.Offices[0].ID - 1; ok && e.Call == council.MakeBox && i < uint64(len(f.Boxes)) {
			f.Boxes[i].Title = append(hexutil.Bytes{}, e.Box.Title...)
		}
	}
}

// Releases returns the last events of a box, among which are its parts. It reads none of its posts.
func (c *Client) Releases(ctx context.Context, box protocol.Ref, b standing.BoxState) ([]council.Event, error) {
	const otherEvents = 4 // that can follow the first part: the key, a miss, a refund and a bounty
	base, found := council.New(box), eventsByIndex{}
	base.Tally.Events = b.Events - min(b.Events, uint64(b.Released.Count()))
	want := council.State{
		Terms: council.Terms{Clock: council.ByTime},
		Tally: council.Tally{Events: b.Events, LastEventBlock: b.LastEventBlock},
	}
	for range otherEvents + 1 {
		err := c.searchNodes(ctx, c.inTurn(), search{base: base, want: want, found: found})
		releases := council.EventsOf(found.inOrder(b.Events), council.Release)
		if err != nil || len(releases) == b.Released.Count() || base.Tally.Events == 0 {
			return releases, err
		}
		base.Tally.Events--
	}
	return nil, errGarbled
}
