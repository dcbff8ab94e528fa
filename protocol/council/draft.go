package council

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol/text"
)

var (
	errThreshold = errors.New("the threshold must be a fraction above 0 and up to 1, like 2/3, with parts up to 65535")

	fractionPattern = regexp.MustCompile(`^\s*(\d{1,5})\s*/\s*(\d{1,5})\s*$`)
	blocksPattern   = regexp.MustCompile(`(?i)^\s*(\d{1,12})\s*blocks?\s*$`)
	heightPattern   = regexp.MustCompile(`(?i)^\s*block:\s*(\d{1,12})\s*$`)
)

// ParseThreshold reads a fraction such as 2/3.
func ParseThreshold(s string) (num, den int, err error) {
	if match := fractionPattern.FindStringSubmatch(s); match != nil {
		num, _ = strconv.Atoi(match[1])
		den, _ = strconv.Atoi(match[2])
	}
	if num == 0 || num > den || den > maxFraction {
		return 0, 0, errThreshold
	}
	return num, den, nil
}

// A Draft is a council's terms as an initiator types them.
type Draft struct {
	Title, Threshold, Deposit, Reward                           string
	Least, Most                                                 int
	Registration, Distribution, Dispute, RevealAt, RevealWindow string
	Invited                                                     []common.Address
}

// Terms understands the draft whole, or refuses it. Durations count from the clock's head.
func (d Draft) Terms(initiator common.Address, clock Clock) (t Terms, err error) {
	t = Terms{Initiator: initiator, Title: []byte(d.Title), Least: d.Least, Most: d.Most, Invited: d.Invited}
	if text.Line(d.Title) != d.Title {
		return t, errors.New("the title holds control characters: use plain text on one line")
	}
	if t.Num, t.Den, err = ParseThreshold(d.Threshold); err != nil {
		return t, err
	}
	deposit, err := text.ParseAmount(d.Deposit)
	if err != nil {
		return t, fmt.Errorf("deposit: %w", err)
	}
	reward, err := text.ParseAmount(d.Reward)
	if err != nil {
		return t, fmt.Errorf("reward: %w", err)
	}
	t.Deposit, t.Reward = WeiOf(deposit), WeiOf(reward)
	if t.Schedule, err = d.schedule(clock); err != nil {
		return t, err
	}
	return t, t.check(clock.Head + 1)
}

func (d Draft) schedule(clock Clock) (s Schedule, err error) {
	var lengths [4]uint64
	for i, typed := range []string{d.Registration, d.Distribution, d.Dispute, d.RevealWindow} {
		if lengths[i], err = clock.parseLength(typed); err != nil {
			return s, fmt.Errorf("%s: %w", [...]string{"registration", "distribution", "dispute", "reveal window"}[i], err)
		}
	}
	if s.RevealStart, err = clock.parseMoment(d.RevealAt); err != nil {
		return s, fmt.Errorf("reveal: %w", err)
	}
	s.RegistrationEnd = clock.Head + lengths[0]
	s.DistributionEnd = s.RegistrationEnd + lengths[1]
	s.DisputeEnd = s.DistributionEnd + lengths[2]
	s.RevealEnd = s.RevealStart + lengths[3]
	s.OpenEnd = s.RevealEnd + lengths[2]
	if s.RevealStart <= s.DisputeEnd {
		return s, fmt.Errorf("the reveal (block %s) must come after disputes end (block %s): reveal later, or shorten the phases",
			text.Number(s.RevealStart), text.Number(s.DisputeEnd))
	}
	return s, nil
}

// blocks rounds up, so that no phase is shorter and no reveal earlier than was asked.
func (c Clock) blocks(d time.Duration) uint64 { return uint64((d-1)/c.BlockTime + 1) }

func (c Clock) parseLength(s string) (uint64, error) {
	if match := blocksPattern.FindStringSubmatch(s); match != nil {
		return strconv.ParseUint(match[1], 10, 64)
	}
	d, err := text.ParseDuration(s)
	if err != nil {
		return 0, fmt.Errorf("%w, or like 40blocks", err)
	}
	return c.blocks(d), nil
}

func (c Clock) parseMoment(s string) (uint64, error) {
	if match := heightPattern.FindStringSubmatch(s); match != nil {
		return strconv.ParseUint(match[1], 10, 64)
	}
	if !strings.ContainsAny(s, "-/") {
		length, err := c.parseLength(s)
		if err != nil {
			return 0, fmt.Errorf("%w, block:1234 or 2027-03-01", err)
		}
		return c.Head + length, nil
	}
	date, err := text.ParseDate(s)
	if err != nil {
		return 0, err
	}
	if !date.After(c.Now) {
		return 0, fmt.Errorf("%s is in the past: choose a later date", text.Date(date))
	}
	return c.Head + c.blocks(date.Sub(c.Now)), nil
}
