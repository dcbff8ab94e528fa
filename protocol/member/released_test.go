package member_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/ethereum/go-ethereum/crypto"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/vault"
)

// The version 1 vault was saved with its reveal under way, on a chain with the id 5151.
func TestTheVersion1VaultOpensWhole(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("../testdata/v1")))
	v := must(vault.Open(filepath.Join(dir, "vault.db")))
	defer func() { require.NoError(t, v.Close()) }()
	require.NoError(t, v.Unlock("correct horse"))

	w := created(t, func(s *setup) { s.chainID = 5151 })
	engine := must(member.New(member.Config{Client: w.me.config.Client, Store: v, Seed: v.Keys().Seed, Signer: chain.KeySigner(must(crypto.ToECDSA(v.Keys().AccountKey)))}))
	view := engine.Snapshot().Councils[0]
	require.Equal(t, 7, view.Me.Seat)
	require.Equal(t, council.SubmitSecret, view.UnderWay[0].Call)
	sound := member.Holding{Stored: true, Checked: true, Fits: true}
	require.Equal(t, member.Holdings{Transport: sound, Contribution: sound, Share: sound, Events: 24}, must(engine.CheckVault(t.Context(), view.Ref)))
}
