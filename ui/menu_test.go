package ui

import (
	"slices"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/stretchr/testify/require"
)

func TestTheCursorStaysOnItsRowWhileOthersComeAndGo(t *testing.T) {
	a, chosen := showing(recorded(t, 130)), ""
	labels := []string{"first", "second", "third"}
	m := newMenu("Live", "")
	m.items = func(*app) (items []item) {
		for _, label := range labels {
			items = append(items, item{label, "", func() tea.Cmd { chosen = label; return nil }})
		}
		return items
	}
	a.push(m)
	a.press("down")
	labels = slices.Insert(labels, 0, "urgent")
	require.Contains(t, a.View(), "› second")
	labels = labels[2:]
	a.press("enter")
	require.Equal(t, "second", chosen)
}

func TestALongRowOfATableWrapsWithinItsLastColumn(t *testing.T) {
	require.Equal(t, []string{"checked  parts  five parts, each", "                against its share"},
		wrap("checked  parts  five parts, each against its share", 36))
	// A hash is easier to copy in one piece.
	require.Equal(t, []string{"key", "0123456789abcdef0123"}, wrap("key  0123456789abcdef0123", 22))
}
