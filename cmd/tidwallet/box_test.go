package main

import (
	"net/http"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/devnet"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
)

const hour = uint64(3600)

// A town is a standing council whose offices leave run going, and its officer.
type town struct {
	*pair
	officer, notary *user
	offices         []*user
	running         []*exec.Cmd
	charter         council.Charter
	notified        *webhook
}

// hears waits until the first office is notified of an event for a box.
func (w *town) hears(event, box string) (message string) {
	w.t.Helper()
	eventually(w.t, event+" of "+box, func() bool {
		for _, m := range w.notified.messages(event) {
			if m.Box == box {
				message = m.Content
			}
		}
		return message != ""
	})
	return message
}

func newTown(t *testing.T, size int, threshold string) *town {
	w := &town{pair: &pair{t: t}, officer: newMember(t), notary: newMember(t)}
	options := devnet.Options{BlockTime: time.Second, Fund: []common.Address{common.HexToAddress(w.officer.address)}}
	list := ""
	for range size {
		u := newMember(t)
		w.offices, list = append(w.offices, u), list+u.address+"\n"
		options.Fund = append(options.Fund, common.HexToAddress(u.address))
	}
	w.start(options, append([]*user{w.officer, w.notary}, w.offices...)...)
	made := decode[struct {
		creation
		Kind    string
		Charter council.Charter
	}](w.officer, "create", "--standing", "--title", "Town", "--threshold", threshold, "--deposit", "0.1eth",
		"--invite", w.officer.write("offices.csv", list), "--until", "1y")
	require.Equal(t, "standing", made.Kind)
	w.creation, w.charter = made.creation, made.Charter

	w.notified = newWebhook(t, http.StatusOK)
	w.offices[0].env = append(w.offices[0].env, "TIDWALLET_NOTIFY="+w.notified.url)
	for _, u := range w.offices {
		_, terms := u.exits(0, "join", w.Council, "--yes")
		require.Contains(t, terms, "At worst you release 200 boxes")
		require.Contains(t, terms, "The deposit is locked until")
	}
	w.officer.fails("has not started yet", "box", "new", w.Council, "--title", "Early", "--opens", "30d", "--yes")
	w.holdCeremony()
	return w
}

// holdCeremony starts run for each office, which must have joined, and returns once the council is in office.
func (w *town) holdCeremony() {
	for _, u := range w.offices {
		w.running = append(w.running, u.start("run", "--ignore-clock")) // the chain is ahead of the wall clock
	}
	w.mineAt(w.Schedule.RegistrationEnd + 1)
	for _, u := range w.offices {
		u.logs("distributeShares confirmed")
	}
	w.mineAt(w.Schedule.DisputeEnd + 1)
	for _, u := range w.offices {
		u.logs("confirm confirmed")
	}
	w.mineUntil("the start", func() bool {
		return slices.ContainsFunc(w.offices, func(u *user) bool {
			return strings.Contains(u.read("log"), "start confirmed")
		})
	})
}

// release lets a box's date come, and waits until it is open.
func (w *town) release(number int) {
	w.mineAt(w.boxes()[number-1].opens())
	eventually(w.t, "the parts", func() bool { return w.boxes()[number-1].Outcome == "opened" })
}

// mineUntil lets time pass, for a duty that members take in turns.
func (p *pair) mineUntil(what string, holds func() bool) {
	p.t.Helper()
	eventually(p.t, what, func() bool { return holds() || p.Mine(1) != nil })
}

type shownBox struct {
	Box, Title, Stage, Outcome string
	Opens                      time.Time
	Released                   int
}

func (b shownBox) opens() uint64 { return uint64(b.Opens.Unix()) }

func (w *town) newBox(title, opens string, more ...string) shownBox {
	return decode[shownBox](w.officer,
		append([]string{"box", "new", w.Council, "--title", title, "--opens", opens}, more...)...)
}

// boxes lists them as somebody with no vault.
func (w *town) boxes() []shownBox {
	anybody := newUser(w.t, w.URL)
	anybody.env = append(anybody.env, "TIDWALLET_CONFIRMATIONS=0")
	return decode[struct{ Boxes []shownBox }](anybody, "box", "list", w.Council).Boxes
}

func (u *user) misuses(why string, args ...string) {
	u.t.Helper()
	_, stderr := u.exits(2, append(args, "--yes")...)
	require.Contains(u.t, stderr, why)
}

func TestOneCeremonyServesBoxesThatOpenArePostponedOrAreCancelled(t *testing.T) {
	t.Parallel()
	w := newTown(t, 5, "3 of 5")
	officer, notary := w.officer, w.notary
	plain, moved := w.newBox("Roads", "10d"), w.newBox("Harbour", "9d", "--latest", "30d")
	cancelled := w.newBox("School", "9d", "--cancellable")
	officer.write("bid", "We bid 12.")
	for _, b := range []shownBox{plain, moved, cancelled} {
		w.hears("box", b.Box)
		officer.exits(0, "seal", b.Box, "bid", "-o", b.Title+".age", "--post", "--yes")
	}
	officer.misuses("can open no later than", "box", "postpone", moved.Box, "--opens", "31d")
	moved.Opens = decode[shownBox](officer, "box", "postpone", moved.Box, "--opens", "20d").Opens
	decode[shownBox](officer, "box", "cancel", cancelled.Box)
	require.Contains(t, w.hears("postponed", moved.Box), moved.Opens.Format("2006"))
	w.hears("cancelled", cancelled.Box)

	requireOpens := func(b shownBox) {
		w.hears("opened", b.Box)
		opened, _ := notary.exits(0, "open", b.Box, officer.path(b.Title+".age"))
		require.Equal(t, "We bid 12.", opened)
	}
	w.release(1) // a day after the old date of the others
	requireOpens(plain)
	require.Zero(t, w.boxes()[1].Released)
	notary.exits(1, "open", moved.Box, officer.path("Harbour.age"))
	w.release(2)
	requireOpens(moved)
	require.Zero(t, w.boxes()[2].Released)
	notary.fails("cancelled", "open", cancelled.Box, officer.path("School.age"))

	for box, outcome := range map[string]string{plain.Box: "opened", moved.Box: "opened", cancelled.Box: "cancelled"} {
		verdict := decode[struct {
			OK      bool
			Outcome string
		}](notary, "verify", box, "--html", "report.html", "--sign", "--force")
		require.True(t, verdict.OK)
		require.Equal(t, outcome, verdict.Outcome)
		notary.exits(0, "check-report", "report.html", "--signer", notary.address)
	}
}

func TestAMissedBoxIsReportedByAPersonAndTheCouncilRetires(t *testing.T) {
	longOnly(t)
	t.Parallel()
	w := newTown(t, 3, "2/3")
	officer, member := w.officer, w.offices[0]
	reference, terms := officer.exits(0, "box", "new", w.Council, "--title", "Fixed", "--opens", "3d", "--yes")
	require.Contains(t, terms, "NEVER be moved or cancelled")
	fixed := strings.TrimSpace(reference)
	loose := w.newBox("Loose", "4d", "--latest", "5d", "--cancellable", "--reward", "0.3eth")
	w.hears("box", loose.Box)

	newBox := []string{"box", "new", w.Council, "--title", "T", "--opens"}
	officer.misuses("needs a notice of 1d", append(newBox, "1h")...)
	officer.misuses("no date of a box can be later", append(newBox, "2y")...)
	officer.misuses("opens: ", append(newBox, "soon")...)
	officer.misuses("--latest is empty", append(newBox, "3d", "--latest", "")...)
	member.fails("is no officer", append(newBox, "3d", "--yes")...)
	officer.fails("cancel", "box", "cancel", fixed, "--yes")
	officer.fails("name one of its boxes", "box", "cancel", w.Council, "--yes")
	officer.fails("name its council, "+w.Council, "retire", fixed, "--yes")
	officer.fails("name its council, "+w.Council, "box", "list", fixed)
	officer.fails("name its council", "join", fixed, "--yes")
	officer.fails("try again after that", "box", "report-miss", fixed, "--yes")
	officer.fails("not a box's key", "report-leak", fixed, "--key-file", officer.write("key", "junk"), "--yes")
	point := protocol.BoxPoint(common.Hash{1}).Word().Hex()
	officer.fails("not this box's key", "report-leak", fixed, "--key-file", officer.write("key", point), "--yes")
	officer.fails("give a box and its key", "report-leak", w.Council, "--key-file", "key", "--yes")

	status, _ := member.exits(1, "status") // it has no backup
	require.Regexp(t, `Boxes to release for Town\n.* Fixed\n.* Loose`, status)
	decode[shownBox](officer, "box", "cancel", loose.Box)
	calendar, _ := member.exits(0, "calendar")
	require.Contains(t, calendar, "SUMMARY:Release: Fixed")
	require.Equal(t, "300000000000000000", decode[struct{ Amount string }](officer, "claim", loose.Box).Amount)

	for _, cmd := range w.running[1:] {
		kill(cmd)
	}
	opens := w.boxes()[0].opens()
	w.mineAt(opens)
	member.logs("release for box 1 confirmed")
	w.mineAt(opens + w.charter.Window)
	require.Contains(t, w.hears("missed", fixed), "tidwallet box report-miss")
	decode[shownBox](member, "box", "report-miss", fixed) // attached to run, which has not reported it
	require.Equal(t, "missed", w.boxes()[0].Outcome)
	officer.fails("has missed a box", append(newBox, "3d", "--yes")...)

	ends := decode[struct{ Ends time.Time }](officer, "retire", w.Council).Ends
	w.mineAt(uint64(ends.Unix()) + 2*w.charter.Window + hour)
	member.logs("claim confirmed")
	done := decode[struct{ Councils []struct{ Claimed string } }](member, "run", "--until-done")
	require.Equal(t, "100000000000000000", done.Councils[0].Claimed)
	w.offices[1].fails("owes this account nothing", "claim", w.Council, "--yes")
}

func TestEachKindOfCouncilRefusesTheFlagsOfTheOther(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	create := []string{"create", "--title", "T", "--deposit", "1eth"}
	standing := append(slices.Clip(create), "--standing", "--invite", "list", "--until", "1y")
	u.misuses("--until is for a standing council", append(create, "--until", "1y")...)
	u.misuses(`"reveal-at", "reveal-window", "reward" not set`, create...)
	u.misuses(`"invite", "until" not set`, append(create, "--standing")...)
	u.misuses("--reward is for a one-shot council", append(standing, "--reward", "1eth")...)
	u.misuses("--officer: ", append(standing, "--officer", "0x12")...)
	u.misuses("--max-boxes must be", append(standing, "--max-boxes", "0")...)
	u.misuses("--notice is empty", append(standing, "--notice", "")...)
	u.misuses("go by dates", "deploy", "--standing", "--clock", "blocks")
	u.misuses("at most 64 members", "estimate", "--standing", "--members", "65")
	u.misuses("pass --standing", "estimate", "--members", "5", "--max-boxes", "3")
	u.misuses("say what to do", "box")

	costs := decode[struct {
		Roles []struct {
			Role string
			Gas  uint64
		}
	}](u, "estimate", "--standing", "--members", "8")
	require.Equal(t, "box", costs.Roles[7].Role)
	require.Less(t, costs.Roles[7].Gas, costs.Roles[2].Gas/3, "a box is far cheaper than the ceremony")
}
