package member_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/protocol/council"
)

func (w *world) reorg(blocks uint64) { require.NoError(w.t, w.Reorg(blocks)) }

func TestReorgsUpToTheDepthAreSurvived(t *testing.T) {
	t.Parallel()
	w := seated(t)
	for _, due := range []uint64{w.RegistrationEnd, w.RevealStart, w.OpenEnd} {
		w.until(due + 2*depth)
		w.step()
		mined := w.me.nonce()
		w.reorg(depth)
		require.Equal(t, mined-1, w.me.nonce())
	}
	w.finish()
	require.NotContains(t, w.me.log.String(), "reorg")
}

func TestADeeperReorgIsNoticedAndMended(t *testing.T) {
	t.Parallel()
	w := seated(t)
	w.until(w.RegistrationEnd + 3*depth)
	w.step()
	require.Equal(t, council.Dealt, w.me.view().Me.Status)
	w.reorg(2 * depth)
	require.Equal(t, council.Registered, w.me.status())
	w.step()
	require.Contains(t, w.me.log.String(), "a reorg went deeper than the confirmation depth")
	w.me.restart()
	w.finish()
}

func TestByDefaultAPublicChainIsReadAtItsFinalizedBlock(t *testing.T) {
	t.Parallel()
	w := seated(t, func(s *setup) { s.chainID, s.phase = 5151, 40 })
	w.me.options.Confirmations = nil
	w.me.restart()
	// The embedded chain finalizes every 32nd block.
	w.until(63)
	w.step()
	require.Greater(t, w.Height(), w.RegistrationEnd+2*depth)
	require.EqualValues(t, 32, w.me.view().Heights.Confirmed)
	require.Equal(t, council.Registered, w.me.status())
	w.until(66)
	require.Equal(t, council.Dealt, w.me.status())
}
