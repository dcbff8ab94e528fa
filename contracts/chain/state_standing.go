package chain

import (
	"context"
	"math/big"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

// boxesPerCall keeps a call under 5M gas, which every node allows.
const boxesPerCall = 400

func firstCouncilOf(box protocol.Ref) uint64 { return box.ID - box.ID%standing.IDStep }

// readStanding follows the order of the fields in StandingTypes.sol. Of the ceremony, the office has only its charter.
// If there is no such council, the key has none.
func readStanding(councilID uint64, call caller) (o standing.Office, key standing.Key, err error) {
	s, err := readSlots(standingContract.PackGetStanding(toNumber(councilID)), call)
	if err != nil {
		return o, key, err
	}
	isEmpty, c := len(s.words) == 0, &council.Charter{}
	o.ID, o.Ceremony.Terms.Charter = councilID, c
	o.StartedAt, o.LeftAt, o.Bonded = s.number(40), s.number(40), standing.Seats(s.number(64))
	s.endSlot()
	c.ConfirmEnd, c.StartEnd, c.Until = s.number(40), s.number(40), s.number(40)
	o.Forfeited = standing.Seats(s.number(64))
	s.take(4) // two counts and the generation, which all follow from the rest
	o.Retired, o.Missed, c.Predecessor, o.Scope = s.flag(), s.flag(), s.number(64), s.word()
	officers, seats := s.number(256), s.number(256)

	key.Boxes, key.GreatestLatest = int(s.number(16)), s.number(40)
	key.Changes, key.LastChangeBlock, key.Leaked = s.number(32), s.number(40), s.flag()
	s.endSlot()
	c.LeastReward, c.MostBoxes, c.Notice, c.Window = s.wei(96), int(s.number(16)), s.number(32), s.number(32)
	// Before the start these words are no points, and give the identity.
	key.MPK, _ = protocol.ParsePoint(s.word())
	key.MPK2, _ = protocol.Point2Of([4]common.Hash{s.word(), s.word(), s.word(), s.word()})
	started, created := s.number(256), s.number(256)

	readID := func() uint64 { return s.number(256) }
	c.Officers = list(s, officers, s.address)
	key.Line, key.Councils = list(s, started, readID), list(s, created, readID)
	for _, address := range list(s, seats, s.address) {
		_, oldSeat, _, earned := s.number(8), int(s.number(8)), s.number(8), s.wei(128)
		o.Seats = append(o.Seats, standing.Seat{
			Address: address, OldSeat: oldSeat, Earned: earned,
			Scope: s.word(), PublicShare: s.word(), Backup: s.word(),
		})
	}
	if s.overrun && !isEmpty {
		err = errGarbled
	}
	return o, key, err
}

// KeyAt reads what is stored of a standing council's key, at a block that need not be confirmed.
func (c *Client) KeyAt(ctx context.Context, ref protocol.Ref, at Block) (standing.Key, error) {
	_, key, err := readStanding(ref.ID, c.caller(ctx, ref.Contract, at))
	return key, err
}

// readOffice reads all that is stored of a council. If it has had no event since known, that spares a call.
func readOffice(ref protocol.Ref, known *standing.Office, call caller) (standing.Office, standing.Key, error) {
	o, key, err := readStanding(ref.ID, call)
	if err != nil || len(key.Councils) == 0 {
		return o, key, err
	}
	state, err := readState(ref, Block{}, nil, call)
	if err != nil {
		return o, key, err
	}
	// The facts name no block, so that they are equal for as long as nothing happens.
	state.Block, state.Terms.Clock, state.Terms.Charter = state.Tally.LastEventBlock, council.ByTime, o.Charter()
	if known != nil && known.Ceremony.Tally == state.Tally && len(known.Seats) == len(o.Seats) {
		o.Ceremony = state
		o.Ceremony.Accounts = known.Ceremony.Accounts
		for i := range o.Seats {
			o.Seats[i].Paid = known.Seats[i].Paid
		}
		return o, key, nil
	}
	o.Ceremony, err = withAccountsRead(state, ref, o.Roster(), call)
	for i, s := range o.Seats {
		account := o.Ceremony.Accounts[s.Address]
		o.Seats[i].Paid, account.Paid = account.Paid, false
		o.Ceremony.Accounts[s.Address] = account
	}
	return o, key, err
}

// readBoxes follows the order of the fields in StandingTypes.sol. A box that does not exist opens at 0.
func readBoxes(first uint64, count int, call caller) (boxes []standing.BoxState, err error) {
	const historySize = 26
	for len(boxes) < count {
		page := min(boxesPerCall, count-len(boxes))
		s, err := readSlots(
			standingContract.PackGetBoxes(toNumber(first+uint64(len(boxes))), big.NewInt(int64(page))), call)
		if err != nil {
			return nil, err
		}
		for range page {
			b := standing.BoxState{ID: first + uint64(len(boxes))}
			b.Opens, b.Events, b.LastEventBlock = s.number(40), s.number(32), s.number(40)
			b.Released, b.OnTime = standing.Seats(s.number(64)), standing.Seats(s.number(64))
			b.Fate, b.Leaked = standing.Fate(s.number(8)), s.flag()
			b.Closes, b.Latest, b.FirstOpens, b.Reward = s.number(40), s.number(40), s.number(40), s.wei(96)
			s.take(1) // the counter: a wallet computes the point itself
			b.Generation, b.Officer = int(s.number(16)), int(s.number(8))
			b.Cancellable, b.MadeIn = s.flag(), s.number(40)
			copy(b.History[:], s.take(historySize))
			b.Refunded, b.Key = s.flag(), s.word()
			boxes = append(boxes, b)
		}
	}
	return boxes, nil
}
