package member

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/params"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// These name the transactions that call no council, in their tickets.
const transferCall, deployCall council.Call = "transfer", "deploy"

func ruleOf(call council.Call) council.Rule {
	if call == transferCall || call == deployCall {
		return council.Rule{Repeatable: true, Discloses: council.Nothing}
	}
	return call.Rule()
}

var errZeroAddress = errors.New("money sent to the zero address is lost: name another recipient")

// ErrReserve matches a transfer that is refused only to protect the reserve for open duties.
var ErrReserve = errors.New("the reserve for open duties is kept back")

// A Transfer is a payment from the account, in the chain's coin.
type Transfer struct {
	To           common.Address
	Amount       council.Wei // with All, an upper limit, or zero for none
	All          bool        // send as much as can be spared
	SpendReserve bool        // keep nothing back for open duties
}

// A TransferPlan is a transfer with its amount worked out.
type TransferPlan struct {
	Transfer
	Coin    text.Coin
	Balance council.Wei
	Fee     council.Wei // an estimate, with the L1 fee
	Unmined council.Wei // the most that the account's unmined transactions can take
	Reserve council.Wei // what open duties need; it is kept back unless SpendReserve is set
	Warning string      `json:",omitempty"`
}

// PlanTransfer checks a transfer, and works out its amount and fee.
func (e *Engine) PlanTransfer(ctx context.Context, t Transfer) (TransferPlan, error) {
	p := TransferPlan{Transfer: t, Coin: e.network.Coin()}
	if err := e.checkTransfer(t); err != nil {
		return p, err
	}
	tip, err := e.refresh(ctx)
	if err != nil {
		return p, err
	}
	if err := cmp.Or(e.config.Client.RequireCurrent(), e.checkFeeCap()); err != nil {
		return p, err
	}
	p.Warning = e.repeatWarning(transferCall, "payment")
	p.Reserve, err = e.currentReserve(ctx)
	if err != nil && !t.SpendReserve {
		return p, err
	}
	p.Balance, p.Unmined, err = e.outbox.Funds(ctx)
	if err != nil {
		return p, err
	}
	if p.Balance.IsZero() || !t.All && p.Balance.Less(t.Amount) {
		// A node simulates no payment that the account cannot make, so the fee is that of a plain one.
		need := t.Amount.Plus(p.Unmined).Plus(e.status().Fee(params.TxGas, 0).Times(priceHeadroom))
		return p, fmt.Errorf("%w for the payment and its fee: %s %s",
			chain.ErrFunds, e.address, council.Shortfall(p.Balance, need, p.Coin))
	}
	return e.quoteTransfer(ctx, tip, p)
}

// quoteTransfer simulates the amount that would be sent, since a contract may take some amounts and not others.
// With All, the amount depends on the fee, so it starts from the fee of a plain payment.
func (e *Engine) quoteTransfer(ctx context.Context, tip chain.Tip, p TransferPlan) (planned TransferPlan, err error) {
	amount, feeLimit := p.Amount, council.Wei{}
	if p.All {
		planned, err = p.withAmount(e.status().Fee(params.TxGas, 0))
		if err != nil {
			return planned, err
		}
		amount = planned.Amount
	}
	const mostTries = 3
	for range mostTries {
		var limit council.Wei
		p.Fee, limit, err = e.outbox.Quote(ctx, tip, chain.TransferTx(p.To, amount))
		if err != nil {
			return p, fmt.Errorf("a payment of %s to %s could not be simulated; "+
				"if it is a contract, it may not take payments: %w",
				amount.In(p.Coin), p.To, err)
		}
		if feeLimit.Less(limit) {
			feeLimit = limit
		}
		planned, err = p.withAmount(feeLimit)
		if err != nil || planned.Amount == amount {
			break
		}
		amount = planned.Amount
	}
	return planned, err
}

func (e *Engine) checkTransfer(t Transfer) error {
	switch {
	case e.outbox == nil:
		return errReadOnly
	case t.To == common.Address{}:
		return errZeroAddress
	case t.To == e.address:
		return errors.New("that is this account's own address: name another recipient")
	case !t.All && t.Amount.IsZero():
		return errors.New("the amount must be above zero")
	}
	return e.checkFeeCoin()
}

// withAmount fits the amount to what the account can spare, or says why it does not fit.
func (p TransferPlan) withAmount(feeLimit council.Wei) (TransferPlan, error) {
	affordable := p.Balance.Beyond(p.Unmined.Plus(feeLimit))
	spare := affordable
	if !p.SpendReserve {
		spare = affordable.Beyond(p.Reserve)
	}
	fits := func(limit council.Wei) bool { return !limit.IsZero() && (p.All || !limit.Less(p.Amount)) }
	need := p.Amount.Plus(p.Unmined).Plus(feeLimit)
	if !fits(affordable) {
		costs := "up to " + feeLimit.AboutIn(p.Coin) + " for the fee"
		if !p.Unmined.IsZero() {
			costs += " and " + p.Unmined.AboutIn(p.Coin) + " for unmined transactions"
		}
		return p, fmt.Errorf("%w: the account %s; after %s, at most %s can be sent",
			chain.ErrFunds, council.Shortfall(p.Balance, need, p.Coin), costs, spare.In(p.Coin))
	}
	if !fits(spare) {
		return p, fmt.Errorf("%w: they need %s for gas, so at most %s can be sent (the account %s)",
			ErrReserve, p.Reserve.AboutIn(p.Coin), spare.In(p.Coin),
			council.Shortfall(p.Balance, need.Plus(p.Reserve), p.Coin))
	}
	if p.All && (p.Amount.IsZero() || spare.Less(p.Amount)) {
		p.Amount = spare
	}
	return p, nil
}

// currentReserve reads the councils first: an engine that does not run knows them only as they were stored.
func (e *Engine) currentReserve(ctx context.Context) (council.Wei, error) {
	var failure error
	for _, s := range e.allSessions() {
		if s.view.Load().Done {
			continue
		}
		_, err := e.readWithoutMessages(ctx, s.ref)
		if err != nil && !errors.Is(err, chain.ErrNoCouncil) && !errors.Is(err, chain.ErrUnconfirmed) {
			failure = fmt.Errorf("%w, and its size is unknown while council %s cannot be read: %w",
				ErrReserve, s.ref, err)
		}
	}
	snapshot := e.Snapshot()
	r := snapshot.reserveBeside(protocol.Ref{})
	r.deposits = council.Wei{} // they count among the unmined transactions
	return r.amount(snapshot.Node.Prices().Quote(r.works...).Fee), failure
}

// readWithoutMessages is Read for a caller that needs no messages.
func (e *Engine) readWithoutMessages(ctx context.Context, ref protocol.Ref) (v View, err error) {
	err = e.with(ctx, ref, withoutMessages, func(s *session, _ chain.Tip) error {
		v = s.currentView(e.status())
		return nil
	})
	return v, err
}

// Transfer checks a transfer anew and sends it. Given a plan's Transfer, it never sends more than was planned.
func (e *Engine) Transfer(ctx context.Context, t Transfer) (TransferPlan, Ticket, error) {
	if err := e.transferring.acquire(ctx); err != nil {
		return TransferPlan{}, "", err
	}
	defer e.transferring.release()
	p, err := e.PlanTransfer(ctx, t)
	if err != nil {
		return p, "", err
	}
	key := ticket(transferCall, protocol.Ref{}, rand.Text())
	return p, key, e.spend(ctx, e.status().Tip, chain.Order{Key: string(key)}, chain.TransferTx(p.To, p.Amount))
}
