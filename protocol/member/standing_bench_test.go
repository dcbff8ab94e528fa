//go:build unix

package member_test

import (
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/protocol/member/internal/simnet"
)

// benchTown returns a council in office with that many boxes pending, and so far apart. Benchmarks have no virtual
// time, so the chain is mined ahead of the clock, and the wallets are stepped.
func benchTown(b *testing.B, boxes int, apart time.Duration) *simTown {
	s := &sim{Network: simnet.New(simnet.Mainnet, 0), t: b, profile: simnet.Mainnet, initiator: common.Address{1}}
	s.SetBalance(s.initiator, ether(1_000_000))
	wallets := []*simWallet{s.newWallet(), s.newWallet(), s.newWallet()}
	town := s.charter(s.standingTerms(wallets, 100*day))
	town.wallets = wallets
	s.MineAhead(1)
	for _, m := range wallets {
		m.config.IgnoreClock, m.options.Confirmations = true, new(uint64)
		require.NoError(b, m.open())
		must(m.Join(b.Context(), town.ref, true))
	}
	for range 20 {
		s.MineAhead(s.blocks(30 * time.Minute))
		for _, m := range wallets {
			require.NoError(b, m.Step(b.Context()))
		}
	}
	for i := range boxes {
		town.orderBox(town.now()+seconds(2*day+time.Duration(i)*apart), town.boxReward())
	}
	s.MineAhead(100)
	return town
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkBoxes includes the work of the simulated node.
func BenchmarkBoxes(b *testing.B) {
	for _, boxes := range []int{100, 1000} {
		town := benchTown(b, boxes, time.Hour)
		me := town.wallets[0]
		measure := func(name string, do func()) {
			b.Run(fmt.Sprintf("%s/boxes=%d", name, boxes), func(b *testing.B) {
				b.ReportAllocs()
				before := cpuTime(b)
				for b.Loop() {
					do()
				}
				b.ReportMetric((cpuTime(b)-before).Seconds()*1000/float64(b.N), "cpu-ms/op")
			})
		}
		step := func(after time.Duration) {
			town.MineAhead(town.blocks(after))
			require.NoError(b, me.Step(b.Context()))
		}
		measure("restore", func() {
			me.config.Store = &memory{}
			require.NoError(b, me.open())
			must(me.FindSeats(b.Context(), []common.Address{town.ref.Contract}))
			step(0)
			require.Len(b, me.Snapshot().Council(town.ref).Standing.Boxes, boxes)
		})
		measure("idle", func() { step(town.BlockTime()) })
		// Each round has a box of its own, and the other members release none.
		measure("release", func() {
			v := me.Snapshot().Council(town.ref)
			require.NotZero(b, v.Window.By, "every box is released: lower -benchtime")
			sent := len(town.sentBy(me.address))
			step(time.Duration(v.Window.From+60-v.Moments().Head) * time.Second)
			step(time.Minute)
			require.Greater(b, len(town.sentBy(me.address)), sent)
		})
	}
}

// BenchmarkBoxesDueAtOnce has one member release them all and see each confirmed, in rounds that are a block apart.
func BenchmarkBoxesDueAtOnce(b *testing.B) {
	for _, boxes := range []int{100, 1000} {
		b.Run(fmt.Sprint("boxes=", boxes), func(b *testing.B) {
			b.ReportAllocs()
			var spent time.Duration
			for b.Loop() {
				b.StopTimer()
				town := benchTown(b, boxes, 0)
				me := town.wallets[0]
				require.NoError(b, me.Step(b.Context()))
				town.MineAhead(town.blocks(2 * day))
				before := cpuTime(b)
				b.StartTimer()
				for rounds := 0; len(town.sentBy(me.address)) < boxes || me.Sending(); rounds++ {
					require.Less(b, rounds, boxes, "%s", me.log)
					require.NoError(b, me.Step(b.Context()))
					town.MineAhead(1)
				}
				spent += cpuTime(b) - before
			}
			b.ReportMetric(spent.Seconds()*1000/float64(b.N), "cpu-ms/op")
		})
	}
}
