package chain

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/common/hexutil"

	"github.com/tidwallet/tidwallet/contracts"
	"github.com/tidwallet/tidwallet/contracts/internal/bindings"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/remedy"
)

var (
	ethtid           = bindings.NewETHTID()
	contractABI, _   = bindings.ETHTIDMetaData.ParseABI() // NewETHTID has parsed it
	standingContract = bindings.NewStandingETHTID()
	standingABI, _   = bindings.StandingETHTIDMetaData.ParseABI()

	errGarbled = remedy.OtherNode.Errorf("the node's answer does not match the contract: try another node")
)

// blockRef names a block by hash, so that several calls see one state even behind a load balancer.
type blockRef struct {
	BlockHash common.Hash `json:"blockHash"`
}

func (c *Client) call(ctx context.Context, contract common.Address, data []byte, at Block) (hexutil.Bytes, error) {
	return query[hexutil.Bytes](ctx, c, "eth_call", callArgs{To: &contract, Data: data}, blockRef{at.Hash})
}

// CheckContract makes sure that address holds our contract, on a chain where its deadlines can be kept.
func (c *Client) CheckContract(ctx context.Context, address common.Address, head Block) error {
	if _, ok := c.verified.Load(address); ok {
		return nil
	}
	code, err := query[hexutil.Bytes](ctx, c, "eth_getCode", address, "latest")
	switch {
	case err != nil:
		return err
	case len(code) == 0:
		missing := remedy.OtherNode.Errorf(
			"there is no contract at %s on %s: check the address and the node's URL", address, c.Network().Name)
		// A node that is behind may not have reached the deployment.
		return cmp.Or[error](c.RequireCurrent(), absence{missing})
	}
	variant, isOurs := contracts.VariantOf(code)
	if !isOurs {
		return absence{fmt.Errorf(
			"the code at %s is not the ETHTID contract: send it no money, and check the address", address)}
	}
	for _, shared := range contracts.Variants() {
		if address == shared.SharedAddress() && variant != shared {
			if err := c.requireVariant(ctx, address, shared); err != nil {
				return err
			}
			variant = shared
		}
	}
	data, err := c.call(ctx, address, ethtid.PackHeight(), head)
	if err != nil {
		return err
	}
	height, err := ethtid.UnpackHeight(data)
	if err != nil {
		return errGarbled
	}
	if err := checkHeight(height, head); err != nil {
		return err
	}
	c.verified.Store(address, variant)
	return nil
}

// requireVariant looks for a node that shows the contract that is known to be at an address. Both one-shot contracts
// give a council the same secrets, so a node that swaps them could pass heights off as dates, or dates as heights.
func (c *Client) requireVariant(ctx context.Context, address common.Address, known contracts.Variant) error {
	for _, n := range c.inTurn() {
		code, err := ask[hexutil.Bytes](ctx, n, "eth_getCode", address, "latest")
		if err == nil && bytes.Equal(code, known.RuntimeCode()) {
			return nil
		}
	}
	what := "go by " + known.String()
	if known.Standing {
		what = "hold standing councils"
	}
	return remedy.OtherNode.Errorf("the node shows another kind of contract at %s, which is known to %s. "+
		"A contract cannot change, so the node lies: use another node", address, what)
}

// VariantOf checks a contract, and returns which one it is.
func (c *Client) VariantOf(ctx context.Context, address common.Address, head Block) (contracts.Variant, error) {
	err := c.CheckContract(ctx, address, head)
	return c.knownVariant(address), err
}

// ClockOf checks a contract, and returns the clock that its councils go by.
func (c *Client) ClockOf(ctx context.Context, address common.Address, head Block) (council.Timebase, error) {
	variant, err := c.VariantOf(ctx, address, head)
	return variant.Clock, err
}

func (c *Client) knownVariant(address common.Address) contracts.Variant {
	stored, _ := c.verified.Load(address)
	variant, _ := stored.(contracts.Variant)
	return variant
}

// Councils returns the references of a contract's confirmed councils, newest first, and at most limit.
// If the nodes have not kept the confirmed block's state, it includes those that are not confirmed yet.
func (c *Client) Councils(
	ctx context.Context, contract common.Address, tip Tip, limit int,
) (refs []protocol.Ref, err error) {
	if err := c.CheckContract(ctx, contract, tip.Head); err != nil {
		return nil, err
	}
	data, err := c.call(ctx, contract, ethtid.PackCouncilCount(), tip.Confirmed)
	if mayLackState(err) {
		data, err = c.call(ctx, contract, ethtid.PackCouncilCount(), tip.Head)
	}
	if err != nil || len(data) == 0 {
		return nil, err
	}
	count, err := ethtid.UnpackCouncilCount(data)
	if err != nil {
		return nil, errGarbled
	}
	for number := count.Uint64(); number > 0 && len(refs) < limit; number-- {
		id := number * c.knownVariant(contract).IDStep()
		refs = append(refs, protocol.Ref{ChainID: c.Network().ChainID, Contract: contract, ID: id})
	}
	return refs, nil
}

// State reads a council's storage, with the given accounts. Its tally has no events if there is no such
// council. Its terms name their clock only if the contract has passed CheckContract.
func (c *Client) State(
	ctx context.Context, ref protocol.Ref, at Block, accounts ...common.Address,
) (council.State, error) {
	state, err := readState(ref, at, accounts, c.caller(ctx, ref.Contract, at))
	state.Terms.Clock = c.knownVariant(ref.Contract).Clock
	return state, err
}

// ConfirmedOrNewestState is State at the confirmed block. If the nodes have not kept the state of that
// block, it reads the head's, and says so in Block. geth keeps 128 states, which is less than finality on many chains.
func (c *Client) ConfirmedOrNewestState(ctx context.Context, ref protocol.Ref, tip Tip) (council.State, error) {
	state, err := fromAnyNode(ctx, c, func(n *node) (council.State, error) {
		return atConfirmedOrNewest(ctx, n, tip, func(at Block) (council.State, error) {
			return n.state(ctx, ref, at, nil)
		})
	})
	state.Terms.Clock = c.knownVariant(ref.Contract).Clock
	return state, err
}

// atConfirmedOrNewest reads storage at the confirmed block, or at the head if the node has not kept that state.
func atConfirmedOrNewest[T any](ctx context.Context, n *node, tip Tip, read func(Block) (T, error)) (T, error) {
	if n.lackedLately(oldState) {
		return atOrAfter(ctx, n, tip.Head, read)
	}
	state, err := read(tip.Confirmed)
	if err == nil {
		n.setLacking(oldState, false)
	}
	if !mayLackState(err) || tip.Confirmed == tip.Head {
		return state, err
	}
	state, errHead := atOrAfter(ctx, n, tip.Head, read)
	if errHead == nil && !IsPassing(err) {
		n.setLacking(oldState, true)
	}
	return state, errHead
}

// atOrAfter reads the node's newest state if it has dropped that of the block. On a fast chain,
// 128 blocks can pass while a paced call waits for its turn.
func atOrAfter[T any](ctx context.Context, n *node, at Block, read func(Block) (T, error)) (T, error) {
	state, err := read(at)
	if !mayLackState(err) {
		return state, err
	}
	if head, errHead := n.block(ctx, "latest"); errHead == nil && head.Number > at.Number {
		return read(head)
	}
	return state, err
}

// A caller makes view calls on one contract, in one state.
type caller func(data []byte) (hexutil.Bytes, error)

func (c *Client) caller(ctx context.Context, contract common.Address, at Block) caller {
	return func(data []byte) (hexutil.Bytes, error) { return c.call(ctx, contract, data, at) }
}

func (n *node) caller(ctx context.Context, contract common.Address, at Block) caller {
	return func(data []byte) (hexutil.Bytes, error) {
		return ask[hexutil.Bytes](ctx, n, "eth_call", callArgs{To: &contract, Data: data}, blockRef{at.Hash})
	}
}

func (n *node) state(
	ctx context.Context, ref protocol.Ref, at Block, accounts []common.Address,
) (council.State, error) {
	return readState(ref, at, accounts, n.caller(ctx, ref.Contract, at))
}

// withAccounts adds accounts to a state that was read earlier. If the nodes have dropped its block
// since, a newer one serves as long as the council has had no further event.
func (c *Client) withAccounts(
	ctx context.Context, ref protocol.Ref, known council.State, accounts []common.Address,
) (council.State, error) {
	return fromAnyNode(ctx, c, func(n *node) (council.State, error) {
		state, err := atOrAfter(ctx, n, Block{Number: known.Block, Hash: known.BlockHash},
			func(at Block) (council.State, error) { return n.state(ctx, ref, at, accounts) })
		if err == nil && state.Block != known.Block && state.Tally != known.Tally {
			return state, &nodeError{node: n.name, text: "the council changed while it was being read", passing: true}
		}
		state.Block, state.BlockHash, state.Time = known.Block, known.BlockHash, known.Time
		state.Terms.Clock = known.Terms.Clock
		return state, err
	})
}

// mayLackState is true of any refusal, since clients word a missing state in many ways.
func mayLackState(err error) bool {
	var failure *nodeError
	return errors.As(err, &failure) && !failure.throttled && !failure.timedOut
}

func readState(ref protocol.Ref, at Block, accounts []common.Address, call caller) (council.State, error) {
	s := council.State{
		Block: at.Number, BlockHash: at.Hash, Time: at.unix(), Accounts: map[common.Address]council.Account{},
	}
	data, err := call(ethtid.PackGetCouncil(id(ref)))
	if err != nil || len(data) == 0 {
		return s, err
	}
	stored, err := ethtid.UnpackGetCouncil(data)
	if err != nil {
		return s, errGarbled
	}
	s.Terms, s.Tally, err = fromStorage(stored)
	if err != nil || len(accounts) == 0 {
		return s, err
	}
	return withAccountsRead(s, ref, accounts, call)
}

func withAccountsRead(
	s council.State, ref protocol.Ref, accounts []common.Address, call caller,
) (council.State, error) {
	s.Accounts = map[common.Address]council.Account{}
	data, err := call(ethtid.PackGetAccounts(id(ref), accounts))
	if err != nil {
		return s, err
	}
	out, err := ethtid.UnpackGetAccounts(data)
	if err != nil || len(out.Members) != len(accounts) || len(out.Bounties) != len(accounts) {
		return s, errGarbled
	}
	for i, m := range out.Members {
		if int(m.Seat) > s.Tally.Members || council.Status(m.Status) > council.RevealedLate {
			return s, errGarbled
		}
		a := council.Account{
			Seat: int(m.Seat), Status: council.Status(m.Status), Paid: m.Paid, Bounty: council.WeiOf(out.Bounties[i]),
		}
		copy(a.Digest[:], m.Digest[:])
		s.Accounts[accounts[i]] = a
	}
	return s, nil
}

func fromStorage(c bindings.Council) (council.Terms, council.Tally, error) {
	t := c.Tally
	// A word that is no point is an empty slot or the identity, and both mean the identity.
	mpk, _ := protocol.ParsePoint(c.Mpk)
	var err error
	if t.Members > protocol.MaxMembers {
		err = errGarbled
	}
	size := bindings.Size{Num: t.Num, Den: t.Den, Least: t.Least, Most: t.Most}
	fixedTerms := bindings.Terms{Size: size, Deposit: c.Deposit, Reward: c.Reward, Schedule: c.Schedule}
	return fromTerms(c.Initiator, fixedTerms),
		council.Tally{
			Context: c.Context, Roster: c.Roster, Messages: c.Messages, MPK: mpk, MSK: common.BigToHash(c.Msk),
			Members: int(t.Members), Qualified: int(t.Qualified), Convicted: int(t.Convicted),
			RevealedOnTime: int(t.RevealedOnTime),
			MPKGenerated:   t.MpkGenerated, Leaked: t.Leaked,
			Opened: t.Opened, OpenedOnTime: t.OpenedOnTime, InitiatorPaid: t.InitiatorPaid,
			Events: t.Events.Uint64(), LastEventBlock: t.LastEventBlock.Uint64(),
		}, err
}

func fromTerms(initiator common.Address, t bindings.Terms) council.Terms {
	s := t.Schedule
	return council.Terms{
		Initiator: initiator, Title: []byte(t.Title), Invited: t.Invited,
		Num: int(t.Size.Num), Den: int(t.Size.Den), Least: int(t.Size.Least), Most: int(t.Size.Most),
		Deposit: council.WeiOf(t.Deposit), Reward: council.WeiOf(t.Reward),
		Schedule: council.Schedule{
			RegistrationEnd: s.RegistrationEnd.Uint64(), DistributionEnd: s.DistributionEnd.Uint64(),
			DisputeEnd:  s.DisputeEnd.Uint64(),
			RevealStart: s.RevealStart.Uint64(), RevealEnd: s.RevealEnd.Uint64(), OpenEnd: s.OpenEnd.Uint64(),
		},
	}
}

func id(ref protocol.Ref) *big.Int { return new(big.Int).SetUint64(ref.ID) }
