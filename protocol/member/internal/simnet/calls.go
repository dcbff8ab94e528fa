package simnet

import (
	"encoding/binary"

	"github.com/ethereum/go-ethereum/crypto"

	"github.com/tidwallet/tidwallet/protocol/council"
)

var selectors = map[[4]byte]council.Call{}

func init() {
	for call, arguments := range map[council.Call]string{
		council.Create: "((string,(uint16,uint16,uint16,uint16),uint96,uint96," +
			"(uint40,uint40,uint40,uint40,uint40,uint40),address[]))",
		council.Register:         "(uint256,(uint256,uint256),(uint256,uint256),bytes32[])",
		council.DistributeShares: "(uint256,bytes32[],uint256,(uint256,uint256))",
		council.SubmitDispute: "(uint256,address,(uint256,uint256),bytes32[]," +
			"(uint256,uint256[],(uint256,uint256),bytes32,bytes32,(uint256,uint256),(uint256,uint256)))",
		council.GenerateMPK:  "(uint256)",
		council.SubmitSealed: "(uint256,bytes32,uint8,bytes)",
		council.ReportLeak:   "(uint256,(uint256,uint256))",
		council.SubmitSecret: "(uint256,uint256,uint256,uint256,bytes32)",
		council.SubmitMSK:    "(uint256,uint256)",
		council.Claim:        "(uint256,address)",
		council.Confirm:      "(uint256,bytes32[],uint256[],(uint256,uint256),uint256[4],uint256)",
		council.Start:        "(uint256,bytes32,uint256[4])",
		council.MakeBox:      "(uint256,(string,uint40,uint40,uint40,bool),uint256[])",
		council.Release:      "(uint256,uint256,uint256,uint256,(uint256,uint256),(uint256,uint256))",
		council.SubmitKey:    "(uint256,uint256,(uint256,uint256))",
	} {
		selectors[[4]byte(crypto.Keccak256([]byte(string(call)+arguments)))] = call
	}
}

// CallOf returns the call that a transaction's data makes, and the council's id. Both are zero for
// other data, and the id is zero for create.
func CallOf(data []byte) (call council.Call, id uint64) {
	if len(data) < 36 {
		return "", 0
	}
	call = selectors[[4]byte(data)]
	if call == "" || call == council.Create {
		return call, 0
	}
	return call, binary.BigEndian.Uint64(data[28:36])
}
