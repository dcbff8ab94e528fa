package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tidwallet/tidwallet/protocol/text"
)

func passphraseForm(title, intro string, use func(string) tea.Cmd) *form {
	passphrase := secretField("Passphrase", "")
	return newForm(title, intro, func() tea.Cmd {
		defer passphrase.input.Reset()
		return use(passphrase.value())
	}, passphrase)
}

func (a *app) unlockScreen() screen {
	return passphraseForm("Unlock your vault", text.Line(a.options.VaultPath), a.unlock)
}

func (a *app) unlock(passphrase string) tea.Cmd {
	var settings Settings
	return a.job("Unlocking", func(context.Context) (err error) {
		settings, err = a.host.Unlock(passphrase)
		return err
	}, func() tea.Cmd { return a.opened(settings) })
}

// opened goes on from an unlocked vault to a node.
func (a *app) opened(settings Settings) tea.Cmd {
	a.settings, a.unlocked, a.options.Passphrase = settings, true, ""
	if len(a.options.Nodes) > 0 {
		a.reset(a.nodeScreen(a.options.Nodes))
		return a.connect(a.options.Nodes, len(settings.Nodes) == 0)
	}
	if a.reset(a.nodeScreen(settings.Nodes)); len(settings.Nodes) > 0 {
		return a.connect(settings.Nodes, false)
	}
	return nil
}

func (a *app) lockIfIdle() {
	if after := a.options.LockAfter; a.unlocked && a.lock == nil && after > 0 && a.now().Sub(a.lastKey) >= after {
		a.lock, a.notice = a.lockScreen(), notice{}
	}
}

func (a *app) lockScreen() screen {
	f := passphraseForm("Locked", "The wallet still follows your councils and sees its transactions through.", func(passphrase string) tea.Cmd {
		return a.job("Unlocking", func(context.Context) error {
			_, err := a.host.Unlock(passphrase)
			return err
		}, func() tea.Cmd {
			a.lock = nil
			return nil
		})
	})
	f.preview = func(a *app) string {
		if a.snap.Autopilot {
			return "Autopilot is on: duties go on, unless you quit.\n" + a.commitments()
		}
		return warn.Render("Autopilot is off: a duty rings the bell, and waits for you.") + "\n" + a.commitments()
	}
	return f
}
