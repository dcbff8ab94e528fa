package member

import (
	"fmt"
	"log/slog"
	"slices"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
)

// findings are the results of curve work on a council, kept so that none is done twice.
type findings struct {
	roster   common.Hash
	channels []protocol.Point
	checked  []protocol.Dealing // by seat: the dealing that each verdict is of
	verdicts []protocol.Verdict

	opened   opening
	msk      *protocol.Scalar
	messages []council.Message

	audited auditKey
	report  *council.Report
}

// An opening is all that recovery and decryption depend on.
type opening struct {
	mpk              protocol.Point
	messages         common.Hash
	reveals, missing int
	submitted        bool
}

type auditKey struct {
	tally       council.Tally
	missing     int
	phase       council.Phase
	revealEnded bool
}

func (s *session) channels(g protocol.Group, x protocol.Scalar) []protocol.Point {
	if f := &s.findings; f.roster != g.Roster {
		f.roster, f.channels = g.Roster, g.Channels(x)
		f.checked, f.verdicts = make([]protocol.Dealing, len(g.Keys)), make([]protocol.Verdict, len(g.Keys))
	}
	return s.findings.channels
}

func (s *session) examine() {
	s.checkShadows()
	s.openMessages()
}

func (s *session) checkShadows() {
	c, f := s.council, &s.findings
	me, seated := c.Member(s.address)
	g, complete := c.Group()
	if !seated || !complete || s.secrets.Roster != g.Roster {
		f.roster, f.verdicts = common.Hash{}, nil
		return
	}
	channels := s.channels(g, scalar(s.secrets.X))
	fresh := make([]protocol.Dealing, len(c.Members))
	verdicts := slices.Clone(f.verdicts)
	for i, m := range c.Members {
		if !slices.Equal(m.Dealing, f.checked[i]) {
			fresh[i], f.checked[i], verdicts[i] = m.Dealing, m.Dealing, protocol.Unchecked
		}
	}
	for i, verdict := range g.Check(me.Seat, channels, fresh) {
		if fresh[i] != nil {
			verdicts[i] = verdict
		}
		if verdict >= protocol.Malformed && c.Account(c.Members[i].Address).Status != council.Convicted {
			s.note(slog.LevelWarn, fmt.Sprintf("the dealing of seat %d is invalid", i+1))
		}
	}
	f.verdicts = verdicts
}

func (s *session) openMessages() {
	c, f := s.council, &s.findings
	now := opening{c.Tally.MPK, c.Tally.Messages, len(c.Reveals()), c.Missing(), c.Tally.Opened}
	if f.msk != nil && now.mpk == f.opened.mpk {
		now.reveals, now.submitted = f.opened.reveals, f.opened.submitted
	}
	if now == f.opened {
		return
	}
	if f.msk == nil || now.mpk != f.opened.mpk {
		f.msk = nil
		if msk, err := c.SecretKey(); err == nil {
			f.msk = &msk
		}
	}
	f.opened, f.messages = now, c.Messages(f.msk)
}

// audit reports whether it made a new report.
func (s *session) audit() bool {
	c, f := s.council, &s.findings
	key := auditKey{c.Tally, c.Missing(), c.PhaseIn(s.at.Number + 1), s.at.Number >= c.Terms.Schedule.RevealEnd}
	if key == f.audited {
		return false
	}
	f.audited, f.report = key, new(c.Audit(s.at.Number))
	return true
}
