package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/seal"
)

func FuzzParseSecretKey(f *testing.F) {
	f.Add(protocol.NumberWord(7).Hex())
	f.Add(seal.Identity{MSK: protocol.RandomScalar()}.Encode())
	f.Fuzz(func(t *testing.T, written string) {
		if key, err := parseSecretKey(written); err == nil {
			require.Equal(t, key, must(parseSecretKey(key.Word().Hex())))
		} else {
			require.NotRegexp(t, `(?i)[0-9a-f]{16}`, err.Error(), "an error never echoes the key")
		}
	})
}
