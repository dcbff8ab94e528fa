package council

import (
	"strings"
	"testing"

	"github.com/ethereum/go-ethereum/common"
	"github.com/stretchr/testify/require"
)

const alice, bob = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf", "0x2B5AD5c4795c026514f8317c7a215E218DcCD6cF"

func TestInvitationsAsPeopleListThem(t *testing.T) {
	for _, list := range []string{
		alice + "\n" + bob + "\n",
		alice + ", " + bob,
		"Members\n\nname,address,note\nAlice," + alice + ",chair\n,,\n\"Bob, jr\",\"" + bob + "\",bob.eth\n",
		"# the board\n" + strings.ToLower(alice) + "\n" + strings.ToUpper(bob) + "\n" + alice,
	} {
		invited, err := ParseInvitations(list)
		require.NoError(t, err, list)
		require.Equal(t, []common.Address{common.HexToAddress(alice), common.HexToAddress(bob)}, invited)
	}
}

func TestNobodyIsLeftOutSilently(t *testing.T) {
	for list, why := range map[string]string{
		"address\n":                     "holds no address",
		alice[:41] + "\n" + bob:         "line 1",
		alice + "\nbob.eth":             "line 2",
		alice + "\nBob,pending":         "line 2",
		"h\n" + alice + "," + bob:       "line 2 holds 2 addresses",
		alice[:41] + "F\n" + bob + "\n": "checksum",
	} {
		_, err := ParseInvitations(list)
		require.ErrorContains(t, err, why, list)
	}
}

func FuzzParseInvitations(f *testing.F) {
	f.Add("name;address\nAlice;" + alice)
	f.Fuzz(func(t *testing.T, list string) {
		invited, err := ParseInvitations(list)
		require.Equal(t, err == nil, len(invited) > 0)
		for _, address := range invited {
			require.Contains(t, strings.ToLower(list), strings.ToLower(address.Hex()[2:]))
		}
	})
}
