package member

import (
	"cmp"
	"fmt"
	"log/slog"
	"time"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// A Risk is something that a person should look at now.
type Risk struct {
	Council protocol.Ref
	Kind    string       // "deadline", "balance" or "reorg"
	Call    council.Call // the duty, if there is one
	By      uint64       // its last block
	Left    uint64       // blocks until then
	Reason  string
}

// Risks returns the deadlines that the account may miss, as things stand.
func (s Snapshot) Risks(now time.Time) (risks []Risk) {
	// While the node is silent, the chain is taken to move on without us.
	var unseen uint64
	trouble := s.Node.Lost
	if since, stale := s.Node.Silence(now); stale {
		unseen, trouble = uint64(since/s.Node.BlockTime), cmp.Or(trouble, "the node shows no new block")
	}
	for _, v := range s.Councils {
		if v.Council == nil {
			continue
		}
		head := max(v.Heights.Head, s.Node.Tip.Head.Number)
		for _, r := range v.risks(head+unseen, trouble, s.Node.GasPrice, s.Balance) {
			r.Council, r.Left = v.Ref, r.By-min(r.By, head+unseen)
			risks = append(risks, r)
		}
	}
	return risks
}

func (v View) risks(head uint64, trouble string, price, balance council.Wei) (risks []Risk) {
	w, c := v.Window, v.Council
	if w.By == 0 {
		return nil
	}
	if need := price.Times(council.Gas(w.Call, c.Tally.Members, c.Quorum()-1)); balance.Less(need) {
		risks = append(risks, Risk{Kind: "balance", Call: w.Call, By: w.By,
			Reason: fmt.Sprintf("the balance of %s is too low for %s, which takes about %s: add funds", balance.About(), w.Call, need.About())})
	}
	// Half of a window is gone, and its duty is neither mined nor known to be needless.
	if head < (w.From+w.By)/2 {
		return risks
	}
	reason, open, known := cmp.Or(trouble, v.Problem), false, false
	for _, m := range v.Moves {
		if m.Call == w.Call {
			known, open, reason = true, open || m.Stage < chain.Mined && v.Heights.Confirmed > m.Turn, cmp.Or(reason, m.Problem)
		}
	}
	owed := w.Call == council.DistributeShares || w.Call == council.SubmitSecret || w.Call == council.SubmitMSK && head >= c.Terms.Schedule.RevealEnd
	if open || !known && (owed || reason != "") {
		risks = append(risks, Risk{Kind: "deadline", Call: w.Call, By: w.By,
			Reason: fmt.Sprintf("%s is due by block %s: %s", w.Call, text.Number(w.By), cmp.Or(reason, "it is not mined yet"))})
	}
	return risks
}

func (e *Engine) raiseRisks() {
	snapshot := e.Snapshot()
	for _, r := range snapshot.Risks(time.Now()) {
		// Right after a start, the stored view says nothing of the chain yet.
		if v := snapshot.Council(r.Council); v.Synced || v.Problem != "" || snapshot.Node.Lost != "" {
			e.session(r.Council).raise(r, string(r.Call))
		}
	}
}

func (s *session) raise(r Risk, occasion string) {
	if _, raised := s.warned.LoadOrStore(fmt.Sprint(s.ref, r.Kind, occasion), true); raised {
		return
	}
	s.note(slog.LevelError, "at risk: "+r.Reason)
	if s.config.OnRisk != nil {
		s.config.OnRisk(r)
	}
}
