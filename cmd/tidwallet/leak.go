package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/ui/words"
)

func (c *cli) reportLeakCommand() *cobra.Command {
	var keyFile string
	const short = "Prove that you know a key too early, without disclosing it"
	cmd := command("report-leak COUNCIL|BOX", short, 1, 1, func(ctx context.Context, args []string) error {
		w, ref, err := c.walletFor(ctx, args[0])
		if err != nil {
			return err
		}
		written, err := pipedSecret(ctx, keyFile, "key-file", "Leaked key")
		if err != nil {
			return err
		}
		v, err := readCouncil(ctx, w, ref)
		if err != nil {
			return err
		}
		report, err := wallet.ProveLeak(v, w.State().Address, written)
		if err != nil {
			return err
		}
		bounty, effect := words.LeakReport(w.State().Chain(ref.ChainID), v)
		tell("%s", effect)
		r := sentResult{Council: ref, Amount: bounty}
		r.Tx, err = c.send(ctx, w, "Report the leak?", report, &report.Sent)
		if err != nil {
			return err
		}
		return result(c, r, "reported in "+r.Tx.Hex())
	})
	cmd.Long = `If you have learned a council's secret key before the reveal, prove that on
chain without disclosing the key. The report marks the council as leaked,
closes it to new posts, and pays you a bounty once the council settles. It
checks the key, shows the bounty and the fee, and asks first.

For a standing council, name the box whose key you know. The report ends posts
to all of the council's boxes, and no more can be made.`
	cmd.Example = `  tidwallet report-leak "$COUNCIL" --key-file leaked.txt`
	cmd.Flags().StringVar(&keyFile, "key-file", "",
		"read the key, in hex or as an age identity, from `FILE` (default: ask, or stdin)")
	return cmd
}
