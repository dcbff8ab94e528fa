package sealing

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/protocol/standing"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// The reveal is near once it is within either of these.
const (
	nearTime   = 10 * time.Minute
	nearBlocks = 25
)

// A Post is a sealed file that has been checked against its council, and waits for a yes.
type Post struct {
	File
	Earlier *Receipt // if it is on chain already; nothing is then to be sent
	Notes   []string // what to know before agreeing
	Fee     council.Wei

	mpk protocol.Point
}

// Prepare checks that the account can post the file to the council now. It sends nothing, but waits for a post
// of the same file that is under way.
func Prepare(ctx context.Context, w wallet.Wallet, v member.View, file File) (*Post, error) {
	to, err := v.Sealable()
	if err := cmp.Or(err, file.CheckCouncil(v.Ref)); err != nil {
		return nil, err
	}
	p, poster := &Post{File: file}, w.State().Address
	earlier, found := file.findIn(v.Messages, poster)
	// A copy that somebody else posted first must not keep an author from posting.
	if found && (earlier.Sender == poster || file.Author != poster) {
		receipt := ReceiptOf(ctx, w, v.Ref, earlier)
		receipt.Author = file.Author
		p.Earlier = &receipt
		return p, nil
	}
	// An interrupted command may have sent it.
	if t, found := v.PostUnderWay(file.content()); found {
		receipt, err := p.await(ctx, w, wallet.Sent{Chain: v.Ref.ChainID, Ticket: t})
		if err != nil {
			return nil, fmt.Errorf("this file was sent before, so nothing more was sent: %w", err)
		}
		p.Earlier = &receipt
		return p, nil
	}
	key := &wallet.Recipient{Council: v.Ref}
	if err := w.Do(ctx, key); err != nil {
		return nil, err
	}
	p.mpk = key.Recipient.MPK
	snapshot := w.State().Chain(v.Ref.ChainID)
	p.Notes = file.notes(poster)
	if found {
		p.Notes = append(p.Notes, fmt.Sprintf(
			"%s has posted this file as message %d. This post puts it in your own name.",
			earlier.Sender, earlier.Number))
	}
	if slices.ContainsFunc(v.UnderWay, isPost) {
		p.Notes = append(p.Notes, "An earlier post of yours is not confirmed yet, and may still be mined. "+
			"This is one more.")
	}
	if !to.HasAllMessages() {
		p.Notes = append(p.Notes,
			"The node lacks some messages, so it cannot tell whether this file is posted already.")
	}
	if warning := WarnIfLate(to, snapshot.Node.Clock()); warning != "" {
		p.Notes = append(p.Notes, warning)
	}
	p.Fee = snapshot.FeeToPost(to, len(file.content()))
	fee := &wallet.Fee{Chain: v.Ref.ChainID, Payload: chain.PostToTx(to, file.content(), file.DigestOnly())}
	if w.Do(ctx, fee) == nil {
		p.Fee = fee.Fee
	}
	return p, nil
}

func isPost(t member.Transaction) bool { return t.Call == council.SubmitSealed }

// CheckCouncil refuses a file that is sealed to another council or box.
func (f File) CheckCouncil(ref protocol.Ref) error {
	isToABoxOfRef := f.Council == protocol.Ref{ChainID: ref.ChainID, Contract: ref.Contract, ID: f.Council.ID} &&
		!standing.IsBox(ref) && f.Council.ID/standing.IDStep == ref.ID/standing.IDStep
	switch {
	case f.Council == ref:
		return nil
	case isToABoxOfRef:
		return fmt.Errorf("a standing council takes no posts: name a box; the file is sealed to %s", f.Council)
	}
	return fmt.Errorf("the file is sealed to another council or box, %s: "+
		"post it there, or seal the original to this one", f.Council)
}

// findIn returns the poster's own post of the file, or else the first by anybody.
func (f File) findIn(messages []council.Message, poster common.Address) (first council.Message, found bool) {
	for _, m := range messages {
		if !f.hasDigest(m.Digest) {
			continue
		}
		if m.Sender == poster {
			return m, true
		}
		if !found {
			first, found = m, true
		}
	}
	return first, found
}

func (f File) hasDigest(digest common.Hash) bool {
	return digest != common.Hash{} && (digest == f.Digest || digest == f.armored)
}

func (f File) notes(poster common.Address) (notes []string) {
	switch f.Author {
	case poster:
	case common.Address{}:
		notes = append(notes, fmt.Sprintf("The poster is you, %s. The file names no author.", poster))
	default:
		notes = append(notes, fmt.Sprintf("The poster is you, %s. The file names %s as its author, "+
			"which proves nothing: anybody can write any address.", poster, f.Author))
	}
	if f.DigestOnly() {
		notes = append(notes, "The file is over 64 KiB, so only its SHA-256 is posted. "+
			"Hand the file on yourself: it carries no guarantee of disclosure.")
	}
	return notes
}

// WarnIfLate returns a warning if the closing is so near that a post may miss it, or "".
func WarnIfLate(to council.Sealable, clock council.Clock) string {
	clock, reveal := clock.For(to.Timebase()), to.Deadlines().Posts+1
	soon := clock.BlockTime > 0 && clock.Until(reveal) <= nearTime
	if !soon && clock.BlocksUntil(reveal) > nearBlocks {
		return ""
	}
	if to.Kind() == council.Box {
		return fmt.Sprintf("Warning: the box closes at %s. A post that is mined too late does not count, "+
			"yet whoever has the sealed file, or saw it sent, can read it once the box opens.", clock.When(reveal))
	}
	return fmt.Sprintf("Warning: the reveal starts at %s. A post that is mined too late does not count, "+
		"yet whoever has the sealed file, or saw it sent, can read it.", clock.When(reveal))
}

// Size says how much goes on chain.
func (p *Post) Size() string { return text.Count(len(p.content()), "byte") }

// Send posts the file, and waits for the confirmation.
func (p *Post) Send(ctx context.Context, w wallet.Wallet) (Receipt, error) {
	sent, err := p.submit(ctx, w)
	if err != nil {
		return Receipt{}, err
	}
	return p.await(ctx, w, sent)
}

func (p *Post) await(ctx context.Context, w wallet.Wallet, sent wallet.Sent) (Receipt, error) {
	await := &wallet.Await{Sent: sent}
	if err := w.Do(ctx, await); err != nil {
		return Receipt{}, err
	}
	return p.receipt(ctx, w, await.Progress, messagesNow(ctx, w, p.Council)), nil
}

func (p *Post) submit(ctx context.Context, w wallet.Wallet) (wallet.Sent, error) {
	post := &wallet.Post{Council: p.Council, MPK: p.mpk, Content: p.content(), DigestOnly: p.DigestOnly()}
	err := w.Do(ctx, post)
	return post.Sent, err
}

// messagesNow returns none if the node fails: a confirmed post stands, and its receipt only has gaps.
func messagesNow(ctx context.Context, w wallet.Wallet, ref protocol.Ref) []council.Message {
	read := &wallet.Read{Council: ref}
	if w.Do(ctx, read) != nil {
		return nil
	}
	return read.View.Messages
}

func (p *Post) receipt(
	ctx context.Context, w wallet.Wallet, confirmed chain.Progress, messages []council.Message,
) Receipt {
	posted := council.Message{
		Event:  council.Event{Tx: confirmed.Hash, Sender: w.State().Address, DigestOnly: p.DigestOnly()},
		Digest: p.Digest,
	}
	if confirmed.Receipt != nil {
		posted.Block = uint64(confirmed.Receipt.BlockNumber)
	}
	for _, m := range messages {
		if m.Tx == posted.Tx {
			posted = m
		}
	}
	posted.Author = p.Author
	return ReceiptOf(ctx, w, p.Council, posted)
}
