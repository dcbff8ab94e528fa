package contracts_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/contracts/devnet"
	"github.com/tidwallet/tidwallet/contracts/internal/rig"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/network"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

func TestStandingGasCeilings(t *testing.T) {
	for _, target := range []struct {
		n     int
		rules network.GasRules
		box   uint64
	}{{8, network.Osaka, 660_000}, {64, network.Osaka, 2_900_000}, {8, network.Amsterdam, 1_300_000}} {
		t.Run(fmt.Sprint(target.rules, target.n), func(t *testing.T) {
			longUnless(t, target.n == 8)
			r := newStandingRig(t, target.n+1, devnet.Options{Amsterdam: target.rules == network.Amsterdam})
			members, officer := r.Actors[:target.n], r.Actors[target.n]
			c := r.CreateStanding(officer, r.StandingTerms(members, officer, standingPhase))
			c.TakeOffice(members)
			gas := c.DearestBoxGas(16, officer, members)
			t.Log(gas.Make, slices.Max(gas.Releases), gas.Key, gas.Total())
			require.LessOrEqual(t, gas.Total(), target.box)
			if target.rules == network.Osaka {
				require.LessOrEqual(t, gas.Make, uint64(150_000))
				require.LessOrEqual(t, slices.Max(gas.Releases), uint64(80_000))
				require.LessOrEqual(t, gas.Key, uint64(190_000))
			}
		})
	}
}

// One search in 8,000 takes 20 candidates or more.
func TestStandingGasHoldsForAnUnluckyBox(t *testing.T) {
	s := inOffice(t, 4, func(t *council.Terms) { t.Charter.Until += 1e7 })
	for _, candidates := range []int{1, 2, 20} {
		s.MakeBox(s.officer, s.termsWithCandidates(candidates))
		t.Log(candidates, s.Gas)
		require.LessOrEqual(t, s.Gas, uint64(150_000))
		require.InEpsilon(t, s.Gas, s.Work(council.MakeBox, s.officer.Address).Gas(network.Osaka), 0.15)
	}
}

func TestStandingQuotesAreCloseToTheirReceipts(t *testing.T) {
	for _, rules := range []network.GasRules{network.Osaka, network.Amsterdam} {
		for _, size := range []struct{ n, invited, officers int }{{5, 5, 1}, {7, 300, 16}, {64, 64, 3}} {
			t.Run(fmt.Sprint(rules, size), func(t *testing.T) {
				longUnless(t, size.n < 64)
				r := newStandingRig(t, size.n+2, devnet.Options{Amsterdam: rules == network.Amsterdam})
				q := &quoted{tenure{nil, t, r.Actors[size.n], r.Actors[size.n+1], r.Actors[:size.n], nil}, rules}
				for range 2 {
					terms := r.StandingTerms(q.members, q.officer, standingPhase+uint64(size.n))
					terms.Least--
					if q.StandingTable != nil {
						terms.Num, terms.Den = 3, 5 // no lower at the least size than the first council's
					}
					terms.Invited = padded(terms.Invited, size.invited)
					if size.officers > 1 {
						officers := append(slices.Clone(terms.Charter.Officers), q.members[1].Address)
						terms.Charter.Officers = padded(officers, size.officers)
					}
					if q.StandingTable == nil {
						q.StandingTable = r.CreateStanding(q.officer, terms)
					} else {
						q.StandingTable = q.Propose(q.officer, terms)
					}
					q.compare(terms.Work(council.Create), chain.CreateTx(r.Contract, terms))
					q.ceremony()
					q.boxes()
				}
				q.ending()
			})
		}
	}
}

func padded(addresses []common.Address, length int) []common.Address {
	for i := len(addresses); i < length; i++ {
		addresses = append(addresses, common.BytesToAddress(crypto.Keccak256(protocol.NumberWord(i).Bytes())))
	}
	return addresses
}

// A quoted council compares each receipt with its quote.
type quoted struct {
	tenure
	rules network.GasRules
}

func (q *quoted) compare(w council.Work, tx chain.Payload) {
	assert.InEpsilon(q.t, q.Gas, w.Gas(q.rules), 0.15, "%+v took %d, not %d", w, q.Gas, w.Gas(q.rules))
	if q.rules == network.Osaka {
		compareOnPolygon(q.t, q.Rig, w, q.Gas, 0.15)
	}
	assert.InEpsilon(q.t, len(tx.Data), w.Size(), 0.3, "%+v", w) // some invitation paths are shorter
}

func (q *quoted) call(w council.Work, a *rig.Actor, tx chain.Payload) {
	q.ok(a, tx)
	q.compare(w, tx)
}

func (q *quoted) each(call council.Call, actors []*rig.Actor, tx func(*rig.Actor) chain.Payload) {
	for _, a := range actors {
		q.call(q.Work(call, a.Address), a, tx(a))
	}
}

// ceremony has the last member cheat in a first council, and so come as a newcomer to the successor.
func (q *quoted) ceremony() {
	d, honest, last := q.Deadlines(), q.members[:len(q.members)-1], q.members[len(q.members)-1]
	q.each(council.Register, q.members, q.Register)
	q.at(d.Registration + 1)
	q.each(council.DistributeShares, honest, q.Deal)
	if q.Predecessor() == nil {
		q.ok(last, q.Cheat(last))
		q.at(d.Distribution + 1)
		q.each(council.SubmitDispute, honest[:1], func(a *rig.Actor) chain.Payload { return q.Dispute(a, last) })
	}
	q.at(d.Dispute + 1)
	q.each(council.Confirm, honest, q.Confirm)
	q.at(d.Confirmation + 1)
	q.each(council.Start, honest[:1], func(*rig.Actor) chain.Payload { return q.Start() })
}

func (q *quoted) makeQuoted(in uint64) *standing.Box {
	terms, w := boxTerms(q.next()+in), q.Work(council.MakeBox, q.officer.Address)
	w.Bytes = len(terms.Title)
	ofUsualSize := chain.MakeBoxTx(q.Ref, q.Key, q.termsWithCandidates(3))
	b := q.MakeBox(q.officer, terms)
	q.compare(w, ofUsualSize)
	return b
}

func (q *quoted) onBox(b *standing.Box, call council.Call, a *rig.Actor, tx chain.Payload) {
	q.call(b.Work(call, a.Address), a, tx)
}

func (q *quoted) boxes() {
	opened, cancelled, first := q.makeQuoted(100), q.makeQuoted(100), q.members[0]
	for _, size := range []int{300, 32, 3000, council.MaxMessage} {
		tx := chain.PostToTx(opened, bytes.Repeat([]byte{1}, size), false)
		q.call(opened.PostWorks(q.outsider.Address, size)[0], q.outsider, tx)
	}
	q.onBox(opened, council.Postpone, q.officer, q.postpone(opened, opened.State.Opens, opened.State.Opens+1))
	q.onBox(cancelled, council.Cancel, q.officer, q.on(cancelled, council.Cancel))
	q.onBox(cancelled, council.Claim, q.officer, chain.ClaimFromTx(cancelled.Ref, q.officer.Address))
	q.at(opened.State.Opens + 1)
	for i, a := range q.members[:q.Quorum()] {
		w := q.Work(council.Release, a.Address)
		w.First = i%2 == 0 // a balance shares its slot with the seat, so a member's first release costs no more
		q.call(w, a, q.Release(a, opened))
	}
	q.onBox(opened, council.SubmitKey, first, q.SubmitKey(opened))
	q.call(q.Work(council.Claim, first.Address), first, chain.ClaimFromTx(q.Ref, first.Address))
	q.at(opened.State.Opens + 1 + window)
	q.onBox(opened, council.Claim, q.officer, chain.ClaimFromTx(opened.Ref, q.officer.Address))
}

func (q *quoted) ending() {
	b, first := q.makeQuoted(100), q.members[0]
	q.onBox(b, council.ReportBoxLeak, q.outsider, q.Leak(q.outsider, b, q.MSK()))
	q.onBox(b, council.Claim, q.outsider, chain.ClaimFromTx(b.Ref, q.outsider.Address))
	q.call(q.Work(council.Retire, q.officer.Address), q.officer, q.retire())
	q.at(b.State.Opens)
	q.onBox(b, council.Release, first, q.Release(first, b))
	q.at(b.State.Opens + window)
	q.onBox(b, council.ReportMiss, q.outsider, q.on(b, council.ReportMiss))
	q.at(q.Own.FreeAt())
	q.call(q.Work(council.Claim, first.Address), first, chain.ClaimFromTx(q.Ref, first.Address))
}
