package sealing

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/ethereum/go-ethereum/common"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/member"
	"github.com/tidwallet/tidwallet/protocol/member/internal/received"
	"github.com/tidwallet/tidwallet/protocol/member/wallet"
	"github.com/tidwallet/tidwallet/protocol/text"
)

// A Batch is a folder of received files that has been checked against its council, and waits for one yes.
type Batch struct {
	Items    []Item      // one for each file
	Notes    []string    // what to know before agreeing
	Fee      council.Wei // of all that is to be posted
	Receipts string      // the folder that takes the receipts

	ref protocol.Ref
}

// An Item is one file of a Batch, and what became of it.
type Item struct {
	Source string `json:"file"`
	Receipt
	Posted      *bool  `json:"posted"`           // nil if that cannot be told
	Already     bool   `json:"already,omitzero"` // it was on chain before
	SameAs      string `json:"sameAs,omitzero"`  // an earlier source with the same sealed file, which stands for both
	ReceiptFile string `json:"receipt,omitzero"`
	Problem     string `json:"problem,omitzero"` // safe to show

	post *Post // until it is sent
}

// IsWaiting reports whether Send would post the file.
func (i Item) IsWaiting() bool { return i.post != nil }

// IsPosted reports whether the file is known to be on chain.
func (i Item) IsPosted() bool { return i.Posted != nil && *i.Posted }

// PrepareFolder is Prepare for every file in a folder and its subfolders. What is wrong with one file is its
// Problem. An empty receipts means a folder beside the given one, with "-receipts" added to its name.
func PrepareFolder(ctx context.Context, w wallet.Wallet, v member.View, folder, receipts string) (*Batch, error) {
	receipts, err := receiptsFolder(folder, receipts)
	if err != nil {
		return nil, err
	}
	sources := received.List([]string{folder}, receipts)
	if len(sources) == 0 {
		return nil, fmt.Errorf("there is no file in %s: save the sealed files there first", text.Line(folder))
	}
	v, err = afterPostsUnderWay(ctx, w, v)
	if err != nil {
		return nil, err
	}
	to, err := v.Sealable()
	if err != nil {
		return nil, err
	}
	if !to.HasAllMessages() {
		return nil, errors.New("the node lacks some messages, so it cannot tell which files are posted already: " +
			"use a node that keeps old logs, or post each file on its own")
	}
	b := &Batch{Receipts: receipts, ref: v.Ref}
	first := map[common.Hash]string{}
	for _, source := range sources {
		item := Item{Source: source.Path, Receipt: Receipt{Council: v.Ref}}
		if err := item.prepare(ctx, w, v, source, first); err != nil {
			item.Problem = text.Line(err.Error())
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		b.Items = append(b.Items, item)
	}
	b.followFirstCopies()
	b.sumUp(to, w.State().Chain(v.Ref.ChainID))
	return b, nil
}

func receiptsFolder(folder, chosen string) (string, error) {
	if chosen == "" {
		chosen = filepath.Clean(folder)
		if name := filepath.Base(chosen); name == "." || name == ".." {
			absolute, err := filepath.Abs(chosen)
			if err != nil {
				return "", err
			}
			chosen = absolute
		}
		chosen += "-receipts"
	}
	if info, err := os.Stat(chosen); err == nil && !info.IsDir() {
		return "", fmt.Errorf("%s is a file, and the receipts need a folder: name another", text.Line(chosen))
	}
	return chosen, nil
}

// afterPostsUnderWay waits for what an interrupted run has sent, which would otherwise be posted twice.
func afterPostsUnderWay(ctx context.Context, w wallet.Wallet, v member.View) (member.View, error) {
	read := &wallet.Read{Council: v.Ref}
	if err := w.Do(ctx, read); err != nil {
		return v, err
	}
	if !slices.ContainsFunc(read.View.UnderWay, isPost) {
		return read.View, nil
	}
	for _, t := range read.View.UnderWay {
		if isPost(t) {
			sent := wallet.Sent{Chain: v.Ref.ChainID, Ticket: member.Ticket(t.Key)}
			_ = w.Do(ctx, &wallet.Await{Sent: sent}) // the next reading shows what became of it
		}
	}
	read = &wallet.Read{Council: v.Ref}
	if err := w.Do(ctx, read); err != nil {
		return v, err
	}
	if slices.ContainsFunc(read.View.UnderWay, isPost) {
		return v, errors.New("an earlier post is not confirmed yet, so nothing was sent: try again once it is")
	}
	return read.View, nil
}

func (i *Item) prepare(
	ctx context.Context, w wallet.Wallet, v member.View, source received.Source, first map[common.Hash]string,
) error {
	if source.Err != nil {
		return source.Err
	}
	file, err := ReadFile(source.Path)
	if err != nil {
		return err
	}
	i.Digest, i.DigestOnly, i.Author = file.Digest, file.DigestOnly(), file.Author
	i.SameAs = first[file.Digest]
	if i.SameAs != "" {
		return nil
	}
	first[file.Digest] = source.Path
	i.Posted = new(false)
	post, err := Prepare(ctx, w, v, file)
	switch {
	case err != nil:
		return err
	case post.Earlier != nil:
		i.Receipt, i.Posted, i.Already = *post.Earlier, new(true), true
	default:
		i.post = post
	}
	return nil
}

// followFirstCopies gives each second copy of a file the outcome of the first.
func (b *Batch) followFirstCopies() {
	bySource := map[string]Item{}
	for n, item := range b.Items {
		bySource[item.Source] = item
		if first, isCopy := bySource[item.SameAs]; isCopy {
			item.Receipt, item.Posted, item.ReceiptFile = first.Receipt, first.Posted, first.ReceiptFile
			b.Items[n] = item
		}
	}
}

func (b *Batch) sumUp(to council.Sealable, snapshot member.Snapshot) {
	if b.Waiting() == 0 {
		return
	}
	large := 0
	for _, item := range b.Items {
		if item.IsWaiting() {
			b.Fee = b.Fee.Plus(item.post.Fee)
			if item.DigestOnly {
				large++
			}
		}
	}
	b.Notes = []string{fmt.Sprintf("The poster is you, %s. A post proves when a file existed, "+
		"and not that somebody else wrote it.", snapshot.Address)}
	if large > 0 {
		b.Notes = append(b.Notes, fmt.Sprintf("For %s over 64 KiB, only the SHA-256 is posted. "+
			"Keep the folder: the opening needs it.", text.Count(large, "file")))
	}
	if snapshot.Balance.Less(b.Fee) {
		b.Notes = append(b.Notes, "Warning: the account holds less than the fee, so some posts may fail.")
	}
	if warning := WarnIfLate(to, snapshot.Node.Clock()); warning != "" {
		b.Notes = append(b.Notes, warning)
	}
}

// Waiting counts the files that Send would post.
func (b *Batch) Waiting() (count int) {
	for _, item := range b.Items {
		if item.IsWaiting() {
			count++
		}
	}
	return count
}

// Problems lists what went wrong, each on one line that is safe to show.
func (b *Batch) Problems() (problems []string) {
	for _, item := range b.Items {
		if item.Problem != "" {
			problems = append(problems, text.Line(item.Source)+": "+item.Problem)
		}
	}
	return problems
}

// Send sends all waiting posts before it waits for any. Then it saves a receipt for every file that is on
// chain, and keeps those that exist. The outcomes are in Items; after an error, nothing was sent.
func (b *Batch) Send(ctx context.Context, w wallet.Wallet) error {
	if b.Waiting() > 0 || slices.ContainsFunc(b.Items, Item.IsPosted) {
		if err := os.MkdirAll(b.Receipts, 0o700); err != nil {
			return fmt.Errorf("cannot make the folder for the receipts, so nothing was sent: %w", err)
		}
	}
	confirmed := b.await(ctx, w, b.submit(ctx, w))
	var messages []council.Message
	if len(confirmed) > 0 {
		messages = messagesNow(ctx, w, b.ref)
	}
	for n := range b.Items {
		item := &b.Items[n]
		if progress, isNew := confirmed[n]; isNew {
			item.Receipt, item.Posted = item.post.receipt(ctx, w, progress, messages), new(true)
		}
		item.post = nil
		if item.IsPosted() && item.SameAs == "" {
			item.saveReceipt(b.Receipts)
		}
	}
	b.followFirstCopies()
	return nil
}

// submit returns what it sent, by the index of the item.
func (b *Batch) submit(ctx context.Context, w wallet.Wallet) map[int]wallet.Sent {
	all := map[int]wallet.Sent{}
	for n, item := range b.Items {
		if !item.IsWaiting() {
			continue
		}
		sent, err := item.post.submit(ctx, w)
		if err != nil {
			b.Items[n].unconfirmed(err)
			continue
		}
		all[n] = sent
	}
	return all
}

func (b *Batch) await(ctx context.Context, w wallet.Wallet, all map[int]wallet.Sent) map[int]chain.Progress {
	confirmed := map[int]chain.Progress{}
	for _, n := range slices.Sorted(maps.Keys(all)) {
		await := &wallet.Await{Sent: all[n]}
		if err := w.Do(ctx, await); err != nil {
			b.Items[n].unconfirmed(err)
			continue
		}
		confirmed[n] = await.Progress
	}
	return confirmed
}

// unconfirmed leaves open whether the file is posted: a transaction can be mined after its sender gave up.
func (i *Item) unconfirmed(err error) {
	i.Posted, i.Problem = nil, "no post of it is confirmed, so post the folder again: "+text.Line(err.Error())
}

func (i *Item) saveReceipt(folder string) {
	path := filepath.Join(folder, fmt.Sprintf("%s-%x%s", received.Stem(i.Source), i.Digest[:4], received.ReceiptSuffix))
	err := wallet.Save(path, func(w io.Writer) error { return i.Write(w, path) })
	if err != nil && !errors.Is(err, fs.ErrExist) {
		i.Problem = "it is posted, but its receipt is not saved: " + text.Line(err.Error())
		return
	}
	i.ReceiptFile = path
}
