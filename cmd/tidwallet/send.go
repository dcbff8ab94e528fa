package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/ethereum/go-ethereum/common"
	"github.com/spf13/cobra"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/protocol/text"
)

type transferResult struct {
	Chain   uint64      `json:"chainId"`
	To      string      `json:"to"`
	Amount  council.Wei `json:"amount"`
	Reserve council.Wei `json:"reserve"`
	Tx      common.Hash `json:"tx"`
}

func (c *cli) sendCommand() *cobra.Command {
	var t member.Transfer
	const short = "Pay from the account, and keep the gas for open duties"
	cmd := command("send ADDRESS AMOUNT|all", short, 2, 2, func(ctx context.Context, args []string) (err error) {
		t.To, err = text.ParseAddress(args[0])
		if err != nil {
			return usageError{err}
		}
		w, chainID, err := c.walletOn(ctx, 0)
		if err != nil {
			return err
		}
		node := w.State().Chain(chainID).Node
		t.All = strings.EqualFold(text.Plain(args[1]), "all")
		if !t.All {
			amount, err := node.Coin().Parse(args[1])
			if err != nil {
				return usageError{err}
			}
			t.Amount = council.WeiOf(amount)
		}
		planned := &wallet.PlanSend{Chain: chainID, Transfer: t}
		if err := w.Do(ctx, planned); err != nil {
			return err
		}
		p := planned.Plan
		tellCautions(p)
		recipient, err := c.describeRecipient(w, p.To)
		if err != nil {
			return err
		}
		for _, u := range w.State().Chain(chainID).Unresolved {
			tell("Warning: %s", u.Question(p.Coin))
		}
		question := fmt.Sprintf("Send %s to %s on %s, for a fee of about %s?",
			p.Amount.In(p.Coin), recipient, node.Name, p.Fee.AboutIn(p.Coin))
		send := &wallet.Send{Chain: chainID, Transfer: p.Transfer}
		tx, err := c.send(ctx, w, question, send, &send.Sent)
		if err != nil {
			return err
		}
		r := transferResult{Chain: chainID, To: p.To.Hex(), Amount: send.Plan.Amount, Tx: tx}
		if !p.SpendReserve {
			r.Reserve = send.Plan.Reserve
		}
		return result(c, r, fmt.Sprintf("sent %s to %s", r.Amount.In(p.Coin), r.To))
	})
	cmd.Long = `Pay an amount of the chain's coin to an address. The wallet keeps back the gas
reserve for your open duties. "all" sends the rest.

It refuses the zero address, your own, a wrong checksum, and a contract that
refuses the amount. It warns of a precompile, and of an address whose ends match
one that you know.`
	cmd.Example = `  tidwallet send "$ADDRESS" 0.25eth
  tidwallet send "$ADDRESS" all --chain base`
	cmd.Flags().BoolVar(&t.SpendReserve, "spend-reserve", false,
		"keep nothing back for open duties, at the risk of your deposits")
	return cmd
}

func tellCautions(p member.TransferPlan) {
	if p.Warning != "" {
		tell("%s", p.Warning)
	}
	switch {
	case p.Reserve.IsZero():
	case p.SpendReserve:
		tell("Warning: nothing is kept back. Your open duties need %s for gas, and missing one can cost a deposit.",
			p.Reserve.AboutIn(p.Coin))
	default:
		tell("The reserve for your open duties, %s, stays in the account.", p.Reserve.AboutIn(p.Coin))
	}
}
