package member

import (
	"cmp"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/remedy"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// The kinds of risk. Hooks and scripts see these names.
const (
	RiskDeadline = "deadline" // half of a window is gone, and its duty is not mined
	RiskBalance  = "balance"  // the balance does not cover the next duties
	RiskReorg    = "reorg"    // a confirmed block has left the chain
	RiskNode     = "node"     // a node is down, stale or syncing
	RiskClock    = "clock"    // the clock and the chain disagree
	RiskFinality = "finality" // finality stalls, so the wallet acts at a fixed depth
	RiskSchedule = "schedule" // the expected date of a reveal has moved
	RiskStorage  = "storage"  // the vault cannot be written
	RiskEngine   = "engine"   // the wallet makes no round when one is due
	RiskOutcome  = "outcome"  // a payment, post or creation may have gone out, or may not
	RiskFork     = "fork"     // the nodes serve a fork, so nothing serves the real councils
)

const (
	// briefOutage is how long a node may be down before that is a risk.
	briefOutage = time.Minute
	// largestClockError is how far a block's timestamp may be ahead of this machine's clock.
	largestClockError = time.Minute
	// longestRound is more than a round takes even if every node times out.
	longestRound = 5 * time.Minute
	// longestStep leaves room for a backlog of logs, and for a signer that waits for a person.
	longestStep = 20 * time.Minute
)

// A Risk is something that a person should look at now.
type Risk struct {
	Council  protocol.Ref // zero if it concerns the whole wallet
	Kind     string
	Call     council.Call // the duty, if there is one
	By       uint64       // its last block; an estimate for a dated council
	Left     uint64       // blocks until then
	Reason   string
	Remedy   remedy.Set
	Node     string      // the host, for RiskNode
	Deadline time.Time   // of a dated council's duty
	Tx       common.Hash // for RiskOutcome
}

// Key is the same for as long as the risk lasts, while its reason may change.
func (r Risk) Key() string {
	key := fmt.Sprint(r.Council, " ", r.Kind, " ", r.Call, " ", r.Node)
	if r.Tx != (common.Hash{}) {
		key += r.Tx.Hex()
	}
	return key
}

// IsIncident reports a risk that is a single event. It has no end, and no snapshot shows it.
func (r Risk) IsIncident() bool { return r.Kind == RiskReorg || r.Kind == RiskSchedule }

// Stuck says how the engine has stopped working, or returns "". It cannot raise that itself, so its owner must ask.
func (s Snapshot) Stuck(now time.Time) string {
	if late := now.Sub(s.Node.NextCheck); !s.Node.NextCheck.IsZero() && late > longestRound {
		return fmt.Sprintf("a round on %s has been due for %s, and the wallet makes none",
			s.Node.Name, text.Duration(late))
	}
	for _, v := range s.Councils {
		if busy := now.Sub(v.BusySince); !v.BusySince.IsZero() && busy > longestStep {
			return fmt.Sprintf("the work on council %s has not ended in %s", v.Ref, text.Duration(busy))
		}
	}
	return ""
}

// Risks returns what could cost the account a deposit or a secret, as things stand. Those of
// councils come first, the most urgent council leading, and then those of the whole wallet.
func (s Snapshot) Risks(now time.Time) (risks []Risk) {
	clock := s.Node.projectedClock(now)
	trouble := chainTrouble{outage: cmp.Or(s.Stuck(now), s.Node.Lost)}
	if _, stale := s.Node.Silence(now); stale {
		trouble.silence = "the node shows no new block"
	}
	var fees council.Wei // of the next duty of this council, and of all more urgent ones
	for _, v := range s.Councils {
		if v.Window.By == 0 {
			continue
		}
		fees = fees.Plus(s.FeeFor(v.Window.Call, v.Subject()))
		risks = append(risks, s.councilRisks(v, clock, fees, trouble)...)
	}
	return append(risks, s.walletRisks(now)...)
}

// chainTrouble is what may keep a duty from being done, apart from the duty's own problem.
type chainTrouble struct {
	outage  string // it stops all work, so it is the cause
	silence string // it may only be the result of slow work, so it is the cause if there is no other
}

// councilRisks returns the risks to a council's next duty. The balance must cover fees.
func (s Snapshot) councilRisks(v View, clock council.Clock, fees council.Wei, trouble chainTrouble) (risks []Risk) {
	window, councilClock := v.Window, clock.For(v.Timebase())
	councilClock.Head = max(councilClock.Head, v.Moments().Head)
	addDutyRisk := func(kind, reason string) {
		r := Risk{Council: v.Ref, Kind: kind, Call: window.Call, By: window.By, Reason: reason}
		r.Left = councilClock.BlocksUntil(window.By)
		if kind == RiskDeadline {
			r.Remedy = v.remedies()
		}
		if councilClock.Base == council.ByTime {
			r.By, r.Deadline = clock.Head+r.Left, councilClock.TimeOf(window.By)
		}
		risks = append(risks, r)
	}
	if s.Balance.Less(fees) {
		shortfall := council.Shortfall(s.Balance, fees, s.Node.Coin())
		addDutyRisk(RiskBalance,
			fmt.Sprintf("the balance is too low for the duties up to %s: the account %s; add funds",
				window.Call, shortfall))
	}
	if reason, late := v.deadlineAtRisk(councilClock.Head, trouble); late {
		addDutyRisk(RiskDeadline,
			fmt.Sprintf("%s is due by %s: %s", window.Call, councilClock.Base.Name(window.By), reason))
	}
	if v.Stall != "" {
		addDutyRisk(RiskFinality, v.Stall)
	}
	if v.ClockBlocksReveal(clock) {
		risks = append(risks, Risk{Council: v.Ref, Kind: RiskClock, Remedy: clockRemedies, Reason: fmt.Sprintf(
			"the chain runs ahead of this machine's clock, so the wallet will hold the %s back until %s: %s",
			v.DisclosureName(), text.Date(v.EarliestReveal), v.clockAdvice())})
	}
	return risks
}

// deadlineAtRisk is true once half of the window is gone, unless its duty is mined or known to be needless.
func (v View) deadlineAtRisk(head uint64, trouble chainTrouble) (reason string, atRisk bool) {
	w := v.Window
	if !w.HalfGone(head) {
		return "", false
	}
	reason = cmp.Or(trouble.outage, v.Problem)
	listed := false
	for _, m := range v.Moves {
		if m.Call != w.Call {
			continue
		}
		listed, reason = true, cmp.Or(reason, m.Problem)
		if m.Voting {
			reason = cmp.Or(reason, "it waits for the nodes to confirm that it is due")
		}
		turnHasPassed := v.Moments().Confirmed > m.Turn && v.Moments().Head > m.NotBefore
		if m.Stage < chain.Mined && turnHasPassed {
			atRisk = true
		}
	}
	reason = cmp.Or(reason, trouble.silence)
	if !listed {
		stake := w.Call.Rule().Stake
		keyIsLate := stake == council.RewardAtStake && head >= v.Subject().Deadlines().OnTime
		atRisk = stake == council.DepositAtStake || keyIsLate || reason != ""
	}
	return cmp.Or(reason, "it is not mined yet"), atRisk
}

// remedies returns those for the view's own problem, and for the problems of its moves.
func (v View) remedies() remedy.Set {
	all := v.Remedy
	for _, m := range v.Moves {
		all |= m.Remedy
	}
	return all
}

func (s Snapshot) walletRisks(now time.Time) (risks []Risk) {
	if stuck := s.Stuck(now); stuck != "" {
		risks = append(risks, Risk{Kind: RiskEngine, Reason: stuck + ": restart the wallet"})
	}
	if s.StoreProblem != "" {
		reason := "the vault cannot be written (" + s.StoreProblem + "). Duties with a deposit at stake still go out"
		risks = append(risks, Risk{Kind: RiskStorage, Reason: reason})
	}
	if s.Node.Fork && slices.ContainsFunc(s.Councils, func(v View) bool { return v.Window.By != 0 }) {
		reason := "this is a rehearsal on a fork: nothing done here is kept, and no duty is done on the real chain"
		risks = append(risks, Risk{Kind: RiskFork, Reason: reason})
	}
	for _, u := range s.Unresolved {
		risks = append(risks, Risk{Kind: RiskOutcome, Tx: u.Tx, Reason: u.Question(s.Node.Coin())})
	}
	for _, node := range s.Nodes {
		justFailed := node.Health == chain.Down && time.Since(node.Since) < briefOutage
		if !node.Health.Current() && !justFailed {
			risks = append(risks, Risk{Kind: RiskNode, Node: node.Host, Reason: node.String()})
		}
	}
	ahead := s.Node.Tip.Head.Time.Sub(s.Node.BlockSeen)
	if !s.Node.Dev && ahead > largestClockError {
		risks = append(risks, Risk{Kind: RiskClock, Remedy: remedy.OtherNode, Reason: fmt.Sprintf(
			"the newest block is dated %s after this machine's time: set the clock, or use another node",
			text.Duration(ahead))})
	}
	return risks
}

// raiseRisks reports each risk when it begins, and again only if it has ended in between.
func (e *Engine) raiseRisks() {
	snapshot := e.Snapshot()
	current := map[string]Risk{}
	var begun []Risk
	e.mu.Lock()
	for _, r := range snapshot.Risks(time.Now()) {
		// Right after a start, the stored view says nothing of the chain yet.
		v := snapshot.Council(r.Council)
		awaitsFirstSync := !v.Synced && v.Problem == "" && snapshot.Node.Lost == ""
		if r.Council.ID != 0 && awaitsFirstSync {
			continue
		}
		current[r.Key()] = r
		if _, known := e.risks[r.Key()]; !known {
			begun = append(begun, r)
		}
	}
	e.risks = current
	e.mu.Unlock()
	for _, r := range begun {
		e.raise(r)
	}
}

func (e *Engine) raise(r Risk) {
	if r.Council.ID == 0 {
		e.config.Log.Error("at risk: "+r.Reason, r.Remedy.Attr())
	} else {
		e.session(r.Council).note(slog.LevelError, "at risk: "+r.Reason, r.Remedy.Attr())
	}
	if e.config.OnRisk != nil {
		e.config.OnRisk(r)
	}
	signal(e.changed)
}
