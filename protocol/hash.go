package protocol

import (
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
)

const domain = "ethtid/1/"

// Hash is H: Keccak-256 of words, as abi.encode lays them out.
func Hash(words ...common.Hash) common.Hash {
	data := make([]byte, 0, len(words)*common.HashLength)
	for i := range words {
		data = append(data, words[i][:]...)
	}
	return crypto.Keccak256Hash(data)
}

// Tag separates the uses of Hash from one another.
func Tag(name string) common.Hash { return crypto.Keccak256Hash([]byte(domain + name)) }

// NumberWord returns n as a word.
func NumberWord[T ~int | ~uint8 | ~uint16 | ~uint64](n T) (word common.Hash) {
	binary.BigEndian.PutUint64(word[24:], uint64(n))
	return word
}

// AddressWord returns a as a word.
func AddressWord(a common.Address) common.Hash { return common.BytesToHash(a[:]) }

// Context binds everything in a council to its chain, contract, id and terms.
func Context(ref Ref, termsHash common.Hash) common.Hash {
	return Hash(Tag("council"), NumberWord(ref.ChainID), AddressWord(ref.Contract), NumberWord(ref.ID), termsHash)
}

// NextRoster returns the roster after one more registration. The first roster is the context.
func NextRoster(roster common.Hash, member common.Address, key Point) common.Hash {
	return Hash(roster, AddressWord(member), key.Word())
}

// TransportSecret derives x_i from the wallet's BIP-39 seed.
func TransportSecret(seed []byte, context common.Hash, member common.Address) (Scalar, error) {
	return derive(seed, "transport", context, member)
}

// Contribution derives sk_i. It depends on the roster, so a retry deals the same polynomial and a
// reorg that changes the roster an unrelated one.
func Contribution(seed []byte, roster common.Hash, member common.Address) (Scalar, error) {
	return derive(seed, "contribution", roster, member)
}

func derive(seed []byte, purpose string, scope common.Hash, member common.Address) (Scalar, error) {
	info := slices.Concat([]byte(domain+purpose), scope[:], member[:])
	wide, err := hkdf.Key(sha256.New, seed, nil, string(info), 64)
	return reduce(wide), err
}
