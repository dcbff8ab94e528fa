//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"
	"golang.org/x/term"

	"github.com/tidwallet/tidwallet/contracts/devnet"
)

const enter, escape, down, right, tab = "\r", "\x1b", "\x1b[B", "\x1b[C", "\t"

// A terminal runs the real binary on a pseudo-terminal, and keeps its screen.
type terminal struct {
	t      testing.TB
	cmd    *exec.Cmd
	tty    *os.File
	before *term.State

	mu     sync.Mutex
	screen *vt.Emulator
	raw    strings.Builder
}

func (u *user) sitsDown(args ...string) *terminal {
	s := &terminal{t: u.t, cmd: u.command(args...), screen: vt.NewEmulator(80, 24)}
	s.cmd.Env = append(s.cmd.Env, "TERM=xterm-256color")
	tty, child, err := pty.Open()
	require.NoError(u.t, err)
	require.NoError(u.t, pty.Setsize(tty, &pty.Winsize{Cols: 80, Rows: 24}))
	s.tty, s.before = tty, must(term.GetState(int(child.Fd())))
	s.cmd.Stdin, s.cmd.Stdout, s.cmd.Stderr = child, child, child
	s.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	require.NoError(u.t, s.cmd.Start())
	require.NoError(u.t, child.Close())
	go func() { _, _ = io.Copy(s, tty) }()
	go func() { _, _ = io.Copy(tty, s.screen) }() // the answers to the program's queries
	u.t.Cleanup(func() {
		kill(s.cmd)
		if u.t.Failed() {
			u.t.Log(s.text())
		}
		_ = tty.Close()
	})
	return s
}

func (s *terminal) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.raw.Write(p)
	return s.screen.Write(p)
}

func (s *terminal) text() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.screen.String()
}

func (s *terminal) written() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.raw.String()
}

// on waits for a text, and then presses keys.
func (s *terminal) on(text string, keys ...string) {
	s.t.Helper()
	eventually(s.t, text, func() bool { return strings.Contains(s.text(), text) })
	for i, key := range keys {
		drawn := len(s.written())
		must(s.tty.WriteString(key))
		// On a busy machine, lines that wait unread would arrive together, and count as one paste.
		for wait := 0; wait < 50 && i+1 < len(keys) && key == enter && len(s.written()) == drawn; wait++ {
			time.Sleep(20 * time.Millisecond)
		}
		time.Sleep(30 * time.Millisecond) // or an escape would run into the next key
	}
}

func (s *terminal) agreesTo(move string) {
	s.t.Helper()
	s.on("enter "+move, enter)
	s.on("[y/N]", "y")
}

// choose moves down a menu to a row, and takes it.
func (s *terminal) choose(row string) {
	s.t.Helper()
	selected := regexp.MustCompile("› .*")
	s.on("enter choose")
	eventually(s.t, row, func() bool {
		at := selected.FindString(s.text())
		if strings.HasPrefix(at, "› "+row) {
			return true
		}
		s.on("", down)
		// The list is live, so a row that appears above can put the same one under the cursor again.
		for wait := 0; wait < 100 && selected.FindString(s.text()) == at; wait++ {
			time.Sleep(50 * time.Millisecond)
		}
		return false
	})
	s.on("", enter)
}

func paste(text string) string { return ansi.BracketedPasteStart + text + ansi.BracketedPasteEnd }

// ends requires a clean exit, with the terminal as it was.
func (s *terminal) ends() {
	s.t.Helper()
	require.NoError(s.t, s.cmd.Wait(), s.written())
	eventually(s.t, "the main screen", func() bool {
		raw := s.written()
		return strings.LastIndex(raw, ansi.ResetModeAltScreenSaveCursor) >
			strings.LastIndex(raw, ansi.SetModeAltScreenSaveCursor)
	})
	if after, err := term.GetState(int(s.tty.Fd())); err == nil {
		require.Equal(s.t, s.before, after)
	}
}

func TestScreensPlayTheDemoFromStartToClaim(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	s := u.sitsDown("demo")
	s.on("› cheater", enter)
	s.on("A seat is open", enter)
	s.on("[y/N]", paste("y"), enter)
	s.on("Nothing was done")
	s.agreesTo("read the terms")
	s.agreesTo("publish your dealing")
	s.on("✗ invalid")
	s.on("show the evidence", "e")
	s.on("Filing discloses the channel point", "y")
	s.on("convicted seat 1")
	s.on("enter go on", " ")
	s.on("space skip", tab, tab, tab)
	s.on("✓ stored, and matches the summed commitments", "q")
	s.on("reveal by block", "n")
	s.on("enter seal a message", enter)
	s.on("Seal a message", paste("quit? 港 42"), enter)
	s.on("[y/N]", "y")
	s.agreesTo("reveal")
	s.on("✓ quit? 港")
	s.on("✓ We bid €")
	s.on("every message opened")
	s.on("enter go on", enter)
	s.agreesTo("claim")
	s.on("see what happened", enter)
	s.on("gains 0.2041 ETH", enter)
	s.ends()
	require.Regexp(t, `(?s)✓ sent ─ ○ mined.*✓ mined ─ ○ confirmed`, ansi.Strip(s.written()))
	require.Empty(t, must(os.ReadDir(u.path("tmp"))))
}

func TestScreensLetANotarySitIn(t *testing.T) {
	longOnly(t)
	t.Parallel()
	u := newUser(t)
	s := u.sitsDown("demo", "--members", "3")
	s.on("› cheater", "\x1b[F", enter)
	s.on("(●) notary", "\x1b[H", down, down, down, enter)
	s.on("no key and no vault", tab, tab, tab)
	s.on("terms and roster")
	eventually(t, "the end", func() bool {
		s.on("", " ")
		return strings.Contains(s.text(), "see what happened")
	})
	s.on("1 case of misconduct", enter)
	s.on("Seat 1 lied")
	end := syscall.SIGHUP
	if signal.Ignored(end) {
		end = syscall.SIGTERM // under nohup the wallet ignores hang-ups too
	}
	require.NoError(t, s.cmd.Process.Signal(end))
	s.ends()
}

func TestScreensTakeANewUserFromNothingToAClaim(t *testing.T) {
	longOnly(t)
	t.Parallel()
	n := startDevnet(t, "--companions", "2")
	u := newUser(t)
	s := u.sitsDown()
	s.on("› Create a new vault", enter)
	s.on("24. ")
	phrase := map[string]string{}
	for _, match := range regexp.MustCompile(`(\d+)\. ([a-z]+)`).FindAllStringSubmatch(s.text(), -1) {
		phrase[match[1]] = match[2]
	}
	require.Len(t, phrase, 24)
	s.on("", enter)
	s.on("esc shows the phrase again")
	for _, asked := range regexp.MustCompile(`Word (\d+)`).FindAllStringSubmatch(s.text(), -1) {
		s.on("", phrase[asked[1]], enter)
	}
	s.on("Choose a passphrase", "correct horse", enter, "correct horse", enter)
	s.on("Choose a node", down, enter)
	s.on("URL", paste(n.ws), enter)
	s.on("Waiting for funds", enter)
	s.on("100 ETH has arrived", down, enter)

	s.on("Create a council", "Mine", enter, enter, enter)
	s.on("Key due, then claims", enter, enter, enter, enter, enter, enter, enter, enter, enter)
	s.on("Pay 1 ETH and create it?", "y")
	s.agreesTo("read the terms")
	s.on("You hold seat", "a")
	s.on("Turn autopilot on?", "y")
	s.on("Autopilot is on.", "\x0c")
	s.on("Locked", "wrong", enter)
	s.on("rong passphrase", "correct horse", enter)
	s.on("[Members", "q")
	s.on("Quit all the same?", "y")
	s.ends()
	require.NotContains(t, s.written(), "correct horse")
	require.NotContains(t, s.text(), phrase["24"]+" ")

	s = u.sitsDown("--lock-after", "0")
	s.on("Unlock your vault", "correct horse", enter)
	s.on("Mine  #", enter)
	s.on("● Sealed")
	s.on("i write the page", escape)
	s.on("My councils", "\x1b[F", enter)
	s.on("Back up the vault")
	s.choose("Prove custody")
	s.on("Mine  #", enter)
	s.on("can go by mail", "\x15", "custody.txt", enter)
	s.on("The proof is in custody.txt", escape, escape)
	s.on("My councils", "\x1b[H", enter)
	s.on("✓ We bid €")
	s.on("You put in 1.1 ETH and claimed 0.4333 ETH", escape)
	s.on("My councils", "\x1b[F", enter)
	s.on("Back up the vault", down, enter)
	s.on("today's passphrase", enter)
	s.on("Name a new file for the copy", filepath.Join(t.TempDir(), "copy.db"), enter)
	s.on("The backup is in", down, enter)
	s.on("Old passphrase", "correct horse", enter, "battery staple", enter, "battery staple", enter)
	s.on("The passphrase is changed", "q")
	s.ends()
	u.exits(0, "account", "--passphrase-file", u.write("new", "battery staple"))
	ref := strings.Split(u.read("custody.txt"), "/")[2]
	verdict, _ := u.exits(0, "verify", ref, "--attestation", "custody.txt", "--rpc", n.ws)
	require.Contains(t, verdict, "1 of 3 proved a valid share")
}

func TestScreensRestoreAndJoinByAPastedReference(t *testing.T) {
	t.Parallel()
	p := newPair(t)
	u := newUser(t, p.URL)
	s := u.sitsDown("--confirmations", "0", "--lock-after", "0")
	s.on("Welcome", down, enter)
	s.on("Restore a vault", paste(strings.ToUpper(p.bob.phrase)), enter)
	s.on("Choose a passphrase", "x", enter, "x", enter)
	s.on("You have none yet", enter)
	s.on("0 of 3 seats taken")
	p.alice.exits(0, "join", p.Council, "--yes")
	s.on("1 of 3 seats taken", down, enter)
	s.on("Paste the reference", paste(p.Council), enter)
	s.on("Pay 0.1 ETH and register?", "y")
	s.on("You hold seat 2", "c")
	eventually(t, "the clipboard", func() bool {
		return strings.Contains(s.written(), ansi.SetSystemClipboard(p.Council))
	})

	p.reach(p.Schedule.DistributionEnd - 5)
	eventually(t, "the alarm", func() bool {
		return strings.Contains(s.written(), "(!) tidwallet: publish your dealing, 5 blocks left")
	})
	restored := newUser(t, p.URL).sitsDown("--confirmations", "0")
	restored.on("Welcome", down, enter)
	restored.on("Restore a vault", paste(p.bob.phrase), enter)
	restored.on("Choose a passphrase", "x", enter, "x", enter)
	restored.on("Your move: publish your dealing · Tender")
	restored.on("Not ready:")
	notary := newUser(t, p.URL).sitsDown("inspect", p.Council)
	notary.on("The record is consistent", right)
	notary.on("seat 1 registered", "q")
	notary.ends()
	require.NoError(t, p.Close())
	s.on("NODE LOST")
	require.NotContains(t, s.text(), "blocks left")
}

func TestScreensAttachToAServiceOnTwoChains(t *testing.T) {
	longOnly(t)
	t.Parallel()
	u, other := newMember(t), newMember(t)
	first, second := &pair{t: t}, &pair{t: t}
	funded := []common.Address{common.HexToAddress(u.address), common.HexToAddress(other.address)}
	first.start(devnet.Options{BlockTime: time.Second, Fund: funded}, other)
	second.start(devnet.Options{BlockTime: time.Second, Fund: funded, ChainID: 31337})
	u.env = append(u.env, "TIDWALLET_CONFIRMATIONS=0")
	u.exits(0, "node", "add", first.URL, second.URL)

	// The unlock screen leaves the vault to a service that starts later.
	s := u.sitsDown("--passphrase-file", "", "--lock-after", "0")
	s.on("Unlock your vault")
	service := u.start("run")
	u.logs("msg=connected")
	u.create(first.Contract.Hex(), "--chain", "1337", "--title", "First")
	u.create(second.Contract.Hex(), "--chain", "31337", "--title", "Second")
	s.on("Unlock your vault", "correct horse", enter)
	s.on("tidwallet attached")
	s.on("First  #1 on devnet 1337")
	s.on("Second  #1 on devnet 31337")
	require.NoError(t, second.Mine(70))
	s.on("registration · 9 blocks left")

	third := other.create(first.Contract.Hex(), "--title", "Third")
	s.on("Ready: every check passes")
	s.choose("Join a council")
	s.on("On which chain?")
	s.choose("Paste a reference")
	s.on("Paste the reference", paste(third.Council), enter)
	s.on("Pay 0.1 ETH and register?", "y")
	s.on("You hold seat 1")

	kill(service)
	s.on("Nothing guards your deposits now")
	service = u.start("run")
	s.on("tidwallet attached")
	s.on("You hold seat 1", escape)
	s.on("carries on when you quit")
	s.choose("Wallet")
	s.on("Back up the vault")
	s.choose("Send")
	s.on("On which chain?", enter)
	s.on("Send ETH on devnet 1337", paste(other.address), enter, "all", enter)
	s.on("is kept back for your duties", "y")
	s.on("The payment of")
	s.on("Back up the vault", enter)
	s.on("On which chain?", enter)
	s.on("Send ETH on devnet 1337", paste(other.address), enter, "0.0001eth", enter)
	s.on("Spend the reserve all the same?", "y")
	s.on("nothing is kept back", "n")
	s.on("Nothing was done", escape)
	s.on("Back up the vault")
	s.choose("Save the calendar")
	s.on("iCalendar", "\x15", "duties.ics", enter)
	s.on("The calendar is in duties.ics", "q")
	s.ends()
	require.Contains(t, u.read("duties.ics"), "Third")

	other.exits(0, "join", third.Council, "--yes")
	first.reach(third.Schedule.RegistrationEnd + 1)
	eventually(t, "the service's dealing", func() bool {
		seats := decode[inspection](other, "inspect", third.Council).Members
		return seats[0].Status == "dealt"
	})
	require.NoError(t, service.Process.Signal(syscall.SIGTERM))
	require.NoError(t, service.Wait())
}

func TestScreensTakeABidFromSomebodyWithNoVaultToASignedReport(t *testing.T) {
	longOnly(t)
	t.Parallel()
	p := sealedPair(t)
	require.NoError(t, os.Mkdir(p.alice.path("inbox"), 0o700))
	bidder := newUser(t)
	bidder.write("offer.txt", "We bid 12.")
	s := bidder.sitsDown("--confirmations", "0")
	s.choose("Seal a file")
	s.on("› Reference", paste(p.Council), enter, paste(p.URL), enter)
	s.on("› File or folder", "off", tab, enter, paste(p.alice.path("inbox/bid.age")), enter, "Acme", enter, enter)
	s.on("Sealed, not posted", escape)
	s.on("The record is consistent", escape)
	s.on("Welcome", "q")
	s.ends()

	s = p.alice.sitsDown("--lock-after", "0")
	s.on("Tender  #", enter)
	s.on("● Sealed", "i")
	s.on("› Send to", "bids@example.org", enter, "\x15", "page.html", enter)
	s.on("The page is in page.html", "p")
	require.Contains(t, p.alice.read("page.html"), "bids@example.org")
	s.on("› File or folder", "inb", tab, enter)
	s.on("Post 1 file", "y")
	s.on("posted as message 1", escape)
	s.on("Collect the bids", "v")
	s.on("enter save the report", enter)
	s.on("Sign as", "\x15", "report.html", enter, enter, "Harbour notary", enter)
	s.on("The signed report is in report.html")
	p.alice.exits(0, "check-report", "report.html")
	require.Contains(t, p.alice.read("report.html"), "Harbour notary")
}
