package seal

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"filippo.io/age"
	"filippo.io/age/armor"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	ageIntro  = "age-encryption.org/"
	maxHeader = 64 << 10
)

// Seal streams src to dst as an age file, in constant memory.
func (r Recipient) Seal(dst io.Writer, src io.Reader, armored bool) error {
	if armored {
		w := armor.NewWriter(dst)
		if err := r.Seal(w, src, false); err != nil {
			return err
		}
		return w.Close()
	}
	w, err := age.Encrypt(dst, r)
	if err != nil {
		return err
	}
	if _, err := io.Copy(w, src); err != nil {
		return err
	}
	return w.Close()
}

// A File is a sealed file whose header has been read. Until it opens, its label is only a claim.
type File struct {
	Label
	content io.Reader
}

// Read reads the header of a sealed file, binary or armored.
func Read(src io.Reader) (*File, error) {
	content := bufio.NewReaderSize(src, maxHeader)
	if intro, _ := content.Peek(len(ageIntro)); string(intro) != ageIntro {
		// Armor survives editors and shells that add a byte-order mark or write UTF-16.
		decoded := transform.NewReader(content, unicode.BOMOverride(transform.Nop))
		content = bufio.NewReaderSize(armor.NewReader(decoded), maxHeader)
	}
	start, readErr := content.Peek(maxHeader)
	var header headerReader
	_, _ = age.Decrypt(bytes.NewReader(start), &header) // only parses: headerReader gives no key
	if !header.parsed {
		if readErr != nil && !errors.Is(readErr, io.EOF) && !errors.As(readErr, new(*armor.Error)) {
			return nil, fmt.Errorf("reading the sealed file: %w", readErr)
		}
		return nil, errors.New("not a sealed file: it has no intact age header of at most 64 KiB")
	}
	s, err := findStanza(header.stanzas)
	if err != nil {
		return nil, err
	}
	return &File{s.Label, content}, nil
}

// Open returns the plaintext. Damage shows as an error when reading reaches it.
func (f *File) Open(i Identity) (io.Reader, error) {
	if f.Council != i.Council {
		return nil, fmt.Errorf("the file is sealed to another council, %s", f.Council)
	}
	return age.Decrypt(f.content, i)
}

type headerReader struct {
	parsed  bool
	stanzas []*age.Stanza
}

func (h *headerReader) Unwrap(stanzas []*age.Stanza) ([]byte, error) {
	h.parsed, h.stanzas = true, stanzas
	return nil, age.ErrIncorrectIdentity
}
