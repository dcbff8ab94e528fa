package rig

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts"
	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

// A StandingTable is one standing council on the rig. Its model is read as a wallet reads it.
type StandingTable struct {
	*standing.Council
	Rig *Rig
	// Gas is what the last call took.
	Gas uint64

	old       *StandingTable
	secrets   map[*Actor]*protocol.Reveal
	followers map[uint64]*chain.StandingFollower
}

// UseStandingContract makes Contract the standing one, with a block each second.
func (r *Rig) UseStandingContract() {
	r.UseDatedContract()
	r.Contract = contracts.StandingVariant().SharedAddress()
}

// StandingTerms returns terms for all of the members at threshold 1/2, with phases of the given length that start now.
func (r *Rig) StandingTerms(members []*Actor, officer *Actor, phase uint64) council.Terms {
	t := r.Terms(len(members), 1, 2, phase)
	s := t.Schedule
	t.Charter = &council.Charter{
		ConfirmEnd: s.RevealStart, StartEnd: s.RevealEnd, Until: s.RevealEnd + 100_000,
		Officers: []common.Address{officer.Address},
		KeyTerms: council.KeyTerms{
			LeastReward: council.WeiOf(big.NewInt(1000)), MostBoxes: 100, Notice: 20, Window: 100,
		},
	}
	t.Clock, t.Reward = council.ByTime, council.Wei{}
	t.Schedule.RevealStart, t.Schedule.RevealEnd, t.Schedule.OpenEnd = 0, 0, 0
	for _, a := range members {
		t.Invited = append(t.Invited, a.Address)
	}
	return t
}

// CreateStanding creates a first council.
func (r *Rig) CreateStanding(initiator *Actor, terms council.Terms) *StandingTable {
	t := &StandingTable{Rig: r, followers: map[uint64]*chain.StandingFollower{}}
	ref := t.create(initiator, chain.CreateTx(r.Contract, terms))
	t.Council, t.secrets = t.read(ref, common.Address{}).(*standing.Council), r.secrets(ref)
	return t
}

// Propose creates a successor.
func (t *StandingTable) Propose(officer *Actor, terms council.Terms) *StandingTable {
	terms.Charter.Predecessor = t.Ref.ID
	next := t.Rig.CreateStanding(officer, terms)
	next.old = t
	return next
}

func (t *StandingTable) create(a *Actor, tx chain.Payload) protocol.Ref {
	result := t.Rig.Send(Move{a, tx})[0]
	ref, ok := result.Created(t.Rig.Client.Network().ChainID)
	if !ok {
		t.Rig.fail(fmt.Errorf("the creation was refused: %s", result.Refusal))
	}
	t.Gas = uint64(result.GasUsed)
	return ref
}

// read fails unless all events are there and fit the contract's storage.
func (t *StandingTable) read(ref protocol.Ref, account common.Address) council.Subject {
	if t.followers[ref.ID] == nil {
		t.followers[ref.ID] = &chain.StandingFollower{Client: t.Rig.Client, Known: standing.Facts{Ref: ref}}
	}
	t.followers[ref.ID].Account = account
	tip, err := t.Rig.Client.Tip(context.Background())
	t.Rig.must(err)
	subject, update, err := t.followers[ref.ID].SyncPart(context.Background(), tip, chain.Scope{})
	t.Rig.must(cmp.Or(err, update.Gap))
	return subject
}

// Sync brings the model to the newest block.
func (t *StandingTable) Sync() { t.Council = t.read(t.Ref, common.Address{}).(*standing.Council) }

// ReadBox returns a box of the council's key as it stands.
func (t *StandingTable) ReadBox(id uint64) *standing.Box { return t.ReadBoxAs(id, common.Address{}) }

// ReadBoxAs is ReadBox by the wallet of an account, which is sure to see its own bounty.
func (t *StandingTable) ReadBoxAs(id uint64, account common.Address) *standing.Box {
	return t.read(t.RefOf(id), account).(*standing.Box)
}

// Try mines one transaction in the next block, and returns the contract's refusal, or "".
func (t *StandingTable) Try(actor *Actor, tx chain.Payload) string {
	result := t.Rig.Send(Move{actor, tx})[0]
	if t.Gas = uint64(result.GasUsed); result.Refusal == "" {
		t.Sync()
	}
	return result.Refusal
}

// All has each actor make a call that must succeed, and returns what each took.
func (t *StandingTable) All(actors []*Actor, call func(*Actor) chain.Payload) (gas []uint64) {
	moves := make([]Move, len(actors))
	for i, actor := range actors {
		moves[i] = Move{actor, call(actor)}
	}
	for _, result := range t.Rig.Send(moves...) {
		if result.Refusal != "" {
			t.Rig.fail(fmt.Errorf("a call was refused: %s", result.Refusal))
		}
		gas = append(gas, uint64(result.GasUsed))
	}
	t.Sync()
	return gas
}

// Register returns an actor's registration.
func (t *StandingTable) Register(a *Actor) chain.Payload {
	return chain.CeremonyTx(t.Ceremony()).Register(a.Address, t.secrets[a].X)
}

// Continues reports whether an actor is bonded in the council's predecessor.
func (t *StandingTable) Continues(a *Actor) bool {
	return t.old != nil && t.old.Own.Bonded.Has(t.old.Own.SeatOf(a.Address))
}

// Contribution returns what a member deals: its old share, if it continues.
func (t *StandingTable) Contribution(a *Actor) protocol.Scalar {
	if t.Continues(a) {
		return t.old.Share(a)
	}
	return t.secrets[a].SK
}

// Dealing returns a member's correct dealing of sk.
func (t *StandingTable) Dealing(a *Actor, sk protocol.Scalar) protocol.Dealing {
	g, _ := t.Ceremony().Group()
	return g.Deal(t.Own.SeatOf(a.Address), sk, channels(g, t.secrets[a].X))
}

// Deal returns the transaction with a member's correct dealing.
func (t *StandingTable) Deal(a *Actor) chain.Payload {
	sk := t.Contribution(a)
	return chain.CeremonyTx(t.Ceremony()).Deal(a.Address, sk, t.Dealing(a, sk))
}

// Cheat returns a dealing whose last commitment is another point, which spoils every shadow.
func (t *StandingTable) Cheat(a *Actor) chain.Payload {
	sk := t.Contribution(a)
	d := t.Dealing(a, sk)
	d[t.Quorum()-1] = t.secrets[a].X.Public().Word()
	return chain.CeremonyTx(t.Ceremony()).Deal(a.Address, sk, d)
}

// Dispute returns the accusation of a dealer, founded or not.
func (t *StandingTable) Dispute(accuser, dealer *Actor) chain.Payload {
	m, _ := t.Ceremony().Member(dealer.Address)
	return chain.CeremonyTx(t.Ceremony()).Dispute(accuser.Address, t.secrets[accuser].X, m)
}

// Share returns what the qualified dealings give a member, and a scalar that fits nothing for anybody else.
func (t *StandingTable) Share(a *Actor) protocol.Scalar {
	g, dealings, ok := t.Dealings()
	seat := t.Own.SeatOf(a.Address)
	if !ok || seat == 0 || t.Ceremony().Tally.Qualified == 0 {
		return t.secrets[a].X
	}
	return g.Share(seat, t.Contribution(a), channels(g, t.secrets[a].X), dealings)
}

// Sums returns the summed commitments of the qualified dealers.
func (t *StandingTable) Sums() []protocol.Point {
	g, dealings, _ := t.Dealings()
	sums, _ := g.Commitments(dealings)
	return sums
}

// Scope returns what honest members confirm.
func (t *StandingTable) Scope() common.Hash {
	return protocol.ConfirmScope(t.Ceremony().Tally.Roster, t.Sums())
}

// Confirm returns a member's true confirmation.
func (t *StandingTable) Confirm(a *Actor) chain.Payload {
	share := t.Share(a)
	backup, err := protocol.Backup([]byte("seed"), t.Ceremony().Tally.Roster, a.Address, share)
	t.Rig.must(err)
	return chain.ConfirmTx(t.Ceremony(), a.Address, t.Sums(), share, backup)
}

// Start returns the start with the true commitments.
func (t *StandingTable) Start() chain.Payload {
	return chain.StartTx(t.Ref, t.Scope(), t.MSK().Public2())
}

// MSK returns the key's secret, as colluders would know it.
func (t *StandingTable) MSK() (msk protocol.Scalar) {
	if t.old != nil {
		return t.old.MSK()
	}
	for actor, secrets := range t.secrets {
		if t.Ceremony().Account(actor.Address).Status.Qualified() {
			msk = msk.Add(secrets.SK)
		}
	}
	return msk
}

// Distribute has the members register and those who can deal, and moves on to the confirmations.
func (t *StandingTable) Distribute(members []*Actor) {
	t.All(members, t.Register)
	t.Rig.Until(t.Deadlines().Registration + 1)
	t.All(slices.DeleteFunc(slices.Clone(members), func(a *Actor) bool { return t.old != nil && !t.Continues(a) }),
		t.Deal)
	t.Rig.Until(t.Deadlines().Dispute + 1)
}

// TakeOffice plays the whole ceremony, with nobody at fault.
func (t *StandingTable) TakeOffice(members []*Actor) {
	t.Distribute(members)
	t.All(members, t.Confirm)
	t.All(members[:1], func(*Actor) chain.Payload { return t.Start() })
}

// Errand returns a call on the council or on a box, by its id.
func (t *StandingTable) Errand(call council.Call, id uint64, terms council.BoxTerms) chain.Payload {
	tx, err := chain.ErrandTx(call, t.RefOf(id), terms)
	t.Rig.must(err)
	return tx
}

// MakeBox makes a box, which must succeed.
func (t *StandingTable) MakeBox(officer *Actor, terms council.BoxTerms) *standing.Box {
	ref := t.create(officer, chain.MakeBoxTx(t.Ref, t.Key, terms))
	t.Sync()
	return t.ReadBox(ref.ID)
}

// Release returns a member's part of a box's key.
func (t *StandingTable) Release(a *Actor, b *standing.Box) chain.Payload {
	return chain.ReleaseTx(t.Council, b.State, a.Address, t.Share(a))
}

// SubmitKey returns the submission of a box's true key.
func (t *StandingTable) SubmitKey(b *standing.Box) chain.Payload {
	return chain.SubmitKeyTx(b.Ref, b.SealingPoint(), b.SealingPoint().Mul(t.MSK()))
}

// Leak returns a report by somebody who takes the key's secret to be msk.
func (t *StandingTable) Leak(a *Actor, b *standing.Box, msk protocol.Scalar) chain.Payload {
	scope := protocol.BoxContext(b.Ref, b.Key.MPK, b.State.FirstOpens)
	return chain.BoxLeakTx(b.Ref, protocol.ProveBoxLeak(scope, a.Address, b.SealingPoint().Mul(msk)))
}

// BoxGas is what each call took in the life of a box that t+1 members opened.
type BoxGas struct {
	Make, Key uint64
	Releases  []uint64
}

// DearestBoxGas plays so many boxes, and returns the most that each call took.
func (t *StandingTable) DearestBoxGas(boxes int, officer *Actor, members []*Actor) BoxGas {
	g := BoxGas{Releases: make([]uint64, t.Quorum())}
	for range boxes {
		box := t.playBox(officer, members)
		g.Make, g.Key = max(g.Make, box.Make), max(g.Key, box.Key)
		for i, gas := range box.Releases {
			g.Releases[i] = max(g.Releases[i], gas)
		}
	}
	return g
}

// Total is the sum of all calls.
func (g BoxGas) Total() uint64 {
	total := g.Make + g.Key
	for _, gas := range g.Releases {
		total += gas
	}
	return total
}

func (t *StandingTable) playBox(officer *Actor, members []*Actor) (g BoxGas) {
	opens := t.Rig.Now() + 1 + t.KeyTerms().Notice
	b := t.MakeBox(officer, council.BoxTerms{
		Title: []byte("Harbour tender 2027"), Closes: opens, Opens: opens, Latest: opens,
		Reward: council.WeiOf(big.NewInt(1e16)),
	})
	g.Make = t.Gas
	t.Rig.Until(opens)
	g.Releases = t.All(members[:t.Quorum()], func(a *Actor) chain.Payload { return t.Release(a, b) })
	g.Key = t.All(members[:1], func(*Actor) chain.Payload { return t.SubmitKey(b) })[0]
	return g
}
