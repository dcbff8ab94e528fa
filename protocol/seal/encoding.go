package seal

import (
	"bytes"
	"encoding/binary"
	"errors"

	"filippo.io/age/plugin"
	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol"
)

// PluginName is the name that age looks for, after "age-plugin-".
const PluginName = stanzaType

const keyVersion = 1

// encodedKey is the payload of both Bech32 strings.
type encodedKey struct {
	Version uint8
	Council protocol.Ref
	Key     common.Hash
}

func encodeKey(ref protocol.Ref, key common.Hash) []byte {
	data, _ := binary.Append(nil, binary.BigEndian, encodedKey{keyVersion, ref, key}) // fixed size: cannot fail
	return data
}

func decodeKey(data []byte) (k encodedKey, err error) {
	if len(data) > 0 && data[0] > keyVersion {
		return k, errors.New("this ethtid key has a newer format: upgrade tidwallet and its age plugin")
	}
	if len(data) != binary.Size(k) || data[0] != keyVersion {
		return k, errors.New("not an ethtid key: copy it again from tidwallet inspect")
	}
	err = binary.Read(bytes.NewReader(data), binary.BigEndian, &k)
	return k, err
}

// Encode returns the age1ethtid1... string. It carries no author.
func (r Recipient) Encode() string {
	return plugin.EncodeRecipient(PluginName, encodeKey(r.Council, r.MPK.Word()))
}

// Encode returns the AGE-PLUGIN-ETHTID-1... string, which holds the secret key.
func (i Identity) Encode() string {
	return plugin.EncodeIdentity(PluginName, encodeKey(i.Council, i.MSK.Word()))
}

// DecodeRecipient reads the payload of a recipient string, as age hands it to a plugin.
func DecodeRecipient(data []byte) (Recipient, error) {
	k, err := decodeKey(data)
	if err != nil {
		return Recipient{}, err
	}
	mpk, err := protocol.ParsePoint(k.Key)
	return Recipient{Label{Council: k.Council}, mpk}, err
}

// DecodeIdentity reads the payload of an identity string.
func DecodeIdentity(data []byte) (Identity, error) {
	k, err := decodeKey(data)
	if err != nil {
		return Identity{}, err
	}
	msk, err := protocol.ParseScalar(k.Key)
	return Identity{k.Council, msk}, err
}
