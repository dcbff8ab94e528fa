package member

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts"
	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/remedy"
	"github.com/tidwallet/tidwallet/protocol/standing"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// A Plan is a draft, fixed to heights or dates.
type Plan struct {
	Contract    common.Address
	Terms       council.Terms
	Clock       council.Clock
	Coin        text.Coin
	Fee         council.Wei
	ShortPhases []string
	Warning     string `json:",omitempty"`
	// Missing is the shared contract that must be deployed first. That takes time, so plan again after it.
	Missing *Deployment
	// Handover is set for a successor.
	Handover *standing.Handover `json:",omitzero"`
}

// A DraftError is a draft that cannot be understood, or that the contract would refuse.
type DraftError struct{ error }

// Plan fixes a draft to this snapshot's head, with a modelled fee. It asks no node.
func (s Snapshot) Plan(contract common.Address, d council.Draft) (p Plan, err error) {
	p = Plan{Contract: contract, Clock: s.Node.Clock(), Coin: s.Node.Coin()}
	d.Coin = p.Coin
	p.Terms, err = d.Terms(s.Address, p.Clock)
	if err != nil {
		return p, DraftError{err}
	}
	return s.priced(p), nil
}

// priced adds the modelled fee and the objections to a plan that has its terms.
func (s Snapshot) priced(p Plan) Plan {
	p.Clock, p.Fee = p.Clock.For(p.Terms.Clock), s.Node.Prices().Quote(p.Terms.Work(council.Create)).Fee
	p.ShortPhases = p.Terms.ShortPhases(s.Node.Pace)
	if length := p.Terms.Schedule.RegistrationEnd - p.Clock.Head; length <= p.Clock.SpanOfBlocks(s.Node.Pace.Depth+1) {
		p.ShortPhases = append(p.ShortPhases,
			"the registration is too short: it would end before the council is confirmed")
	}
	return p
}

// Plan fixes a draft to the present head, and checks the contract, whose clock the council takes.
func (e *Engine) Plan(ctx context.Context, contract common.Address, d council.Draft) (Plan, error) {
	tip, err := e.refresh(ctx)
	if err != nil {
		return Plan{}, err
	}
	if err := e.config.Client.RequireCurrent(); err != nil {
		return Plan{}, err
	}
	variant, err := e.config.Client.VariantOf(ctx, contract, tip.Head)
	if err != nil {
		return Plan{}, err
	}
	if variant.Standing != (d.Standing != nil) {
		return Plan{}, DraftError{fmt.Errorf("the contract at %s is for the other kind of council, and one-shot and "+
			"standing councils cannot share one: leave the contract out", contract)}
	}
	base := variant.Clock
	d.Clock = cmp.Or(d.Clock, base.String())
	p, err := e.Snapshot().Plan(contract, d)
	if err != nil {
		return p, err
	}
	if p.Terms.Clock != base {
		return p, DraftError{fmt.Errorf("the contract at %s goes by %s: choose that clock, or leave the contract out",
			contract, base)}
	}
	if fee, err := e.Fee(ctx, chain.CreateTx(contract, p.Terms)); err == nil {
		p.Fee = fee
	}
	p.Warning = e.repeatWarning(council.Create, "council")
	return p, e.checkFeeCap()
}

// PlanShared is Plan on the shared contract of the kind and the clock that the draft asks for.
func (e *Engine) PlanShared(ctx context.Context, d council.Draft) (Plan, error) {
	clock, err := d.Timebase()
	if err != nil {
		return Plan{}, DraftError{err}
	}
	d.Clock = clock.String()
	if _, err := e.refresh(ctx); err != nil {
		return Plan{}, err
	}
	variant := contracts.Variant{Standing: d.Standing != nil, Clock: clock}
	exists, err := e.config.Client.HasSharedVariant(ctx, variant)
	if err != nil {
		return Plan{}, err
	}
	if exists {
		return e.Plan(ctx, variant.SharedAddress(), d)
	}
	// The draft is checked first, so that nobody pays for a contract and then finds a typing error.
	p, err := e.Snapshot().Plan(variant.SharedAddress(), d)
	if err != nil {
		return p, err
	}
	deployment, err := e.PlanDeploymentOf(ctx, variant, true)
	p.Missing = &deployment
	return p, err
}

// Fee asks a node what a transaction that holds no secret would cost.
func (e *Engine) Fee(ctx context.Context, tx chain.Payload) (council.Wei, error) {
	if _, err := e.refresh(ctx); err != nil {
		return council.Wei{}, err
	}
	gas, err := e.config.Client.EstimateGas(ctx, e.address, tx)
	return e.status().Fee(gas, len(tx.Data)), err
}

// Create creates a planned council and waits until its reference is confirmed: a reorg can change its id.
func (e *Engine) Create(ctx context.Context, p Plan, allowShortPhases bool) (protocol.Ref, error) {
	if p.Missing != nil {
		return protocol.Ref{}, errors.New("the shared contract is not on this chain yet: deploy it, and plan again")
	}
	if !allowShortPhases && len(p.ShortPhases) > 0 {
		return protocol.Ref{}, ShortPhasesError(p.ShortPhases)
	}
	order := chain.Order{By: p.Terms.Schedule.RegistrationEnd - 1, Expires: true, Clock: p.Terms.Clock}
	t := ticket(council.Create, protocol.Ref{}, rand.Text())
	receipt, err := e.transact(ctx, t, order, chain.CreateTx(p.Contract, p.Terms))
	if errors.Is(err, chain.ErrFunds) {
		return protocol.Ref{}, cmp.Or(e.shortOfReward(ctx, p), err)
	}
	if err != nil {
		return protocol.Ref{}, err
	}
	ref, ok := receipt.Created(e.network.ChainID)
	if !ok {
		return ref, remedy.ListCouncils.Errorf(
			"the node's receipt names no council: list the contract's councils to find it")
	}
	return ref, e.remember(ref)
}

// shortOfReward uses the plan's fee: a node estimates none for an account that lacks the reward.
func (e *Engine) shortOfReward(ctx context.Context, p Plan) error {
	balance, err := e.config.Client.Balance(ctx, e.address)
	if err != nil || !balance.Less(p.Terms.Reward) {
		return nil //nolint:nilerr // the caller has an error of its own
	}
	need := p.Terms.Reward.Plus(p.Fee.Times(priceHeadroom))
	return fmt.Errorf("%w for the reward and the fee: %s %s; send it some %s",
		chain.ErrFunds, e.address, council.Shortfall(balance, need, p.Coin), p.Coin)
}

func (e *Engine) transact(
	ctx context.Context, t Ticket, order chain.Order, payload chain.Payload,
) (*chain.Receipt, error) {
	if e.outbox == nil {
		return nil, errReadOnly
	}
	tip, err := e.refresh(ctx)
	if err != nil {
		return nil, err
	}
	if err := e.checkFeeCap(); err != nil {
		return nil, err
	}
	order.Key = string(t)
	if err := e.spend(ctx, tip, order, payload); err != nil {
		return nil, err
	}
	p, err := e.Await(ctx, t, chain.Confirmed)
	return p.Receipt, err
}

// repeatWarning is for a call that the chain takes twice: whoever repeats an interrupted command would pay twice.
func (e *Engine) repeatWarning(call council.Call, what string) string {
	isSameCall := func(p chain.Progress) bool {
		sent, _ := Ticket(p.Key).parts()
		return sent == call
	}
	if e.outbox == nil || !slices.ContainsFunc(e.outbox.UnderWay(), isSameCall) {
		return ""
	}
	return fmt.Sprintf("Warning: an earlier %s of yours is not confirmed yet, and may still be mined. "+
		"This is one more. To finish only that one, answer no and leave tidwallet run going.", what)
}

// spend sends what the user asked for. Unlike a duty, that can wait until the nodes are known to be of one chain.
func (e *Engine) spend(ctx context.Context, tip chain.Tip, order chain.Order, payload chain.Payload) error {
	if err := e.config.Client.RequireOneChain(ctx); err != nil {
		return err
	}
	return e.outbox.Send(ctx, tip, order, payload)
}

// Fund asks a devnet's faucet for play money.
func (e *Engine) Fund(ctx context.Context) error { return e.config.Client.Fund(ctx, e.address) }
