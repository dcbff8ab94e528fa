package member_test

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member/internal/simnet"
)

var standingCouncils = flag.Int("standing", 0, "how many councils TestStandingChaos plays (default 1, or 7 with -long)")

// A townStorm is a storm over one key. It is played in acts, so that a ceremony can come between any two rounds of
// boxes.
type townStorm struct {
	*storm
	town    *simTown // the council in office
	former  []*simTown
	tenders []*plannedBox
	busy    []span // in which troubles change by the minute
}

// A plannedBox is what the officer means to do with a box.
type plannedBox struct {
	ref                  protocol.Ref
	opens                uint64 // in the end
	postponed, cancelled bool
}

type townScore struct {
	councils, handovers, boxes, postponed, cancelled int
	keys                                             onceOnly
}

func TestStandingChaos(t *testing.T) {
	count := cmp.Or(*standingCouncils, 1)
	if *long {
		count = cmp.Or(*standingCouncils, 7)
	}
	var mu sync.Mutex
	var score townScore
	t.Cleanup(func() {
		t.Logf("%d of %d standing councils served all their boxes, with no dutiful member out of pocket: "+
			"%d handovers, %d boxes, %d postponed, %d cancelled; %d transactions for %d keys", score.councils, count,
			score.handovers, score.boxes, score.postponed, score.cancelled, score.keys.paid, score.keys.calls)
		assert.LessOrEqual(t, score.keys.paid, int(math.Ceil(sendsPerOnceOnlyCall*float64(score.keys.calls))))
	})
	for seed := range uint64(count) {
		profile := simnet.Profiles[seed%uint64(len(simnet.Profiles))]
		t.Run(fmt.Sprintf("seed=%d,%s", seed, profile.Name), func(t *testing.T) {
			t.Parallel()
			simulateSeed(t, profile, seed, func(sim *sim) {
				crew, num := newCrew(sim, seed)
				s := &townStorm{storm: crew}
				s.holdCeremony(num)
				end := s.planTenders(2 + s.random.IntN(3))
				if seed%3 == 1 { // with four networks, each gets its turn
					s.replaceTheSilent()
				}
				s.rageUntil(max(end, s.now()))
				s.retire()
				s.check()
				mu.Lock()
				defer mu.Unlock()
				s.addTo(&score)
			})
		})
	}
}

func (s *townStorm) blockAt(second uint64) uint64 {
	return s.Height() + s.blocks(time.Duration(second-s.now())*time.Second) + 1
}

func (s *townStorm) busyFrom(second uint64, length time.Duration) {
	from := time.Unix(int64(second), 0)
	s.busy = append(s.busy, span{from.Add(-time.Hour), from.Add(length)})
}

func (s *townStorm) rageUntil(second uint64) {
	s.rage(s.blockAt(second), func() time.Duration {
		if slices.ContainsFunc(s.busy, func(busy span) bool { return busy.holds(time.Now()) }) {
			return s.between(time.Minute, 10*time.Minute)
		}
		return s.between(20*time.Minute, time.Hour)
	})
}

func (s *townStorm) holdCeremony(num int) {
	if len(s.dutiful()) < 3 {
		s.wallets[0].vice = dutiful // at a least size of two, either would hold the key, and the contract refuses that
	}
	var seats []*simWallet
	for _, i := range s.random.Perm(len(s.wallets)) {
		seats = append(seats, s.wallets[i].simWallet)
	}
	terms := s.standingTerms(seats, 4*day)
	terms.Num, terms.Den, terms.Least = num, 6, len(s.dutiful())
	s.town = s.charter(terms)
	s.town.seat(seats)
	for _, m := range s.wallets {
		if spoil, cheats := spoilers[m.vice]; cheats || m.vice == absent {
			s.at(s.blockAt(terms.Schedule.RegistrationEnd), func() {
				if m.leave(); cheats {
					s.town.cheat(m.simWallet, spoil)
				}
			})
		}
	}
	s.busyFrom(terms.Schedule.RegistrationEnd, 8*time.Hour)
	s.rageUntil(terms.Charter.StartEnd)
	require.NotZero(s.t, s.town.council().Own.StartedAt, "%s", s.dutiful()[0].log)
}

// replaceTheSilent hands the key over while boxes fall due. A newcomer takes the place of each member with a vice.
func (s *townStorm) replaceTheSilent() {
	for range len(s.wallets) - len(s.dutiful()) {
		m := &stormWallet{simWallet: s.newWallets(1)[0]}
		m.funds, s.wallets = s.Balance(m.address), append(s.wallets, m)
	}
	var seats []*simWallet
	for _, m := range s.dutiful() {
		seats = append(seats, m.simWallet)
	}
	terms, usual := s.town.successorTerms(seats), s.standingTerms(seats, 0)
	terms.Schedule = usual.Schedule
	terms.Charter.ConfirmEnd, terms.Charter.StartEnd = usual.Charter.ConfirmEnd, usual.Charter.StartEnd
	s.former, s.town = append(s.former, s.town), s.town.propose(terms)
	s.town.seat(seats)
	s.busyFrom(terms.Schedule.RegistrationEnd, 8*time.Hour)
	s.rageUntil(terms.Charter.StartEnd)
	s.town.requireStarts()
}

// planTenders has the officer make boxes, and change some of them up to two minutes before they are due.
// It returns the end of the last window.
func (s *townStorm) planTenders(count int) uint64 {
	for _, m := range s.wallets {
		if m.vice != dutiful {
			m.leave() // the contract takes no false part, so all that is left is silence
		}
	}
	var last uint64
	for range count {
		first := s.now() + seconds(s.between(2*time.Hour, 5*time.Hour))
		// One box may have to pay for a ceremony in a fee spike, so it gets the reward of a one-shot council.
		t := &plannedBox{ref: s.town.orderBox(first, s.deposit().Times(9)), opens: first}
		s.until(s.Height() + 1)
		change := func(call council.Call) {
			p := must(chain.ErrandTx(call, t.ref, council.BoxTerms{Closes: t.opens, Opens: t.opens}))
			when := first - seconds(s.between(2*time.Minute, time.Hour))
			s.at(s.blockAt(when), func() { s.inject(s.initiator, p) })
		}
		switch s.random.IntN(4) {
		case 0, 1:
			t.postponed, t.opens = true, first+seconds(s.between(time.Minute, 6*time.Hour))
			change(council.Postpone)
		case 2:
			t.cancelled = true
			change(council.Cancel)
		}
		s.busyFrom(first, time.Hour)
		s.busyFrom(t.opens, 2*time.Hour)
		s.tenders, last = append(s.tenders, t), max(last, t.opens)
	}
	if t := s.tenders[len(s.tenders)-1]; s.random.IntN(4) == 0 {
		s.at(s.blockAt(t.opens-60), func() { s.stall(time.Now().Add(4 * time.Hour)) })
		s.busyFrom(t.opens, 4*time.Hour) // the duty then falls into the second half of the window
	}
	return last + seconds(4*time.Hour)
}

func (s *townStorm) retire() {
	s.town.retire()
	s.rageUntil(s.town.council().Own.FreeAt())
}

func (s *townStorm) check() {
	c := s.town.council()
	require.True(s.t, c.Audit(s.now()).OK)
	for i, t := range s.tenders {
		b := c.Boxes[i]
		require.Equal(s.t, t.opens, b.Opens)
		if t.cancelled {
			require.Equal(s.t, council.Cancelled, c.BoxOutcome(b, s.now()))
		} else {
			s.town.requireOpened(t.ref)
		}
		for _, m := range s.wallets {
			s.town.requireKeptUntilDue(m.simWallet, b)
		}
	}
	for _, town := range append(s.former, s.town) {
		s.checkMembers(town)
	}
	var wallets []*simWallet
	for _, m := range s.wallets {
		wallets = append(wallets, m.simWallet)
	}
	s.requireFairPricesUnless(wallets, s.isUrgent)
}

// isUrgent reports a call that a deposit or the council depends on, in the last quarter of its window.
func (s *townStorm) isUrgent(call council.Call, id, block uint64) bool {
	vital := []council.Call{
		council.DistributeShares, council.SubmitDispute, council.Confirm, council.Start, council.Release,
	}
	ref := s.town.ref
	ref.ID = id
	return slices.Contains(vital, call) &&
		inLastQuarter(s.town.read(ref).Subject().Deadlines().Window(call), uint64(s.TimeOf(block).Unix()))
}

func (s *townStorm) checkMembers(town *simTown) {
	c := town.council()
	for _, m := range s.dutiful() {
		if !slices.Contains(town.wallets, m.simWallet) {
			continue
		}
		require.True(s.t, c.Own.Seats[c.Own.SeatOf(m.address)-1].Paid, "%s", m.log)
		earned := slices.ContainsFunc(c.Boxes, c.Own.Serves)
		require.True(s.t, !earned || s.Balance(m.address).Cmp(m.funds) > 0, "fees ate the rewards\n%s", s.feesOf(m))
		share := []byte(digits(town.shareOf(m.simWallet)))
		for _, x := range m.distinctRequests() {
			require.False(s.t, bytes.Contains(x.body, share), "the share left in %s", x.Method)
		}
		m.requireNoBursts()
	}
}

func (s *townStorm) addTo(score *townScore) {
	score.councils, score.boxes = score.councils+1, score.boxes+len(s.tenders)
	score.handovers += len(s.former)
	for _, t := range s.tenders {
		score.keys.add(s.town.calls(council.SubmitKey, t.ref))
		if t.postponed {
			score.postponed++
		} else if t.cancelled {
			score.cancelled++
		}
	}
}

func (s *townStorm) feesOf(m *stormWallet) (out string) {
	for _, tx := range s.Transactions() {
		if call, id := simnet.CallOf(tx.Tx.Data()); tx.From == m.address {
			out += fmt.Sprintln(call, id, tx.Receipt.GasUsed, "gas at", tx.Receipt.EffectiveGasPrice)
		}
	}
	return out
}
