package council

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// Invites reports whether address may register.
func (t Terms) Invites(address common.Address) bool {
	return len(t.Invited) == 0 || slices.Contains(t.Invited, address)
}

// InvitationPath returns the Merkle path that register takes; it is empty if anyone may join.
func (t Terms) InvitationPath(address common.Address) (path []common.Hash) {
	at := slices.Index(t.Invited, address)
	level := make([]common.Hash, len(t.Invited))
	for i, invited := range t.Invited {
		level[i] = protocol.Hash(protocol.AddressWord(invited))
	}
	for ; at >= 0 && len(level) > 1; at /= 2 {
		if at^1 < len(level) {
			path = append(path, level[at^1])
		}
		var parents []common.Hash
		for pair := range slices.Chunk(level, 2) {
			if slices.SortFunc(pair, common.Hash.Cmp); len(pair) == 2 {
				pair[0] = protocol.Hash(pair...)
			}
			parents = append(parents, pair[0])
		}
		level = parents
	}
	return path
}

var (
	// addressLike also matches what was meant as an address and is none, so that nobody is left out silently.
	addressLike = regexp.MustCompile(`(?i)\b(0x\w+|[0-9a-f]{32,}\w*|[\w-]+\.eth)\b`)
	blankRow    = regexp.MustCompile(`^[\s\p{Z},;|"']*(#.*)?$`)
)

// ParseInvitations reads a list with one address to a line, among any other columns, below any
// header lines. A list of one line may hold many addresses.
func ParseInvitations(list string) (invited []common.Address, err error) {
	lines := strings.Split(strings.TrimRight(list, "\n "), "\n")
	for i, line := range lines {
		if blankRow.MatchString(line) {
			continue
		}
		cells := addressLike.FindAllString(line, -1)
		if slices.ContainsFunc(cells, common.IsHexAddress) {
			cells = slices.DeleteFunc(cells, func(cell string) bool { return strings.Contains(cell, ".") })
		}
		if len(cells) == 0 && len(invited) > 0 || len(cells) > 1 && len(lines) > 1 {
			return nil, fmt.Errorf("line %d holds %d addresses: put one on each line, or start the line with #", i+1, len(cells))
		}
		for _, cell := range cells {
			address, err := text.ParseAddress(cell)
			if err != nil {
				return nil, fmt.Errorf("line %d: %w", i+1, err)
			}
			if !slices.Contains(invited, address) {
				invited = append(invited, address)
			}
			if len(invited) > maxInvited {
				return nil, fmt.Errorf("more than %d addresses are invited: shorten the list", maxInvited)
			}
		}
	}
	if len(invited) == 0 {
		return nil, errors.New("the list holds no address: write one on each line, as 0x and 40 hex digits")
	}
	return invited, nil
}
