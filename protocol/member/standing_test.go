package member_test

import (
	"bytes"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/internal/simnet"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

func TestOneCeremonyServesBoxesThatOpenMoveOrAreCancelled(t *testing.T) {
	onEveryNetwork(t, func(s *sim) {
		t, town := s.t, s.newTown(s.newWallets(3), 3*day)
		first := s.now() + seconds(3*time.Hour)
		later := first + seconds(6*time.Hour)
		plain, moved, cancelled := town.makeBox(first), town.makeBox(first), town.makeBox(first)
		for _, box := range []protocol.Ref{plain, moved, cancelled} {
			town.bid(town.wallets[0], box)
		}
		town.errand(council.Postpone, moved, council.BoxTerms{Closes: later, Opens: later})
		town.errand(council.Cancel, cancelled, council.BoxTerms{})

		s.untilSecond(later - 60)
		town.requireOpened(plain, "1,200")
		require.NotZero(t, town.box(plain).State.Key, "%s", town.wallets[0].log)
		require.Zero(t, town.box(moved).State.Released)
		v := town.wallets[1].Snapshot().Council(town.ref)
		require.Equal(t, moved, v.WindowFor)
		require.Equal(t, council.Sealed, v.Phase)
		require.Equal(t, "Tender 2", v.Standing.Boxes[1].Name())

		s.untilSecond(later + seconds(time.Hour))
		town.requireOpened(moved, "1,200")
		town.requirePaidOut()
		require.Equal(t, council.Cancelled, s.read(cancelled).Outcome())
		require.Zero(t, town.box(cancelled).State.Released)
		for _, m := range town.wallets {
			require.True(t, m.Snapshot().Council(town.ref).Done)
			require.NotContains(t, m.log.String(), "at risk")
		}
	})
}

// requireRecordOpens exports a box, and verifies and opens it from that file alone.
func (s *sim) requireRecordOpens(box protocol.Ref, firstMessage string) (member.View, council.State) {
	s.t.Helper()
	var file bytes.Buffer
	v := s.read(box)
	require.NoError(s.t, v.Box.WriteRecordAt(&file, v.Block.Number, v.Block.Hash, v.Block.Time))
	record, state, err := standing.ReadRecord(&file)
	require.NoError(s.t, err)
	offline := member.ViewOfSubject(record, state)
	require.Equal(s.t, firstMessage, string(offline.Messages[0].Plain))
	require.True(s.t, record.Audit(offline.Moments().Confirmed).OK)
	return offline, state
}

func TestTheRecordOfABoxIsEnoughToVerifyAndOpenIt(t *testing.T) {
	simulate(t, simnet.Mainnet, func(s *sim) {
		t, town := s.t, s.newTown(s.newWallets(3), 3*day)
		opens := s.now() + seconds(2*time.Hour)
		box := town.makeBox(opens)
		town.bid(town.wallets[0], box)
		s.untilSecond(opens + seconds(time.Hour))
		offline, state := s.requireRecordOpens(box, "1,200")
		_, unconfirmed, err := s.notary.ReadWithFacts(t.Context(), offline.Facts(), state)
		require.NoError(t, err)
		require.Empty(t, unconfirmed)

		stored, err := member.StoredRecords(town.wallets[0].disk, box)
		require.NoError(t, err)
		require.Equal(t, "1,200", string(stored[0].View().Messages[0].Plain))
		town.wallets[1].start()
		require.Equal(t, "in office", town.wallets[1].Snapshot().Council(town.ref).PhaseName())
	})
}
