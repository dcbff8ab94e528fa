package report

import (
	"fmt"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/text"
	"github.com/tidwallet/tidwallet/ui/words"
)

// Costs are what a council takes under Osaka's rules.
type Costs struct {
	N        int                     `json:"n"`
	T        int                     `json:"t"`
	GasPrice council.Wei             `json:"gasPrice,omitzero"`
	Calls    map[council.Call]uint64 `json:"calls"`
	Roles    []role                  `json:"roles"`
}

type role struct {
	Role  string      `json:"role"`
	Gas   uint64      `json:"gas"`
	Cost  council.Wei `json:"cost,omitzero"`
	Calls string      `json:"calls"`
}

// Estimate gathers the costs for n members and threshold t. price may be zero.
func Estimate(n, t int, price council.Wei) Costs {
	c := Costs{N: n, T: t, GasPrice: price, Calls: map[council.Call]uint64{}}
	gas := func(calls ...council.Call) (sum uint64) {
		for _, call := range calls {
			c.Calls[call] = council.Gas(call, n, t)
			sum += c.Calls[call]
		}
		return sum
	}
	onceOnly := gas(council.GenerateMPK, council.SubmitMSK)
	c.Roles = []role{
		{Role: "initiator", Gas: gas(council.Create), Calls: "create, with no invitations"},
		{Role: "member", Gas: gas(council.Register, council.DistributeShares, council.SubmitSecret, council.Claim), Calls: "register, distribute, reveal, claim"},
		{Role: "first in turn", Gas: onceOnly, Calls: "generateMpk and submitMsk, on top"},
		{Role: "accuser", Gas: gas(council.SubmitDispute), Calls: "one dispute, from the dearest seat"},
		{Role: "submitter", Gas: council.Gas(council.SubmitSealed, 1024, 0), Calls: "post a sealed file of 1 KiB"},
		{Role: "council", Gas: gas(council.Create) + uint64(n)*gas(council.Register, council.DistributeShares) + uint64(t+1)*gas(council.SubmitSecret) + onceOnly,
			Calls: "in all, with t+1 reveals and no claims"},
	}
	for i := range c.Roles {
		c.Roles[i].Cost = price.Times(c.Roles[i].Gas)
	}
	return c
}

// Text writes the costs for people.
func (c Costs) Text() string {
	heading := fmt.Sprintf("%d members, of whom any %d can open; Osaka gas rules", c.N, c.T+1)
	if !c.GasPrice.IsZero() {
		heading += ", at " + text.Gwei(c.GasPrice.Big())
	}
	var rows [][]string
	for _, r := range c.Roles {
		row := []string{r.Role, fmt.Sprintf("%11s gas", text.Number(r.Gas))}
		if !c.GasPrice.IsZero() {
			row = append(row, r.Cost.About())
		}
		rows = append(rows, append(row, r.Calls))
	}
	return heading + "\n\n" + words.Table(rows)
}
