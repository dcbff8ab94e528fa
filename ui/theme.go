package ui

import (
	"regexp"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"github.com/tidwallet/tidwallet/ui/words"
)

// Colour only repeats what a word or a sign says. The dark colours also read on white, since the
// background is taken for dark where it cannot be asked for, as under tmux.
var (
	plain  = lipgloss.NewStyle()
	strong = plain.Bold(true)
	faint  = plain.Foreground(lipgloss.AdaptiveColor{Light: "#5c5c5c", Dark: "#8a8a8a"})
	accent = plain.Foreground(lipgloss.AdaptiveColor{Light: "#005fd7", Dark: "#3d8ff0"}).Bold(true)
	good   = plain.Foreground(lipgloss.AdaptiveColor{Light: "#007a33", Dark: "#2fa860"})
	warn   = plain.Foreground(lipgloss.AdaptiveColor{Light: "#9a5b00", Dark: "#c48a00"})
	bad    = plain.Foreground(lipgloss.AdaptiveColor{Light: "#c00000", Dark: "#f05555"}).Bold(true)
)

func fit(s string, width int) string { return words.Pad(ansi.Truncate(s, width, "…"), width) }

// wrap breaks text into lines, and indents the rest of a bullet or of a table's row.
func wrap(s string, width int) (lines []string) {
	for paragraph := range strings.SplitSeq(s, "\n") {
		first := hangingStart(paragraph, width)
		paragraph, rest := paragraph[len(first):], strings.Repeat(" ", ansi.StringWidth(first))
		for line := range strings.SplitSeq(ansi.Wrap(paragraph, max(1, width-len(rest)), ""), "\n") {
			lines, first = append(lines, first+line), rest
		}
	}
	return closeLinks(lines)
}

var leadingColumns = regexp.MustCompile(`^[^\x1b]*\S {2,}`)

// hangingStart returns the bullet, or a table's first columns, beside which the rest of a paragraph wraps.
func hangingStart(paragraph string, width int) string {
	if strings.HasPrefix(paragraph, "- ") {
		return "- "
	}
	if ansi.StringWidth(paragraph) <= width {
		return ""
	}
	columns := leadingColumns.FindString(paragraph)
	room := width - ansi.StringWidth(columns)
	isTooLong := func(word string) bool { return ansi.StringWidth(word) > room }
	if room < width/2 || slices.ContainsFunc(strings.Fields(paragraph[len(columns):]), isTooLong) {
		return ""
	}
	return columns
}

func painted(style lipgloss.Style, lines []string) []string {
	for i, line := range lines {
		lines[i] = style.Render(line)
	}
	return lines
}

// spread puts right at the right edge. Where both do not fit, left gives way.
func spread(left, right string, width int) string {
	return fit(left, max(0, width-ansi.StringWidth(right)-1)) + " " + right
}

func box(style lipgloss.Style, title string, lines []string, width int) []string {
	topEdge := strings.Repeat("─", max(0, width-4-ansi.StringWidth(title)))
	framed := []string{style.Render("╭ " + title + " " + topEdge + "╮")}
	side := style.Render("│")
	for _, line := range lines {
		framed = append(framed, side+" "+fit(line, width-4)+" "+side)
	}
	return append(framed, style.Render("╰"+strings.Repeat("─", width-2)+"╯"))
}
