package ui

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/lipgloss"
	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

// The records in testdata/standing were exported from demo --scenario standing: one during registration, and the
// others at the old date of the postponed box.
var standingRecords = []string{"registering", "council", "opened", "postponed", "cancelled"}

const (
	officer  = 0 // in place of a seat
	notary   = -1
	toItsDay = 14 * 24 * time.Hour // from the postponed box's old date to its new one
)

// inTown shows a record to a seat, the officer or a notary, as if nobody had done anything for some time.
func inTown(t *testing.T, record string, seat int, later time.Duration) *app {
	file, err := os.ReadFile("testdata/standing/" + record + ".json")
	require.NoError(t, err)
	subject, state, err := standing.ReadRecord(bytes.NewReader(file))
	require.NoError(t, err)
	state.Time += uint64(later.Seconds())
	v := member.ViewOfSubject(subject, state)
	var me common.Address
	if seat == officer {
		me = ceremonyOf(v).Terms.Initiator
	} else if seat != notary {
		me = ceremonyOf(v).Members[seat-1].Address
	}
	v.Synced, v.Audit = true, new(subject.Audit(v.Moments().Confirmed))
	if c := v.Standing; c != nil {
		v.Me = c.Ceremony().Account(me)
		v.Window, v.WindowFor = c.NextWindow(me, v.Moments())
		for _, duty := range c.Duties(me, nil, v.Moments()) {
			v.Moves = append(v.Moves, member.Move{Duty: duty, Fee: wei(3e14)})
		}
	}
	a := showing(v)
	snap := &a.state.Chains[0]
	a.now, a.lastKey, snap.Node.BlockSeen = func() time.Time { return v.HeadTime }, v.HeadTime, v.HeadTime
	a.state.Address, snap.Address, snap.Node.Tip = me, me, chain.Tip{Head: v.Block, Confirmed: v.Block}
	a.stack[1] = a.newCouncilScreen(v.Ref)
	a.top().(watcher).watch(a)
	return a
}

func TestTheScreensOfStandingCouncilsAndBoxes(t *testing.T) {
	const window = 2 * 24 * time.Hour
	var all strings.Builder
	for _, s := range []struct {
		name, record string
		seat         int
		later        time.Duration
		keys         []string
	}{
		{"registration", "registering", 1, 0, nil},
		{"a member's boxes", "council", 1, 0, nil},
		{"the officer's boxes", "council", officer, 0, nil},
		{"terms", "council", 1, 0, []string{"tab", "tab", "tab"}},
		{"a release is due", "council", 1, toItsDay + time.Hour, nil},
		{"its question", "council", 1, toItsDay + time.Hour, []string{"enter"}},
		{"home", "council", 1, toItsDay + time.Hour, []string{"esc"}},
		{"a miss", "postponed", officer, toItsDay + window + time.Hour, nil},
		{"an open box", "opened", officer, 0, nil},
		{"its messages", "opened", officer, 0, []string{"tab", "tab"}},
		{"a postponed box", "postponed", 1, 0, nil},
		{"sealing to it", "postponed", 1, 0, []string{"s"}},
		{"manage", "postponed", officer, 0, []string{"g"}},
		{"postpone", "postponed", officer, 0, []string{"g", "enter", "20d"}},
		{"too far", "postponed", officer, 0, []string{"g", "enter", "90d"}},
		{"not cancellable", "postponed", officer, 0, []string{"g", "down", "enter"}},
		{"no officer", "council", 1, 0, []string{"m"}},
		{"a cancelled box", "cancelled", notary, 0, nil},
		{"create", "council", officer, 0, []string{"esc", "down", "down", "down", "enter", "Town"}},
	} {
		a := inTown(t, s.record, s.seat, s.later)
		a.press(s.keys...)
		frame := blankLines.ReplaceAllString(trailingBlanks.ReplaceAllString(a.View(), ""), "\n\n")
		fmt.Fprintf(&all, "=== %s\n%s\n", s.name, frame)
	}
	requireGolden(t, "testdata/standing/80x24.golden", all.String())
}

func TestEveryKeyWorksOnEveryTabOfEveryKind(t *testing.T) {
	const mostTabs = 5
	keys := strings.Fields("enter right / e s f p r w a o c v x b m g ? q end")
	for i, record := range standingRecords {
		for j, seat := range []int{1, officer, notary} {
			later := []time.Duration{0, toItsDay + time.Hour, 400 * 24 * time.Hour}[(i+j)%3]
			a := inTown(t, record, seat, later)
			stack := slices.Clone(a.stack)
			a.width = []int{wideTerminal, 80, 80}[j]
			for range mostTabs {
				for _, key := range keys {
					a.key(keyNamed(key))
					require.Equal(t, a.height, lipgloss.Height(a.View()), "%s %d %s", record, seat, key)
					a.key(keyNamed("esc"))
					a.stack = slices.Clone(stack)
				}
				a.press("tab")
			}
			a.invitations = a.councils()
			for _, s := range []screen{a.homeScreen(), a.custodyScreen(), directoryScreen(a.councils(), "")} {
				a.push(s)
				require.NotEmpty(t, a.View())
			}
		}
	}
}

func TestEnterOpensABoxAboveItsCouncil(t *testing.T) {
	a := inTown(t, "council", 1, 0)
	ref := a.councils()[0].Ref
	a.press("down", "enter")
	require.Equal(t, ref.ID+2, a.top().(*councilScreen).ref.ID)
	a.press("esc")
	require.Equal(t, ref, a.top().(*councilScreen).ref)
}

func TestTheBoxFormStartsFromTheTermsThatTheLastBoxWasMadeWith(t *testing.T) {
	for record, want := range map[string]standing.Errand{
		"postponed": {Opens: "14d", Latest: "45d"},
		"cancelled": {Opens: "20d", Cancellable: true},
	} {
		got := errandLike(inTown(t, record, officer, 0).councils()[0].Box)
		want.Call, want.Reward = council.MakeBox, "0.05 ETH"
		require.Equal(t, want, got)
		a := inTown(t, "council", officer, 0)
		a.push(a.boxForm(a.councils()[0], got))
		require.Regexp(t, `Reward +0.05 ETH\s+Until it opens`, a.View())
	}
	require.Equal(t, "1h30m", typedLength(89*60+1))
}

func TestALeakIsProvedOnlyWithTheBoxsOwnKey(t *testing.T) {
	key, err := inTown(t, "opened", officer, 0).councils()[0].Box.Identity()
	require.NoError(t, err)
	early := inTown(t, "opened", officer, -5*24*time.Hour).councils()[0]
	other := inTown(t, "postponed", officer, 0).councils()[0]
	for _, written := range []string{key.Encode(), key.BoxKey.Word().Hex()} {
		report, err := wallet.ProveLeak(early, common.Address{1}, written)
		require.NoError(t, err)
		require.NotZero(t, *report.OfBox)
		_, err = wallet.ProveLeak(other, common.Address{1}, written)
		require.ErrorContains(t, err, "not this box's key")
	}
	_, err = wallet.ProveLeak(early, common.Address{1}, "0x12")
	require.ErrorContains(t, err, "64 hex digits")
}

func TestTheCardOffersNothingThatALeakOrTheLastBoxHasEnded(t *testing.T) {
	cardOf := func(record string, seat int, change func(*standing.Facts)) card {
		a := inTown(t, record, seat, 0)
		change(a.councils()[0].Facts())
		return a.card(a.councils()[0])
	}
	leak := func(f *standing.Facts) { f.Key.Leaked = true }
	for _, record := range []string{"council", "postponed"} {
		for _, seat := range []int{1, officer} {
			c := cardOf(record, seat, leak)
			require.Contains(t, c.text, "LEAKED", record)
			require.NotRegexp(t, "Anybody can seal|publish its page", c.text)
			require.Empty(t, c.keys)
		}
	}
	require.NotEmpty(t, cardOf("council", officer, func(*standing.Facts) {}).keys)
	require.Empty(t, cardOf("council", officer, func(f *standing.Facts) { f.Key.Boxes = f.KeyTerms().MostBoxes }).keys)

	allOpen := cardOf("council", officer, func(f *standing.Facts) {
		for i := range f.Boxes {
			f.Boxes[i].Released = f.Newest().Bonded
		}
	})
	require.NotContains(t, allOpen.text, "Due ")
}

func TestACancelledBoxDoesNotSayThatItWillOpen(t *testing.T) {
	a := inTown(t, "cancelled", notary, 0)
	a.press("tab", "tab")
	require.Contains(t, a.View(), "sealed for good")
	require.NotContains(t, a.View(), "until it opens")
}
