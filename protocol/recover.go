package protocol

import (
	"errors"
	"slices"

	"github.com/tidwallet/tidwallet/protocol/internal/parallel"
)

// ErrNotRecoverable is returned while the reveals do not determine the secret key.
var ErrNotRecoverable = errors.New("the reveals so far do not give the council's secret key")

// A Reveal is all that one qualified member holds. Only Share may be false: the contract checks the rest.
type Reveal struct {
	Seat         int
	SK, Share, X Scalar
}

// Recover returns the secret of mpk, from reveals by distinct seats. dealings are by seat, nil where
// a member is not qualified; if they are not at hand, pass nil.
func (g Group) Recover(mpk Point, reveals []Reveal, dealings []Dealing) (Scalar, error) {
	r := recovery{Group: g, mpk: mpk, reveals: reveals, dealings: dealings}
	ways := []func() (Scalar, bool){r.sharesAsTheyCame, r.sumOfContributions}
	if dealings != nil {
		ways = append(ways, r.fittingShares, r.dealerByDealer)
	}
	for _, way := range ways {
		if msk, ok := way(); ok && msk.Public() == mpk {
			return msk, nil
		}
	}
	return Scalar{}, ErrNotRecoverable
}

type recovery struct {
	Group
	mpk      Point
	reveals  []Reveal
	dealings []Dealing
}

func (r recovery) secretOf(samples []sample) (Scalar, bool) {
	if len(samples) <= r.T {
		return Scalar{}, false
	}
	return valueAtZero(samples[:r.T+1]), true
}

// sharesAsTheyCame goes first since honest shares need no check but the one against mpk.
func (r recovery) sharesAsTheyCame() (Scalar, bool) {
	samples := make([]sample, len(r.reveals))
	for i, reveal := range r.reveals {
		samples[i] = sample{reveal.Seat, reveal.Share}
	}
	return r.secretOf(samples)
}

func (r recovery) sumOfContributions() (msk Scalar, ok bool) {
	for _, reveal := range r.reveals {
		msk = msk.Add(reveal.SK)
	}
	return msk, true
}

// fittingShares interpolates the shares that fit the commitments, and makes up their number with
// shares recomputed from the transport secrets of those who lied.
func (r recovery) fittingShares() (Scalar, bool) {
	if len(r.reveals) <= r.T {
		return Scalar{}, false
	}
	fits, ok := r.ShareChecker(r.dealings)
	if !ok {
		return Scalar{}, false
	}
	var samples []sample
	var liars []Reveal
	for _, reveal := range r.reveals {
		if fits(reveal.Seat, reveal.Share) {
			samples = append(samples, sample{reveal.Seat, reveal.Share})
		} else {
			liars = append(liars, reveal)
		}
	}
	for _, liar := range liars {
		if len(samples) > r.T {
			break
		}
		if share := r.Share(liar.Seat, liar.SK, r.Channels(liar.X), r.dealings); fits(liar.Seat, share) {
			samples = append(samples, sample{liar.Seat, share})
		}
	}
	return r.secretOf(samples)
}

// dealerByDealer serves when undisputed bad shadows have spoilt too many shares.
func (r recovery) dealerByDealer() (Scalar, bool) {
	if len(r.reveals) <= r.T {
		return Scalar{}, false
	}
	msk, _ := r.sumOfContributions()
	silent := make([]Scalar, len(r.dealings))
	parallel.For(len(r.dealings), func(i int) {
		revealed := slices.ContainsFunc(r.reveals, func(reveal Reveal) bool { return reveal.Seat == i+1 })
		if r.dealings[i] != nil && !revealed {
			silent[i], _ = r.secretOf(r.validShadows(i + 1))
		}
	})
	for _, sk := range silent {
		msk = msk.Add(sk)
	}
	return msk, true
}

// validShadows returns up to t+1 of a dealer's shadows. Under malformed commitments none can be
// checked, so all are tried.
func (r recovery) validShadows(dealer int) (samples []sample) {
	d := r.dealings[dealer-1]
	c, _ := r.commitments(d)
	for _, reveal := range r.reveals {
		shadow := r.shadow(dealer, reveal.Seat, r.Keys[dealer-1].Mul(reveal.X), d)
		if c == nil || c.fit(reveal.Seat, shadow) {
			samples = append(samples, sample{reveal.Seat, shadow})
		}
		if len(samples) > r.T {
			break
		}
	}
	return samples
}
