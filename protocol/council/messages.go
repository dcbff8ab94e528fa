package council

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"

	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/internal/parallel"
	"github.com/tidwallet/tidwallet/protocol/seal"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// A MessageStatus says what is known of a posted message.
type MessageStatus string

// Only an Opened message counts as its poster's. One that is Copied names an author other than its
// poster, and one that is Anonymous names none: the chain proves when they were posted, not who wrote them.
const (
	StillSealed MessageStatus = "sealed"
	Opened      MessageStatus = "opened"
	Anonymous   MessageStatus = "anonymous"
	Copied      MessageStatus = "copy"
	Garbage     MessageStatus = "garbage"
	Elsewhere   MessageStatus = "elsewhere"
)

// A Message is one posted message, opened if that is possible.
type Message struct {
	Event
	Number int // from 1
	Status MessageStatus
	Author common.Address
	Plain  []byte // as the author wrote it: clean it before showing it

	Digest  common.Hash // the SHA-256 of the de-armored file, or the digest that was posted
	Repeats int         // of a Copied message: the one in which its author posted the same file, or 0

	ShortAuthor string // tells the author from everybody else in the council
	Cancelled   bool   `json:",omitzero"` // its box is
}

// RepeatsAuthorsPost reports whether somebody posted a file that its author posted too. To post a file
// for an author who did not is a favour, and no misconduct.
func (m Message) RepeatsAuthorsPost() bool { return m.Repeats != 0 }

// Note explains the status.
func (m Message) Note() string {
	author := cmp.Or(m.ShortAuthor, text.Short(m.Author[:]))
	if m.RepeatsAuthorsPost() {
		return "a copy: its author is " + author
	}
	if m.Cancelled && m.Status == StillSealed {
		return "sealed for good: the box is cancelled"
	}
	return map[MessageStatus]string{
		StillSealed: "sealed until it opens",
		Opened:      "opened",
		Anonymous:   "names no author: only its time is proved",
		Copied:      fmt.Sprintf("posted for %s: its time is proved, but not its author", author),
		Garbage:     "garbage: it does not open with this council's key",
		Elsewhere:   "only a file's hash is on chain: no guarantee of disclosure",
	}[m.Status]
}

// KeyOf returns the key of s, or nil while that is not public.
func KeyOf(s Sealable) *seal.Identity {
	key, err := s.Identity()
	if err != nil {
		return nil
	}
	return &key
}

// MessageFindings returns the misconduct that opened messages show.
func MessageFindings(s Sealable, messages []Message) (findings []Finding) {
	for _, m := range messages {
		if m.RepeatsAuthorsPost() || m.Status == Garbage {
			what := fmt.Sprintf("%s posted message %d, which is %s", s.Who(m.Sender), m.Number, m.Note())
			findings = append(findings, Finding{Kind: Misconduct, Address: m.Sender, Text: what})
		}
	}
	return findings
}

func chainMessage(previous common.Hash, e Event) common.Hash {
	kind := 0
	if e.DigestOnly {
		kind = 1
	}
	return protocol.Hash(previous, protocol.AddressWord(e.Sender), protocol.NumberWord(kind),
		crypto.Keccak256Hash(e.Content))
}

// OpenMessages returns the posted messages, and opens them if key is not nil. Unless all are available, a forged
// one could not be detected, and it returns none. earlier is a result for the same key, or nil: it saves work.
func OpenMessages(s Sealable, earlier []Message, key *seal.Identity) []Message {
	if !s.HasAllMessages() {
		return nil
	}
	events := EventsOf(s.History(), SubmitSealed)
	messages := make([]Message, len(events))
	parallel.For(len(events), func(i int) {
		e := events[i]
		if i < len(earlier) && samePost(earlier[i].Event, e) {
			messages[i] = earlier[i]
			messages[i].Event = e
			return
		}
		messages[i] = Message{Event: e, Number: i + 1}
		messages[i].Status = messages[i].read(s.Reference(), key)
	})
	markRepeats(messages)
	var authors []common.Address
	for _, m := range messages {
		authors = append(authors, m.Author)
	}
	crowd, cancelled := s.Crowd().With(authors...), s.Outcome(0, key != nil) == Cancelled
	for i, m := range messages {
		messages[i].ShortAuthor, messages[i].Cancelled = crowd.Short(m.Author), cancelled
	}
	return messages
}

// markRepeats looks at later posts too, as a copier can overtake the author's transaction.
func markRepeats(messages []Message) {
	type post struct {
		poster common.Address
		digest common.Hash
	}
	first := map[post]int{}
	for _, m := range slices.Backward(messages) {
		first[post{m.Sender, m.Digest}] = m.Number
	}
	for i, m := range messages {
		if m.Status == Copied {
			binary, armored := digestsOf(m.Content)
			messages[i].Repeats = cmp.Or(first[post{m.Author, binary}], first[post{m.Author, armored}])
		}
	}
}

// digestsOf returns zeros for content that is no sealed file.
func digestsOf(content []byte) (binary, armored common.Hash) {
	file, err := seal.DearmorPost(content)
	if err != nil {
		return binary, armored
	}
	digester := seal.NewDigester()
	if _, err := io.Copy(digester, file); err != nil {
		return binary, armored
	}
	return digester.Sums()
}

func (m *Message) read(ref protocol.Ref, key *seal.Identity) MessageStatus {
	if m.DigestOnly {
		m.Digest = common.BytesToHash(m.Content)
		return Elsewhere
	}
	m.Digest, _ = digestsOf(m.Content)
	binary, err := seal.DearmorPost(m.Content)
	if err != nil {
		return Garbage
	}
	file, err := seal.Read(binary)
	if err != nil || file.Council != ref {
		return Garbage
	}
	m.Author = file.Author
	if key != nil {
		plain, err := file.Open(*key)
		if err != nil {
			return Garbage
		}
		m.Plain, err = io.ReadAll(plain)
		if err != nil {
			m.Plain = nil
			return Garbage
		}
	}
	switch {
	case m.Author != m.Sender && m.Author != (common.Address{}):
		return Copied
	case key == nil:
		return StillSealed
	case m.Author != m.Sender:
		return Anonymous
	}
	return Opened
}

// IsText reports whether the message opened to something that can be shown.
func (m Message) IsText() bool {
	return m.Plain != nil && utf8.Valid(m.Plain) && bytes.IndexByte(m.Plain, 0) < 0
}

func samePost(a, b Event) bool {
	return a.Sender == b.Sender && a.DigestOnly == b.DigestOnly && bytes.Equal(a.Content, b.Content)
}

// SenderName returns what the sender of an opened message calls itself, or "". It proves nothing.
func (m Message) SenderName() string { return seal.SenderOf(m.Plain) }
