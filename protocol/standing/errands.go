package standing

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// An Errand is a call that a person asks for, as it was typed: MakeBox or Retire on a council, and Postpone, Cancel or
// ReportMiss on a box. A date can be a length from now.
type Errand struct {
	Call council.Call
	// Opens is needed to make or postpone. Closes and Latest default to it; a postponement moves Closes by itself
	// only if that equalled Opens. Reward defaults to the least.
	Title, Opens, Closes, Latest, Reward string
	Cancellable                          bool
}

// miningTime is how many blocks a call may take to be mined, during which the notice must still hold.
const miningTime = 3

// Plan checks an errand of sender against the contract's rules. It returns the box's terms as they would be, or
// for Retire the council's new end as Latest. What is asked of a council is asked of the Current one.
func (f *Facts) Plan(e Errand, sender common.Address, clock council.Clock) (council.BoxTerms, error) {
	clock = clock.For(council.ByTime)
	onCouncil := e.Call == council.MakeBox || e.Call == council.Retire
	switch {
	case !onCouncil && e.Call != council.Postpone && e.Call != council.Cancel && e.Call != council.ReportMiss:
		return council.BoxTerms{}, fmt.Errorf("%.20q is not something to ask of a standing council or a box", e.Call)
	case onCouncil && IsBox(f.Ref):
		return council.BoxTerms{}, fmt.Errorf("that is a box: name its council, %s", f.RefOf(f.Newest().ID))
	case !onCouncil && !IsBox(f.Ref):
		return council.BoxTerms{}, errors.New("that is a council: name one of its boxes")
	case e.Call == council.ReportMiss:
		return f.Boxes[0].BoxTerms, f.CannotReportMiss(f.Boxes[0], clock.Head)
	}
	if !onCouncil {
		b := f.Boxes[0]
		if err := cmp.Or(b.cannotChange(clock.Head), f.cannotAct(f.Newest(), sender, clock.Head)); err != nil {
			return b.BoxTerms, err
		}
		return b.planChange(e, clock)
	}
	o := f.Current()
	if err := f.cannotAct(o, sender, clock.Head); err != nil {
		return council.BoxTerms{}, err
	}
	if o.Retired {
		return council.BoxTerms{}, errors.New("the council is retired, and makes no more boxes")
	}
	if e.Call == council.Retire {
		return council.BoxTerms{Latest: max(clock.Head, f.Key.GreatestLatest)}, nil
	}
	return f.planBox(o, e, clock)
}

func (f *Facts) cannotAct(o *Office, sender common.Address, now uint64) error {
	switch failure := f.Failure(o, now); {
	case failure != "":
		return errors.New("the council failed: " + failure)
	case o.StartedAt == 0:
		return errors.New("the council has not started yet: try again once its members have confirmed their shares")
	case !o.InOffice(now):
		return fmt.Errorf("the council left office at %s: create a new one", council.ByTime.Name(o.LeftAt))
	case !o.IsOfficer(sender):
		return fmt.Errorf("%s is no officer of the council in office: ask one of its officers", sender)
	}
	return nil
}

// MakesBoxes reports whether an officer of the council could make a box now.
func (c *Council) MakesBoxes(now uint64) bool {
	o := c.Own
	return o.InOffice(now) && !o.Retired && !o.Missed && !c.Key.Leaked && c.Key.Boxes < c.KeyTerms().MostBoxes
}

func (f *Facts) planBox(o *Office, e Errand, clock council.Clock) (t council.BoxTerms, err error) {
	const longestTitle, rewardBits = 64, 96
	terms, date := f.KeyTerms(), council.ByTime.Name
	t = council.BoxTerms{Title: []byte(e.Title), Cancellable: e.Cancellable, Reward: terms.LeastReward}
	switch {
	case f.Key.Leaked:
		return t, errors.New("the council's key has leaked, so it makes no more boxes: create a new council")
	case o.Missed:
		return t, errors.New("the council has missed a box, and makes no more: replace its members, or start anew")
	case f.Key.Boxes >= terms.MostBoxes:
		return t, fmt.Errorf("the key has had all of its %d boxes: create a new council", terms.MostBoxes)
	case e.Title == "" || len(e.Title) > longestTitle || text.Line(e.Title) != e.Title:
		return t, draftError("the title must be plain text on one line, of 1 to %d bytes", longestTitle)
	}
	if e.Reward != "" {
		reward, err := f.Coin().Parse(e.Reward)
		if err != nil {
			return t, draftError("reward: %w", err)
		}
		if reward.BitLen() > rewardBits {
			return t, draftError("the reward must be below 2^96 wei: check its unit")
		}
		t.Reward = council.WeiOf(reward)
	}
	err = cmp.Or(parseDate(&t.Opens, "opens", e.Opens, clock),
		parseDate(&t.Closes, "closes", cmp.Or(e.Closes, e.Opens), clock),
		parseDate(&t.Latest, "latest", cmp.Or(e.Latest, e.Opens), clock))
	switch earliest := clock.Head + terms.Notice + clock.SpanOfBlocks(miningTime); {
	case err != nil:
		return t, err
	case t.Reward.Less(terms.LeastReward):
		return t, draftError("the reward must be at least %s", terms.LeastReward.In(f.Coin()))
	case t.Opens < earliest:
		return t, draftError("the council needs a notice of %s: open the box at %s or later",
			council.ByTime.Length(terms.Notice), date(earliest))
	case t.Closes <= clock.Head || t.Closes > t.Opens || t.Latest < t.Opens:
		return t, draftError("a box closes in the future and no later than it opens, and its latest date is no earlier")
	case t.Latest > o.LeftAt:
		return t, draftError("the council ends at %s: no date of a box can be later", date(o.LeftAt))
	}
	return t, nil
}

func (b BoxState) cannotChange(now uint64) error {
	switch {
	case b.Fate == Cancelled:
		return errors.New("the box is cancelled already")
	case now >= b.Opens:
		return fmt.Errorf("the box was due at %s, so it can no longer be moved or cancelled",
			council.ByTime.Name(b.Opens))
	}
	return nil
}

func (b BoxState) planChange(e Errand, clock council.Clock) (t council.BoxTerms, err error) {
	t, date := b.BoxTerms, council.ByTime.Name
	if e.Call == council.Cancel && !b.Cancellable {
		return t, errors.New("the box was made so that it cannot be cancelled")
	} else if e.Call != council.Postpone {
		return t, nil
	}
	err = parseDate(&t.Opens, "opens", e.Opens, clock)
	if e.Closes != "" {
		err = cmp.Or(err, parseDate(&t.Closes, "closes", e.Closes, clock))
	} else if b.Closes == b.Opens {
		t.Closes = t.Opens
	}
	switch {
	case err != nil:
	case t.Opens > b.Latest && b.Latest == b.FirstOpens:
		err = errors.New("the box was made so that its date cannot move")
	case t.Opens > b.Latest:
		err = draftError("the box can open no later than %s", date(b.Latest))
	case t.Closes != b.Closes && clock.Head >= b.Closes:
		err = draftError("the box closed at %s, so only its opening can move", date(b.Closes))
	case t.Opens < b.Opens || t.Closes < b.Closes || t.Opens == b.Opens && t.Closes == b.Closes:
		err = draftError("dates only move later, and the box now closes %s and opens %s", date(b.Closes), date(b.Opens))
	case t.Closes > t.Opens:
		err = draftError("the box must close no later than it opens")
	}
	return t, err
}

// CannotReportMiss says why the contract would refuse the report of a miss, or returns nil.
func (f *Facts) CannotReportMiss(b BoxState, now uint64) error {
	switch end := f.BoxDeadlines(b).OnTime; {
	case b.Fate == Cancelled:
		return errors.New("the box is cancelled, so nobody had to release it")
	case b.Fate == MissReported:
		return errors.New("the miss has been reported already")
	case f.OpenedOnTime(b):
		return errors.New("the box was opened on time, so there is no miss")
	case now <= end:
		return fmt.Errorf("the members have until %s: try again after that", council.ByTime.Name(end))
	case now >= f.Serving(b).FreeAt():
		return errors.New("it is too late: the members' deposits are free")
	}
	return nil
}

// ErrDraft matches an errand whose typed values cannot be understood, or do not fit together.
var ErrDraft = errors.New("the terms are not valid")

type invalidDraft struct{ error }

func (invalidDraft) Is(target error) bool { return target == ErrDraft }

func draftError(format string, args ...any) error { return invalidDraft{fmt.Errorf(format, args...)} }

func parseDate(into *uint64, name, typed string, clock council.Clock) (err error) {
	if typed == "" {
		return draftError("%s: give a date, or a length from now such as 30d", name)
	}
	*into, err = clock.ParseMoment(typed, clock.Head)
	if err != nil {
		return draftError("%s: %w", name, err)
	}
	return nil
}
