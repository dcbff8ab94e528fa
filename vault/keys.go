package vault

import (
	"crypto/ecdsa"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	bip39 "github.com/blinklabs-io/go-bip39"
	"github.com/btcsuite/btcd/btcutil/hdkeychain"
	"github.com/btcsuite/btcd/chaincfg"
	"github.com/ethereum/go-ethereum/accounts"
	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
	"golang.org/x/text/unicode/norm"
)

const (
	seedSize    = 64
	phraseWords = 24
)

// Keys are a wallet's long-lived secrets. The recovery phrase itself is never stored.
type Keys struct {
	Seed       []byte         `json:"seed"`
	Address    common.Address `json:"address"`
	AccountKey []byte         `json:"accountKey,omitempty"` // nil with an external signer
	Signer     string         `json:"signer,omitempty"`     // the endpoint of an external signer
	Imported   bool           `json:"imported,omitempty"`   // the phrase does not cover the account
}

// Format shows the address alone, to every verb of package fmt.
func (k Keys) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, "keys of "+k.Address.Hex()) }

// NewPhrase returns 24 new BIP-39 words.
func NewPhrase() (string, error) { return bip39.NewMnemonic(random(32)) }

// KeysOf returns the keys of a phrase, with the account at m/44'/60'/0'/0/0. It takes the phrase
// as people write it down: in any letter case, numbered, in columns, or under a heading.
func KeysOf(written string) (Keys, error) {
	phrase, err := parsePhrase(written)
	if err != nil {
		return Keys{}, err
	}
	seed := bip39.NewSeed(phrase, "")
	node, err := hdkeychain.NewMaster(seed, &chaincfg.MainNetParams)
	for _, index := range accounts.DefaultBaseDerivationPath {
		if err == nil {
			node, err = node.Derive(index)
		}
	}
	if err != nil {
		return Keys{}, err
	}
	key, err := node.ECPrivKey()
	if err != nil {
		return Keys{}, err
	}
	account, err := crypto.ToECDSA(key.Serialize())
	if err != nil {
		return Keys{}, err
	}
	return Keys{Seed: seed, Address: crypto.PubkeyToAddress(account.PublicKey), AccountKey: crypto.FromECDSA(account)}, nil
}

// WithKey returns the keys with another account.
func (k Keys) WithKey(account *ecdsa.PrivateKey) Keys {
	return Keys{Seed: k.Seed, Address: crypto.PubkeyToAddress(account.PublicKey), AccountKey: crypto.FromECDSA(account), Imported: true}
}

// WithSigner returns the keys with an account that an external signer holds.
func (k Keys) WithSigner(endpoint string, address common.Address) Keys {
	return Keys{Seed: k.Seed, Address: address, Signer: endpoint, Imported: true}
}

var (
	numberedWord = regexp.MustCompile(`(?:(\d+)[^\pL\d\n]*)?(\pL+)`)
	heading      = regexp.MustCompile(`(?m)^\s*#.*$|^[^\d\n]*:`)
)

// parsePhrase names words by their position only: an error must not echo the phrase.
func parsePhrase(written string) (string, error) {
	written = heading.ReplaceAllString(strings.ToLower(norm.NFKD.String(written)), "")
	matches := numberedWord.FindAllStringSubmatch(written, 4*phraseWords)
	if !slices.ContainsFunc(matches, func(m []string) bool { return m[1] == "" }) {
		// Numbers give the order, so that a phrase written in columns is not read across.
		slices.SortStableFunc(matches, func(a, b []string) int {
			i, _ := strconv.Atoi(a[1])
			j, _ := strconv.Atoi(b[1])
			return i - j
		})
	}
	var words []string
	for i, match := range matches {
		if _, known := bip39.GetWordIndex(match[2]); !known {
			return "", fmt.Errorf("word %d of the recovery phrase is not in the BIP-39 English list: check its spelling, and leave out other text", i+1)
		}
		words = append(words, match[2])
	}
	if len(words) < 12 || len(words) > phraseWords || len(words)%3 != 0 {
		return "", fmt.Errorf("the recovery phrase has %d words: give all %d", len(words), phraseWords)
	}
	phrase := strings.Join(words, " ")
	if !bip39.IsMnemonicValid(phrase) {
		return "", errors.New("the recovery phrase fails its checksum: a word is wrong, missing or out of order")
	}
	return phrase, nil
}
