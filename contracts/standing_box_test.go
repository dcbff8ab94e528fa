package contracts_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/consensys/gnark-crypto/ecc/bn254/fp"
	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/contracts/devnet"
	"github.com/tidwallet/tidwallet/contracts/internal/bindings"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
)

func TestStandingRefusesBadBoxes(t *testing.T) {
	s := inOffice(t, 3, func(t *council.Terms) { t.Charter.MostBoxes = 4 })
	type terms = council.BoxTerms
	s.refused("NotAnOfficer", s.members[0], s.makeBox(boxTerms(s.next()+40)))
	for _, c := range []struct {
		why  string
		edit func(*terms)
	}{
		{"TitleTooLong", func(t *terms) { t.Title = make([]byte, 65) }},
		{"WrongValue", func(t *terms) { t.Reward = wei(999) }},
		{"BadDates", func(t *terms) { t.Closes = s.next() }},
		{"BadDates", func(t *terms) { t.Closes = t.Opens + 1 }},
		{"BadDates", func(t *terms) { t.Latest = t.Opens - 1 }},
		{"BadDates", func(t *terms) { t.Latest = s.Own.LeftAt + 1 }},
		{"BadDates", func(t *terms) { t.Opens = s.next() + notice - 1 }},
		{"", func(t *terms) { t.Title, t.Reward = make([]byte, 64), wei(1000) }},
		{"", func(t *terms) { t.Closes, t.Opens = s.next()+1, s.next()+notice }},
		{"", func(t *terms) { t.Closes, t.Latest = t.Opens, t.Opens }},
		{"", func(t *terms) { t.Latest = s.Own.LeftAt }},
		{"NoMoreBoxes", func(*terms) {}},
	} {
		box := boxTerms(s.next() + 40)
		c.edit(&box)
		s.refused(c.why, s.officer, s.makeBox(box))
	}
	s.refused("UnknownBox", s.officer, s.Errand(council.Cancel, s.Ref.ID+5, terms{}))
	s.refused("UnknownBox", s.officer, s.Errand(council.ReportMiss, s.Ref.ID, terms{}))
	s.refused("UnknownBox", s.officer, chain.ClaimFromTx(s.RefOf(s.Ref.ID+5), s.officer.Address))
}

func TestStandingBoxWindows(t *testing.T) {
	s := inOffice(t, 5)
	m, b, second := s.members, s.box(60), s.box(1000)
	s.refused("WrongMpk", s.outsider, withWord(post(b), 1, second.SealingPoint().Word()))
	s.refused("WrongLength", s.outsider, chain.PostToTx(b, make([]byte, 31), true))
	s.refused("WrongLength", s.outsider, chain.PostToTx(b, make([]byte, council.MaxMessage+1), false))
	s.ok(s.outsider, chain.PostToTx(b, make([]byte, 32), true))
	s.at(b.State.Closes - 1)
	s.ok(s.outsider, post(b))
	s.refused("WrongPhase", s.outsider, post(b))
	s.at(b.State.Opens - 1)
	s.refused("WrongPhase", m[0], s.Release(m[0], b))
	s.ok(m[0], s.Release(m[0], b))
	s.refused("AlreadyDone", m[0], s.Release(m[0], b))
	s.ok(m[1], s.Release(m[1], b))
	s.pays(b, s.officer, 0)
	s.pays(s, m[0], reward/5)
	s.pays(s, m[0], 0)
	s.at(b.State.Opens + window - 1)
	s.ok(m[2], s.Release(m[2], b))
	s.ok(m[3], s.Release(m[3], b))
	s.refused("NotMissed", s.outsider, s.on(b, council.ReportMiss))
	s.pays(s, m[2], reward/5)
	s.pays(s, m[3], 0)
	s.pays(b, s.outsider, 0)
	s.pays(b, s.officer, reward-3*(reward/5))
	s.pays(b, s.officer, 0)
	identity, err := s.ReadBox(b.Ref.ID).Identity()
	require.NoError(t, err)
	require.Equal(t, b.SealingPoint().Mul(s.MSK()), identity.BoxKey)

	s.at(second.State.Opens - 1)
	s.refused("WrongPhase", s.outsider, s.SubmitKey(second))
	s.ok(s.outsider, s.SubmitKey(second))
	s.refused("AlreadyDone", s.outsider, s.SubmitKey(second))
	s.ok(m[0], s.Release(m[0], second))
	s.at(second.State.Opens + window - 1)
	s.pays(second, s.officer, 0)
	s.pays(second, s.officer, reward-reward/5)
	s.refused("NotMissed", s.outsider, s.on(second, council.ReportMiss))
}

func TestStandingRefusesFalsePartsAndKeys(t *testing.T) {
	s := inOffice(t, 3)
	stranger := &tenure{t: t}
	stranger.StandingTable = s.Rig.CreateStanding(s.officer, s.Rig.StandingTerms(s.members, s.officer, standingPhase))
	stranger.TakeOffice(s.members)
	a, b, other := s.members[0], s.box(40), s.box(40)
	s.at(other.State.Opens)
	const box, pointY, shareY, partX, c, z = 0, 2, 3, 4, 6, 7
	part, one := s.Release(a, b), big.NewInt(1)
	s.refused("NotServing", a, stranger.Release(a, b))
	s.refused("NotBonded", s.officer, part)
	s.refused("NotAPoint", s.members[1], part)
	s.refused("NotAPoint", a, withWord(part, box, protocol.NumberWord(other.Ref.ID)))
	s.refused("NotAPoint", a, shifted(part, pointY, one))
	s.refused("NotAPoint", a, shifted(part, shareY, fieldP))
	s.refused("NotAPoint", a, shifted(part, partX, fieldP))
	s.refused("BadProof", a, shifted(part, c, groupQ))
	s.refused("NotAScalar", a, shifted(part, z, groupQ))
	x, y := other.SealingPoint().Mul(s.Share(a)).XY()
	s.refused("BadProof", a, withWord(withWord(part, partX, common.BigToHash(x)), partX+1, common.BigToHash(y)))
	s.ok(a, part)

	s.refused("WrongKey", a, chain.SubmitKeyTx(b.Ref, b.SealingPoint(), other.SealingPoint().Mul(s.MSK())))
	s.refused("NotAPoint", a, chain.SubmitKeyTx(b.Ref, b.SealingPoint(), protocol.Point{}))
	negative := func(p protocol.Point) protocol.Point { return protocol.Point{}.Sub(p) }
	s.refused("NotAPoint", a,
		chain.SubmitKeyTx(b.Ref, negative(b.SealingPoint()), negative(b.SealingPoint().Mul(s.MSK()))))
	s.ok(a, s.SubmitKey(b))
}

func TestStandingPostponement(t *testing.T) {
	s := inOffice(t, 3)
	a, b := s.members[0], s.box(60)
	closes, opens, latest := b.State.Closes, b.State.Opens, b.State.Latest
	s.refused("NotAnOfficer", a, s.postpone(b, closes, opens+1))
	for _, dates := range [][2]uint64{
		{closes, opens}, {closes - 1, opens + 1}, {closes + 1, opens - 1}, {opens + 2, opens + 1}, {closes, latest + 1},
	} {
		s.refused("BadDates", s.officer, s.postpone(b, dates[0], dates[1]))
	}
	s.at(closes - 1)
	s.ok(s.officer, s.postpone(b, closes+2, opens))
	s.ok(s.outsider, post(b))
	s.at(closes + 2)
	s.refused("BadDates", s.officer, s.postpone(b, opens, opens))
	s.at(opens - 1)
	s.ok(s.officer, s.postpone(b, closes+2, latest-1))
	s.refused("WrongPhase", a, s.Release(a, b))
	s.refused("WrongPhase", a, s.SubmitKey(b))
	s.at(latest - 1)
	s.refused("WrongPhase", s.officer, s.postpone(b, closes+2, latest))
	s.refused("WrongPhase", s.officer, s.on(b, council.Cancel))
	s.ok(a, s.Release(a, b))
	require.Equal(t, b.SealingPoint(), s.ReadBox(b.Ref.ID).SealingPoint())
}

func TestStandingCancellation(t *testing.T) {
	s := inOffice(t, 3)
	fixed := boxTerms(s.next() + 60)
	fixed.Cancellable = false
	s.refused("NotCancellable", s.officer, s.on(s.MakeBox(s.officer, fixed), council.Cancel))
	a, b, last := s.members[0], s.box(60), s.box(80)
	s.refused("NotAnOfficer", a, s.on(b, council.Cancel))
	s.ok(s.officer, s.on(b, council.Cancel))
	s.pays(b, s.officer, reward)
	s.pays(b, s.officer, 0)
	everything := func() {
		for _, tx := range []chain.Payload{
			post(b), s.postpone(b, b.State.Closes, b.State.Latest), s.on(b, council.Cancel), s.SubmitKey(b),
			s.on(b, council.ReportMiss), s.Leak(s.officer, b, s.MSK()),
		} {
			s.refused("BoxCancelled", s.officer, tx)
		}
		s.refused("BoxCancelled", a, s.Release(a, b))
	}
	everything()
	s.at(last.State.Opens - 1)
	s.ok(s.officer, s.on(last, council.Cancel))
	everything()
	s.at(b.State.Opens + window)
	everything()
}

func TestStandingMiss(t *testing.T) {
	s := inOffice(t, 3)
	m, b, keyOnTime, keyLate := s.members, s.box(40), s.box(300), s.box(500)
	lastChance, tooLate := s.box(700), s.box(700)
	s.refused("WrongPhase", s.outsider, s.on(b, council.ReportMiss))
	s.at(b.State.Opens)
	s.release(b, m[0])
	s.at(b.State.Opens + window - 1)
	s.refused("WrongPhase", s.outsider, s.on(b, council.ReportMiss))
	s.ok(s.outsider, s.on(b, council.ReportMiss))
	s.refused("AlreadyDone", s.outsider, s.on(b, council.ReportMiss))
	s.refused("NoMoreBoxes", s.officer, s.makeBox(boxTerms(s.next()+40)))
	s.release(b, m[1])
	require.Equal(t, council.OpenedLate, s.ReadBox(b.Ref.ID).Outcome(s.Rig.Now(), false))

	s.at(keyOnTime.State.Opens + window - 1)
	s.ok(s.outsider, s.SubmitKey(keyOnTime))
	s.refused("NotMissed", s.outsider, s.on(keyOnTime, council.ReportMiss))
	s.at(keyLate.State.Opens)
	s.release(keyLate, m[0])
	s.at(keyLate.State.Opens + window)
	s.ok(s.outsider, s.SubmitKey(keyLate))
	s.ok(s.outsider, s.on(keyLate, council.ReportMiss))

	s.at(tooLate.State.Opens)
	s.release(lastChance, m[0])
	s.release(tooLate, m[1])
	s.at(s.Own.FreeAt() - 1)
	s.ok(s.outsider, s.on(lastChance, council.ReportMiss))
	s.refused("WrongPhase", s.outsider, s.on(tooLate, council.ReportMiss))
	s.pays(s, m[0], deposit+3*(reward/3))
	s.pays(s, m[1], reward/3)
	s.pays(s, m[2], 0)
}

func TestStandingLeak(t *testing.T) {
	for _, c := range []struct {
		num, den int
		bounty   int64
	}{{1, 2, reward / 4}, {1, 1, reward / 2}} {
		s := inOffice(t, 4, func(t *council.Terms) { t.Num, t.Den = c.num, c.den })
		a, reporter, due, b, later := s.members[0], s.outsider, s.box(40), s.box(80), s.box(400)
		s.refused("BadProof", a, s.Leak(reporter, b, s.MSK()))
		s.refused("BadProof", reporter, withWord(s.Leak(reporter, later, s.MSK()), 0, protocol.NumberWord(b.Ref.ID)))
		s.refused("WrongKey", reporter, s.Leak(reporter, b, s.Share(a)))
		s.refused("NotAPoint", reporter, s.Leak(reporter, b, protocol.Scalar{}))
		s.at(due.State.Opens)
		s.refused("WrongPhase", reporter, s.Leak(reporter, due, s.MSK()))
		// The key of a box that has opened says nothing about the next.
		scope := protocol.BoxContext(due.Ref, s.Key.MPK, due.State.FirstOpens)
		known := protocol.ProveBoxLeak(scope, reporter.Address, due.SealingPoint().Mul(s.MSK()))
		s.refused("BadProof", reporter, chain.BoxLeakTx(b.Ref, known))
		s.at(b.State.Opens - 1)
		s.ok(reporter, s.Leak(reporter, b, s.MSK()))
		s.refused("AlreadyDone", reporter, s.Leak(reporter, later, s.MSK()))
		s.refused("KeyLeaked", reporter, post(later))
		s.refused("KeyLeaked", s.officer, s.makeBox(boxTerms(s.next()+40)))
		require.Equal(t, wei(c.bounty), s.LeakBounty(b.State))
		s.pays(b, reporter, c.bounty)
		s.pays(b, reporter, 0)
		s.release(b, s.members...)
		s.pays(s, a, 0)
		s.at(later.State.Opens)
		s.pays(b, s.officer, reward-c.bounty)
		s.release(later, a)
		s.pays(s, a, reward/4)
	}
}

func TestStandingRetirement(t *testing.T) {
	s := inOffice(t, 3)
	b := s.box(40)
	s.refused("NotAnOfficer", s.outsider, s.retire())
	s.ok(s.officer, s.retire())
	require.Equal(t, b.State.Latest, s.Own.LeftAt)
	s.refused("AlreadyDone", s.officer, s.retire())
	short := boxTerms(s.next() + 40)
	short.Latest = short.Opens
	s.refused("NoMoreBoxes", s.officer, s.makeBox(short))
	s.ok(s.officer, s.postpone(b, b.State.Closes, b.State.Latest))
	s.at(s.Own.LeftAt - 1)
	s.refused("AlreadyDone", s.officer, s.retire())
	s.refused("NotInOffice", s.officer, s.retire())
	s.release(b, s.members[0])
	s.pays(s, s.members[0], reward/3)

	s = inOffice(t, 3)
	s.ok(s.officer, s.retire())
	require.Equal(t, s.Rig.Now(), s.Own.LeftAt)
	s.at(s.Own.LeftAt + 2*window - 1)
	s.pays(s, s.members[0], 0)
	s.pays(s, s.members[0], deposit)
}

func TestStandingClaimsResistHostileRecipients(t *testing.T) {
	r := newStandingRig(t, 4, devnet.Options{})
	p := newPuppet(byHeight(t), r, r.Actors[1])
	s := &tenure{nil, t, p.Actor, r.Actors[3], r.Actors[:3], nil}
	s.StandingTable = r.CreateStanding(p.Actor, r.StandingTerms(s.members, p.Actor, standingPhase))
	s.TakeOffice(s.members)
	b := s.box(40)
	s.at(b.State.Opens)
	s.release(b, s.members[:2]...)
	s.at(s.Own.FreeAt())
	for ref, want := range map[protocol.Ref]int64{s.Ref: deposit + reward/3, b.Ref: reward - 2*(reward/3)} {
		claim, before := chain.ClaimFromTx(ref, p.Address), r.Balance(p.Address).Int64()
		s.refused("BadRecipient", p.Actor, chain.ClaimFromTx(ref, common.Address{}))
		p.arm(r, true, claim)
		s.refused("TransferFailed", p.Actor, claim)
		p.arm(r, false, claim)
		s.ok(p.Actor, claim)
		require.Equal(t, before+want, r.Balance(p.Address).Int64())
	}
	s.pays(s, s.members[2], deposit)
}

func TestStandingHintsCannotChooseThePoint(t *testing.T) {
	s := inOffice(t, 4)
	for name, spoil := range map[string]func([]*big.Int) []*big.Int{
		"right":    func(h []*big.Int) []*big.Int { return h },
		"none":     func([]*big.Int) []*big.Int { return nil },
		"too few":  func(h []*big.Int) []*big.Int { return h[:2] },
		"too many": func(h []*big.Int) []*big.Int { return slices.Repeat(h, 3) },
		"shifted":  func(h []*big.Int) []*big.Int { return h[1:] },
		"all B's":  func(h []*big.Int) []*big.Int { return slices.Repeat(h[len(h)-1:], len(h)) },
		"zeros":    func(h []*big.Int) []*big.Int { return slices.Repeat([]*big.Int{new(big.Int)}, len(h)) },
		"p":        func(h []*big.Int) []*big.Int { return slices.Repeat([]*big.Int{fp.Modulus()}, len(h)) },
	} {
		terms := s.termsWithCandidates(7)
		tx := s.makeBox(terms)
		tx.Data = bindings.NewStandingETHTID().PackMakeBox(new(big.Int).SetUint64(s.Ref.ID), bindings.BoxTerms{
			Closes: big.NewInt(int64(terms.Closes)), Opens: big.NewInt(int64(terms.Opens)),
			Latest: big.NewInt(int64(terms.Latest)),
		}, spoil(s.hints(terms.Opens)))
		s.ok(s.officer, tx)
		// A post names the point that the wallet computed.
		b := s.ReadBox(s.Boxes[len(s.Boxes)-1].ID)
		require.Empty(t, s.Try(s.outsider, chain.PostToTx(b, []byte("bid"), false)), name)
	}
}
