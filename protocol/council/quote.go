package council

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol/network"
)

const (
	// L1Sample is the size of the calldata whose L1 fee Prices holds.
	L1Sample = 1024
	// txEnvelope is the size of a signed transaction without its calldata.
	txEnvelope = 120

	selectorSize, wordSize = 4, 32
)

// Prices are what a chain charges at one moment.
type Prices struct {
	Rules    network.GasRules
	GasPrice Wei
	L1Fee    Wei // of a transaction with L1Sample bytes of calldata; zero on chains without one
	Operator OperatorFee
}

// An OperatorFee is what an OP-stack chain may charge for each transaction, on top of gas and the L1 fee.
type OperatorFee struct{ Fixed, PerMillionGas Wei }

// For returns the fee of one transaction. A pool demands that of the gas limit.
func (f OperatorFee) For(gas uint64) Wei { return f.Fixed.Plus(f.PerMillionGas.Scaled(gas, 1_000_000)) }

// A Quote is what some calls will take. Fee includes their L1 and operator fees.
type Quote struct {
	Gas uint64
	Fee Wei
}

// Quote prices calls that have not been made yet. It is for budgets only: a transaction's gas limit
// always comes from the node.
func (p Prices) Quote(works ...Work) (q Quote) {
	for _, w := range works {
		gas := w.Gas(p.Rules)
		q.Gas, q.Fee = q.Gas+gas, q.Fee.Plus(p.Fee(gas, w.Size()))
	}
	return q
}

// WithGas returns a quote that was made at these prices, for another amount of gas.
func (p Prices) WithGas(q Quote, gas uint64) Quote {
	return Quote{Gas: gas, Fee: q.Fee.Plus(p.Fee(gas, 0)).minus(p.Fee(q.Gas, 0))}
}

// Fee returns what a transaction costs, given its gas and the size of its calldata.
func (p Prices) Fee(gas uint64, size int) Wei {
	l1Fee := p.L1Fee.Scaled(uint64(size+txEnvelope), L1Sample+txEnvelope)
	return p.GasPrice.Times(gas).Plus(l1Fee).Plus(p.Operator.For(gas))
}

// A Work is a call, with all that its cost depends on.
type Work struct {
	Call       Call
	Members, T int
	Invited    int  // the length of the invitation list
	Bytes      int  // of a message, or of the title
	Seat       int  // the accuser's; the most expensive seat if zero
	Malformed  bool // the dispute is over a commitment that is no point, and needs no proof
	// First marks a call that fills an empty storage slot: a council's first registration, dealing, confirmation or
	// message, or an accuser's first dispute. No call on a box is one.
	First bool

	Standing  bool // the call goes to the standing contract
	Successor bool // its council takes over a key
	Officers  int
	ByOfficer bool
}

// Work describes a call in the fullest council on these terms, where nobody has made it before.
func (t Terms) Work(call Call) Work {
	w := Work{Call: call, Members: t.Most, T: t.Quorum(t.Most) - 1, Invited: len(t.Invited), First: true}
	if t.Charter != nil {
		w.Standing, w.Successor, w.Officers = true, t.Charter.Predecessor != 0, len(t.Charter.Officers)
	}
	if call == Create {
		w.Bytes = len(t.Title)
	}
	return w
}

// Work describes a call that sender would make in the council as it stands.
func (c *Council) Work(call Call, sender common.Address) Work { return c.Ceremony().Work(call, sender) }

// Work describes a call that sender would make in the council as it stands.
func (c *Ceremony) Work(call Call, sender common.Address) Work {
	w, account := c.Terms.Work(call), c.Account(sender)
	w.Members, w.T, w.Seat = max(1, c.Tally.Members), max(0, c.Quorum()-1), account.Seat
	w.ByOfficer = w.Standing && slices.Contains(c.Terms.Charter.Officers, sender)
	switch call {
	case Register:
		w.First = c.Tally.Members == 0
	case Confirm:
		w.First = !slices.ContainsFunc(c.Events, func(e Event) bool { return e.Call == Confirm })
	case DistributeShares:
		w.First = c.Tally.Qualified == 0
	case SubmitDispute:
		w.First = account.Bounty.IsZero()
	case SubmitSealed:
		w.First = c.Tally.Messages == common.Hash{}
	default:
	}
	return w
}

// A callGas is the gas of a call but for what grows with its arguments, and what First adds to it.
type callGas struct{ base, first int }

// callGases are fitted to receipts, and a test in package contracts checks that they still fit.
//
//exhaustive:enforce
var callGases = map[network.GasRules]map[Call]callGas{
	network.Chicago: nil, // Osaka's, with chicagoGas on top
	network.Osaka: {
		Create:           {base: 177_000},
		Register:         {base: 81_400},
		DistributeShares: {base: 67_750, first: 12_000},
		SubmitDispute:    {base: 113_900, first: 17_100},
		GenerateMPK:      {base: 34_600},
		SubmitSealed:     {base: 42_000, first: 17_100},
		ReportLeak:       {base: 81_400},
		SubmitSecret:     {base: 54_200},
		SubmitMSK:        {base: 63_400},
		Claim:            {base: 53_700},
		Confirm:          {base: 148_500, first: 17_100},
		Start:            {base: 370_000},
		Retire:           {base: 44_400},
		MakeBox:          {base: 121_000}, // 118,400, and 1,000 for each further candidate for its point
		Postpone:         {base: 52_300},
		Cancel:           {base: 47_300},
		Release:          {base: 79_800},
		SubmitKey:        {base: 185_400},
		ReportMiss:       {base: 50_200},
		ReportBoxLeak:    {base: 217_300},
	},
	network.Amsterdam: {
		Create:           {base: 712_000},
		Register:         {base: 183_800},
		DistributeShares: {base: 83_400, first: 92_800},
		SubmitDispute:    {base: 136_700, first: 97_900},
		GenerateMPK:      {base: 35_800},
		SubmitSealed:     {base: 50_400, first: 97_900},
		ReportLeak:       {base: 170_500},
		SubmitSecret:     {base: 62_600},
		SubmitMSK:        {base: 152_600},
		Claim:            {base: 64_400},
		Confirm:          {base: 428_000, first: 97_900},
		Start:            {base: 1_170_000},
		Retire:           {base: 60_000},
		MakeBox:          {base: 394_000},
		Postpone:         {base: 75_100},
		Cancel:           {base: 62_900},
		Release:          {base: 88_200},
		SubmitKey:        {base: 274_600},
		ReportMiss:       {base: 58_600},
		ReportBoxLeak:    {base: 320_800},
	},
}

// channelProofGas is the part of a dispute's base that proves the channel point.
const channelProofGas = 39_000

// Gas returns what the call takes under the given rules.
func (w Work) Gas(rules network.GasRules) uint64 {
	gas := 0
	if rules == network.Chicago {
		rules, gas = network.Osaka, w.chicagoGas()
	}
	fixed := callGases[rules][w.Call]
	gas += fixed.base + w.argumentGas() + w.standingGas(rules)
	if w.First {
		gas += fixed.first
	}
	if w.Call == Create && w.Invited > 0 {
		gas += slotGas[rules] // for the root of the list
	}
	return uint64(max(gas, w.floorGas(rules)))
}

// argumentGas is the calldata and execution that grow with the arguments. Both rules price them alike.
func (w Work) argumentGas() int {
	switch w.Call {
	case Create:
		return 2_120 * w.Invited
	case Register:
		return 700 * w.pathLength()
	case DistributeShares:
		return 784 * w.Members
	case SubmitDispute:
		if w.Malformed {
			return 522*w.Members - channelProofGas
		}
		return 522*w.Members + 780*(w.T+1) + 380*w.hornerAdditions()
	case SubmitSealed:
		return 25 * w.Bytes
	case Confirm:
		return 1_800*(w.T+1) + 380*w.hornerAdditions()
	case GenerateMPK, ReportLeak, SubmitSecret, SubmitMSK, Claim:
	case Start, Retire, MakeBox, Postpone, Cancel, Release, SubmitKey, ReportMiss, ReportBoxLeak:
	}
	return 0
}

// hornerAdditions counts the ecAdd calls that evaluate the commitments at the sender's seat.
func (w Work) hornerAdditions() int {
	switch {
	case w.Call == Confirm:
		return (w.T + 1) * additions(max(1, cmp.Or(w.Seat, w.Members)))
	case w.Call != SubmitDispute || w.Malformed:
		return 0
	case w.Seat == 0:
		return (w.T + 1) * additions(costliestSeat(w.Members))
	}
	return (w.T + 1) * additions(w.Seat)
}

// slotGas is what it takes to fill a storage slot.
var slotGas = map[network.GasRules]int{network.Osaka: 22_100, network.Amsterdam: 110_000}

// A surcharge is what the standing contract takes on top of callGases: always, if the call is First, in a successor,
// and from an officer.
type surcharge struct{ base, first, successor, officer int }

// An officer has its slot before it registers. A successor stores no terms of the key, and no mpk2.
var surcharges = map[network.GasRules]map[Call]surcharge{
	network.Osaka: {
		Create:           {base: 120_800, successor: -2_100},
		Register:         {base: 62_500, first: 17_100, successor: 10_000, officer: -17_100},
		DistributeShares: {base: 7_600, successor: 11_600},
		SubmitDispute:    {base: 7_900},
		Confirm:          {successor: 6_800},
		Start:            {successor: -253_500},
		SubmitSealed:     {base: 2_900},
		Claim:            {officer: 11_500},
	},
	network.Amsterdam: {
		Create:           {base: 555_000, successor: -83_000},
		Register:         {base: 245_700, first: 97_900, successor: 17_000, officer: -97_900},
		DistributeShares: {base: 7_600, successor: 11_600},
		SubmitDispute:    {base: 7_900},
		Confirm:          {successor: 6_800},
		Start:            {successor: -840_300},
		SubmitSealed:     {base: 2_900},
		Claim:            {base: -3_400, officer: 12_500},
	},
}

func (w Work) standingGas(rules network.GasRules) int {
	if !w.Standing {
		return 0
	}
	s := surcharges[rules][w.Call]
	gas := s.base
	if w.First {
		gas += s.first
	}
	if w.Successor {
		gas += s.successor
	}
	// Only an officer's claim on a box, which is never First, works out a refund.
	if w.ByOfficer && (w.Call != Claim || !w.First) {
		gas += s.officer
	}
	if w.Call == Create {
		gas += w.Officers * (2*slotGas[rules] + 2_600)
	}
	return gas
}

// floorGas is the price per byte that large calldata pays in place of execution.
func (w Work) floorGas(rules network.GasRules) int {
	if rules == network.Amsterdam {
		return 15_000 + 64*w.Size()
	}
	// Under Osaka a zero byte costs 10, and any other 40.
	const transaction, perWord, perByte = 21_000, 1_276, 40
	switch w.Call {
	case SubmitDispute:
		return transaction + perWord*(w.Size()/wordSize-8) // about eight words are mostly zeros
	case DistributeShares:
		return transaction + 5_100 + perWord*w.Members
	case SubmitSealed:
		return transaction + 4_000 + perByte*w.Bytes
	default:
		return transaction
	}
}

// pathLength is the most hashes that prove an invitation.
func (w Work) pathLength() int { return bits.Len(uint(max(0, w.Invited-1))) }

// Size returns how many bytes of calldata the call takes.
func (w Work) Size() int {
	words, content := 2, (w.Bytes+wordSize-1)/wordSize
	switch w.Call {
	case Create:
		words = 17 + content + w.Invited
		if w.Standing {
			words += 6 + w.Officers
		}
	case Register:
		words = 7 + w.pathLength()
	case DistributeShares:
		words = 6 + w.Members
	case SubmitDispute:
		words = 18 + w.Members
		if !w.Malformed {
			words += w.T + 1
		}
	case GenerateMPK, Retire, Cancel, ReportMiss:
		words = 1
	case Confirm:
		words = 12 + 2*(w.T+1)
	case Start:
		words = 6
	case MakeBox:
		words = 13 + content // with three hints
	case Release:
		words = 8
	case SubmitKey:
		words = 4
	case ReportBoxLeak:
		words = 7
	case SubmitSealed:
		words = 5 + content
	case ReportLeak, Postpone:
		words = 3
	case SubmitSecret:
		words = 5
	case SubmitMSK, Claim:
	}
	return selectorSize + wordSize*words
}
