// Package contracts holds the compiled ETHTID contract.
package contracts

import (
	"bytes"
	_ "embed"

	"github.com/ethereum/go-ethereum/common"
)

//go:generate npm ci --no-audit --no-fund --ignore-scripts
//go:generate go run ./internal/generate

var (
	//go:embed ETHTID.bin
	creationHex string
	//go:embed ETHTID.bin-runtime
	runtimeHex string
)

// CreationCode is the data of the transaction that deploys the contract.
func CreationCode() []byte { return common.FromHex(creationHex) }

// IsETHTID reports whether code, as found at an address, is a released version of the contract.
func IsETHTID(code []byte) bool { return bytes.Equal(code, common.FromHex(runtimeHex)) }
