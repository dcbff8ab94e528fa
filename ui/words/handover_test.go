package words

import (
	"testing"

	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/standing"
)

func TestThePlanWarnsIfTheNewcomersAloneCouldOpen(t *testing.T) {
	h := &standing.Handover{
		Stay: []common.Address{{1}, {2}}, Leave: []common.Address{{3}}, Join: []common.Address{{4}},
		Dealers: 2, Quorum: 2,
	}
	p := member.Plan{Terms: council.Terms{Num: 1, Den: 2, Least: 4, Most: 4}, Handover: h}
	require.Regexp(t, "Leaves +"+h.Leave[0].Hex(), Plan(p))
	require.Contains(t, Plan(p), "The newcomers alone could not open")
	h.Join = append(h.Join, common.Address{5})
	require.Contains(t, Plan(p), "WARNING: the newcomers alone could open")
}

func TestANewBoxNamesItsCouncilAndWarnsOfFormerMembers(t *testing.T) {
	p := member.ErrandPlan{Call: council.MakeBox, Warnings: []string{"Warning: 2 have left."}}
	p.On.ID = 200_000
	require.Contains(t, Errand(p, council.Clock{}), "council 200000, which is in office")
	require.Contains(t, Errand(p, council.Clock{}), p.Warnings[0])
}
