package member_test

import (
	"bytes"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
)

// reader returns a notary behind a fault.
func (w *world) reader(f fault) (*member.Engine, *proxy) {
	p := newProxy(w.t, w.URL)
	client := w.dial(chain.Options{URLs: []string{p.endpoint()}, Confirmations: new(uint64)})
	engine := must(member.New(member.Config{Client: client}))
	p.set(f)
	return engine, p
}

func rangeLimit(blocks uint64, status, code int, message string) fault {
	return on("eth_getLogs", func(x *exchange) {
		if from, to := x.blocks(); to-from >= blocks {
			x.refuse(status, code, message)
		}
	})
}

func TestEveryProvidersRangeLimitIsMet(t *testing.T) {
	t.Parallel()
	w := seated(t)
	w.me.set(rangeLimit(5, http.StatusRequestEntityTooLarge, -32614, "eth_getLogs is limited to a 5 range"))
	w.finish()
	for name, limit := range map[string]fault{
		"geth": rangeLimit(5, http.StatusOK, -32602, "exceed maximum block range 5"),
		"reth": rangeLimit(5, http.StatusOK, -32602,
			"query exceeds max block range 5, retry with the range 1-70"),
		"Nethermind": rangeLimit(5, http.StatusOK, -32005, "block range is too wide"),
		"Besu":       rangeLimit(5, http.StatusOK, -32005, "Requested range exceeds maximum RPC range limit"),
		"Infura":     rangeLimit(5, http.StatusOK, -32005, "query returned more than 10000 results"),
		"Alchemy":    rangeLimit(10, http.StatusBadRequest, -32600, "up to a 10 block range on the free tier"),
		"QuickNode":  rangeLimit(5, http.StatusRequestEntityTooLarge, -32614, "eth_getLogs is limited to a 5 range"),
		"one block":  rangeLimit(1, http.StatusOK, -32000, "no"),
	} {
		reader, _ := w.reader(limit)
		v, err := reader.Read(t.Context(), w.ref)
		require.NoError(t, err, name)
		require.Equal(t, w.truth().Events, v.Council.Events, name)
	}
}

func TestMissingLogsAreNoticedAndNeverActedOn(t *testing.T) {
	t.Parallel()
	w := seated(t)
	for name, leaveOut := range map[string]func([]rawLog) []rawLog{
		"all":       func([]rawLog) []rawLog { return []rawLog{} },
		"the first": func(logs []rawLog) []rawLog { return slices.DeleteFunc(logs, isEvent(1)) },
		"the last":  func(logs []rawLog) []rawLog { return slices.DeleteFunc(logs, isEvent(3)) },
	} {
		reader, _ := w.reader(editLogs(leaveOut))
		v, err := reader.Read(t.Context(), w.ref)
		require.NoError(t, err, name)
		require.Contains(t, v.Problem, "incomplete", name)
		require.False(t, v.Council.Audit(v.Heights.Confirmed).OK, name)
	}

	w.me.set(editLogs(func(logs []rawLog) []rawLog { return slices.DeleteFunc(logs, isEvent(2)) }))
	w.until(w.DistributionEnd - 3)
	require.Contains(t, w.me.view().Problem, "1 event missing")
	require.EqualValues(t, 1, w.me.nonce())
	w.me.set(nil)
	w.finish()
}

// isEvent matches a log by its index in the council, which is the first word of its data.
func isEvent(index int) func(rawLog) bool {
	return func(l rawLog) bool { return strings.HasPrefix(l["data"].(string), protocol.NumberWord(index).Hex()) }
}

func forge(genuine, forged string) fault {
	return editLogs(func(logs []rawLog) []rawLog {
		for _, l := range logs {
			l["data"] = strings.ReplaceAll(l["data"].(string),
				strings.TrimPrefix(genuine, "0x"), strings.TrimPrefix(forged, "0x"))
		}
		return logs
	})
}

func TestTheRosterAndTermsAreNeverTakenOnANodesWord(t *testing.T) {
	t.Parallel()
	w := seated(t)
	key, planted := w.truth().Members[0].Key.Word().Hex(), protocol.RandomScalar().Public().Word().Hex()
	reader, _ := w.reader(forge(protocol.NumberWord(w.RevealStart).Hex(), protocol.NumberWord(w.RevealStart-1).Hex()))
	_, err := reader.Read(t.Context(), w.ref)
	require.ErrorContains(t, err, "the terms differ")

	w.me.set(forge(key, planted))
	w.until(w.DistributionEnd - 3)
	require.Contains(t, w.me.view().Problem, "the roster differs")
	require.EqualValues(t, 1, w.me.nonce())
	w.me.set(nil)
	w.finish()
}

func TestAForgedDealingDrawsNoChannelPoint(t *testing.T) {
	t.Parallel()
	w := seated(t)
	w.until(w.RegistrationEnd + depth + 1)
	word := w.truth().Members[0].Dealing[2]
	w.me.set(forge(word.Hex(), protocol.NumberWord(1).Hex()))
	w.until(w.DisputeEnd)
	require.Contains(t, w.me.view().Problem, "differs from the contract's")
	_, channels := w.me.secrets()
	require.NotContains(t, w.me.traffic(), coordinate(channels[0]))
	w.me.set(nil)
	w.finish()
}

func TestEmptyBlocksAreNeverScanned(t *testing.T) {
	longOnly(t)
	t.Parallel()
	const sealed = 1500
	w := seated(t, func(s *setup) { s.sealed = sealed })
	w.until(w.DisputeEnd + phase)
	before := len(w.me.seen("eth_getLogs"))
	for w.Height() < w.RevealStart-100 {
		w.mine(100)
		w.step()
	}
	require.Len(t, w.me.seen("eth_getLogs"), before)
	w.mine(w.RevealStart - w.Height())
	w.finish()

	reader, p := w.reader(rangeLimit(5, http.StatusOK, -32602, "exceed maximum block range 5"))
	require.Empty(t, must(reader.Read(t.Context(), w.ref)).Problem)
	require.Less(t, len(p.seen("eth_getLogs")), 20, "a scan would take 300")
}

func TestARestartFetchesNothingTwice(t *testing.T) {
	t.Parallel()
	w := seated(t)
	w.until(w.DisputeEnd + phase - 1)
	w.step()
	before := len(w.me.seen("eth_getLogs"))
	w.me.restart()
	w.step()
	require.True(t, w.me.view().Synced)
	require.Len(t, w.me.seen("eth_getLogs"), before)
}

func TestWithAllLogsPrunedTheVaultRevealsAndClaims(t *testing.T) {
	t.Parallel()
	w := seated(t)
	w.until(w.DisputeEnd + depth + 1)
	w.me.set(prunedLogs)
	w.me.restart()
	w.finish()
	require.Empty(t, w.truth().Audit(w.Height()).Findings)
}

func TestARecordRestoresASeatWhenLogsArePruned(t *testing.T) {
	t.Parallel()
	w := seated(t)
	w.until(w.DisputeEnd)
	var file bytes.Buffer
	v := must(w.notary.Read(t.Context(), w.ref))
	require.NoError(t, v.Council.WriteRecord(&file, v.Block.Number, v.Block.Hash))
	record, _, err := council.ReadRecord(file.Bytes())
	require.NoError(t, err)

	w.me.set(prunedLogs)
	w.me.newVault()
	w.me.restart()
	w.me.Import(record)
	w.me.Watch(w.ref)
	w.finish()
	require.Empty(t, w.truth().Audit(w.Height()).Findings)
}
