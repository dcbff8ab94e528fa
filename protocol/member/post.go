package member

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/tidwallet/tidwallet/contracts/chain"
	"github.com/tidwallet/tidwallet/protocol"
	"github.com/tidwallet/tidwallet/protocol/council"
	"github.com/tidwallet/tidwallet/protocol/seal"
)

// SealOverhead is about how many bytes sealing adds to a message.
const SealOverhead = 300

// FeeToPost estimates what it costs to post a sealed file of that size.
func (s Snapshot) FeeToPost(to council.Sealable, size int) council.Wei {
	if size > council.MaxMessage {
		size = sha256.Size
	}
	return s.Node.Prices().Quote(to.PostWorks(s.Address, size)...).Fee
}

// Recipient returns the key to seal to in the account's name, or the reason not to seal now.
func (e *Engine) Recipient(ctx context.Context, ref protocol.Ref) (r seal.Recipient, err error) {
	err = e.with(ctx, ref, withoutMessages, func(s *session, tip chain.Tip) (err error) {
		to, err := s.view.Load().Sealable()
		if err != nil {
			return err
		}
		r, err = to.Recipient(e.address, s.moments(tip), e.status().Clock())
		if err != nil {
			return err
		}
		return s.maySeal(ctx, tip, to)
	})
	return r, err
}

// Post records a file that was sealed to mpk, or its SHA-256. If no member has generated the public
// key yet, it does that first. While the same content is under way, nothing more is sent.
func (e *Engine) Post(
	ctx context.Context, ref protocol.Ref, mpk protocol.Point, content []byte, digestOnly bool,
) (Ticket, error) {
	if len(content) > council.MaxMessage {
		return "", errors.New("the sealed message is over 64 KiB: seal it as a file, and post that file's digest")
	}
	if err := e.generateMPK(ctx, ref); err != nil {
		return "", err
	}
	t := postTicket(ref, content)
	return t, e.act(ctx, ref, func(s *session, tip chain.Tip) error {
		to, err := s.view.Load().Sealable()
		if err := cmp.Or(err, s.config.Client.RequireCurrent()); err != nil {
			return err
		}
		if to.SealingPoint() != mpk {
			return errors.New("the council's key changed while sealing: seal again")
		}
		return s.request(ctx, tip, t, chain.PostToTx(to, content, digestOnly))
	})
}

func postTicket(ref protocol.Ref, content []byte) Ticket {
	return ticket(council.SubmitSealed, ref, fmt.Sprintf("%x", sha256.Sum256(content)))
}

// PostUnderWay finds the account's post of that content, if it is sent and not confirmed yet.
func (v View) PostUnderWay(content []byte) (t Ticket, found bool) {
	t = postTicket(v.Ref, content)
	return t, slices.ContainsFunc(v.UnderWay, func(sent Transaction) bool { return sent.Key == string(t) })
}

// BlockDate returns when a block was made.
func (e *Engine) BlockDate(ctx context.Context, number uint64) (time.Time, error) {
	block, err := e.config.Client.BlockAt(ctx, number)
	return block.Time, err
}

func (e *Engine) generateMPK(ctx context.Context, ref protocol.Ref) error {
	var t Ticket
	err := e.act(ctx, ref, func(s *session, tip chain.Tip) error {
		v := *s.view.Load()
		if v.Council == nil || v.Council.Tally.MPKGenerated {
			return nil
		}
		if err := s.config.Client.RequireOneChain(ctx); err != nil {
			return err
		}
		m := s.newMove(council.Duty{Call: council.GenerateMPK}, v.Council.Deadlines(), council.Work{})
		t = m.ticket
		return s.perform(ctx, tip, v, m)
	})
	if errors.As(err, new(*chain.Refusal)) {
		return nil // somebody was first; if not, the contract refuses the post as well
	} else if err != nil || t == "" {
		return err
	}
	_, _ = e.Await(ctx, t, chain.Mined) // if it failed, the contract refuses the post
	return ctx.Err()
}

// PostText seals a message in the account's name, and posts it.
func (e *Engine) PostText(ctx context.Context, ref protocol.Ref, message string) (Ticket, error) {
	recipient, err := e.Recipient(ctx, ref)
	if err != nil {
		return "", err
	}
	sealed, err := recipient.SealText(message)
	if err != nil {
		return "", err
	}
	return e.Post(ctx, ref, recipient.MPK, sealed, false)
}
