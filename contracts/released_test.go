package contracts_test

import (
	"os"
	"testing"

	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts"
)

// Councils outlive releases, so a wallet must know every version of the code that was ever deployed.
func TestTheVersion1ContractIsRecognised(t *testing.T) {
	code, err := os.ReadFile("../protocol/testdata/v1/contract.hex")
	require.NoError(t, err)
	require.True(t, contracts.IsETHTID(common.FromHex(string(code))))
	require.False(t, contracts.IsETHTID(append(common.FromHex(string(code)), 0)))
}
