package ui

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

type item struct {
	label, detail string
	choose        func() tea.Cmd
}

// A menu is a choice among items, which may change while it is shown.
type menu struct {
	cursor
	search
	title string
	intro func(*app) string
	items func(*app) []item
	extra func(*app, tea.KeyMsg) tea.Cmd
	more  []binding

	picked string // the label that the cursor was moved to
}

func newMenu(title, intro string, items ...item) *menu {
	return &menu{title: title, intro: func(*app) string { return intro }, items: func(*app) []item { return items }}
}

func (m *menu) typing() bool { return m.filtering }

// shown returns the items that have every word of the filter.
func (m *menu) shown(a *app) []item {
	wanted := strings.Fields(strings.ToLower(m.query()))
	if len(wanted) == 0 {
		return m.items(a)
	}
	return slices.DeleteFunc(slices.Clone(m.items(a)), func(it item) bool {
		says := strings.ToLower(ansi.Strip(it.label + " " + it.detail))
		return slices.ContainsFunc(wanted, func(word string) bool { return !strings.Contains(says, word) })
	})
}

// rows returns what is shown, with the cursor on the row that it was moved to, wherever that is now.
func (m *menu) rows(a *app) []item {
	items := m.shown(a)
	isPicked := func(it item) bool { return it.label == m.picked }
	if m.at >= len(items) || !isPicked(items[m.at]) {
		if at := slices.IndexFunc(items, isPicked); at >= 0 {
			m.at = at
		}
	}
	return items
}

func (m *menu) key(a *app, msg tea.KeyMsg) tea.Cmd {
	if before := m.query(); m.take(msg) {
		if m.query() != before {
			m.at, m.picked = 0, ""
		}
		return nil
	}
	items := m.rows(a)
	switch {
	case pressed(msg, keyMove):
		if m.move(msg, len(items)); m.at < len(items) {
			m.picked = items[m.at].label
		}
	case pressed(msg, keyEnter) && m.at < len(items):
		return items[m.at].choose()
	case pressed(msg, keyBack):
		return a.back()
	case m.extra != nil:
		return m.extra(a, msg)
	}
	return nil
}

func (m *menu) view(a *app, width, height int) []string {
	lines := []string{"", strong.Render(m.title)}
	if intro := m.intro(a); intro != "" {
		lines = append(lines, wrap(intro, min(width, readingWidth))...)
	}
	items := m.rows(a)
	lines = append(lines, m.status(len(items))...)
	from, to := m.window(len(items), (height-len(lines)-2)/2)
	above := ""
	if from > 0 {
		above = faint.Render(fmt.Sprintf("  ↑ %d more", from))
	}
	lines = append(lines, above)
	for i := from; i < to; i++ {
		label := items[i].label
		if i == m.at {
			label = strong.Render(label)
		}
		lines = append(lines, m.mark(i)+label, "    "+faint.Render(items[i].detail))
	}
	if to < len(items) {
		lines = append(lines, faint.Render(fmt.Sprintf("  ↓ %d more", len(items)-to)))
	}
	return lines
}

func (m *menu) hints(a *app) []binding {
	if m.filtering {
		return []binding{keyEnter.as("keep"), keyBack.as("clear")}
	}
	bindings := append([]binding{keyMove, keyEnter}, m.more...)
	if len(a.stack) > 1 {
		bindings = append(bindings, keyBack)
	}
	return bindings
}
