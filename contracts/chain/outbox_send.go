package chain

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"
	"time"

	"github.com/ethereum/go-ethereum/params"

	"github.com/tidwallet/tidwallet/contracts/chain/internal/plan"
	"github.com/tidwallet/tidwallet/protocol/council"
)

// Send simulates, signs, stores and broadcasts a transaction. Tend does the rest. If an order with
// that key is under way, Send only updates its From, Stake, Duty, Urgent and OnlyOnce.
func (o *Outbox) Send(ctx context.Context, tip Tip, order Order, payload Payload) error {
	underWay, leave, err := o.enter(ctx, order)
	if err != nil || underWay {
		return err
	}
	defer leave()
	for {
		err := o.sendOnce(ctx, tip, order, payload)
		if !errors.Is(err, errOvertaken) {
			return err
		}
	}
}

// enter lets one Send at a time work on a key.
func (o *Outbox) enter(ctx context.Context, order Order) (underWay bool, leave func(), err error) {
	o.mu.Lock()
	for o.sending[order.Key] != nil {
		other := o.sending[order.Key]
		o.mu.Unlock()
		select {
		case <-ctx.Done():
			return false, nil, ctx.Err()
		case <-other:
		}
		o.mu.Lock()
	}
	defer o.mu.Unlock()
	if i := slices.IndexFunc(o.entries, func(e *entry) bool { return !e.filler() && e.Key == order.Key }); i >= 0 {
		e := o.entries[i]
		e.From, e.Stake = order.From, order.Stake
		e.Duty, e.Urgent, e.OnlyOnce = order.Duty, order.Urgent, order.OnlyOnce
		return true, nil, nil
	}
	if o.sending == nil {
		o.sending = map[string]chan struct{}{}
	}
	done := make(chan struct{})
	o.sending[order.Key] = done
	return false, func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		delete(o.sending, order.Key)
		close(done)
	}, nil
}

func (o *Outbox) sendOnce(ctx context.Context, tip Tip, order Order, payload Payload) error {
	if err := o.allowed(ctx, tip, order.Key); err != nil {
		return err
	}
	balance, err := o.Client.Balance(ctx, o.Signer.Address())
	if err != nil {
		return err
	}
	if !payload.Value.Less(balance) {
		gas, err := o.gasLimit(ctx, tip, payload)
		if err != nil { // nodes estimate nothing for an account that lacks the value
			gas = params.TxGas
		}
		l1Fee, _ := o.Client.rollupFees(ctx, payload.Data, gas) // the balance is the error to report
		tipPerGas, _ := o.Client.priorityFee(ctx, tip)
		return o.short(balance, payload.Value.Plus(l1Fee).Plus(usualFeeCap(tip, tipPerGas).Times(gas)), council.Wei{})
	}
	d := draft{payload: payload, withoutStore: order.Duty}
	d.gas, err = o.gasLimit(ctx, tip, payload)
	if err != nil {
		return err
	}
	d.l1Fee, err = o.Client.rollupFees(ctx, payload.Data, d.gas)
	if err != nil && !order.Duty { // a duty is tried anyway: the pool will say if the balance is short
		return err
	}
	fee, err := o.Client.priorityFee(ctx, tip)
	if err != nil {
		return err
	}
	wanted := o.planOrder(tip, order, tip.Head.Number)
	wanted.Gas, wanted.Fixed = d.gas, payload.Value.Plus(d.l1Fee).Big()

	endTurn, err := o.takeTurn(ctx, wanted.Window)
	if err != nil {
		return err
	}
	defer endTurn()
	a := account{balance: balance, priorityFee: plan.PerGas(fee)}
	if err := o.observeNonces(ctx, tip, &a); err != nil {
		return err
	}

	o.mu.Lock()
	state := o.planState(tip, a)
	var reason plan.Reason
	d.nonce, d.fees, reason = plan.Place(state, wanted)
	if reason != plan.NoReason {
		o.mu.Unlock()
		need := payload.Value.Plus(d.l1Fee).Plus(usualFeeCap(tip, fee).Times(d.gas))
		return o.short(balance, need, council.WeiOf(state.Reserved(wanted, d.nonce)))
	}
	p := o.openPrompt(ctx, &entry{record: record{Order: order}}, d, wanted.Window)
	o.mu.Unlock()
	return o.signAndSend(ctx, tip, p, endTurn)
}

func (o *Outbox) gasLimit(ctx context.Context, tip Tip, payload Payload) (uint64, error) {
	estimate, err := o.Client.EstimateGas(ctx, o.Signer.Address(), payload)
	return withGasMargin(estimate+payload.gasForLostHints(), tip), err
}

// withGasMargin allows for another member's transaction that lands first and makes ours dearer.
func withGasMargin(estimate uint64, tip Tip) uint64 {
	return max(params.TxGas, estimate, min(estimate+estimate/4, params.MaxTxGas, tip.Head.gasLimit))
}

// observeNonces reads the nonces for a new order, and finds out which stored orders need theirs.
func (o *Outbox) observeNonces(ctx context.Context, tip Tip, a *account) (err error) {
	a.pending, err = o.nonce(ctx, "pending")
	if err != nil || len(o.snapshot(func(*entry) bool { return true })) == 0 {
		a.next = a.pending
		return err
	}
	a.next, err = o.nonce(ctx, "latest")
	if err != nil {
		return err
	}
	for _, e := range o.snapshot(func(e *entry) bool { return !e.guardAsked && e.Tx.Nonce() >= a.pending }) {
		_ = o.askGuard(ctx, tip, e) // the answer is in the entry
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, e := range o.entries {
		// Until Tend has looked, a nonce that the pool counts is assumed to be filled by the entry.
		e.pooled = e.pooled || e.Tx.Nonce() < a.pending && e.answer <= plan.Accepted
		if e.use.receipt != nil {
			a.next = max(a.next, e.Tx.Nonce()+1) // this node may lag behind the one that gave the receipt
		}
	}
	o.noteNext(tip, a.next)
	return nil
}

// usualFeeCap leaves room for the base fee to double, so that the amount in an error is still enough later.
func usualFeeCap(tip Tip, priorityFee *big.Int) council.Wei {
	if priorityFee == nil {
		return tip.Head.base.Times(2)
	}
	return tip.Head.base.Times(2).Plus(council.WeiOf(priorityFee))
}

func (o *Outbox) short(balance, need, reserved council.Wei) error {
	address, coin := o.Signer.Address(), o.Client.Network().Coin()
	amounts := council.Shortfall(balance, need.Plus(reserved), coin)
	if reserved.IsZero() {
		return fmt.Errorf("%w: %s %s; send it some %s", ErrFunds, address, amounts, coin)
	}
	return fmt.Errorf("%w: %s %s. That counts %s for its unmined transactions; "+
		"send it some %s, or wait until they are mined",
		ErrFunds, address, amounts, reserved.AboutIn(coin), coin)
}

// A turn is the right to pick the next nonce. It keeps two new orders from being signed with the
// same one, and lapses if the signer is slow.
type turn struct {
	began time.Time
	ended chan struct{}
}

// takeTurn waits for the order in front, as long as the window allows. end may be called twice.
func (o *Outbox) takeTurn(ctx context.Context, w plan.Window) (end func(), err error) {
	patience := min(time.Minute, 60*o.pace().Step)
	if w.Left > 0 {
		patience = min(patience, w.Left/8)
	}
	o.mu.Lock()
	for o.turn != nil && time.Since(o.turn.began) < patience {
		other := o.turn
		o.mu.Unlock()
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-other.ended:
		case <-time.After(patience - time.Since(other.began)):
		}
		o.mu.Lock()
	}
	defer o.mu.Unlock()
	mine := &turn{time.Now(), make(chan struct{})}
	o.turn = mine
	return sync.OnceFunc(func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		if o.turn == mine {
			o.turn = nil
		}
		close(mine.ended)
	}), nil
}
