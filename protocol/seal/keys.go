package seal

import (
	"errors"
	"fmt"

	"filippo.io/age"

	"github.com/tidwallet/tidwallet/protocol"
)

// A Recipient seals files to a council. It implements age.Recipient.
type Recipient struct {
	Label
	MPK protocol.Point
}

// Wrap encrypts the file key to the council.
func (r Recipient) Wrap(fileKey []byte) ([]*age.Stanza, error) {
	return r.wrap(fileKey, protocol.RandomScalar())
}

func (r Recipient) wrap(fileKey []byte, e protocol.Scalar) ([]*age.Stanza, error) {
	if r.MPK.IsIdentity() {
		return nil, errors.New("the council's public key is the identity, so anyone could read the file")
	}
	ephemeral := e.Public()
	aead, nonce, err := r.wrapper(r.MPK.Mul(e), ephemeral, r.MPK)
	if err != nil {
		return nil, err
	}
	args := append(r.args(), base64Word.EncodeToString(ephemeral.Word().Bytes()))
	return []*age.Stanza{{Type: stanzaType, Args: args, Body: aead.Seal(nil, nonce, fileKey, nil)}}, nil
}

// An Identity opens the files of one council. It implements age.Identity.
type Identity struct {
	Council protocol.Ref
	MSK     protocol.Scalar
}

// Unwrap returns the file key, or age.ErrIncorrectIdentity for a file that is not this council's.
func (i Identity) Unwrap(stanzas []*age.Stanza) ([]byte, error) {
	s, err := findStanza(stanzas)
	if err != nil {
		return nil, err
	}
	if s.Council != i.Council {
		return nil, fmt.Errorf("the file is sealed to council %s: %w", s.Council, age.ErrIncorrectIdentity)
	}
	aead, nonce, err := s.wrapper(s.ephemeral.Mul(i.MSK), s.ephemeral, i.MSK.Public())
	if err != nil {
		return nil, err
	}
	fileKey, err := aead.Open(nil, nonce, s.body, nil)
	if err != nil {
		return nil, errors.New("the council's key does not open the file: it was altered, or sealed to another key")
	}
	return fileKey, nil
}
