package member_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member/internal/simnet"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

// inShortTown runs a test on a mainnet council of three, any two of which open a box.
func inShortTown(t *testing.T, test func(town *simTown, old []*simWallet)) {
	t.Parallel()
	simulate(t, simnet.Mainnet, func(s *sim) {
		town := s.newTown(s.newWallets(3), 2*day)
		test(town, town.wallets)
	})
}

// requireOpensAfterHandover seals a bid under a council, lets play replace it, and has the successor open the bid.
func (town *simTown) requireOpensAfterHandover(play func() *simTown) *simTown {
	town.t.Helper()
	opens := town.now() + seconds(7*time.Hour)
	box := town.makeBox(opens)
	town.bid(town.wallets[0], box)
	next := play()
	town.untilSecond(opens + seconds(time.Hour))
	next.requireOpened(box, "1,200")
	require.Equal(town.t, next.ref.ID, town.box(box).Council().Ref.ID)
	return next
}

func TestABoxOutlivesTwoHandoversAndAllButOneOfItsFirstMembers(t *testing.T) {
	longOnly(t)
	t.Parallel()
	simulate(t, simnet.Mainnet, func(s *sim) {
		t, m := s.t, s.newWallets(5)
		terms := s.standingTerms(m, 2*day)
		terms.Num, terms.Den = 3, 5
		first := s.charter(terms)
		first.seat(m)
		s.untilSecond(terms.Charter.ConfirmEnd)
		opens := s.now() + seconds(12*time.Hour)
		box := first.makeBox(opens)
		first.bid(m[0], box)

		m = append(m, s.newWallets(2)...)
		second := first.handOver(m[2:7]...)
		m[0].loseVault()
		m[1].loseVault()
		require.Empty(t, second.council().ExposureWarning(s.now()))
		m = append(m, s.newWallets(2)...)
		third := second.handOver(m[4:9]...)
		m[2].loseVault()
		m[3].loseVault()
		require.Contains(t, first.council().ExposureWarning(s.now()), "4 of the 5 members")
		require.Equal(t, third.ref.ID, first.council().Current().ID)

		third.retire()
		s.untilSecond(opens + seconds(time.Hour))
		third.requireOpened(box, "1,200")
		offline, _ := s.requireRecordOpens(box, "1,200")
		require.Len(t, offline.Box.Councils, 3)
		for _, c := range offline.Box.Councils {
			require.Zero(t, c.Missing())
		}

		for _, leaver := range m[:4] {
			leaver.restore(box.Contract)
		}
		for _, town := range []*simTown{third, second, first} {
			town.requirePaidOut()
		}
	})
}

func TestWhoeverServesABoxAroundTheStartReleasesIt(t *testing.T) {
	longOnly(t)
	inShortTown(t, func(town *simTown, old []*simWallet) {
		wallets := append(town.newWallets(1), old[1:]...)
		terms := town.successorTerms(wallets)
		next := town.propose(terms)
		next.seat(wallets)
		block := town.Height() + town.blocks(3*time.Hour)
		start := uint64(town.TimeOf(block).Unix())
		before, at, after := town.makeBox(start-1), town.makeBox(start), town.makeBox(start+1)
		for len(next.calls(council.Confirm, next.ref)) < len(wallets) {
			require.Less(town.t, town.now(), terms.Charter.ConfirmEnd, "%s", wallets[0].log)
			town.wait(5 * time.Minute)
		}
		for _, m := range wallets {
			m.stop() // or they would start it at a time of their own
		}
		town.until(block - 1)
		c := next.council()
		town.inject(town.initiator, chain.StartTx(next.ref, c.OwnScope(old[1].address), c.Key.MPK2))
		town.until(block)
		require.Equal(town.t, start, next.council().Own.StartedAt)
		for _, m := range wallets {
			m.start()
		}

		town.wait(time.Hour)
		for box, server := range map[protocol.Ref]*simTown{before: town, at: town, after: next} {
			server.requireOpened(box)
			require.Equal(town.t, server.ref, town.box(box).Council().Ref)
			require.Len(town.t, town.calls(council.Release, box), 3)
		}
		require.Empty(town.t, old[0].disclosures(after))
	})
}

func TestOfTwoRivalSuccessorsOneStartsAndTheOtherRefunds(t *testing.T) {
	longOnly(t)
	inShortTown(t, func(town *simTown, old []*simWallet) {
		var loser *simTown
		town.requireOpensAfterHandover(func() *simTown {
			these, those := append(town.newWallets(1), old[:2]...), append(town.newWallets(1), old[1:]...)
			terms := town.successorTerms(these)
			terms.Schedule.RegistrationEnd += seconds(30 * time.Minute) // for two proposals to become final
			terms.Schedule.DistributionEnd += seconds(15 * time.Minute)
			winner := town.propose(terms)
			terms.Invited = town.successorTerms(those).Invited
			loser = town.propose(terms)
			winner.seat(these)
			loser.seat(those)
			town.untilSecond(terms.Charter.StartEnd)
			if winner.council().Own.StartedAt == 0 {
				winner, loser = loser, winner
			}
			return winner
		})
		loser.requireFailedAndRefunded("has left office")
		require.Len(town.t, town.council().FormerRosters(town.now()), 2, "the loser was dealt shares too")
	})
}

func (town *simTown) requireFailedAndRefunded(why string) {
	town.t.Helper()
	c := town.council()
	require.Contains(town.t, c.Failure(c.Own, town.now()), why)
	for i, seat := range c.Own.Seats {
		require.True(town.t, seat.Paid, "%s", town.wallets[i].log)
	}
}

func TestWhenASuccessorFailsTheOldCouncilServesOn(t *testing.T) {
	longOnly(t)
	inShortTown(t, func(town *simTown, old []*simWallet) {
		wallets := append(town.newWallets(1), old[1:]...)
		terms := town.successorTerms(wallets)
		box, next := town.makeBox(terms.Schedule.DisputeEnd), town.propose(terms)
		next.seat(wallets)
		old[2].stop()
		town.untilSecond(terms.Schedule.DisputeEnd)
		old[2].start()
		town.wait(2 * time.Hour)
		next.requireFailedAndRefunded("1 of the old members")
		town.requireOpened(box)
		require.Empty(town.t, town.council().FormerRosters(town.now()))
	})
}

func TestAutopilotFollowsAProposalAndNeverJoinsIt(t *testing.T) {
	longOnly(t)
	inShortTown(t, func(town *simTown, old []*simWallet) {
		terms := town.successorTerms(append(town.newWallets(1), old[1:]...))
		next := town.propose(terms)
		town.untilSecond(terms.Schedule.RegistrationEnd)
		require.Empty(town.t, town.calls(council.Register, next.ref))
		for _, m := range old {
			m.start()
			v := m.Snapshot().Council(next.ref)
			require.NotNil(town.t, v.Standing, "%s", m.log)
			require.True(town.t, v.Bystander)
			require.Equal(town.t, []common.Address{old[0].address}, v.Standing.Handover().Leave)
		}
	})
}

func TestAHandoverGoesOnWithoutAContinuingMemberWhoCheats(t *testing.T) {
	for _, wrongShare := range []bool{true, false} {
		t.Run(fmt.Sprint("wrongShare=", wrongShare), func(t *testing.T) {
			longUnless(t, !wrongShare)
			inShortTown(t, func(town *simTown, old []*simWallet) {
				cheat, newcomer := old[0], town.newWallets(1)[0]
				next := town.requireOpensAfterHandover(func() *simTown {
					wallets := []*simWallet{old[1], newcomer, cheat, old[2]} // the last shadow is the newcomer's
					terms := town.successorTerms(wallets)
					terms.Least = 3
					next := town.propose(terms)
					next.seat(wallets)
					cheat.stop()
					town.untilSecond(terms.Schedule.RegistrationEnd + 60)
					if wrongShare {
						next.dealAs(cheat, town.shareOf(old[1]), func(protocol.Dealing) {})
					} else {
						next.dealAs(cheat, town.shareOf(cheat), lastShadow)
					}
					next.requireStarts()
					return next
				})
				c := next.council()
				require.Equal(town.t, standing.Seats(0b1011), c.Own.Bonded)
				if status := c.Ceremony().Account(cheat.address).Status; wrongShare {
					require.Equal(town.t, council.Registered, status, "the contract takes no other share")
				} else {
					require.Equal(town.t, council.Convicted, status)
					require.Equal(town.t, newcomer.address, town.calls(council.SubmitDispute, next.ref)[0].From)
				}
			})
		})
	}
}

func TestMembersHandOverFromTheirPhraseWithThePredecessorsLogsPruned(t *testing.T) {
	longOnly(t)
	inShortTown(t, func(town *simTown, old []*simWallet) {
		town.requireOpensAfterHandover(func() *simTown {
			oldest := town.Height()
			old[0].stop()
			old[2].loseVault()
			for _, m := range old[1:] {
				m.set(on("eth_getLogs", func(x *exchange) {
					if from, _ := x.blocks(); from <= oldest {
						prunedLogs(x)
					}
				}))
				m.restore(town.ref.Contract)
			}
			return town.handOver(old[1], old[2], town.newWallets(1)[0])
		})
	})
}

func TestALoneNodeThatForgesATransportKeyGetsNoDealing(t *testing.T) {
	inShortTown(t, func(town *simTown, old []*simWallet) {
		me, newcomer := old[1], town.newWallet()
		terms := town.successorTerms([]*simWallet{old[1], old[2], newcomer})
		next := town.propose(terms)
		next.seat(old[1:])
		forged := town.Fork()
		me.serve(simnet.Node{Network: forged})
		next.registerUnsigned(forged, newcomer, crypto.Keccak256([]byte("the node's own seed")))
		town.untilSecond(terms.Schedule.DistributionEnd - 600)
		require.Equal(town.t, []int{3}, me.Snapshot().Council(next.ref).UncheckedSeats)
		town.untilSecond(terms.Schedule.DisputeEnd)
		require.Zero(town.t, me.dealings(next.ref))
		require.Contains(town.t, me.log.String(), "may be forged")
	})
}

func TestAnUnsignedRegistrationNeedsTwoNodesOrTheMembersWord(t *testing.T) {
	longOnly(t)
	inShortTown(t, func(town *simTown, old []*simWallet) {
		lone, careful, newcomer, ctx := old[1], old[2], town.newWallet(), town.t.Context()
		careful.addNode(simnet.Node{Network: town.Network})
		careful.start()
		terms := town.successorTerms([]*simWallet{lone, careful, newcomer})
		next := town.propose(terms)
		next.seat(old[1:])
		next.registerUnsigned(town.Network, newcomer, newcomer.config.Seed)
		newcomer.restore(town.ref.Contract)
		town.untilSecond(terms.Schedule.RegistrationEnd + seconds(35*time.Minute))
		require.Positive(town.t, careful.dealings(next.ref), "%s", careful.log)
		require.Zero(town.t, lone.dealings(next.ref))

		require.ErrorContains(town.t, lone.Vouch(ctx, next.ref, common.Hash{1}), "roster has changed")
		require.NoError(town.t, lone.Vouch(ctx, next.ref, next.council().Ceremony().Tally.Roster))
		lone.start()
		next.requireStarts()
	})
}
