package report

import (
	"fmt"
	"slices"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/network"
	"github.com/tidwallet/tidwallet/protocol/text"
	"github.com/tidwallet/tidwallet/ui/words"
)

// Costs are what a council takes on one network.
type Costs struct {
	N        int                     `json:"n"`
	T        int                     `json:"t"`
	Network  string                  `json:"network,omitempty"`
	Coin     text.Coin               `json:"coin"`
	Rules    string                  `json:"rules"`
	L1Fee    council.Wei             `json:"l1FeePerKiB,omitzero"`
	GasPrice council.Wei             `json:"gasPrice,omitzero"`
	Calls    map[council.Call]uint64 `json:"calls"`
	Roles    []role                  `json:"roles"`
	// Only a standing council has these.
	Kind      council.Kind `json:"kind,omitempty"`
	MostBoxes int          `json:"mostBoxes,omitempty"`
}

type role struct {
	Role  string      `json:"role"`
	Gas   uint64      `json:"gas"`
	Cost  council.Wei `json:"cost,omitzero"`
	Calls string      `json:"calls"`
}

// An estimator fills in costs, row by row.
type estimator struct {
	Costs
	prices council.Prices
	usual  council.Work // the sizes that all calls share
}

func newEstimator(usual council.Work, on network.Info, prices council.Prices) *estimator {
	return &estimator{Costs{
		N: usual.Members, T: usual.T, Network: on.Name, Coin: on.Coin, Rules: prices.Rules.String(),
		GasPrice: prices.GasPrice, L1Fee: prices.L1Fee, Calls: map[council.Call]uint64{},
	}, prices, usual}
}

// times lists a call that is made count times, and notes its mean gas.
func (e *estimator) times(count int, call council.Call) []council.Work {
	work := e.usual
	work.Call = call
	works := slices.Repeat([]council.Work{work}, count)
	works[0].First = true
	e.Calls[call] = e.prices.Quote(works...).Gas / uint64(count)
	return works
}

// addRow divides the cost of the calls among a number of people.
func (e *estimator) addRow(name, calls string, people int, works ...[]council.Work) {
	quote := e.prices.Quote(slices.Concat(works...)...)
	e.Roles = append(e.Roles, role{name, quote.Gas / uint64(people), quote.Fee.Scaled(1, uint64(people)), calls})
}

// Estimate gathers the costs for n members and threshold t. The gas price may be zero.
func Estimate(n, t int, on network.Info, prices council.Prices) Costs {
	e := newEstimator(council.Work{Members: n, T: t}, on, prices)
	create, reveals := e.times(1, council.Create), e.times(n, council.SubmitSecret)
	setUp := slices.Concat(e.times(n, council.Register), e.times(n, council.DistributeShares))
	onceOnly := slices.Concat(e.times(1, council.GenerateMPK), e.times(1, council.SubmitMSK))
	post := council.Work{Call: council.SubmitSealed, Bytes: 1024}
	firstPost := council.Work{Call: council.SubmitSealed, Bytes: 1024, First: true}

	e.addRow("initiator", "create, with no invitations", 1, create)
	e.addRow("member", "register, distribute, reveal, claim", n, setUp, reveals, e.times(n, council.Claim))
	e.addRow("first in turn", "generateMpk and submitMsk, on top", 1, onceOnly)
	e.addRow("accuser", "one dispute, from the seat that pays most", 1, e.times(1, council.SubmitDispute))
	e.addRow("submitter", "post a sealed file of 1 KiB", 1, []council.Work{post})
	e.addRow("council", "in all, with t+1 reveals and no claims", 1, create, setUp, reveals[:t+1], onceOnly)
	e.addRow("first submitter", "post the council's first such file", 1, []council.Work{firstPost})
	return e.Costs
}

// EstimateStanding is Estimate for a standing council with one officer, whose members are all invited.
func EstimateStanding(n, t, boxes int, on network.Info, prices council.Prices) Costs {
	e := newEstimator(council.Work{Members: n, T: t, Invited: n, Standing: true, Officers: 1}, on, prices)
	e.Kind, e.MostBoxes = council.Standing, boxes
	create, start := e.times(1, council.Create), e.times(1, council.Start)
	setUp := slices.Concat(
		e.times(n, council.Register), e.times(n, council.DistributeShares), e.times(n, council.Confirm))
	makeBox, key := e.times(1, council.MakeBox), e.times(1, council.SubmitKey)
	releases := e.times(max(boxes, t+2), council.Release) // the box's row leaves out a member's first
	post := council.Work{Call: council.SubmitSealed, Bytes: 1024, Standing: true}

	e.addRow("initiator", "create", 1, create)
	e.addRow("member", "register, deal, confirm, claim", n, setUp, e.times(n, council.Claim))
	e.addRow("ceremony", "in all, once, with the start", 1, create, setUp, start)
	e.addRow("officer", "make a box", 1, makeBox)
	e.addRow("postponement", "move a box", 1, e.times(1, council.Postpone))
	e.addRow("release", "one member's part of a box", 1, releases[1:2])
	e.addRow("submitter", "post a sealed file of 1 KiB", 1, []council.Work{post})
	e.addRow("box", "in all, with t+1 releases", 1, makeBox, releases[1:t+2], key)
	e.addRow("worst case", fmt.Sprintf("one member, %s releases and keys", text.Number(boxes)), 1,
		releases[:boxes], slices.Repeat(key, boxes))
	return e.Costs
}

// Text writes the costs for people.
func (c Costs) Text() string {
	heading := fmt.Sprintf("%d members, of whom any %d can open; %s gas rules", c.N, c.T+1, c.Rules)
	if c.Network != "" {
		heading += " on " + c.Network
	}
	if !c.GasPrice.IsZero() {
		heading += ", at " + text.Gwei(c.GasPrice.Big())
	}
	if !c.L1Fee.IsZero() {
		heading += ", with the L1 fee"
	}
	var rows [][]string
	for _, r := range c.Roles {
		row := []string{r.Role, fmt.Sprintf("%11s gas", text.Number(r.Gas))}
		if !c.GasPrice.IsZero() {
			row = append(row, r.Cost.AboutIn(c.Coin))
		}
		rows = append(rows, append(row, r.Calls))
	}
	return heading + "\n\n" + words.Table(rows)
}
