package contracts_test

import (
	"encoding/json"
	"math/big"
	"os"
	"testing"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/common/hexutil"
	"github.com/ethereum/go-ethereum/core/state"
	"github.com/ethereum/go-ethereum/core/types"
	"github.com/ethereum/go-ethereum/core/vm/runtime"
	"github.com/ethereum/go-ethereum/params"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/contracts"
	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/contracts/internal/bindings"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
)

type standingVectors struct {
	Councils []struct {
		Contract               common.Address
		CouncilID, Predecessor uint64
		N, Num, Den            uint64
		Roster, MPK            common.Hash
		MPK2                   hexutil.Bytes
		SummedCommitments      []protocol.Point
		Members                []struct {
			Seat         uint64
			Address      common.Address
			PublicShare  protocol.Point
			Backup       common.Hash
			ConfirmProof *protocol.Proof
		}
	}
	Boxes []struct {
		BoxID, FirstOpens, ReleasedBy uint64
		Point, Key                    protocol.Point
		Parts                         []struct {
			Seat  uint64
			Part  protocol.Point
			Proof protocol.Proof
		}
		Leak struct {
			Sender     common.Address
			Point, Key protocol.Point
			Proof      protocol.Proof
		}
	}
}

// The contract's mappings, by their slots.
const councilsSlot, membersSlot, officesSlot, keysSlot, bondsSlot = 1, 2, 4, 5, 6

// A machine runs the released code at any address, over storage that a test has laid out.
type machine struct {
	runtime.Config
	t        *testing.T
	contract common.Address
}

// entry returns the slot of a mapping's entry.
func entry(mapping int, keys ...common.Hash) common.Hash {
	slot := protocol.NumberWord(mapping)
	for _, key := range keys {
		slot = protocol.Hash(key, slot)
	}
	return slot
}

func (m *machine) store(entry common.Hash, slot int64, word common.Hash) {
	m.State.SetState(m.contract, plus(entry, big.NewInt(slot)), word)
}

// packed puts numbers into a word, each at its offset in bytes.
func packed(fields map[uint]uint64) (word common.Hash) {
	for offset, value := range fields {
		word = plus(word, new(big.Int).Lsh(new(big.Int).SetUint64(value), 8*offset))
	}
	return word
}

func (m *machine) call(sender common.Address, data []byte) {
	m.t.Helper()
	m.Origin = sender
	refusal, _, err := runtime.Call(m.contract, data, &m.Config)
	require.NoError(m.t, err, "%x", refusal)
}

// The vectors have ids and hashes of terms that no call gives. So each council is laid out as its disputes would
// leave it, with id 0 for its key, and all that follows goes through the contract's calls.
func TestStandingContractAcceptsTheVectors(t *testing.T) {
	data, err := os.ReadFile("../protocol/testdata/standing-vectors.json")
	require.NoError(t, err)
	var v standingVectors
	require.NoError(t, json.Unmarshal(data, &v))
	require.Len(t, v.Boxes, 3)
	require.Len(t, v.Councils, 3)
	storage, err := state.New(types.EmptyRootHash, state.NewDatabaseForTesting())
	require.NoError(t, err)
	config := runtime.Config{State: storage, ChainConfig: params.AllDevChainProtocolChanges}
	m := &machine{config, t, v.Councils[0].Contract}
	storage.SetCode(m.contract, contracts.StandingVariant().RuntimeCode(), 0)
	calls, number := bindings.NewStandingETHTID(), func(n uint64) *big.Int { return new(big.Int).SetUint64(n) }
	proof := func(p protocol.Proof) bindings.Proof { return bindings.Proof{C: p.C.Big(), Z: p.Z.Big()} }
	const never = 1<<40 - 1

	for i, c := range v.Councils {
		b, id, officer := v.Boxes[i], protocol.NumberWord(c.CouncilID), c.Members[0].Address
		require.Equal(t, c.CouncilID, b.ReleasedBy)
		m.Time = b.FirstOpens - 10
		m.store(entry(councilsSlot, id), 1, packed(map[uint]uint64{
			0: c.Num, 2: c.Den, 4: 2, 6: c.N, 8: c.N, 10: c.N, 22: 1, // the sizes, the qualified and the events
		}))
		m.store(entry(councilsSlot, id), 5, c.Roster)
		m.store(entry(councilsSlot, id), 8, c.MPK)
		m.store(entry(officesSlot, id), 0, packed(map[uint]uint64{5: never, 19: window}))
		m.store(entry(officesSlot, id), 1, packed(map[uint]uint64{0: m.Time, 5: never}))
		m.store(entry(officesSlot, id), 2, protocol.NumberWord(c.Predecessor))

		var words [][32]byte
		var ys []*big.Int
		for _, sum := range c.SummedCommitments {
			words, ys = append(words, sum.Word()), append(ys, coordinates(sum).Y)
		}
		unchecked := [4]*big.Int{number(0), number(0), number(0), number(0)}
		for _, member := range c.Members {
			if member.ConfirmProof == nil {
				continue
			}
			account := protocol.AddressWord(member.Address)
			dealer := packed(map[uint]uint64{0: member.Seat, 2: uint64(council.Dealt)})
			m.store(entry(membersSlot, id, account), 0, dealer)
			m.store(entry(bondsSlot, id, account), 0, packed(map[uint]uint64{0: member.Seat, 2: 1}))
			m.call(member.Address, calls.PackConfirm(
				id.Big(), words, ys, proof(*member.ConfirmProof), unchecked, member.Backup.Big()))
		}
		mpk2, err := protocol.ParsePoint2(c.MPK2)
		require.NoError(t, err)
		m.Time++
		ref := protocol.Ref{Contract: m.contract, ID: c.CouncilID}
		m.call(officer, chain.StartTx(ref, protocol.ConfirmScope(c.Roster, c.SummedCommitments), mpk2).Data)

		m.store(entry(keysSlot, common.Hash{}), 0, packed(map[uint]uint64{0: b.BoxID - 1, 17: c.CouncilID}))
		m.store(entry(keysSlot, common.Hash{}), 1, packed(map[uint]uint64{12: b.BoxID})) // the most boxes
		opens, box := number(b.FirstOpens), protocol.Ref{Contract: m.contract, ID: b.BoxID}
		m.call(officer, calls.PackMakeBox(id.Big(), bindings.BoxTerms{Closes: opens, Opens: opens, Latest: opens}, nil))
		unleaked := storage.Snapshot()
		leak := protocol.BoxLeak{Point: b.Leak.Point, Key: b.Leak.Key, Proof: b.Leak.Proof}
		m.call(b.Leak.Sender, chain.BoxLeakTx(box, leak).Data)
		storage.RevertToSnapshot(unleaked)

		m.Time = b.FirstOpens
		require.NotEmpty(t, b.Parts)
		for _, p := range b.Parts {
			member := c.Members[p.Seat-1]
			m.call(member.Address, calls.PackRelease(number(b.BoxID), id.Big(),
				coordinates(b.Point).Y, coordinates(member.PublicShare).Y, coordinates(p.Part), proof(p.Proof)))
		}
		m.call(officer, chain.SubmitKeyTx(box, b.Point, b.Key).Data)
	}
}
