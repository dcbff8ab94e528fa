package contracts_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"math/big"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts"
	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/contracts/devnet"
	"github.com/tidwallet/tidwallet/contracts/internal/rig"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

// These are the key's terms in rig.StandingTerms, and the length of a phase.
const notice, window, standingPhase = 20, 100, 40

func wei(n int64) council.Wei { return council.WeiOf(big.NewInt(n)) }

func newStandingRig(t *testing.T, actors int, o devnet.Options) *rig.Rig {
	r := rig.New(actors, o, func(err error) { require.NoError(t, err) })
	t.Cleanup(func() { require.NoError(t, r.Close()) })
	r.UseStandingContract()
	if dir := os.Getenv("ETHTID_MUTANT"); dir != "" {
		useMutant(t, r, filepath.Join(dir, "standing.bin"))
	}
	return r
}

// useMutant deploys a contract that lacks one check. A client reads only code that it knows, so it gets a node
// that shows it the released code.
func useMutant(t *testing.T, r *rig.Rig, path string) {
	r.Contract = deploy(byHeight(t), r, path)
	code, err := r.Eth.CodeAt(t.Context(), r.Contract, nil)
	require.NoError(t, err)
	mutant, released := hex.AppendEncode(nil, code), hex.AppendEncode(nil, contracts.StandingVariant().RuntimeCode())
	target, err := url.Parse(r.URL)
	require.NoError(t, err)
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.ModifyResponse = func(answer *http.Response) error {
		body, err := io.ReadAll(answer.Body)
		err = errors.Join(err, answer.Body.Close())
		answer.Body = io.NopCloser(bytes.NewReader(bytes.ReplaceAll(body, mutant, released)))
		answer.Header.Del("Content-Length")
		return err
	}
	node := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		request.Header.Del("Accept-Encoding")
		proxy.ServeHTTP(w, request)
	}))
	t.Cleanup(node.Close)
	r.Client, err = chain.Dial(t.Context(), chain.Options{URLs: []string{node.URL}, Confirmations: new(uint64)})
	require.NoError(t, err)
}

// A tenure is one standing council, told call by call.
type tenure struct {
	*rig.StandingTable
	t                 *testing.T
	officer, outsider *rig.Actor
	members, spare    []*rig.Actor
}

// chartered returns a council of n at threshold 1/2, on a chain with three actors to spare.
func chartered(t *testing.T, n int, edits ...func(*council.Terms)) *tenure {
	r := newStandingRig(t, n+5, devnet.Options{})
	s := &tenure{nil, t, r.Actors[n], r.Actors[n+1], r.Actors[:n], r.Actors[n+2:]}
	s.StandingTable = r.CreateStanding(s.officer, edited(r.StandingTerms(s.members, s.officer, standingPhase), edits))
	return s
}

func edited(terms council.Terms, edits []func(*council.Terms)) council.Terms {
	for _, edit := range edits {
		edit(&terms)
	}
	return terms
}

func inOffice(t *testing.T, n int, edits ...func(*council.Terms)) *tenure {
	s := chartered(t, n, edits...)
	s.TakeOffice(s.members)
	return s
}

func atLeast(n int) func(*council.Terms) { return func(t *council.Terms) { t.Least = n } }

// successor proposes a council whose officer is this one's outsider, and the other way round.
func (s *tenure) successor(members []*rig.Actor, edits ...func(*council.Terms)) *tenure {
	terms := edited(s.Rig.StandingTerms(members, s.outsider, standingPhase), edits)
	return &tenure{s.Propose(s.officer, terms), s.t, s.outsider, s.officer, members, nil}
}

func (s *tenure) at(moment uint64) { s.Rig.Until(moment) }

// next returns the time of the next call.
func (s *tenure) next() uint64 { return s.Rig.Now() + 1 }

func (s *tenure) ok(a *rig.Actor, tx chain.Payload) {
	s.t.Helper()
	s.refused("", a, tx)
}

func (s *tenure) refused(why string, a *rig.Actor, tx chain.Payload) {
	s.t.Helper()
	require.Equal(s.t, why, s.Try(a, tx))
}

// boxTerms can be cancelled, close 30 seconds before they open, and can be postponed by 500.
func boxTerms(opens uint64) council.BoxTerms {
	return council.BoxTerms{
		Title: []byte("Salt"), Closes: opens - 30, Opens: opens, Latest: opens + 500,
		Cancellable: true, Reward: wei(reward),
	}
}

// box makes one that opens in so many seconds.
func (s *tenure) box(in uint64) *standing.Box { return s.MakeBox(s.officer, boxTerms(s.next()+in)) }

func (s *tenure) makeBox(terms council.BoxTerms) chain.Payload {
	return s.Errand(council.MakeBox, s.Ref.ID, terms)
}

func (s *tenure) postpone(b *standing.Box, closes, opens uint64) chain.Payload {
	return s.Errand(council.Postpone, b.Ref.ID, council.BoxTerms{Closes: closes, Opens: opens})
}

func (s *tenure) on(b *standing.Box, call council.Call) chain.Payload {
	return s.Errand(call, b.Ref.ID, council.BoxTerms{})
}

func (s *tenure) retire() chain.Payload {
	return s.Errand(council.Retire, s.Ref.ID, council.BoxTerms{})
}

func (s *tenure) release(b *standing.Box, members ...*rig.Actor) {
	s.All(members, func(a *rig.Actor) chain.Payload { return s.Release(a, b) })
}

// pays makes one claim, to a new address, and checks the ether that arrives there and what the model owes.
func (s *tenure) pays(from council.Subject, a *rig.Actor, want int64) {
	s.t.Helper()
	ref := from.Reference()
	if s.Sync(); standing.IsBox(ref) {
		require.Equal(s.t, wei(want), s.ReadBoxAs(ref.ID, a.Address).Claimable(a.Address, s.next()))
	} else {
		require.Equal(s.t, wei(want), s.Claimable(a.Address, s.next()))
	}
	recipient := common.BytesToAddress(protocol.RandomScalar().Word().Bytes())
	if want == 0 {
		s.refused("NothingToClaim", a, chain.ClaimFromTx(ref, recipient))
		return
	}
	s.ok(a, chain.ClaimFromTx(ref, recipient))
	require.Equal(s.t, want, s.Rig.Balance(recipient).Int64())
}

func post(b *standing.Box) chain.Payload { return chain.PostToTx(b, []byte("a sealed bid"), false) }

// withWord replaces one word of a call's arguments.
func withWord(tx chain.Payload, index int, word common.Hash) chain.Payload {
	tx.Data = slices.Clone(tx.Data)
	copy(tx.Data[4+32*index:], word[:])
	return tx
}

// shifted adds to one word of a call's arguments.
func shifted(tx chain.Payload, index int, by *big.Int) chain.Payload {
	return withWord(tx, index, plus(common.Hash(tx.Data[4+32*index:]), by))
}

func (s *tenure) hints(opens uint64) []*big.Int {
	return protocol.BoxHints(protocol.BoxContext(s.RefOf(s.Ref.ID+uint64(s.Key.Boxes)+1), s.Key.MPK, opens))
}

// termsWithCandidates returns those of a next box whose search for a point takes so many candidates.
func (s *tenure) termsWithCandidates(candidates int) council.BoxTerms {
	for opens := s.next() + 100; ; opens++ {
		if len(s.hints(opens)) == candidates {
			return boxTerms(opens)
		}
	}
}
