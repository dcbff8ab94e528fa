package member_test

import (
	"encoding/json"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/internal/simnet"
)

const sepolia = 11155111

func TestFasterSlotsAreReportedEarlyAndCanBeOverridden(t *testing.T) {
	t.Parallel()
	simulate(t, simnet.Mainnet, func(s *sim) {
		wallets := s.newWallets(4)
		twoNodes, overrides, oneNode, sameNodeTwice := wallets[0], wallets[1], wallets[2], wallets[3]
		twoNodes.addNode(simnet.Node{Network: s.Network})
		sameNodeTwice.nodes = append(sameNodeTwice.nodes, sameNodeTwice.proxy)
		alarms := oneNode.listen()
		for _, m := range wallets {
			m.start()
		}
		c := s.seated(wallets, phases{hold: 3 * day, num: 1, den: 2})
		s.untilFinal(c.DisputeEnd + 200)
		require.Empty(s.t, alarms.of("clock"))

		s.SetBlockTime(9 * time.Second)
		s.wait(time.Hour)
		require.Len(s.t, alarms.of("clock"), 1, "days before the reveal")
		require.NoError(s.t, overrides.OverrideClock(s.t.Context(), c.ref))
		overrides.start()
		s.until(c.RevealEnd)
		require.Equal(s.t, []council.Status{council.Revealed, council.Revealed, council.Dealt, council.Dealt},
			[]council.Status{twoNodes.status(c), overrides.status(c), oneNode.status(c), sameNodeTwice.status(c)})
	})
}

func TestAClockThatWasWrongAtJoinLeavesTheGuardOn(t *testing.T) {
	t.Parallel()
	w := created(t, func(s *setup) { s.chainID = sepolia })
	synctest.Test(t, func(t *testing.T) { // the clock reads 2000-01-01 in here
		config := w.me.config
		config.Client = must(chain.Dial(t.Context(), w.me.options))
		defer config.Client.Close()
		engine := must(member.New(config))
		must(engine.Join(t.Context(), w.ref, true))
		require.Contains(t, fmt.Sprint(engine.Snapshot().Risks(time.Now())), "after this machine's time")
	})
	for _, m := range w.wallets[:2] {
		must(m.Join(t.Context(), w.ref, true))
	}
	w.mine(1)
	w.me.restart()
	w.until(w.RevealEnd - 3)
	require.Contains(t, w.me.view().Moves[0].Problem, "by the clock")
}

// Version 1 stored the local time for a first block that seemed to lie in the future.
func TestAFirstBlockThatWasStoredWithAWrongTimeIsMended(t *testing.T) {
	t.Parallel()
	simulate(t, simnet.Mainnet, func(s *sim) {
		wallets := s.newWallets(3)
		c, me := s.seated(wallets, phases{hold: 30 * day}), wallets[2]
		s.untilFinal(c.DisputeEnd + 200)
		me.stop()
		bucket := "1/" + c.ref.String()
		var blocks map[string]any
		require.NoError(s.t, json.Unmarshal(must(me.disk.List(bucket))["blocks"], &blocks))
		blocks["first"].(map[string]any)["time"] = time.Now().AddDate(-1, 0, 0)
		require.NoError(s.t, me.disk.Put(bucket, map[string][]byte{"blocks": must(json.Marshal(blocks))}))
		me.start()
		s.wait(time.Hour)

		liar := s.Fork()
		liar.MineAhead(c.RevealStart + 100 - liar.Height())
		me.serve(simnet.Node{Network: liar})
		me.start()
		s.wait(time.Hour)
		secrets, _ := me.secrets(c)
		require.Contains(s.t, me.log.String(), "by the clock")
		require.NotContains(s.t, me.traffic(), digits(secrets.SK))
	})
}

func TestAClockThatIsFastCostsNoDeposit(t *testing.T) {
	longOnly(t)
	t.Parallel()
	simulate(t, simnet.Mainnet, func(s *sim) {
		wallets := s.newWallets(3)
		alarms := wallets[2].listen()
		wallets[2].start()
		c := s.seated(wallets, phases{})
		s.SetClockOffset(-5 * time.Hour)
		s.finish(c)
		require.Contains(s.t, alarms.of("node")[0].Reason, "unless this machine's clock is wrong")
	})
}
