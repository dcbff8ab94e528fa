package ui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/sealing"
	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/protocol/standing"
	"github.com/tidwallet/tidwallet/protocol/text"
	"github.com/tidwallet/tidwallet/ui/words"
)

// boxesTab lists a standing council's boxes, in the order of their making.
type boxesTab struct{ cursor }

func (t *boxesTab) name(v member.View) string { return fmt.Sprint("Boxes ", len(v.Standing.Boxes)) }

func (t *boxesTab) key(a *app, v member.View, msg tea.KeyMsg) tea.Cmd {
	boxes := v.Standing.Boxes
	t.move(msg, len(boxes))
	if !opens(msg) || len(boxes) == 0 {
		return nil
	}
	ref := v.Standing.RefOf(boxes[t.at].ID)
	return tea.Batch(a.push(a.newCouncilScreen(ref)), a.background("", a.do(&wallet.Watch{Council: ref}), nil))
}

func (t *boxesTab) view(a *app, v member.View, width, height int) []string {
	const otherColumns = 54
	c, head := v.Standing, v.Moments().Head
	if len(c.Boxes) == 0 {
		return []string{faint.Render("  No box has been made.")}
	}
	rows := [][]string{{"Box", "Title", "Opens", "State", "Released"}}
	from, to := t.window(len(c.Boxes), height-1)
	for _, b := range c.Boxes[from:to] {
		state := c.BoxStage(b, head)
		if b.Opens > b.FirstOpens && b.Opens > head && b.Fate != standing.Cancelled {
			state = "postponed"
		}
		rows = append(rows, []string{
			strconv.Itoa(b.Number()), ansi.Truncate(b.Name(), width-otherColumns, "…"),
			text.Date(a.clockOf(v).TimeOf(b.Opens)), state,
			fmt.Sprintf("%d of %d", b.Released.Count(), c.Serving(b).Bonded.Count()),
		})
	}
	lines := strings.Split(words.Table(rows), "\n")
	lines[0] = faint.Render("  " + lines[0])
	for i := 1; i < len(lines); i++ {
		lines[i] = t.mark(from+i-1) + lines[i]
	}
	return lines
}

func boxPhaseLine(v member.View) string {
	names := []string{"Sealing", "Closed", "Due", "Opened"}
	switch v.PhaseName() {
	case string(council.Cancelled):
		return track(names[:1], 1, "Cancelled")
	case string(council.Missed):
		return track(names[:3], 3, "Missed")
	}
	reached := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, v.PhaseName()) })
	return track(names, reached, "")
}

func (a *app) boxOutlook(v member.View) string {
	b, head := v.Box.State, v.Moments().Head
	switch {
	case b.Fate == standing.Cancelled:
		return "The box is cancelled. The contract takes no part of its key, and no wallet releases one."
	case v.Unsealed:
		return "The box is open: everybody can read its messages."
	case head >= b.Opens:
		return fmt.Sprintf("It opens with %d parts, and %d are in.", v.Box.Quorum(), b.Released.Count())
	case head >= b.Closes || v.Box.Key.Leaked:
		return "It takes no more posts, and opens " + a.clockOf(v).When(b.Opens) + "."
	}
	return "Anybody can seal to it until " + a.clockOf(v).When(b.Closes) + "."
}

// boxText has the dates as they stand, each change of them, and who has released.
func boxText(a *app, v member.View) string {
	b, clock := v.Box, a.clockOf(v)
	var rows [][]string
	if b.State.Fate != standing.Cancelled {
		for _, m := range b.Milestones() {
			rows = append(rows, []string{m.Name, clock.When(m.Block)})
		}
	}
	if b.State.Opens != b.State.FirstOpens || b.State.Fate == standing.Cancelled {
		rows = append(rows, []string{"Was to open", clock.Name(b.State.FirstOpens)})
	}
	for _, e := range b.Events {
		who := a.names.Beside(b.Who(e.Sender), e.Sender)
		switch e.Call {
		case council.Postpone:
			rows = append(rows,
				[]string{"Postponed", dateOf(e) + " by " + who}, []string{"  to", clock.Name(e.Box.Opens)})
		case council.Cancel:
			rows = append(rows, []string{"Cancelled", dateOf(e) + " by " + who})
		default:
		}
	}
	return words.Table(append(rows, a.releaseRows(v)...))
}

// releaseRows goes by the contract's storage, and so needs no event.
func (a *app) releaseRows(v member.View) [][]string {
	state, office := v.Box.State, v.Box.Council().Own
	rows := [][]string{{"Released", fmt.Sprintf("%d of %d; %d open it",
		state.Released.Count(), office.Bonded.Count(), v.Box.Quorum())}}
	if v.Moments().Head < state.Opens || state.Fate == standing.Cancelled {
		return rows
	}
	for i, seat := range office.Seats {
		mark := faint.Render("· not released")
		switch {
		case state.OnTime.Has(i + 1):
			mark = good.Render("✓ on time")
		case state.Released.Has(i + 1):
			mark = warn.Render("✓ late")
		case !office.Bonded.Has(i + 1):
			continue
		}
		rows = append(rows, []string{fmt.Sprint("  seat ", i+1), mark + "  " + a.names.Label(seat.Address)})
	}
	return rows
}

func boxTermsText(_ *app, v member.View) string {
	b := v.Box
	rows := [][]string{
		{"Council", b.Council().Name() + fmt.Sprintf("  #%d", b.Council().Own.ID)},
		{"Made by", addressLink(v.Ref.ChainID, b.Maker(b.State), b.Maker(b.State).Hex())},
		{"Reward", b.State.Reward.In(v.Coin())},
	}
	return addressLink(v.Ref.ChainID, v.Ref.Contract, v.Ref.String()) + "\n" + words.Table(rows) + "\n" +
		strings.Join(sealing.Notes(v), "\n") + "\n" + words.Money(b.Ledger(v.Moments().Confirmed)) + "."
}
