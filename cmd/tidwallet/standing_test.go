//go:build unix

package main

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts"
	"github.com/tidwallet/tidwallet/contracts/devnet"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/standing"
	"github.com/tidwallet/tidwallet/vault"
)

func TestTheStandingContractIsDeployedOnRequestOrByCreate(t *testing.T) {
	t.Parallel()
	p := &pair{t: t, alice: newMember(t)}
	p.start(devnet.Options{BlockTime: time.Second, WithoutShared: true, Fund: []common.Address{p.alice.account()}},
		p.alice)
	offices := p.alice.write("offices", p.alice.address+"\n"+savings.Hex()+"\n"+common.Address{7}.Hex())
	create := []string{"create", "--standing", "--title", "Town", "--deposit", "1eth", "--until", "1y",
		"--invite", offices}
	on := func(contract string) string { return "1337:" + strings.ToLower(contract) + ":100000" }

	own, _ := p.alice.exits(0, "deploy", "--standing", "--yes")
	own = strings.TrimSpace(own)
	require.Equal(t, on(own), decode[creation](p.alice, append(create, "--contract", own)...).Council)

	shared := contracts.StandingVariant().SharedAddress().Hex()
	_, said := p.alice.exits(1, create...)
	require.Regexp(t, `(?s)is not on devnet yet.*costs about.*pass --yes`, said)
	require.Equal(t, on(shared), decode[creation](p.alice, create...).Council)
	again, said := p.alice.exits(0, "deploy", "--shared", "--standing")
	require.Equal(t, shared+"\n", again)
	require.Contains(t, said, "nothing is spent")
}

func TestAnOfficeThatIsRestoredWithNoLogsWarnsOfItsBoxAndReleasesIt(t *testing.T) {
	longOnly(t)
	t.Parallel()
	w := newTown(t, 3, "2/3")
	box, office := w.newBox("Roads", "3d"), w.offices[1]
	w.officer.exits(0, "seal", box.Box, w.officer.write("bid", "We bid 12."), "-o", "bid.age", "--post", "--yes")
	kill(w.running[1])
	kill(w.running[2])
	require.NoError(t, os.Remove(office.path("vault.db")))
	office.write("log", "")

	var sendsPass atomic.Bool
	node := w.behind(func(request []byte) bool {
		isSend := bytes.Contains(request, []byte("eth_sendRawTransaction"))
		return !bytes.Contains(request, []byte("eth_getLogs")) && (sendsPass.Load() || !isSend)
	})
	office.env = append(office.env, "TIDWALLET_RPC="+node)
	restored := decode[struct{ Councils []string }](office, "restore", "--phrase-file",
		office.write("phrase", office.phrase))
	require.Equal(t, []string{w.Council}, restored.Councils)
	office.start("run", "--ignore-clock", "--metrics", "127.0.0.1:0", "--on-risk", "env >>risks")
	get := office.metrics()
	counts := func(stage string) {
		eventually(t, "a box that is "+stage, func() bool {
			_, metrics := get("/metrics")
			return strings.Contains(metrics, `tidwallet_council_boxes{council="`+w.Council+`",stage="`+stage+`"} 1`)
		})
	}
	counts("sealing")
	status, _ := office.exits(1, "status")
	require.Contains(t, status, "Next: release your part for “box 1”") // only a log has its title

	w.mineAt(box.opens() + w.charter.Window - hour)
	eventually(t, "the hook", func() bool {
		risks, _ := os.ReadFile(office.path("risks"))
		return bytes.Contains(risks, []byte("TIDWALLET_RISK_BOX="+box.Box+"\n"))
	})
	sendsPass.Store(true)
	w.mineUntil("the release", func() bool { return strings.Contains(office.read("log"), "box 1 confirmed") })
	counts("opened")
	opened, _ := w.notary.exits(0, "open", box.Box, w.officer.path("bid.age"))
	require.Equal(t, "We bid 12.", opened)
}

// keyOf has all offices collude.
func (w *town) keyOf(box string) protocol.Point {
	record, _ := w.notary.exits(0, "export", box)
	subject, _, err := standing.ReadRecord(strings.NewReader(record))
	require.NoError(w.t, err)
	b, msk := subject.(*standing.Box), protocol.Scalar{}
	for _, u := range w.offices {
		keys := must(vault.KeysOf(u.phrase))
		msk = msk.Add(must(protocol.Contribution(keys.Seed, b.Council().Ceremony().Tally.Roster, keys.Address)))
	}
	return b.SealingPoint().Mul(msk)
}

func TestTheLeakOfABoxIsReportedAndPaidAndTheBoxStillOpens(t *testing.T) {
	longOnly(t)
	t.Parallel()
	w := newTown(t, 3, "2/3")
	leaked, other := w.newBox("Roads", "3d", "--reward", "0.3eth"), w.newBox("Harbour", "4d")
	reporter, key, node := w.offices[2], w.keyOf(leaked.Box).Word().Hex(), w.gateway()
	kill(w.running[2])

	stdout, said := reporter.exits(0, "report-leak", leaked.Box, "--key-file", reporter.write("key", key), "--yes",
		"--rpc", node.url)
	require.Contains(t, said, "You can then claim 0.1 ETH from the box")
	require.NotContains(t, stdout+said+node.traffic(), key[4:]) // but for its first byte, that is the key's x
	require.True(t, decode[inspection](w.notary, "inspect", other.Box).Leaked)
	w.officer.fails("has leaked", "seal", other.Box, "offices.csv", "-o", "bid.age")
	w.officer.fails("has leaked", "box", "new", w.Council, "--title", "T", "--opens", "3d", "--yes")
	require.Equal(t, "100000000000000000", decode[struct{ Amount string }](reporter, "claim", leaked.Box).Amount)

	w.release(1)
	require.Equal(t, 2, w.boxes()[0].Released)
}

func TestRepeatingAnInterruptedCommandDoesNotPayTwiceUnwarned(t *testing.T) {
	t.Parallel()
	w := newTown(t, 3, "2/3")
	officer, node := w.officer, w.gateway()
	node.dropping.Store(true)
	interrupted := func(args ...string) {
		officer.write("log", "")
		cmd := officer.start(append(slices.Clone(args), "--yes", "--rpc", node.url)...)
		officer.logs(" sent (0x")
		kill(cmd)
	}

	newBox := []string{"box", "new", w.Council, "--title", "Roads", "--opens", "3d"}
	for what, command := range map[string][]string{
		"box": newBox, "payment": {"send", savings.Hex(), "1eth"},
		"council": {"create", "--succeeds", w.Council, "--invite", "offices.csv"},
	} {
		interrupted(command...)
		officer.fails("an earlier "+what+" of yours is not confirmed yet", append(command, "--rpc", node.url)...)
	}
	w.newBox("Harbour", "3d")
	officer.fails("box 100001 has this title too", newBox...)

	box := w.boxes()[0].Box
	officer.exits(0, "seal", box, "offices.csv", "-o", "bid.age")
	interrupted("post", box, "bid.age")
	before := w.nonce(officer)
	officer.fails("An earlier post of yours", "seal", box, "offices.csv", "-o", "b.age", "--post", "--rpc", node.url)
	again := decode[sealResult](officer, "post", box, "bid.age")
	require.True(t, again.Already)
	require.Equal(t, 1, again.Message)
	require.LessOrEqual(t, w.nonce(officer), before+1)
}
