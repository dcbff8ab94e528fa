package report

import (
	"fmt"
	"strings"

	"github.com/tidwallet/tidwallet/protocol/network"
)

// An origin is the network that a report is about.
type origin struct {
	ChainID uint64 `json:"chainId"`
	Name    string `json:"name"`
	Kind    string `json:"kind"` // public, test, practice, fork or unknown
}

// originOf also returns why a reader must not take the report for that of a real tender.
func originOf(r Reading) (o origin, cautions []string) {
	known := network.Of(r.Ref.ChainID)
	o = origin{known.ID, known.Name, "public"}
	isFork := r.Nodes != nil && r.Nodes.State().Chain(o.ChainID).Node.Fork
	switch {
	case o.ChainID == 0: // a rejected record may name none
		o = origin{}
	case isFork:
		o.Kind = "fork"
		cautions = []string{"FORK: this is a private copy of " + o.Name + ", and proves nothing about it."}
	case known.Dev:
		o.Kind = "practice"
		cautions = []string{"PRACTICE CHAIN: nothing here is real. Whoever runs it can make up any record."}
	case known.Test:
		o.Kind = "test"
		cautions = []string{"TEST NETWORK: " + o.Name + " is for trials. Its deposits are worth nothing."}
	case known.Explorer == "":
		o.Kind = "unknown"
		cautions = []string{"UNKNOWN NETWORK: tidwallet does not know " + o.Name + ". It may be private."}
	}
	if r.IsRead() && !r.Synced {
		cautions = append(cautions, "UNCHECKED RECORD: it was not compared with any chain.")
	}
	return o, cautions
}

func (o origin) String() string {
	switch o.Kind {
	case "unknown":
		return o.Name
	case "fork":
		return fmt.Sprintf("a fork of %s (chain id %d)", o.Name, o.ChainID)
	}
	return fmt.Sprintf("%s (chain id %d)", o.Name, o.ChainID)
}

// labelOf returns the capitals with which a caution starts.
func labelOf(caution string) string {
	label, _, _ := strings.Cut(caution, ":")
	return label
}
