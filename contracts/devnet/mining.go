package devnet

import (
	"context"
	"errors"
	"time"
)

// Height returns the number of the newest block.
func (d *Devnet) Height() uint64 { return d.backend.BlockChain().CurrentBlock().Number.Uint64() }

// Pending reports whether a transaction is ready to be mined.
func (d *Devnet) Pending() bool {
	// Of two calls of Sync at once, one never returns, and mining makes its own.
	d.mining.Lock()
	defer d.mining.Unlock()
	if d.backend.TxPool().Sync() != nil {
		return false
	}
	ready, _ := d.backend.TxPool().Stats()
	return ready > 0
}

// Mine makes the given number of blocks.
func (d *Devnet) Mine(blocks uint64) error {
	d.mining.Lock()
	defer d.mining.Unlock()
	return d.mine(blocks)
}

func (d *Devnet) mine(blocks uint64) error {
	for range blocks {
		before := d.Height()
		// Commit only logs a failure.
		if d.beacon.Commit(); d.Height() == before {
			return errors.New("the embedded chain could not make a block")
		}
	}
	return nil
}

// Run makes a block every BlockTime, until ctx ends.
func (d *Devnet) Run(ctx context.Context) error {
	ticker := time.NewTicker(d.faucet.info.BlockTime)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
			if err := d.Mine(1); err != nil && ctx.Err() == nil {
				return err
			}
		}
	}
}

// Reorg replaces the newest blocks by as many empty ones. Their transactions and those in the pool
// are lost, which is the worst that a reorg can do to a wallet.
func (d *Devnet) Reorg(depth uint64) error {
	d.mining.Lock()
	defer d.mining.Unlock()
	chain := d.backend.BlockChain()
	parent := chain.GetBlockByNumber(d.Height() - depth)
	if parent == nil {
		return errors.New("the chain is shorter than that")
	}
	if _, err := chain.SetCanonical(parent); err != nil {
		return err
	}
	if err := d.backend.TxPool().Sync(); err != nil {
		return err
	}
	d.beacon.Rollback()
	return d.mine(depth)
}
