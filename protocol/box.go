package protocol

import (
	"maps"
	"math/big"
	"slices"

	"github.com/consensys/gnark-crypto/ecc/bn254"
	"github.com/consensys/gnark-crypto/ecc/bn254/fp"
	"github.com/ethereum/go-ethereum/common"
)

// BoxContext binds a box to its reference, its council's key and the first value of its opening date.
func BoxContext(box Ref, mpk Point, firstOpens uint64) common.Hash {
	return Hash(Tag("box"), NumberWord(box.ChainID), AddressWord(box.Contract), NumberWord(box.ID), mpk.Word(),
		NumberWord(firstOpens))
}

// BoxPoint returns B, whose multiple by the council's secret key is the box's key. Nobody knows its logarithm.
func BoxPoint(context common.Hash) Point {
	for counter := 0; ; counter++ {
		if point, err := ParsePoint(boxCandidate(context, counter)); err == nil {
			return point
		}
	}
}

func boxCandidate(context common.Hash, counter int) common.Hash {
	word := Hash(context, NumberWord(counter))
	word[0] |= 0x80
	return word
}

// BoxHints returns the square roots that spare the contract its own in the search for B: B's y, and before it
// a root of -y² for each candidate that is not on the curve. An x that is too large needs none, and gets 0.
func BoxHints(context common.Hash) (hints []*big.Int) {
	_, b := bn254.CurveCoefficients()
	for counter := 0; ; counter++ {
		word := boxCandidate(context, counter)
		if point, err := ParsePoint(word); err == nil {
			_, y := point.XY()
			return append(hints, y)
		}
		word[0] &= 0x3f
		var x, root fp.Element
		if x.SetBytesCanonical(word[:]) == nil {
			root.Square(&x).Mul(&root, &x).Add(&root, &b).Neg(&root).Sqrt(&root)
		}
		hints = append(hints, root.BigInt(new(big.Int)))
	}
}

// ProvePart returns a member's part of a box's key, with its proof. Any t+1 parts open the box.
func ProvePart(roster common.Hash, sender common.Address, share Scalar, point Point) (Point, Proof) {
	return proveProduct("release", roster, sender, share, point, RandomScalar())
}

// VerifyPart reports whether part is the box's point times the secret of publicShare.
func (p Proof) VerifyPart(roster common.Hash, sender common.Address, publicShare, point, part Point) bool {
	return p.verifyProduct("release", roster, sender, publicShare, point, part)
}

// CombineParts interpolates a box's key from t+1 or more parts, by seat. It checks nothing.
func CombineParts(parts map[int]Point) (key Point) {
	seats := slices.Collect(maps.Keys(parts))
	for i, weight := range Weights(seats) {
		key = key.Add(parts[seats[i]].Mul(weight))
	}
	return key
}

// CombineShares2 interpolates mpk2 from t+1 or more shares times G2, by seat. It checks nothing.
func CombineShares2(shares map[int]Point2) (mpk2 Point2) {
	seats := slices.Collect(maps.Keys(shares))
	for i, weight := range Weights(seats) {
		term := shares[seats[i]].p
		mpk2.p.Add(&mpk2.p, term.ScalarMultiplication(&term, weight.big()))
	}
	return mpk2
}

// A BoxLeak shows that its sender knows a box's key, and does not give the key away.
type BoxLeak struct {
	Point, Key Point // the box's own, each times the same random factor
	Proof      Proof // of that factor
}

// ProveBoxLeak proves that sender knows key, which is that of the box with this context.
func ProveBoxLeak(context common.Hash, sender common.Address, key Point) BoxLeak {
	return proveBoxLeak(context, sender, key, RandomScalar(), RandomScalar())
}

func proveBoxLeak(context common.Hash, sender common.Address, key Point, factor, nonce Scalar) BoxLeak {
	point := BoxPoint(context)
	l := BoxLeak{Point: point.Mul(factor), Key: key.Mul(factor)}
	l.Proof = respond(challenge("box-leak", context, sender, l.Point, l.Key, point.Mul(nonce)), factor, nonce)
	return l
}

// Verify reports whether sender knew the key of the box with this context.
func (l BoxLeak) Verify(context common.Hash, sender common.Address, mpk2 Point2) bool {
	c, z, ok := l.Proof.scalars()
	nonce := BoxPoint(context).Mul(z).Add(l.Point.Mul(c))
	return ok && c == challenge("box-leak", context, sender, l.Point, l.Key, nonce) && mpk2.Multiplies(l.Point, l.Key)
}
