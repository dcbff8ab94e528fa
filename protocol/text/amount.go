package text

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

var (
	amountPattern = regexp.MustCompile(`^(\d{0,40})(?:\.(\d{1,40}))?\s*(eth|ether|gwei|wei)$`)
	decimalsOf    = map[string]int{"eth": 18, "ether": 18, "gwei": 9, "wei": 0}
)

// ParseAmount reads an amount such as 0.1eth or 30 gwei, in wei. Only zero needs no unit.
func ParseAmount(s string) (*big.Int, error) {
	trimmed := strings.ToLower(strings.TrimSpace(s))
	if trimmed == "0" {
		return new(big.Int), nil
	}
	match := amountPattern.FindStringSubmatch(trimmed)
	if match == nil || match[1]+match[2] == "" {
		return nil, fmt.Errorf("%.40q is not an amount: write a number with a decimal point and a unit, like 0.1eth, 30gwei or 5wei", s)
	}
	fraction, decimals := strings.TrimRight(match[2], "0"), decimalsOf[match[3]]
	if len(fraction) > decimals {
		return nil, fmt.Errorf("%.60q is finer than one wei: leave off some decimals", s)
	}
	wei, _ := new(big.Int).SetString("0"+match[1]+fraction+strings.Repeat("0", decimals-len(fraction)), 10)
	return wei, nil
}

// Ether writes an amount exactly.
func Ether(wei *big.Int) string { return decimal(wei, 18) + " ETH" }

// Gwei writes a gas price to three digits.
func Gwei(wei *big.Int) string { return decimal(rounded(wei, 3), 9) + " gwei" }

// About writes an amount to four digits, for estimates and balances.
func About(wei *big.Int) string {
	if wei.Sign() > 0 && wei.Cmp(big.NewInt(1e6)) < 0 {
		return Number(wei.Uint64()) + " wei" // rounding dust
	}
	return Ether(rounded(wei, 4))
}

// rounded drops digits and never rounds up, so that nobody is shown money that is not there.
func rounded(n *big.Int, digits int) *big.Int {
	extra := max(0, len(new(big.Int).Abs(n).String())-digits)
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(extra)), nil)
	return unit.Mul(unit, new(big.Int).Quo(n, unit))
}

func decimal(n *big.Int, decimals int) string {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)
	return strings.TrimSuffix(strings.TrimRight(new(big.Rat).SetFrac(n, unit).FloatString(decimals), "0"), ".")
}
