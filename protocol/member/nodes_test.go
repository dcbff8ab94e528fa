package member_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/common/hexutil"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
)

func TestThrottlingAndTimeOutsAreOutlasted(t *testing.T) {
	for name, trouble := range map[string]fault{
		"429":     func(x *exchange) { x.refuse(http.StatusTooManyRequests, 429, "too many requests") },
		"402":     func(x *exchange) { x.write(http.StatusPaymentRequired, nil) },
		"-32005":  func(x *exchange) { x.refuse(http.StatusOK, -32005, "project ID request rate exceeded") },
		"garbage": func(x *exchange) { x.write(http.StatusOK, []byte("<html>")) },
		"silence": (*exchange).hang,
	} {
		t.Run(name, func(t *testing.T) {
			longUnless(t, name == "429")
			t.Parallel()
			w := seated(t)
			w.me.options.Timeout = 500 * time.Millisecond
			w.me.restart()
			every := int32(5)
			if name == "silence" {
				every = 41
			}
			var count atomic.Int32
			w.me.set(func(x *exchange) {
				if count.Add(1)%every == 0 {
					trouble(x)
				}
			})
			w.finish()
			require.Greater(t, count.Load(), 3*every)
		})
	}
}

func TestAnOutageIsShownAndOutlasted(t *testing.T) {
	longOnly(t)
	t.Parallel()
	w := seated(t)
	w.until(w.RegistrationEnd + depth)
	w.me.set(outage)
	w.until(w.Height() + 2)
	require.Contains(t, w.me.Snapshot().Node.Lost, "502")
	w.me.set(nil)
	w.finish()
	require.Empty(t, w.me.Snapshot().Node.Lost)
}

func TestReadsAndSendsFailOver(t *testing.T) {
	t.Parallel()
	w := seated(t)
	second, third := newProxy(t, w.URL), newProxy(t, w.URL)
	w.me.options.URLs = append(w.me.options.URLs, second.endpoint(), third.endpoint())
	w.me.restart()
	w.me.set(outage)
	second.set(func(x *exchange) {
		swallowed(x)
		editLogs(func([]rawLog) []rawLog { return nil })(x)
	})
	w.finish()
}

func TestADeadSecondNodeDelaysTheRevealButCostsNoDeposit(t *testing.T) {
	t.Parallel()
	w := seated(t)
	second := newProxy(t, w.URL)
	w.me.options.URLs = append(w.me.options.URLs, second.endpoint())
	w.me.restart()
	second.set(outage)
	w.until(w.RevealStart + depth + 1)
	require.Equal(t, council.Dealt, w.me.status())
	require.Contains(t, w.me.view().Moves[0].Problem, "to confirm that the reveal is due")
	time.Sleep(phase / 4 * w.me.Snapshot().Node.BlockTime)
	w.finish()
}

// stuckAt makes a node that has seen nothing after a block.
func stuckAt(block uint64) fault {
	return on("eth_getBlockByNumber", func(x *exchange) {
		x.body = bytes.Replace(x.body, []byte(`"latest"`), must(json.Marshal(hexutil.Uint64(block))), 1)
	})
}

func TestAChainThatIsNotWhatItShouldBeIsRefused(t *testing.T) {
	t.Parallel()
	w := created(t)
	height := hexutil.Encode(crypto.Keccak256([]byte("height()"))[:4])
	for want, f := range map[string]fault{
		"is not the ETHTID contract": on("eth_getCode", func(x *exchange) { x.answer("0x6000") }),
		"there is no contract":       on("eth_getCode", func(x *exchange) { x.answer("0x") }),
		"as on Arbitrum": on("eth_call", func(x *exchange) {
			if bytes.Contains(x.body, []byte(height)) {
				x.answer(protocol.NumberWord(21_000_000))
			}
		}),
	} {
		w.me.set(f)
		w.me.restart()
		_, err := w.me.Join(t.Context(), w.ref, true)
		require.ErrorContains(t, err, want)
	}
	w.me.set(nil)
	for want, ref := range map[string]protocol.Ref{
		"the council is on chain 1,": {ChainID: 1, Contract: w.Contract, ID: 1},
		"no such council":            {ChainID: 1337, Contract: w.Contract, ID: 2},
		"there is no contract":       {ChainID: 1337, Contract: common.Address{1}, ID: 1},
	} {
		_, err := w.me.Join(t.Context(), ref, true)
		require.ErrorContains(t, err, want)
	}
	require.Empty(t, w.me.seen("eth_sendRawTransaction"))

	w.me.set(on("eth_chainId", func(x *exchange) { x.answer("0x1") }))
	_, err := chain.Dial(t.Context(), chain.Options{URLs: []string{w.URL, w.me.endpoint()}})
	require.ErrorContains(t, err, "serves another chain")
}

func TestNoErrorOrLogHoldsTheAPIKey(t *testing.T) {
	t.Parallel()
	w := seated(t)
	var errs []error
	badKey := func(x *exchange) { x.refuse(http.StatusUnauthorized, -32000, "bad key "+apiKey+"\x1b[2J") }
	for _, f := range []fault{outage, badKey} {
		w.me.set(f)
		errs = append(errs, w.me.Step(t.Context()))
	}
	w.me.Close()
	errs = append(errs, w.me.Step(t.Context()))
	host := w.me.Listener.Addr().String()
	for _, url := range []string{
		"ws://" + host + "/?key=" + apiKey, "http://user:" + apiKey + "@" + host, "htp:/" + apiKey, "http://[" + apiKey,
	} {
		_, err := chain.Dial(t.Context(), chain.Options{URLs: []string{url}})
		errs = append(errs, err)
	}
	require.NotContains(t, errs, nil)
	said := fmt.Sprint(errs, w.me.log, w.me.Snapshot().Node.Lost)
	require.Contains(t, said, host)
	require.NotContains(t, said, apiKey)
	require.NotContains(t, said, "\x1b")
}
