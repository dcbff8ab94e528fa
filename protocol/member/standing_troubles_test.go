package member_test

import (
	"bytes"
	"fmt"
	"math/big"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member/internal/simnet"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

// inTown runs a test on a mainnet council of three that is in office. A box that it makes can open at the given time.
func inTown(t *testing.T, test func(town *simTown, opens uint64)) {
	t.Parallel()
	simulate(t, simnet.Mainnet, func(s *sim) {
		town := s.newTown(s.newWallets(3), 2*day)
		test(town, s.now()+seconds(3*time.Hour))
	})
}

func TestWithAllLogsPrunedThePhraseAloneReleasesAndIsPaid(t *testing.T) {
	onEveryNetwork(t, func(s *sim) {
		town := s.newTown(s.newWallets(3), 2*day)
		opens, me := s.now()+seconds(3*time.Hour), town.wallets[2]
		box := town.makeBox(opens)
		town.wallets[0].stop()
		me.set(prunedLogs)
		me.config.Store = &memory{}
		me.start()
		require.Equal(s.t, []protocol.Ref{town.ref}, must(me.FindSeats(s.t.Context(), []common.Address{box.Contract})))
		before := s.Balance(me.address)

		s.untilSecond(opens + seconds(time.Hour))
		town.requireOpened(box)
		town.wallets[0].start()
		town.requirePaidOut()
		require.Positive(s.t, s.Balance(me.address).Cmp(before.Add(before, s.deposit().Big())))
		require.True(s.t, me.Snapshot().Council(town.ref).Done)
	})
}

func TestAMemberWhoIsOfflineAtTheCeremonysEnd(t *testing.T) {
	for _, confirms := range []bool{true, false} {
		t.Run(fmt.Sprint("confirms=", confirms), func(t *testing.T) {
			longUnless(t, confirms)
			t.Parallel()
			simulate(t, simnet.Mainnet, func(s *sim) {
				wallets := s.newWallets(4)
				terms, me := s.standingTerms(wallets, 2*day), wallets[0]
				terms.Least = 3
				town := s.charter(terms)
				town.seat(wallets)
				s.untilSecond(terms.Schedule.DisputeEnd)
				for confirms && len(s.sentBy(me.address)) < 3 {
					s.wait(time.Minute)
				}
				me.stop()
				s.untilSecond(terms.Charter.StartEnd)
				opens := s.now() + seconds(2*time.Hour)
				box := town.makeBox(opens)
				me.start()

				s.untilSecond(opens + seconds(time.Hour))
				town.requireOpened(box)
				require.Equal(s.t, confirms, town.box(box).State.OnTime.Has(1), "%s", me.log)
				town.requirePaidOut()
			})
		})
	}
}

func TestAStandingCouncilStartsWithoutADealerWhoCheats(t *testing.T) {
	for vice, spoil := range spoilers {
		t.Run(fmt.Sprint("vice=", vice), func(t *testing.T) {
			longUnless(t, vice == badShadow)
			t.Parallel()
			simulate(t, simnet.Mainnet, func(s *sim) {
				wallets := s.newWallets(4)
				terms, cheat := s.standingTerms(wallets, 2*day), wallets[0]
				terms.Least = 3
				town := s.charter(terms)
				town.seat(wallets)
				cheat.stop()
				s.untilSecond(terms.Schedule.RegistrationEnd + 60)
				town.cheat(cheat, spoil)
				s.untilSecond(terms.Charter.ConfirmEnd)
				opens := s.now() + seconds(2*time.Hour)
				box := town.makeBox(opens)
				town.bid(wallets[1], box)

				s.untilSecond(town.council().Own.FreeAt() + seconds(time.Hour))
				town.requireOpened(box, "1,200")
				c := town.council()
				require.Equal(s.t, council.Convicted, c.Ceremony().Account(cheat.address).Status)
				require.Equal(s.t, s.deposit().Scaled(3, 4), c.Ledger(s.now()).Burnt)
				require.True(s.t, c.Ledger(s.now()).Owed.IsZero())
			})
		})
	}
}

func TestAReleaseSignedOnAForkNeverReachesTheRealChainEarly(t *testing.T) {
	inTown(t, func(town *simTown, opens uint64) {
		box, me := town.makeBox(opens), town.wallets[2]
		town.wait(time.Hour)
		fork := town.rehearse(town.wallets[2:], town.Height()+town.blocks(2*time.Hour)+10)
		require.Len(town.t, fork.Pool(), 1, "the release is signed and stored")
		rehearsed := len(me.disclosures(box))

		later := opens + seconds(2*time.Hour)
		town.errand(council.Postpone, box, council.BoxTerms{Closes: later, Opens: later})
		me.start()
		town.wallets[0].stop()
		town.untilSecond(later)
		require.Len(town.t, me.disclosures(box), rehearsed)
		town.wait(time.Hour)
		town.requireOpened(box)
	})
}

func TestACancellationOnAForkHoldsTheRealBoxBackUntilTheMemberOverrides(t *testing.T) {
	inTown(t, func(town *simTown, opens uint64) {
		box, me := town.makeBox(opens), town.wallets[2]
		onFork := *town.sim
		onFork.Network = town.Fork()
		onFork.inject(town.initiator, must(chain.ErrandTx(council.Cancel, box, council.BoxTerms{})))
		onFork.until(onFork.Height() + 1)
		onFork.rehearse(town.wallets[2:], town.Height()+2)
		me.serve(simnet.Node{Network: town.Network})
		me.start()
		town.wallets[0].stop()

		town.untilSecond(opens + seconds(150*time.Minute))
		require.Empty(town.t, me.disclosures(box))
		require.Regexp(town.t, "at risk: release is due .* has seen Tender 1 postponed or cancelled", me.log.String())
		require.NoError(town.t, me.OverrideClock(town.t.Context(), town.ref))
		town.wait(time.Hour)
		town.requireOpened(box)
	})
}

func TestABoxOpensAtItsOldDateIfAReorgTakesItsPostponement(t *testing.T) {
	inTown(t, func(town *simTown, opens uint64) {
		box, later := town.makeBox(opens), opens+seconds(12*time.Hour)
		town.untilSecond(opens - 600)
		without := town.Fork()
		town.errand(council.Postpone, box, council.BoxTerms{Closes: later, Opens: later})
		for _, m := range town.wallets {
			m.Observe(10 * time.Minute)
		}
		town.wait(5 * time.Minute)
		town.Network = without
		for _, m := range town.wallets {
			m.serve(simnet.Node{Network: without})
		}
		town.wait(time.Hour)
		require.Len(town.t, town.calls(council.Release, box), 3, "%s", town.wallets[0].log)
	})
}

func TestAPostponementInTheLastBlockSurvivesAReorg(t *testing.T) {
	inTown(t, func(town *simTown, opens uint64) {
		box, later := town.makeBox(opens), opens+seconds(2*time.Hour)
		town.untilSecond(opens - 36)
		town.errand(council.Postpone, box, council.BoxTerms{Closes: later, Opens: later})
		town.Reorg(1)
		town.untilSecond(later + seconds(time.Hour))
		town.requireOpened(box)
		require.Equal(town.t, later, town.box(box).State.Opens)
		for _, m := range town.wallets {
			town.requireKeptUntilDue(m, town.box(box).State)
		}
	})
}

func TestABoxOpensWhileFinalityStalls(t *testing.T) {
	for name, made := range map[string]time.Duration{"made before": time.Hour, "made in the stall": 0} {
		t.Run(name, func(t *testing.T) {
			longUnless(t, made == 0)
			inTown(t, func(town *simTown, opens uint64) {
				town.wait(time.Hour)
				box := town.makeBox(opens)
				town.wait(made)
				town.StallFinality()
				town.untilSecond(opens + seconds(4*time.Hour))
				town.requireOpened(box)
				for _, m := range town.wallets {
					town.requireKeptUntilDue(m, town.box(box).State)
					require.Contains(town.t, m.log.String(), "is not finalized")
					require.NotContains(town.t, m.log.String(), "wrong node")
					halfGone := time.Unix(int64(opens), 0).Add(2*time.Hour - time.Minute)
					require.True(town.t, m.disclosures(box)[0].at.After(halfGone))
				}
				town.ResumeFinality()
				town.requirePaidOut()
			})
		})
	}
}

func TestOnceABoxIsOpenAReleaseMustEarnMoreThanItCosts(t *testing.T) {
	inTown(t, func(town *simTown, opens uint64) {
		rich, poor := town.makeBox(opens), town.orderBox(opens, council.WeiOf(big.NewInt(3)))
		late := town.wallets[2]
		late.stop()
		town.untilSecond(opens + seconds(time.Hour))
		town.requireOpened(poor)
		late.start()
		town.untilSecond(opens + seconds(5*time.Hour))
		require.True(town.t, town.box(rich).State.OnTime.Has(3))
		require.Empty(town.t, late.disclosures(poor))
		require.NotContains(town.t, late.log.String(), "at risk")
	})
}

func TestEarningsAreClaimedOnlyWhenTheyAreWorthTheFee(t *testing.T) {
	inTown(t, func(town *simTown, opens uint64) {
		fee := town.wallets[0].Snapshot().FeeFor(council.Claim, town.council())
		town.orderBox(opens, fee.Times(3*2))
		town.orderBox(opens+seconds(6*time.Hour), fee.Times(3*30))
		town.untilSecond(opens + seconds(6*time.Hour))
		require.False(town.t, town.wallets[0].Snapshot().Council(town.ref).Claimable.IsZero())
		require.Empty(town.t, town.calls(council.Claim, town.ref))
		town.wait(2 * time.Hour)
		require.Len(town.t, town.calls(council.Claim, town.ref), 3)
	})
}

func TestMembersSubmitKeysInTurns(t *testing.T) {
	longOnly(t)
	onEveryNetwork(t, func(s *sim) {
		town := s.newTown(s.newWallets(4), 2*day)
		var boxes []protocol.Ref
		for i := range 4 {
			boxes = append(boxes, town.makeBox(s.now()+seconds(time.Duration(2+i)*time.Hour)))
		}
		s.wait(7 * time.Hour)
		senders := map[common.Address]bool{}
		for _, box := range boxes {
			sent := town.calls(council.SubmitKey, box)
			require.Len(s.t, sent, 1)
			senders[sent[0].From] = true
		}
		if s.profile.Name == simnet.Base.Name || s.profile.Name == simnet.OP.Name {
			// Their nodes lack the finalized state, so each member reads the newest at a moment of its own, and
			// one that sees the parts minutes before the others takes their turn.
			require.Greater(s.t, len(senders), 1)
			return
		}
		require.Len(s.t, senders, 4, "nobody is paid for a key, so each pays for one")
	})
}

func TestAMissIsReportedOnlyWhenAPersonAsks(t *testing.T) {
	inTown(t, func(town *simTown, opens uint64) {
		box, me, ctx := town.makeBox(opens), town.wallets[2], town.t.Context()
		town.wallets[0].stop()
		town.wallets[1].stop()
		town.untilSecond(opens + seconds(12*time.Hour))
		require.Equal(town.t, council.Missed, town.read(box).Outcome())
		require.Zero(town.t, town.council().Own.Forfeited)

		must(me.DoErrand(ctx, must(me.PlanErrand(ctx, box, standing.Errand{Call: council.ReportMiss}))))
		require.Equal(town.t, standing.Seats(0).With(1).With(2), town.council().Own.Forfeited)
	})
}

func TestAnOfficersWalletRunsErrandsAndTakesItsRefundBack(t *testing.T) {
	onEveryNetwork(t, func(s *sim) {
		wallets, ctx := s.newWallets(4), s.t.Context()
		s.SetBalance(wallets[3].address, new(big.Int).Add(s.Balance(wallets[3].address), ether(6)))
		officer, terms := wallets[3], s.standingTerms(wallets[:3], 30*day)
		terms.Charter.Officers = []common.Address{officer.address}
		town := s.charter(terms)
		town.seat(wallets[:3])
		s.untilSecond(terms.Charter.ConfirmEnd)
		do := func(on protocol.Ref, e standing.Errand) protocol.Ref {
			return must(officer.DoErrand(ctx, must(officer.PlanErrand(ctx, on, e))))
		}
		newBox := standing.Errand{
			Call: council.MakeBox, Title: "Dredging", Opens: "4h", Latest: "12h", Cancellable: true,
			Reward: "3000000000gwei",
		}
		_, err := wallets[0].PlanErrand(ctx, town.ref, newBox)
		require.ErrorContains(s.t, err, "officer")

		moved, cancelled := do(town.ref, newBox), do(town.ref, newBox)
		require.Len(s.t, town.calls(council.MakeBox, town.ref), 2)
		for i, tx := range town.calls(council.MakeBox, town.ref) {
			b := town.council().Boxes[i]
			hints := protocol.BoxHints(protocol.BoxContext(town.council().RefOf(b.ID), town.council().Key.MPK, b.Opens))
			require.True(s.t, bytes.HasSuffix(tx.Tx.Data(), common.BigToHash(hints[len(hints)-1]).Bytes()), "no hints")
		}
		first := town.box(moved).State.Opens
		do(moved, standing.Errand{Call: council.Postpone, Opens: "8h"})
		do(cancelled, standing.Errand{Call: council.Cancel})
		do(town.ref, standing.Errand{Call: council.Retire})
		wallets[0].stop()
		officer.start()
		s.wait(day)

		town.requireOpened(moved)
		require.Greater(s.t, town.box(moved).State.Opens, first)
		require.Equal(s.t, council.LeftOffice, s.read(town.ref).Outcome())
		for _, box := range []protocol.Ref{moved, cancelled} {
			require.True(s.t, town.box(box).State.Refunded, "%s", officer.log)
			require.Len(s.t, town.calls(council.Claim, box), 1)
		}
	})
}

func TestABoxIsMadeEvenIfAnotherTakesItsNumberAndSoSpoilsItsHints(t *testing.T) {
	t.Parallel()
	simulate(t, simnet.Mainnet, func(s *sim) {
		wallets, ctx := s.newWallets(4), s.t.Context()
		officer, terms := wallets[3], s.standingTerms(wallets[:3], 30*day)
		terms.Charter.Officers = append(terms.Charter.Officers, officer.address)
		town := s.charter(terms)
		town.seat(wallets[:3])
		s.untilSecond(terms.Charter.ConfirmEnd)
		plan := must(officer.PlanErrand(ctx, town.ref, standing.Errand{Call: council.MakeBox, Title: "T", Opens: "4h"}))
		c := town.council()
		second := c.RefOf(town.ref.ID + 2)
		for len(protocol.BoxHints(protocol.BoxContext(second, c.Key.MPK, plan.Terms.Opens))) != 18 {
			plan.Terms.Opens++
		}
		plan.Terms.Latest = plan.Terms.Opens

		officer.set(on("eth_sendRawTransaction", func(x *exchange) {
			if town.boxes == 0 {
				town.orderBox(plan.Terms.Opens, town.boxReward())
				swallowed(x)
			}
		}))
		made, err := officer.DoErrand(ctx, plan)
		require.NoError(s.t, err)
		require.Equal(s.t, second, made)
		sent := town.calls(council.MakeBox, town.ref)
		require.Greater(s.t, sent[len(sent)-1].Receipt.GasUsed, uint64(160_000), "the hints were of use")
	})
}
