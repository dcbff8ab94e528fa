package member_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member/internal/simnet"
)

func onMainnetAndBase(t *testing.T, test func(*sim)) {
	for _, p := range []simnet.Profile{simnet.Mainnet, simnet.Base} {
		t.Run(p.Name, func(t *testing.T) {
			longUnless(t, p.Name == simnet.Mainnet.Name)
			t.Parallel()
			simulate(t, p, test)
		})
	}
}

func TestAnIdleDayWithManyBoxesPendingTakesFewCalls(t *testing.T) {
	const boxes, mostCalls = 200, 750
	onMainnetAndBase(t, func(s *sim) {
		town := s.newTown(s.newWallets(3), 30*day)
		for i := range boxes {
			town.orderBox(s.now()+seconds(3*day+time.Duration(i)*time.Hour), town.boxReward())
		}
		s.wait(2 * time.Hour)
		from := time.Now()
		s.wait(day)
		for _, m := range town.wallets {
			require.Len(s.t, m.Snapshot().Council(town.ref).Standing.Pending(s.now()), boxes)
			calls := m.since(from)
			require.LessOrEqual(s.t, len(calls), mostCalls, "%v", byMethod(calls))
			s.t.Log(len(calls), "calls")
		}
	})
}

func TestManyBoxesThatAreDueAtOnceAreReleasedWithinAnHour(t *testing.T) {
	longOnly(t)
	const boxes = 100
	onMainnetAndBase(t, func(s *sim) {
		town := s.newTown(s.newWallets(3), 2*day)
		opens := s.now() + seconds(3*time.Hour)
		var refs []protocol.Ref
		for range boxes {
			refs = append(refs, town.orderBox(opens, town.boxReward()))
		}
		s.untilSecond(opens + seconds(3*time.Hour))
		var last uint64
		var keys onceOnly
		for _, box := range refs {
			releases := town.calls(council.Release, box)
			require.Len(s.t, releases, len(town.wallets))
			last = max(last, releases[len(releases)-1].Block)
			keys.add(town.calls(council.SubmitKey, box))
		}
		took := s.TimeOf(last).Sub(time.Unix(int64(opens), 0))
		s.t.Logf("the last part came after %s; %d transactions for %d keys; %v",
			took, keys.paid, keys.calls, byMethod(town.wallets[0].since(time.Unix(int64(opens), 0))))
		require.LessOrEqual(s.t, took, time.Hour)
		require.NotContains(s.t, town.wallets[0].log.String(), "at risk")
		require.Equal(s.t, boxes, keys.calls)
		require.LessOrEqual(s.t, keys.average(), sendsPerOnceOnlyCall)
		for _, b := range town.council().Boxes {
			require.Equal(s.t, len(town.wallets), b.OnTime.Count())
		}
	})
}

func TestLogsThatNoDutyNeedsAreFetchedAtTheUsualPace(t *testing.T) {
	longOnly(t)
	t.Parallel()
	simulate(t, simnet.Base, func(s *sim) {
		town := s.newTown(s.newWallets(3), 30*day)
		m, narrow := town.wallets[0], rangeLimit(5, http.StatusRequestEntityTooLarge, -32614, "limited to a 5 range")
		m.set(narrow)
		for i := range 12 {
			town.orderBox(s.now()+seconds(time.Duration(4+i)*time.Hour), town.boxReward())
			s.until(s.Height() + 10)
		}
		s.wait(2 * time.Hour)
		require.Equal(s.t, "Tender 1", m.Snapshot().Council(town.ref).Standing.Boxes[0].Name())
		m.requireNoBursts()

		m.set(prunedLogs) // the members' claims pile up unread
		s.wait(5*time.Hour + 30*time.Minute)
		require.Greater(s.t, m.Snapshot().Council(town.ref).Standing.Missing(), 8)
		m.set(narrow)
		s.wait(7 * time.Hour)
		require.Zero(s.t, m.Snapshot().Council(town.ref).Standing.Missing())
		m.requireNoBursts()
	})
}
