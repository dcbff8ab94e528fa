package member

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/standing"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// An ErrandPlan is an errand that has been checked against the contract, with its dates fixed.
type ErrandPlan struct {
	Call council.Call
	On   protocol.Ref // for a council that has handed over, the one in office
	// Terms are those of the box, as they will be. For Retire, Latest is the council's new end.
	Terms council.BoxTerms
	Coin  text.Coin
	Fee   council.Wei
	By    uint64 // the last second in which the contract takes it; 0 for none
	// Warnings are what to know before agreeing.
	Warnings []string
}

// PlanErrand checks what an officer asks of a standing council or a box, or anybody's report of a miss. It spends
// nothing. Typed values that do not fit give a DraftError.
func (e *Engine) PlanErrand(ctx context.Context, ref protocol.Ref, errand standing.Errand) (p ErrandPlan, err error) {
	err = e.act(ctx, ref, func(s *session, _ chain.Tip) error {
		if err := e.config.Client.RequireCurrent(); err != nil {
			return err
		}
		p, err = e.Snapshot().PlanErrand(*s.view.Load(), errand)
		return err
	})
	if err != nil {
		return p, err
	}
	if warning := e.repeatWarning(council.MakeBox, "box"); warning != "" && p.Call == council.MakeBox {
		p.Warnings = append(p.Warnings, warning)
	}
	payload, err := e.errandTx(ctx, p)
	if err != nil {
		return p, err
	}
	if balance, need := e.Snapshot().Balance, payload.Value.Plus(p.Fee); balance.Less(need) {
		return p, fmt.Errorf("%w for the reward and the fee: %s %s; send it some %s",
			chain.ErrFunds, e.address, council.Shortfall(balance, need, p.Coin), p.Coin)
	}
	// The newest block may hold another officer's change, which only a simulation shows.
	fee, err := e.Fee(ctx, payload)
	if errors.As(err, new(*chain.Refusal)) {
		return p, err
	} else if err == nil {
		p.Fee = fee
	}
	return p, e.checkFeeCap()
}

// errandTx reads the key anew for a box, since its hints hold only for the next number.
func (e *Engine) errandTx(ctx context.Context, p ErrandPlan) (chain.Payload, error) {
	if p.Call != council.MakeBox {
		return chain.ErrandTx(p.Call, p.On, p.Terms)
	}
	tip, err := e.refresh(ctx)
	if err != nil {
		return chain.Payload{}, err
	}
	key, err := e.config.Client.KeyAt(ctx, p.On, tip.Head)
	return chain.MakeBoxTx(p.On, key, p.Terms), err
}

// PlanErrand fixes an errand to this snapshot's head, with a modelled fee. It asks no node.
func (s Snapshot) PlanErrand(v View, errand standing.Errand) (p ErrandPlan, err error) {
	facts := v.Facts()
	if facts == nil {
		return p, errors.New("that is a one-shot council: it has no boxes, its date can never move, " +
			"and it cannot be cancelled")
	}
	p = ErrandPlan{Call: errand.Call, On: v.Ref, Coin: v.Coin(), Fee: s.FeeFor(errand.Call, v.Subject())}
	if v.Standing != nil {
		p.On = facts.RefOf(facts.Current().ID)
	}
	if errand.Call == council.MakeBox {
		p.Warnings = newBoxWarnings(facts, errand.Title, v.Moments().Head)
	}
	p.Terms, err = facts.Plan(errand, s.Address, s.Node.Clock())
	switch {
	case errors.Is(err, standing.ErrDraft):
		return p, DraftError{err}
	case err != nil:
	case errand.Call == council.MakeBox:
		p.By = min(p.Terms.Closes-1, p.Terms.Opens-facts.KeyTerms().Notice)
	case v.Box != nil:
		p.Terms.Title, p.By = v.Box.State.Title, v.Box.Deadlines().Window(errand.Call).By
	}
	return p, err
}

func newBoxWarnings(facts *standing.Facts, title string, now uint64) (warnings []string) {
	if exposure := facts.ExposureWarning(now); exposure != "" {
		warnings = append(warnings, exposure)
	}
	// An interrupted command may have made the box after all.
	for _, b := range slices.Backward(facts.Boxes) {
		if title != "" && string(b.Title) == title && now < b.Opens && b.Fate != standing.Cancelled {
			return append(warnings, fmt.Sprintf("Warning: box %d has this title too, and opens %s. "+
				"This makes one more.", b.ID, council.ByTime.Name(b.Opens)))
		}
	}
	return warnings
}

// DoErrand sends a planned errand, and waits until it is confirmed. It returns the new box, or else what it was on.
func (e *Engine) DoErrand(ctx context.Context, p ErrandPlan) (protocol.Ref, error) {
	defer signal(e.startRound)
	payload, err := e.errandTx(ctx, p)
	if err != nil {
		return protocol.Ref{}, err
	}
	// A second try at the same change waits for the first transaction, and does not pay again.
	detail := fmt.Sprint(p.Terms.Closes, "-", p.Terms.Opens)
	if p.Call == council.MakeBox {
		detail = rand.Text()
	}
	order := chain.Order{By: p.By, Expires: p.By != 0, OnlyOnce: !p.Call.Rule().Repeatable, Clock: council.ByTime}
	receipt, err := e.transact(ctx, ticket(p.Call, p.On, detail), order, payload)
	if err != nil || p.Call != council.MakeBox {
		return p.On, err
	}
	ref, ok := receipt.Created(e.network.ChainID)
	if !ok {
		return ref, errors.New("the node's receipt names no box: list the council's boxes to find it")
	}
	return ref, e.remember(p.On) // its session claims the refund
}
