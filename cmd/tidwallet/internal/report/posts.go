package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member/inbox"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// maxQuote is the size of the longest text that a report quotes. A part of a bid could mislead.
const maxQuote = 1000

// A post is a posted message with its file, or a file that matches no message.
type post struct {
	Number       int                   `json:"number,omitzero"`
	Status       council.MessageStatus `json:"status,omitzero"`
	Posted       *bool                 `json:"posted"` // nil if that cannot be told
	Block        uint64                `json:"block,omitzero"`
	Time         time.Time             `json:"time,omitzero"`
	Tx           common.Hash           `json:"tx,omitzero"`
	Poster       string                `json:"poster,omitzero"`
	Name         string                `json:"name,omitzero"`
	Author       string                `json:"author,omitzero"`
	AuthorName   string                `json:"authorName,omitzero"`
	SealedSHA256 common.Hash           `json:"sealedSha256,omitzero"`
	OpenedSHA256 common.Hash           `json:"openedSha256,omitzero"`
	Size         int64                 `json:"size,omitzero"`
	Type         string                `json:"type,omitzero"`
	Text         string                `json:"text,omitzero"`
	Sources      []string              `json:"sources,omitzero"`
	FollowedBy   int                   `json:"followedBy,omitzero"`
	LacksFile    bool                  `json:"lacksFile,omitzero"`
	Marks        []string              `json:"marks,omitzero"`  // warnings for the reader
	Sender       string                `json:"sender,omitzero"` // what the sender calls itself
	Standing     string                `json:"standing"`

	repeats int // the message of which it is a copy
}

// MatchFiles lists the messages, with the sealed files at paths or in folders there. It saves nothing.
func (v *Verdict) MatchFiles(ctx context.Context, paths []string) error {
	r := v.reading
	if _, err := r.Sealable(); err != nil {
		return nil //nolint:nilerr // it has no messages
	}
	found, err := inbox.Open(ctx, r.View, paths, inbox.Options{})
	if err != nil {
		return err
	}
	v.Messages, v.Unmatched = []post{}, nil
	if len(paths) > 0 {
		v.Files, v.Unmatched = found.Files, []post{}
	}
	problems, quotes := map[string]string{}, quoteFiles(r, found.Files)
	for _, f := range found.Files {
		problems[f.Source] = f.Problem
		if f.Message == 0 {
			v.Unmatched = append(v.Unmatched, r.unmatched(f, quotes[f.OpenedSHA256]))
		}
	}
	for _, m := range found.Messages {
		p := r.posted(m, quotes[m.Opened.OpenedSHA256])
		for _, source := range m.Files {
			p.Sources = append(p.Sources, text.Line(source))
			if problems[source] != "" {
				p.Marks = append(p.Marks, "Its file does not open: "+problems[source]+".")
			}
		}
		p.Standing = standingOf(m, found.Unsealed)
		v.Messages = append(v.Messages, p)
	}
	v.stillSealed = !found.Unsealed && len(v.Messages) > 0
	v.Headline = v.headline()
	return nil
}

func standingOf(m inbox.Message, unsealed bool) string {
	switch {
	case m.LacksFile:
		return standingMissing
	case m.Opened.IsOpened():
		return standingOpened
	case unsealed || m.Status == council.Garbage:
		return standingUnreadable
	}
	return standingSealed
}

// quoteFiles reads short texts again, as matching keeps no content. It returns them by their digests.
func quoteFiles(r Reading, files []inbox.File) map[common.Hash]string {
	quotes := map[common.Hash]string{}
	if len(files) == 0 {
		return quotes
	}
	in := inbox.New(r.View)
	for _, f := range files {
		if !f.IsOpened() || f.Size > maxQuote {
			continue
		}
		info, err := os.Stat(f.Source)
		if err != nil || !info.Mode().IsRegular() {
			continue // a pipe cannot be read twice
		}
		file, err := os.Open(f.Source)
		if err != nil {
			continue // the digests stand without a quote
		}
		var plain bytes.Buffer
		again, err := in.Read(f.Source, file, &plain)
		_ = file.Close() // it was only read
		if err == nil {
			quotes[again.OpenedSHA256] = quote(plain.Bytes())
		}
	}
	return quotes
}

func quote(plain []byte) string {
	if len(plain) > maxQuote || !(council.Message{Plain: plain}).IsText() {
		return ""
	}
	return strings.TrimSpace(text.Clean(string(plain)))
}

func (r Reading) posted(m inbox.Message, quoted string) post {
	p := post{
		Number: m.Number, Status: m.Status, Posted: new(true), Block: m.Block, Time: m.Date(), Tx: m.Tx,
		Poster: m.Sender.Hex(), Name: r.Names[m.Sender],
		SealedSHA256: m.SealedSHA256, LacksFile: m.LacksFile, Text: quoted, repeats: m.Repeats,
	}
	p.describe(r, m.Author, m.Opened)
	if p.SealedSHA256 == (common.Hash{}) && !m.DigestOnly {
		p.SealedSHA256 = sha256.Sum256(m.Content) // it is no sealed file
	}
	if m.Plain != nil {
		p.Text = quote(m.Plain)
	}
	if m.FollowedBy != 0 && p.Author != "" {
		p.FollowedBy = m.FollowedBy
		p.Marks = append(p.Marks, fmt.Sprintf("Later: message %d names the same author.", m.FollowedBy))
	}
	switch {
	case m.LacksFile:
		p.Marks = append(p.Marks, "File missing: only its digest is on chain, and none of the given files matches it.")
	case m.Status == council.Garbage:
		p.Marks = append(p.Marks, "Garbage: it does not open with this "+r.noun()+"'s key.")
	case m.RepeatsAuthorsPost():
		p.Marks = append(p.Marks, fmt.Sprintf("A copy of message %d, which its author posted.", m.Repeats))
	case p.Author == "":
		p.Marks = append(p.Marks, "It names no author: its time is proved, but not who wrote it.")
	case m.Author != m.Sender:
		p.Marks = append(p.Marks, "Posted for its author: its time is proved, but not its author.")
	}
	return p
}

func (r Reading) unmatched(f inbox.File, quoted string) post {
	p := post{Posted: f.Posted, SealedSHA256: f.SealedSHA256, Sources: []string{text.Line(f.Source)}, Text: quoted}
	p.describe(r, f.Author, f.Content)
	switch {
	case f.Posted != nil && f.SealedSHA256 != (common.Hash{}):
		p.Standing, p.Marks = standingUnposted, []string{"Late or unposted."}
	case f.Problem != "":
		p.Standing = standingUnreadable
	default:
		p.Standing = standingUnchecked
	}
	if f.Note != "" {
		p.Marks = append(p.Marks, f.Note)
	}
	if f.Problem != "" {
		p.Marks = append(p.Marks, "Not opened: "+f.Problem+".")
	}
	return p
}

func (p *post) describe(r Reading, author common.Address, c inbox.Content) {
	p.OpenedSHA256, p.Size, p.Type, p.Sender = c.OpenedSHA256, c.Size, c.Type, text.Line(c.Sender)
	if author != (common.Address{}) {
		p.Author, p.AuthorName = author.Hex(), r.Names[author]
	}
}

// digest writes a SHA-256 as sha256sum does.
func digest(h common.Hash) string {
	if h == (common.Hash{}) {
		return ""
	}
	return h.Hex()[2:]
}

// A postView is a post as the text and the page show it.
type postView struct {
	post
	Heading, When string
	Rows          [][]string
}

func (r Reading) viewsOf(posts []post) (views []postView) {
	for _, p := range posts {
		v := postView{post: p, Heading: strings.Join(p.Sources, ", ")}
		add := func(label, value string) {
			if value != "" {
				v.Rows = append(v.Rows, []string{label, value})
			}
		}
		party := func(label, address string) {
			if address != "" {
				add(label, r.full(common.HexToAddress(address)))
			}
		}
		add("calls itself", p.Sender)
		if p.Author == p.Poster {
			party("author and poster", p.Poster)
		} else {
			party("author, as claimed", p.Author)
			party("poster", p.Poster)
		}
		if p.Number != 0 {
			v.Heading, v.When = fmt.Sprintf("Message %d", p.Number), text.WithUTC(text.BlockAndDate(p.Block, p.Time))
			if label := r.Names.Label(common.HexToAddress(p.Poster)); label != "" {
				v.Heading += ", posted by " + label
			}
			add("transaction", p.Tx.Hex())
			add("received as", strings.Join(p.Sources, ", "))
		}
		add("sealed SHA-256", digest(p.SealedSHA256))
		add("opened SHA-256", digest(p.OpenedSHA256))
		if p.Type != "" && p.Text == "" {
			add("content", p.Type+", "+text.Count(uint64(p.Size), "byte"))
		}
		if p.Status == council.StillSealed {
			add("content", council.Message{Status: p.Status, Cancelled: r.Outcome() == council.Cancelled}.Note())
		}
		views = append(views, v)
	}
	return views
}

func (v postView) text() string {
	s := section{Title: strings.TrimSuffix(v.Heading+": "+v.When, ": "), Rows: v.Rows}
	if v.Text != "" {
		s.Rows = append(s.Rows, []string{"text", text.Line(v.Text)})
	}
	for _, mark := range v.Marks {
		s.Rows = append(s.Rows, []string{"!", mark})
	}
	return s.text()
}

// WriteCSV writes a row for each message, and for each file that matches none. It follows MatchFiles.
func (v Verdict) WriteCSV(w io.Writer) error {
	// Without the byte-order mark, Excel takes UTF-8 for another encoding.
	if _, err := io.WriteString(w, "\uFEFF"); err != nil {
		return err
	}
	rows := [][]string{{
		"message", "time", "block", "transaction",
		"poster", "poster name (your label)", "author", "author name (your label)",
		"status", "followed by", "sealed sha256", "opened sha256", "type", "size", "files", "notes", "text",
		"firm (as it calls itself)", "standing",
	}}
	for _, posts := range [][]post{v.Messages, v.Unmatched} {
		for _, p := range posts {
			rows = append(rows, p.cells())
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (p post) cells() []string {
	number := func(n int64) string {
		if n == 0 {
			return ""
		}
		return strconv.FormatInt(n, 10)
	}
	var when, tx string
	if !p.Time.IsZero() {
		when = p.Time.Format(time.RFC3339)
	}
	status := string(p.Status)
	switch {
	case p.Status == council.Elsewhere:
		tx, status = p.Tx.Hex(), "digest posted"
	case p.Number != 0:
		tx = p.Tx.Hex()
	case p.Posted == nil:
		status = "unchecked"
	default:
		status = "unposted"
	}
	cells := []string{
		number(int64(p.Number)), when, number(int64(p.Block)), tx,
		p.Poster, p.Name, p.Author, p.AuthorName, status, number(int64(p.FollowedBy)),
		digest(p.SealedSHA256), digest(p.OpenedSHA256), p.Type, number(p.Size),
		strings.Join(p.Sources, ", "), strings.Join(p.Marks, " "), p.Text, p.Sender, p.Standing,
	}
	for i, cell := range cells {
		cells[i] = text.SafeCell(cell)
	}
	return cells
}
