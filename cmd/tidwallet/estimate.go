package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tidwallet/tidwallet/cmd/tidwallet/internal/report"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/text"
)

func (c *cli) estimateCommand() *cobra.Command {
	var members int
	var threshold, gasPrice string
	cmd := command("estimate", "Show what a council costs each role", 0, 0, func(ctx context.Context, _ []string) error {
		num, den, err := council.ParseThreshold(threshold)
		if err != nil {
			return usageError{err}
		}
		if members > protocol.MaxMembers || members < 2 || protocol.Threshold(members, num, den) < 1 {
			return usagef("a council has 2 to %d members, and it must take two or more to open: change --members or --threshold", protocol.MaxMembers)
		}
		price, err := c.gasPrice(ctx, gasPrice)
		if err != nil {
			return err
		}
		estimate := report.Estimate(members, protocol.Threshold(members, num, den), price)
		return result(c, estimate, estimate.Text())
	})
	cmd.Flags().IntVar(&members, "members", 0, "`N` members")
	cmd.Flags().StringVar(&threshold, "threshold", "2/3", "the `FRACTION` of them that it takes to open")
	cmd.Flags().StringVar(&gasPrice, "gas-price", "", "a `PRICE` like 5gwei (default: that of the --rpc node)")
	mustHave(cmd, "members")
	return cmd
}

func (c *cli) gasPrice(ctx context.Context, given string) (council.Wei, error) {
	if given != "" {
		price, err := text.ParseAmount(given)
		if err != nil {
			return council.Wei{}, usagef("--gas-price: %w", err)
		}
		return council.WeiOf(price), nil
	}
	if len(c.rpc) == 0 {
		tell("For costs in ETH, pass --gas-price or --rpc.")
		return council.Wei{}, nil
	}
	client, err := c.dial(ctx, nil)
	if err != nil {
		return council.Wei{}, err
	}
	tip, err := client.Tip(ctx)
	return client.GasPrice(ctx, tip), err
}
