package ui

import tea "github.com/charmbracelet/bubbletea"

type item struct {
	label, detail string
	choose        func() tea.Cmd
}

// A menu is a choice among items, which may change while it is shown.
type menu struct {
	cursor
	title string
	intro func(*app) string
	items func(*app) []item
	extra func(*app, tea.KeyMsg) tea.Cmd
	more  []binding
}

func newMenu(title, intro string, items ...item) *menu {
	return &menu{title: title, intro: func(*app) string { return intro }, items: func(*app) []item { return items }}
}

func (m *menu) key(a *app, msg tea.KeyMsg) tea.Cmd {
	items := m.items(a)
	switch {
	case pressed(msg, keyMove):
		m.move(msg, len(items))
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
	lines = append(lines, "")
	items := m.items(a)
	from, to := m.window(len(items), (height-len(lines)-1)/2)
	for i := from; i < to; i++ {
		label := items[i].label
		if i == m.at {
			label = strong.Render(label)
		}
		lines = append(lines, m.mark(i)+label, "    "+faint.Render(items[i].detail))
	}
	if to < len(items) {
		lines = append(lines, faint.Render("  ↓ more"))
	}
	return lines
}

func (m *menu) hints(a *app) []binding {
	bindings := append([]binding{keyMove, keyEnter}, m.more...)
	if len(a.stack) > 1 {
		bindings = append(bindings, keyBack)
	}
	return bindings
}
