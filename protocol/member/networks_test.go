package member_test

import (
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member/internal/simnet"
)

func TestSeveralCouncilsOfOneAccountFinishOnEveryNetwork(t *testing.T) {
	longOnly(t)
	t.Parallel()
	onEveryNetwork(t, func(s *sim) {
		wallets := s.newWallets(3)
		// The first is sealed while the second deals, and reveals while the third does.
		councils := []*simCouncil{
			s.create(3, phases{hold: 4 * time.Hour}),
			s.create(3, phases{registration: 7 * time.Hour}),
			s.create(3, phases{registration: 10 * time.Hour}),
		}
		for _, c := range councils {
			s.join(c, wallets...)
		}
		s.untilFinal(councils[1].RegistrationEnd)
		for _, m := range wallets {
			require.NoError(s.t, m.post(councils[0], "We bid 12."))
		}
		s.finish(councils...)

		require.Len(s.t, s.truth(councils[0]).EventsOf(council.SubmitSealed), len(wallets))
		s.requireFairPrices(councils...)
		for _, m := range wallets {
			m.requireNoBursts()
			for _, c := range councils {
				m.requireSecretsKept(c)
			}
		}
		s.t.Logf("%d calls for three whole councils", len(wallets[0].seen("")))
	})
}

func TestOneMemberPaysForAOnceOnlyCall(t *testing.T) {
	t.Parallel()
	onEveryNetwork(t, func(s *sim) {
		wallets := s.newWallets(6)
		// Their phases start at different points of finality's steps.
		var councils []*simCouncil
		for i := range 3 {
			lengths := phases{registration: 2*time.Hour + time.Duration(i*130)*time.Second}
			councils = append(councils, s.create(len(wallets), lengths))
		}
		for _, c := range councils {
			s.join(c, wallets...)
		}
		s.finish(councils...)

		var count onceOnly
		for _, c := range councils {
			count.add(s.mined(c, council.GenerateMPK))
			count.add(s.mined(c, council.SubmitMSK))
		}
		s.t.Logf("%d transactions for %d once-only calls", count.paid, count.calls)
		require.Equal(s.t, 2*len(councils), count.calls)
		require.LessOrEqual(s.t, count.average(), sendsPerOnceOnlyCall)
	})
}

func TestALostCallIsNotSentAgainOnceAnotherMemberHasMadeIt(t *testing.T) {
	t.Parallel()
	simulate(t, simnet.Mainnet, func(s *sim) {
		c := s.seated(s.newWallets(3), phases{})
		first := c.wallets[0]
		s.until(c.DisputeEnd)
		first.set(swallowed)
		for len(s.mined(c, council.GenerateMPK)) == 0 {
			require.Less(s.t, s.Height(), c.RevealStart)
			s.until(s.Height() + 1)
		}
		require.Contains(s.t, first.log.String(), "generateMpk sent")
		// A broadcast that was checked just before that block cannot know of it, and no wallet could.
		s.wait(2 * time.Second)
		first.set(nil)
		s.finish(c)
		require.Len(s.t, s.mined(c, council.GenerateMPK), 1, first.log)
	})
}

func throttled(x *exchange) { x.refuse(http.StatusTooManyRequests, 429, "too many requests") }

// everyNth applies a fault to one request in n.
func everyNth(n int32, f fault) fault {
	var count atomic.Int32
	return func(x *exchange) {
		if count.Add(1)%n == 0 {
			f(x)
		}
	}
}

func TestAnIdleWalletMakesFewCalls(t *testing.T) {
	t.Parallel()
	onEveryNetwork(t, func(s *sim) {
		cases := []struct {
			name     string
			councils int
			fault    fault
		}{
			{"three councils", 3, nil},
			{"three councils, throttled now and then", 3, everyNth(3, throttled)},
			{"one council", 1, nil},
			{"one council, throttled", 1, throttled},
			{"one council, pruned logs", 1, prunedLogs},
			{"one council, outage", 1, outage},
		}
		wallets, long := s.newWallets(len(cases)), phases{hold: 4 * day, num: 1, den: 2}
		all := s.seated(wallets, long)
		long.num, long.den = 2, 3
		councils := []*simCouncil{all, s.seated(wallets[:2], long), s.seated(wallets[:2], long)}
		s.untilFinal(councils[2].DisputeEnd)
		s.wait(2 * time.Hour) // the keys are generated, and final

		idle := span{time.Now(), s.TimeOf(all.RevealStart).Add(-day)}
		for i, m := range wallets {
			m.set(cases[i].fault)
		}
		s.flood(all, 1) // a log to miss
		s.wait(time.Until(idle.to))
		for i, m := range wallets {
			s.t.Logf("%s: %d calls a day", cases[i].name, m.requireFewIdleCalls(idle, cases[i].councils))
			m.set(nil)
		}

		s.finish(councils...)
		s.t.Logf("one council, from the day before the reveal to the claim: %d calls", len(wallets[2].since(idle.to)))
		for _, m := range wallets {
			m.requireNoBursts()
		}
	})
}

func TestAWalletWakesInTimeOnAChainThatSpeedsUpTenfold(t *testing.T) {
	t.Parallel()
	onEveryNetwork(t, func(s *sim) {
		// On mainnet the clock rules the new pace out, and it takes two nodes to overrule the clock.
		wallets := []*simWallet{s.newWallet(), s.newWallet()}
		for _, m := range wallets {
			m.addNode(simnet.Node{Network: s.Network})
			m.start()
		}
		c := s.seated(wallets, phases{hold: 12 * day, opening: 10 * time.Hour})
		s.untilFinal(c.DisputeEnd)
		s.wait(2 * time.Hour)
		idle := span{from: time.Now()}
		s.wait(day + 7*time.Minute)
		idle.to = time.Now()

		s.SetBlockTime(s.BlockTime() / 10)
		s.finish(c)
		for _, m := range wallets {
			m.requireSecretsKept(c)
			m.requireNoBursts()
		}
		reveals := s.mined(c, council.SubmitSecret)
		late := s.TimeOf(reveals[len(reveals)-1].Block).Sub(s.TimeOf(c.RevealStart))
		s.t.Logf("%d calls a day to each of two nodes before the change; "+
			"the last reveal came %s into a window of an hour",
			wallets[0].requireFewIdleCalls(idle, 1), late)
	})
}
