package ui

import (
	"context"
	"errors"
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/protocol/text"
	"github.com/tidwallet/tidwallet/ui/words"
)

// A sendForm pays from the account on one chain.
type sendForm struct {
	*form
	chain      uint64
	to, amount *field
}

func (f *sendForm) chainID() uint64 { return f.chain }

func (a *app) sendScreen(chainID uint64) screen {
	coin := a.state.Chain(chainID).Node.Coin()
	f := &sendForm{
		chain:  chainID,
		to:     newField("To", "", "The recipient's address."),
		amount: newField("Amount", "", "Like 0.5"+coin.Unit()+", or all."),
	}
	intro := "What your open duties need for gas is kept back."
	f.form = newForm("Send "+coin.String()+a.onNetwork(chainID), intro, func() tea.Cmd {
		transfer, err := f.transfer(coin)
		if err != nil {
			return a.fail(err)
		}
		return f.review(a, transfer)
	}, f.to, f.amount)
	return f
}

func (f *sendForm) transfer(coin text.Coin) (member.Transfer, error) {
	to, err := text.ParseAddress(f.to.value())
	if err != nil {
		return member.Transfer{}, fmt.Errorf("to: %w", err)
	}
	if strings.EqualFold(f.amount.value(), "all") {
		return member.Transfer{To: to, All: true}, nil
	}
	amount, err := coin.Parse(f.amount.value())
	if err != nil {
		return member.Transfer{}, fmt.Errorf("amount: %w", err)
	}
	return member.Transfer{To: to, Amount: council.WeiOf(amount)}, nil
}

func (f *sendForm) review(a *app, transfer member.Transfer) tea.Cmd {
	request := &wallet.PlanSend{Chain: f.chain, Transfer: transfer}
	var refusal error
	return a.jobOf(f, "Checking the payment", func(ctx context.Context) error {
		err := a.wallet.Do(ctx, request)
		if errors.Is(err, member.ErrReserve) && !transfer.SpendReserve {
			refusal, err = err, nil
		}
		return err
	}, func() tea.Cmd {
		if refusal == nil {
			return f.confirm(a, request.Plan)
		}
		body := words.Sentence(text.Line(refusal.Error())) +
			"\n\nWithout gas the wallet cannot do its duties, and a missed one can cost your deposit."
		return a.push(newQuestion("This needs the reserve", body, "Spend the reserve all the same?", func() tea.Cmd {
			transfer.SpendReserve = true
			return f.review(a, transfer)
		}))
	})
}

func (f *sendForm) confirm(a *app, p member.TransferPlan) tea.Cmd {
	rows := [][]string{
		{"To", addressLink(f.chain, p.To, p.To.Hex())}, {"Network", a.networkName(f.chain)},
		{"Amount", p.Amount.In(p.Coin)}, {"Fee", "about " + p.Fee.AboutIn(p.Coin)},
	}
	switch {
	case p.SpendReserve:
		rows = append(rows, []string{"Reserve", warn.Render("nothing is kept back for your duties")})
	case !p.Reserve.IsZero():
		rows = append(rows, []string{"Reserve", p.Reserve.AboutIn(p.Coin) + " is kept back for your duties"})
	}
	body := words.Table(rows) + "\n\n" + a.warningsOf(a.names, p.To) + "It cannot be taken back."
	if p.Warning != "" {
		body += "\n" + warn.Render(p.Warning)
	}
	return a.push(newQuestion("Send this payment", body, "Send it?", func() tea.Cmd {
		send := &wallet.Send{Chain: f.chain, Transfer: p.Transfer}
		return a.jobOf(f, "Sending", a.do(send), func() tea.Cmd {
			a.close(f)
			await := a.do(&wallet.Await{Sent: send.Sent})
			return a.background("Waiting for the payment to be confirmed", await, func() tea.Cmd {
				return a.say("The payment of " + send.Plan.Amount.In(p.Coin) + " is confirmed.")
			})
		})
	}))
}
