package chain

import (
	"context"
	"math/big"
	"slices"

	"github.com/ethereum/go-ethereum/core/types"

	"github.com/tidwallet/tidwallet/protocol/council"
)

// urgentBlocks is how near a deadline each replacement doubles the fee.
const urgentBlocks = 8

// patience returns how many blocks a transaction may wait before its fee rises.
func patience(blocksLeft uint64) uint64 {
	if blocksLeft <= urgentBlocks/2 {
		return 1
	}
	return max(2, min(blocksLeft/8, 10))
}

// price sets the fees of tx, within the user's cap and the balance. If tx replaces old, it reports
// whether they are the 10% higher that pools demand.
func (o *Outbox) price(ctx context.Context, tx *types.DynamicFeeTx, tip Tip, balance council.Wei, old *types.Transaction, blocksLeft uint64) bool {
	base := tip.Head.baseFee()
	priority := o.Client.priorityFee(ctx)
	ceiling := new(big.Int)
	if old != nil {
		rise := int64(125)
		if blocksLeft <= urgentBlocks {
			rise = 200
		}
		// The floor keeps a tip that began near zero from taking many rounds to matter.
		priority = largest(priority, above(old.GasTipCap(), rise), new(big.Int).Rsh(base, 3))
		ceiling = above(old.GasFeeCap(), 110)
	}
	ceiling = largest(ceiling, new(big.Int).Add(new(big.Int).Lsh(base, 1), priority))

	affordable := new(big.Int).Sub(balance.Big(), tx.Value)
	affordable = largest(affordable.Div(affordable, new(big.Int).SetUint64(tx.Gas)), new(big.Int))
	tx.GasFeeCap = smallest(ceiling, o.MaxFee.Big(), affordable)
	tx.GasTipCap = smallest(priority, tx.GasFeeCap)
	return old == nil || tx.GasFeeCap.Cmp(above(old.GasFeeCap(), 110)) >= 0 && tx.GasTipCap.Cmp(above(old.GasTipCap(), 110)) >= 0
}

// above returns the least number that is more than percent of n.
func above(n *big.Int, percent int64) *big.Int {
	scaled := new(big.Int).Mul(n, big.NewInt(percent))
	return scaled.Add(scaled.Div(scaled, big.NewInt(100)), big.NewInt(1))
}

func largest(values ...*big.Int) *big.Int { return slices.MaxFunc(values, (*big.Int).Cmp) }

func smallest(values ...*big.Int) *big.Int { return slices.MinFunc(values, (*big.Int).Cmp) }
