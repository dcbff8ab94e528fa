package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/ui/words"
)

// leakForm takes the key of a one-shot council or of a box. Only a proof of it leaves this screen.
func (a *app) leakForm(ref protocol.Ref) screen {
	key := secretField("Leaked key", "64 hex digits, or an AGE-PLUGIN-ETHTID identity.")
	const intro = "The report proves that you know the key, and does not disclose it."
	return newForm("Report a leak", intro, func() tea.Cmd {
		v, reporter, written := a.state.Council(ref), a.state.Address, key.value()
		var report *wallet.ReportLeak
		return a.job("Checking the key", func(context.Context) (err error) {
			report, err = wallet.ProveLeak(v, reporter, written)
			return err
		}, func() tea.Cmd {
			_, effect := words.LeakReport(a.snap(), v)
			return a.push(newQuestion("Report this leak", effect, "Report it?", func() tea.Cmd {
				return a.finishWith("Sending", "Your report is sent.", a.do(report))
			}))
		})
	}, key)
}
