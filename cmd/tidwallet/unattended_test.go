//go:build unix

package main

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/devnet"
)

var (
	savings   = common.HexToAddress("0xabcd000000000000000000000000000000001234")
	lookalike = common.HexToAddress("0xabcd111111111111111111111111111111111234")
)

// newSolo is a pair with Alice alone, and no council yet.
func newSolo(t *testing.T) *pair {
	p := &pair{t: t, alice: newMember(t)}
	p.start(devnet.Options{BlockTime: time.Second, Fund: []common.Address{p.alice.account()}}, p.alice)
	p.keepMining()
	return p
}

func TestACommandMeantForAForkPaysNothingWhileRunHoldsTheVault(t *testing.T) {
	t.Parallel()
	p := newSolo(t)
	p.creation = p.alice.create(p.Contract.Hex())
	fork, node := newFork(p.alice)
	p.alice.runs()
	p.alice.logs("msg=connected")
	before := p.nonce(p.alice)
	for _, args := range [][]string{
		{"send", savings.Hex(), "5eth"},
		{"deploy"},
		{"join", p.Council},
		{
			"create", "--contract", p.Contract.Hex(), "--title", "Rehearsal", "--threshold", "2/3",
			"--min-members", "2", "--max-members", "3", "--deposit", "0.1eth", "--reward", "0.9eth",
			"--registration", "80blocks", "--distribution", "50blocks", "--dispute", "20blocks",
			"--reveal-at", "210blocks", "--reveal-window", "40blocks",
		},
	} {
		p.alice.fails("fork", append(args, "--yes", "--rpc", node.url)...)
		p.alice.fails("fork", append(args, "--yes", "--rpc", node.url, "--rpc", p.URL)...)
	}
	p.alice.fails("fork", "node", "add", node.url)
	require.Equal(t, before, p.nonce(p.alice))
	require.Zero(t, fork.nonce(p.alice))
}

func TestAPendingClaimKeepsItsRecipientAndSaysSo(t *testing.T) {
	t.Parallel()
	p := newSolo(t)
	p.creation = p.alice.create(p.Contract.Hex())
	p.reach(p.Schedule.RegistrationEnd + 2)
	node := p.gateway()
	node.dropping.Store(true)
	first := p.alice.start("claim", p.Council, "--to", savings.Hex(), "--yes", "--rpc", node.url)
	eventually(t, "the claim", func() bool { return strings.Contains(node.traffic(), "eth_sendRawTransaction") })
	kill(first)

	other := common.Address{7, 7}
	code, stdout, stderr := p.alice.tries("claim", p.Council, "--to", other.Hex(), "--yes", "--rpc", node.url)
	require.Equal(t, 1, code, stdout)
	require.Contains(t, stderr, savings.Hex())

	stdout, _ = p.alice.exits(0, "claim", p.Council, "--to", savings.Hex(), "--yes")
	require.Contains(t, stdout, "claimed 0.9 ETH to "+savings.Hex())
	require.True(t, p.hasPaid(savings))
	require.False(t, p.hasPaid(other))
}

func TestStatusShowsWhereClaimsGo(t *testing.T) {
	t.Parallel()
	p := newSolo(t)
	p.alice.runs("--claim-to", savings.Hex())
	p.alice.logs("msg=connected")
	_, stdout, _ := p.alice.tries("status")
	require.Contains(t, stdout, savings.Hex())
}

func TestAKnownAddressIsNamedAndADoubtfulOneIsWarnedOf(t *testing.T) {
	t.Parallel()
	p := newSolo(t)
	u := p.alice
	u.exits(0, "name", "add", savings.Hex(), "Savings")
	_, told := u.exits(0, "send", savings.Hex(), "1gwei", "--yes")
	require.Contains(t, told, "Savings")
	require.NotContains(t, told, "Warning:")

	for warning, address := range map[string]common.Address{"looks like": lookalike, "precompile": {19: 1}} {
		for _, args := range [][]string{
			{"send", address.Hex(), "1gwei"},
			{
				"create", "--contract", p.Contract.Hex(), "--title", "Tender", "--threshold", "2/3",
				"--min-members", "2", "--max-members", "2", "--deposit", "0.1eth", "--reward", "0.9eth",
				"--registration", "80blocks", "--distribution", "50blocks", "--dispute", "20blocks",
				"--reveal-at", "210blocks", "--reveal-window", "40blocks",
				"--invite", u.write("invited", u.address+"\n"+address.Hex()),
			},
			{"name", "add", address.Hex(), "New " + address.Hex()[2:8]},
		} {
			// Without --yes nothing is paid, and the warning must come before the question.
			_, _, told = u.tries(args...)
			require.Regexp(t, "Warning:.*"+warning, told, args)
		}
	}
}

func TestRunRevealsAfterANodeWasRemovedDuringAnOutage(t *testing.T) {
	longOnly(t)
	t.Parallel()
	p := sealedPair(t)
	a, b := p.gateway(), p.gateway()
	p.keepMining()
	p.alice.usesOnly(a.url, b.url)
	running := p.alice.runs()
	p.alice.logs("phase=sealed")

	// Either command may fail during the outage.
	b.down.Store(true)
	p.alice.tries("node", "remove", a.url)
	p.alice.tries("send", savings.Hex(), "1gwei")
	b.down.Store(false)
	eventually(t, "the new connection", func() bool { return strings.Count(p.alice.read("log"), "msg=connected") > 1 })

	p.reach(p.Schedule.RevealStart)
	p.alice.logs("submitSecret confirmed")
	running.stop()
}

func TestRunFeedsTheWatchdogOfSystemd(t *testing.T) {
	t.Parallel()
	p := newSolo(t)
	dir := must(os.MkdirTemp("", "sd")) // t.TempDir can be too long for a socket's path
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "notify")
	systemd := must(net.ListenPacket("unixgram", path))
	defer func() { _ = systemd.Close() }()
	require.NoError(t, systemd.SetReadDeadline(time.Now().Add(patience)))
	p.alice.env = append(p.alice.env, "NOTIFY_SOCKET="+path, "WATCHDOG_USEC=1000000")
	running := p.alice.runs()

	heard, datagram := "", make([]byte, 4096)
	for !strings.Contains(heard, "READY=1") || strings.Count(heard, "WATCHDOG=1") < 2 {
		n, _, err := systemd.ReadFrom(datagram)
		require.NoError(t, err, "heard only %q", heard)
		heard += string(datagram[:n]) + "\n"
	}
	running.stop()
}

// standsBy starts the TUI, and run behind it.
func (u *user) standsBy(args ...string) (*terminal, *daemon) {
	screen := u.sitsDown("--lock-after", "0")
	screen.on("My councils")
	running := u.runs(args...)
	u.logs("another tidwallet holds the vault")
	return screen, running
}

func TestRunRereadsItsPassphraseWhenItTakesOver(t *testing.T) {
	t.Parallel()
	u := newSolo(t).alice
	screen, running := u.standsBy()
	u.exits(0, "passwd", "--new-passphrase-file", u.write("next", "battery staple"))
	u.write("passphrase", "battery staple")
	screen.on("My councils", "q")
	screen.ends()
	u.logs("msg=running")
	running.awaitHealth(http.StatusOK)
	running.stop()
}

func TestRunEndsIfItCannotTakeOver(t *testing.T) {
	t.Parallel()
	u := newSolo(t).alice
	screen, running := u.standsBy()
	u.exits(0, "passwd", "--new-passphrase-file", u.write("next", "battery staple"))
	screen.on("My councils", "q")
	screen.ends()
	require.Equal(t, 1, awaitExit(t, running.Cmd))
	require.Contains(t, u.read("log"), "wrong passphrase")
}

func TestRunOnStandbyDirectsClaimsAndCallsItsHook(t *testing.T) {
	t.Parallel()
	p := newPair(t)
	p.alice.exits(0, "join", p.Council, "--yes")
	p.bob.exits(0, "join", p.Council, "--yes")
	node := p.gateway()
	node.dropping.Store(true)
	p.alice.env = append(p.alice.env, "TIDWALLET_RPC="+node.url)
	p.alice.write("risks", "")
	p.alice.standsBy("--claim-to", savings.Hex(), "--on-risk", "echo $TIDWALLET_RISK_DUTY >>risks")

	p.reach(p.Schedule.DistributionEnd - 10)
	eventually(t, "the hook", func() bool { return strings.Contains(p.alice.read("risks"), "distributeShares") })
	node.dropping.Store(false)
	p.reach(p.Schedule.DisputeEnd + 1) // Bob has not dealt, so the council fails
	eventually(t, "the claim", func() bool {
		require.NoError(t, p.Mine(1))
		return p.hasPaid(savings)
	})
}

func TestRunRescuesAVaultThatIsReplacedOrDeleted(t *testing.T) {
	t.Parallel()
	for what, accident := range map[string]func(*user){
		"replaced": func(u *user) { u.replaceVault(u.path("vault.db")) },
		"deleted":  func(u *user) { require.NoError(u.t, os.Remove(u.path("vault.db"))) },
	} {
		t.Run(what, func(t *testing.T) {
			t.Parallel()
			p := newSolo(t)
			u := p.alice
			p.creation = u.create(p.Contract.Hex())
			running := u.runs()
			u.logs("phase=registration")
			running.awaitHealth(http.StatusOK)
			before := p.nonce(u)

			accident(u)
			running.awaitHealth(http.StatusServiceUnavailable)
			stdout, _ := u.exits(1, "status")
			require.Contains(t, stdout, what)
			u.fails(what, "join", p.Council, "--yes")
			require.Equal(t, before, p.nonce(u))

			var rescued []string
			eventually(t, "the rescued copy", func() bool {
				rescued = must(filepath.Glob(u.path("vault.db.rescued-*")))
				return len(rescued) > 0
			})
			u.exits(0, "backup", "-o", "copy.db")
			for _, path := range []string{rescued[0], "copy.db"} {
				require.Equal(t, u.address, decode[struct{ Address string }](u, "account", "--vault", path).Address)
			}
		})
	}
}

func TestAnOlderCopyOfTheVaultFindsItsSeat(t *testing.T) {
	t.Parallel()
	p := newPair(t)
	older := p.bob.write("older.db", p.bob.read("vault.db"))
	p.alice.exits(0, "join", p.Council, "--yes")
	p.bob.exits(0, "join", p.Council, "--yes")

	p.bob.replaceVault(older)
	councils := p.bob.readiness().Councils
	require.Len(t, councils, 1)
	require.Equal(t, 2, councils[0].Seat)

	p.bob.replaceVault(older)
	p.reach(p.Schedule.RegistrationEnd + 1)
	p.bob.runs()
	p.bob.logs("distributeShares confirmed")
}

// attaches reports whether a command reaches the service. Without the passphrase it has no other way.
func (u *user) attaches() bool {
	code, _, _ := u.tries("node", "list", "--passphrase-file", "missing")
	return code == 0
}

func TestRunMakesItsSocketAgain(t *testing.T) {
	t.Parallel()
	u := newSolo(t).alice
	running := u.runs()
	for range 2 {
		require.NoError(t, os.RemoveAll(u.path("vault.db.run")))
		eventually(t, "the socket", u.attaches)
	}
	running.stop()
	require.NoDirExists(t, u.path("vault.db.run"))
}

func TestANewNotifyURLIsTestedOnceAndOnRequest(t *testing.T) {
	t.Parallel()
	u := newSolo(t).alice
	hook := newWebhook(t, http.StatusOK)
	running := u.runs("--notify", hook.url)
	hook.await(t, "test", 1)
	require.NotEmpty(t, hook.messages("test")[0].Content)
	running.stop()

	// Messages go in order, so a repeated test would come before the one that is asked for.
	running = u.runs("--notify", hook.url)
	u.exits(0, "test-notify")
	require.Len(t, hook.messages("test"), 2)
	hook.status.Store(http.StatusNotFound)
	u.fails("404", "test-notify")
	running.stop()

	other := newWebhook(t, http.StatusOK)
	u.runs("--notify", other.url)
	other.await(t, "test", 1)
}

func TestRefusedNotificationsFailACheckAndWait(t *testing.T) {
	t.Parallel()
	for _, status := range []int{http.StatusBadRequest, http.StatusNotFound} {
		t.Run(http.StatusText(status), func(t *testing.T) {
			t.Parallel()
			p := newSolo(t)
			u := p.alice
			p.creation = u.create(p.Contract.Hex())
			u.exits(0, "join", p.Council, "--yes") // which brings a reminder
			hook := newWebhook(t, int64(status))
			running := u.runs("--notify", hook.url)
			eventually(t, "the check to fail", func() bool { return u.failsCheck("notify") })
			running.awaitHealth(http.StatusServiceUnavailable)

			hook.status.Store(http.StatusOK)
			hook.await(t, "test", 1)
			hook.await(t, "reminder", 1)
			eventually(t, "status to pass", func() bool { return u.readiness().OK })
			running.awaitHealth(http.StatusOK)
		})
	}
}

func TestEachOutcomeIsNotifiedOnce(t *testing.T) {
	longOnly(t)
	t.Parallel()
	p := sealedPair(t)
	hook := newWebhook(t, http.StatusOK)
	p.bob.exits(0, "name", "add", savings.Hex(), "Savings")
	flags := []string{"--notify", hook.url, "--claim-to", savings.Hex()}
	running := p.bob.runs(flags...)
	p.bob.logs("phase=sealed")
	p.alice.start("run")
	p.reach(p.Schedule.RevealStart)
	hook.await(t, "opened", 1)
	p.reach(p.Schedule.OpenEnd + 1)
	hook.await(t, "paid", 1)
	require.Contains(t, hook.messages("paid")[0].Content, "Savings")

	empty := p.bob.create(p.Contract.Hex())
	p.reach(empty.Schedule.RegistrationEnd + 2)
	hook.await(t, "failed", 1)
	hook.await(t, "paid", 2) // the reward comes back

	running.stop()
	running = p.bob.runs(flags...)
	p.bob.readiness() // the service has now read both councils
	p.bob.exits(0, "test-notify")
	running.stop()
	for event, count := range map[string]int{"opened": 1, "failed": 1, "paid": 2} {
		require.Len(t, hook.messages(event), count, event)
	}
}

func TestAHeartbeatWithAWrongIDFailsACheck(t *testing.T) {
	t.Parallel()
	u := newSolo(t).alice
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "OK (not found)")
	}))
	defer server.Close()
	u.runs("--heartbeat", server.URL)
	eventually(t, "the check to fail", func() bool { return u.failsCheck("heartbeat") })
}

func TestACopyBesideTheVaultIsNoBackup(t *testing.T) {
	t.Parallel()
	u := sealedPair(t).alice
	u.runs()
	u.logs("phase=sealed")
	for _, path := range []string{"copy.db", u.path("tmp/copy.db")} {
		u.exits(0, "backup", "-o", path)
		require.True(t, u.failsCheck("backup"), path)
	}
	u.exits(0, "backup", "-o", filepath.Join(t.TempDir(), "copy.db"))
	require.False(t, u.failsCheck("backup"))
}
