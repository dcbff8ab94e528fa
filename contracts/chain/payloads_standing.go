package chain

import (
	"bytes"
	"fmt"
	"math/big"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts/internal/bindings"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

func toCharter(t council.Terms) bindings.Charter {
	s, c := t.Schedule, t.Charter
	return bindings.Charter{
		Title: string(t.Title), Size: toSize(t), Deposit: t.Deposit.Big(), Invited: t.Invited,
		Officers: c.Officers, Predecessor: c.Predecessor,
		Timetable: bindings.Timetable{
			RegistrationEnd: toNumber(s.RegistrationEnd), DistributionEnd: toNumber(s.DistributionEnd),
			DisputeEnd: toNumber(s.DisputeEnd),
			ConfirmEnd: toNumber(c.ConfirmEnd), StartEnd: toNumber(c.StartEnd), Until: toNumber(c.Until),
		},
		KeyTerms: bindings.KeyTerms{
			LeastReward: c.LeastReward.Big(), MostBoxes: uint16(c.MostBoxes),
			Notice: uint32(c.Notice), Window: uint32(c.Window),
		},
	}
}

func toPoint2(p protocol.Point2) (numbers [4]*big.Int) {
	for i, word := range p.Words() {
		numbers[i] = word.Big()
	}
	return numbers
}

// ConfirmTx proves that the sender holds share of the summed commitments, and stores its backup.
func ConfirmTx(
	c *council.Ceremony, sender common.Address, sums []protocol.Point, share protocol.Scalar, backup common.Hash,
) Payload {
	words, ys := make([][32]byte, len(sums)), make([]*big.Int, len(sums))
	for k, sum := range sums {
		words[k], ys[k] = sum.Word(), toPoint(sum).Y
	}
	proof := protocol.Prove(protocol.ForConfirm, protocol.ConfirmScope(c.Tally.Roster, sums), sender, share)
	return to(c.Ref,
		standingContract.PackConfirm(id(c.Ref), words, ys, toProof(proof), toPoint2(share.Public2()), backup.Big()))
}

// StartTx bonds the members who confirmed scope. A successor ignores mpk2.
func StartTx(ref protocol.Ref, scope common.Hash, mpk2 protocol.Point2) Payload {
	return to(ref, standingContract.PackStart(id(ref), scope, toPoint2(mpk2)))
}

// MakeBoxTx makes a box, with hints for the point of the key's next one. If another box comes first, the hints
// are of no use, and the call costs a little more.
func MakeBoxTx(ref protocol.Ref, key standing.Key, t council.BoxTerms) Payload {
	var hints []*big.Int
	if len(key.Line) > 0 {
		next := protocol.Ref{ChainID: ref.ChainID, Contract: ref.Contract, ID: key.Line[0] + uint64(key.Boxes) + 1}
		hints = protocol.BoxHints(protocol.BoxContext(next, key.MPK, t.Opens))
	}
	terms := bindings.BoxTerms{
		Title: string(t.Title), Cancellable: t.Cancellable,
		Closes: toNumber(t.Closes), Opens: toNumber(t.Opens), Latest: toNumber(t.Latest),
	}
	return Payload{&ref.Contract, standingContract.PackMakeBox(id(ref), terms, hints), t.Reward}
}

// gasForLostHints lets the contract compute some twenty roots itself. Gas that is not used is not paid for.
func (p Payload) gasForLostHints() uint64 {
	if bytes.HasPrefix(p.Data, standingABI.Methods["makeBox"].ID) {
		return 80_000
	}
	return 0
}

// ErrandTx makes, postpones or cancels a box, reports its miss, or retires a council. Only the first two use terms.
// A box is made without hints.
func ErrandTx(call council.Call, ref protocol.Ref, t council.BoxTerms) (Payload, error) {
	switch call {
	case council.MakeBox:
		return MakeBoxTx(ref, standing.Key{}, t), nil
	case council.Postpone:
		return to(ref, standingContract.PackPostpone(id(ref), toNumber(t.Closes), toNumber(t.Opens))), nil
	case council.Cancel:
		return to(ref, standingContract.PackCancel(id(ref))), nil
	case council.ReportMiss:
		return to(ref, standingContract.PackReportMiss(id(ref))), nil
	case council.Retire:
		return to(ref, standingContract.PackRetire(id(ref))), nil
	default:
		return Payload{}, fmt.Errorf("%.20q is not something to ask of a standing council or a box", call)
	}
}

// ReleaseTx discloses a member's part of a box's key. It computes the box's point itself.
func ReleaseTx(c *standing.Council, b standing.BoxState, sender common.Address, share protocol.Scalar) Payload {
	point := c.PointOf(b)
	part, proof := protocol.ProvePart(c.Ceremony().Tally.Roster, sender, share, point)
	return to(c.Ref, standingContract.PackRelease(
		toNumber(b.ID), id(c.Ref), toPoint(point).Y, toPoint(share.Public()).Y, toPoint(part), toProof(proof)))
}

// SubmitKeyTx publishes the key of the box with that point.
func SubmitKeyTx(box protocol.Ref, point, key protocol.Point) Payload {
	return to(box, standingContract.PackSubmitKey(id(box), toPoint(point).Y, toPoint(key)))
}

// BoxLeakTx proves knowledge of a box's key without disclosing it.
func BoxLeakTx(box protocol.Ref, l protocol.BoxLeak) Payload {
	return to(box, standingContract.PackReportBoxLeak(id(box), toPoint(l.Point), toPoint(l.Key), toProof(l.Proof)))
}
