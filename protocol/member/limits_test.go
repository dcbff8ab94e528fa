package member_test

// The limits on fees, calls and secrets that hold on every network, as checks on a finished sim.

import (
	"bytes"
	"encoding/hex"
	"math/big"
	"slices"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member/internal/simnet"
)

const (
	idleCallsPerDay        = 600
	callsPerFurtherCouncil = 150
	callsPerSecond         = 2
	priceLimit             = 3 // times the node's price
	sendsPerOnceOnlyCall   = 1.2
	// leastDepth is how old a block must be to count as confirmed while finality stalls.
	leastDepth = 10 * time.Minute
)

// A span includes both of its ends.
type span struct{ from, to time.Time }

func (s span) holds(t time.Time) bool { return !t.Before(s.from) && !t.After(s.to) }

// requireFewIdleCalls checks every 24 hours of a span, and returns the most calls that a node got in one.
func (m *simWallet) requireFewIdleCalls(idle span, councils int) (most int) {
	m.sim.t.Helper()
	require.GreaterOrEqual(m.sim.t, idle.to.Sub(idle.from), day)
	for _, node := range m.nodes {
		during := slices.DeleteFunc(node.since(idle.from), func(x *exchange) bool { return x.at.After(idle.to) })
		calls := busiest(during, day)
		require.NotEmpty(m.sim.t, calls, "a wallet that never asks would miss a change of pace")
		require.LessOrEqual(m.sim.t, len(calls), idleCallsPerDay+(councils-1)*callsPerFurtherCouncil,
			"calls in an idle day: %v, most in the hour from %s\n%s",
			byMethod(calls), busiest(calls, time.Hour)[0].at.UTC(), m.log)
		most = max(most, len(calls))
	}
	return most
}

func (m *simWallet) requireNoBursts() {
	m.sim.t.Helper()
	for _, node := range m.nodes {
		unasked := slices.DeleteFunc(node.seen(""), func(x *exchange) bool {
			return slices.ContainsFunc(m.bursts, func(s span) bool { return s.holds(x.at) })
		})
		if calls := busiest(unasked, time.Second); len(calls) > callsPerSecond {
			m.sim.t.Fatalf("%d calls in the second from %s: %v\n%s",
				len(calls), calls[0].at.UTC(), byMethod(calls), m.log)
		}
	}
}

// requireFairPrices checks every transaction that an engine sent.
func (s *sim) requireFairPrices(councils ...*simCouncil) {
	s.t.Helper()
	var wallets []*simWallet
	for _, c := range councils {
		wallets = append(wallets, c.wallets...)
	}
	s.requireFairPricesUnless(wallets, func(call council.Call, id, block uint64) bool {
		return slices.ContainsFunc(councils, func(c *simCouncil) bool {
			return c.ref.ID == id && c.inLastQuarter(call, block)
		})
	})
}

func (s *sim) requireFairPricesUnless(wallets []*simWallet, urgent func(call council.Call, id, block uint64) bool) {
	s.t.Helper()
	for _, tx := range s.Transactions() {
		call, id := simnet.CallOf(tx.Tx.Data())
		paid, limit := tx.Receipt.EffectiveGasPrice, new(big.Int).Mul(tx.NodePrice, big.NewInt(priceLimit))
		if paid.Cmp(limit) > 0 && !urgent(call, id, tx.Block) {
			s.t.Fatalf("%q of %d paid %v at %s, when the node's price was %v\n%s",
				call, id, paid, s.TimeOf(tx.Block).UTC(), tx.NodePrice, logOf(tx.From, wallets))
		}
	}
}

func logOf(account common.Address, wallets []*simWallet) string {
	if i := slices.IndexFunc(wallets, func(m *simWallet) bool { return m.address == account }); i >= 0 {
		return wallets[i].log.String()
	}
	return ""
}

func inLastQuarter(w council.Window, moment uint64) bool {
	return moment >= w.By-(w.By-w.From)/4 && moment <= w.By
}

// inLastQuarter reports whether a call that a deposit depends on is that near its deadline.
func (c *simCouncil) inLastQuarter(call council.Call, block uint64) bool {
	w, ok := map[council.Call]council.Window{
		council.DistributeShares: {From: c.RegistrationEnd, By: c.DistributionEnd},
		council.SubmitDispute:    {From: c.DistributionEnd, By: c.DisputeEnd},
		council.SubmitSecret:     {From: c.RevealStart, By: c.RevealEnd},
	}[call]
	return ok && inLastQuarter(w, block)
}

// onceOnly counts the calls that one member makes for all, and the transactions that were paid for them.
type onceOnly struct{ calls, paid int }

func (o *onceOnly) add(txs []*simnet.Mined) {
	if len(txs) > 0 {
		o.calls, o.paid = o.calls+1, o.paid+len(txs)
	}
}

func (o *onceOnly) average() float64 { return float64(o.paid) / float64(o.calls) }

// requireSecretsKept searches all that a member sent to its nodes, and its log.
func (m *simWallet) requireSecretsKept(c *simCouncil) {
	s := m.sim
	s.t.Helper()
	truth := s.truth(c)
	r, channels := secretsIn(truth, m.config)
	const never = ^uint64(0)
	due := map[string]uint64{
		hex.EncodeToString(m.config.Seed[:16]):      never,
		hex.EncodeToString(crypto.FromECDSA(m.key)): never,
	}
	for _, secret := range []protocol.Scalar{r.X, r.SK, r.Share} {
		due[digits(secret)] = c.RevealStart
	}
	for i, dealer := range truth.Members {
		switch {
		case truth.Account(dealer.Address).Status == council.Convicted:
			due[coordinate(channels[i])] = c.DistributionEnd
		case dealer.Address != m.address:
			due[coordinate(channels[i])] = never
		}
	}
	log, requests := m.log.String(), m.distinctRequests()
	for secret, block := range due {
		require.NotContains(s.t, log, secret)
		for _, x := range requests {
			if bytes.Contains(x.body, []byte(secret)) {
				confirmed := block != never && (s.FinalizedAt(x.at) >= block || x.at.Sub(s.TimeOf(block)) >= leastDepth)
				require.True(s.t, confirmed, "a secret of block %d left in %s at %s\n%s",
					block, x.Method, x.at.UTC(), log)
			}
		}
	}
}

// distinctRequests leaves out each node's repeats, to shorten a search. Only a first parameter can hold data.
func (m *simWallet) distinctRequests() (requests []*exchange) {
	for _, node := range m.nodes {
		seen := map[string]bool{}
		for _, x := range node.seen("") {
			if len(x.Params) > 0 && !seen[string(x.Params[0])] {
				seen[string(x.Params[0])], requests = true, append(requests, x)
			}
		}
	}
	return requests
}
