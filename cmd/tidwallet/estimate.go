package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/tidwallet/tidwallet/cmd/tidwallet/internal/report"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	networks "github.com/tidwallet/tidwallet/protocol/network"
)

func (c *cli) estimateCommand() *cobra.Command {
	var members, boxes int
	var standing bool
	var threshold, gasPrice, networkName string
	const short = "Show what a council costs each role"
	cmd := command("estimate", short, 0, 0, func(ctx context.Context, _ []string) error {
		typed, err := council.ReadThreshold(threshold)
		if err != nil {
			return usageError{err}
		}
		if members == 0 && !typed.IsCount {
			return usagef("pass --members, or a --threshold like \"3 of 5\"")
		}
		_, members, err = typed.Size(members, members)
		if err != nil {
			return usageError{err}
		}
		num, den := typed.Num, typed.Den
		sizeIsValid := members >= 2 && members <= protocol.MaxMembers
		if !sizeIsValid || protocol.Threshold(members, num, den) < 1 {
			return usagef("a council has 2 to %d members, and it must take two or more to open: "+
				"change --members or --threshold", protocol.MaxMembers)
		}
		switch {
		case !standing && c.flags.Changed("max-boxes"):
			return usagef("--max-boxes is for a standing council: pass --standing, or leave it out")
		case standing && members > council.MaxStandingMembers:
			return usagef("a standing council has at most %d members: lower --members", council.MaxStandingMembers)
		case boxes < 1 || boxes > math.MaxUint16:
			return usagef("--max-boxes must be from 1 to 65,535")
		}
		on, prices, err := c.prices(ctx, networkName, gasPrice)
		if err != nil {
			return err
		}
		t := protocol.Threshold(members, num, den)
		estimate := report.Estimate(members, t, on, prices)
		if standing {
			estimate = report.EstimateStanding(members, t, boxes, on, prices)
		}
		return result(c, estimate, estimate.Text())
	})
	cmd.Long = `Show the gas that a council of a given size costs its initiator, each member,
and whoever posts a file. With a gas price or a node, it also shows the cost in
the chain's coin. With --standing it shows the ceremony, one box, and a member's
worst case. It needs no vault and sends nothing.`
	cmd.Example = `  tidwallet estimate --threshold "3 of 5" --gas-price 2gwei
  tidwallet estimate --members 64 --network sepolia
  tidwallet estimate --standing --threshold "3 of 5" --max-boxes 40`
	cmd.Flags().BoolVar(&standing, "standing", false, "estimate a standing council and its boxes")
	cmd.Flags().IntVar(&boxes, "max-boxes", council.StandingDefaults().Standing.MostBoxes,
		"standing: the worst case has `N` boxes")
	cmd.Flags().IntVar(&members, "members", 0, "`N` members")
	cmd.Flags().StringVar(&threshold, "threshold", "2/3",
		"the `FRACTION` of them that it takes to open, like 2/3 or 67%; \"3 of 5\" also sets --members")
	cmd.Flags().StringVar(&gasPrice, "gas-price", "", "a `PRICE` like 5gwei (default: that of the --rpc node)")
	cmd.Flags().StringVar(&networkName, "network", "",
		"without a node, take the coin and gas rules of the network of this `NAME`, like sepolia")
	return cmd
}

// prices takes what the flags give, and the rest from the --rpc node if there is one.
func (c *cli) prices(
	ctx context.Context, networkName, gasPrice string,
) (on networks.Info, prices council.Prices, err error) {
	on = networks.Of(0)
	if networkName != "" {
		on, err = networks.Named(networkName)
		if err != nil {
			return on, prices, usagef("--network: %w", err)
		}
		prices.Rules = on.Rules
		if on.Closed {
			tell("%s has shut down. For a trial, use sepolia or hoodi.", on.Name)
		}
	}
	switch {
	case len(c.rpc) > 0:
		served, measured, err := c.nodePrices(ctx)
		switch {
		case err != nil && (gasPrice == "" || ctx.Err() != nil):
			return on, prices, err
		case err != nil:
			tell("Going on without the node's gas rules and L1 fee: %v", err)
		case networkName != "" && served.ID != on.ID:
			return on, prices, usagef("--network is %s, and the node serves %s: leave out --network or --rpc",
				on.Name, served.Name)
		default:
			on, prices = served, measured
		}
	case gasPrice == "":
		tell("For costs in %s, pass --gas-price or --rpc.", on.Coin)
	case on.L1Fee:
		tell("%s also charges an L1 fee. To include it, pass --rpc.", on.Name)
	}
	if gasPrice != "" {
		price, err := on.Coin.Parse(gasPrice)
		if err != nil {
			return on, prices, usagef("--gas-price: %w", err)
		}
		prices.GasPrice = council.WeiOf(price)
	}
	return on, prices, nil
}

func (c *cli) nodePrices(ctx context.Context) (networks.Info, council.Prices, error) {
	client, err := c.dial(ctx)
	if err != nil {
		return networks.Info{}, council.Prices{}, err
	}
	tip, err := client.Tip(ctx)
	if err != nil {
		return networks.Info{}, council.Prices{}, err
	}
	prices, err := client.Prices(ctx, tip)
	return networks.Of(client.Network().ChainID), prices, err
}
