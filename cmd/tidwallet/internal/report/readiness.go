package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/protocol/remedy"
	"github.com/tidwallet/tidwallet/ui/words"
)

// Readiness lists each council's next duty and checks. withHint adds the flag that helps with a failed one.
func Readiness(r wallet.Readiness, withHint func(string, remedy.Set) string) string {
	var blocks []string
	for _, c := range r.Councils {
		lines := []string{c.Council.String()}
		if c.Phase != "" {
			about := cmp.Or(c.Title, "No title") + ": " + c.Phase
			if c.Seat != 0 {
				about += fmt.Sprint(", seat ", c.Seat)
			}
			lines = append(lines, about)
		}
		switch {
		case c.Next != nil && c.Next.Call == council.Release && len(c.Boxes) > 0:
			lines = append(lines,
				fmt.Sprintf("Next: %s for “%s”, %s", c.Next.Call.Rule().Verb, c.Boxes[0].Title, c.Next.When()))
		case c.Next != nil:
			lines = append(lines, fmt.Sprintf("Next: %s, %s", c.Next.Call.Rule().Verb, c.Next.When()))
		case c.Phase != "":
			lines = append(lines, "No duty is ahead.")
		}
		blocks = append(blocks, strings.Join(append(lines, checkLines(c.Checks, withHint)...), "\n"))
	}
	if len(r.Councils) == 0 {
		blocks = append(blocks, "The vault has no council.")
	}
	if len(r.Checks) > 0 {
		blocks = append(blocks, "The wallet\n"+strings.Join(checkLines(r.Checks, withHint), "\n"))
	}
	return strings.Join(blocks, "\n\n")
}

func checkLines(checks []wallet.Check, withHint func(string, remedy.Set) string) (lines []string) {
	const indent, width = 17, 80
	hang := func(s string) string {
		return strings.ReplaceAll(Wrap(s, width-indent), "\n", "\n"+strings.Repeat(" ", indent))
	}
	for _, c := range checks {
		if c.OK {
			lines = append(lines, fmt.Sprintf("  ok    %-9s%s", c.Name, hang(c.Detail)))
		} else {
			advice := withHint(words.PlainDuty(c.Detail)+"\nTo do: "+c.Fix+".", c.Remedy)
			lines = append(lines, fmt.Sprintf("  FAIL  %-9s%s", c.Name, hang(advice)))
		}
	}
	return lines
}
