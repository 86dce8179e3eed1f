package input

import (
	"fmt"
	"io"
	"math"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A TokenSource is a lexer of the user's own.
type TokenSource interface {
	// Next sets a token to the next one, or returns an error, which is io.EOF at the end.
	Next(*source.Token) error
}

// A Queue is an input of the user's own tokens. A cursor's offset counts them. It keeps
// those that have been looked at, until the parse has passed them.
type Queue struct {
	from      TokenSource
	terminals int
	maxBytes  int
	splice    splice
	last      source.Span

	queue   []queued
	only    [1]queued    // its storage, until recovery or a fork looks ahead
	first   int          // the number of queue[0]
	next    int          // of the token that Pull returns
	Current source.Token // the one that was taken last
}

type queued struct {
	user  source.Token
	token lexer.Token
	err   error // if not nil, the token is End
}

// Open makes q read from a source, for a grammar with so many terminals. The source is
// nil if each token is given to Admit.
func (q *Queue) Open(from TokenSource, terminals int, o *Options) {
	q.from = from
	q.terminals = terminals
	q.maxBytes = o.MaxBytes
	q.queue = q.only[:0]
}

// Release drops every reference to the input.
func (q *Queue) Release() { *q = Queue{} }

// CopyTo gives another queue the files of the tokens that q has admitted.
func (q *Queue) CopyTo(to *Queue) { to.splice = q.splice.clone() }

// Admit checks a token of the user's, and returns it as the driver wants it.
func (q *Queue) Admit(t *source.Token) (lexer.Token, error) {
	switch {
	case t.Symbol < 0 || t.Symbol == cfg.Error || int(t.Symbol) >= q.terminals:
		const format = "%v: token %q has symbol %d, which is not a terminal that a lexer can supply"
		return lexer.Token{}, fmt.Errorf(format, t.Span.Pos(), t.Text, t.Symbol)
	case t.Span.Start < 0 || t.Span.End < t.Span.Start:
		const format = "token %q has the span %d to %d, which is not one"
		return lexer.Token{}, fmt.Errorf(format, t.Text, t.Span.Start, t.Span.End)
	case t.Span.End > q.maxBytes:
		return lexer.Token{}, &fault.Limit{At: t.Span, Option: "MaxBytes", Max: q.maxBytes}
	}
	start, end, ok := q.splice.add(t.Span)
	if !ok {
		return lexer.Token{}, &fault.Limit{At: t.Span, Option: "MaxBytes", Max: math.MaxInt32 - 1}
	}
	return lexer.Token{Symbol: t.Symbol, Start: start, End: end}, nil
}

// Try admits a token and calls shift with it. If that returns false, q is left as it was.
func (q *Queue) Try(t *source.Token, shift func(lexer.Token) bool) (shifted bool, err error) {
	before := q.splice
	token, err := q.Admit(t)
	if err != nil || shift(token) {
		return err == nil, err
	}
	q.splice.undo(before)
	return false, nil
}

// at returns token number n.
func (q *Queue) at(n int) *queued {
	for n-q.first >= len(q.queue) {
		if end := len(q.queue) - 1; end >= 0 && q.queue[end].token.Symbol == cfg.End {
			return &q.queue[end]
		}
		q.queue = append(q.queue, queued{})
		q.read(&q.queue[len(q.queue)-1])
	}
	return &q.queue[n-q.first]
}

// read takes a token from the user's lexer.
func (q *Queue) read(next *queued) {
	next.err = q.from.Next(&next.user)
	if next.err == nil {
		next.token, next.err = q.Admit(&next.user)
	}
	placeless := next.user.Symbol == cfg.End && next.user.Span == (source.Span{})
	if next.err != nil || placeless {
		next.user = source.Token{Span: source.Span{Start: q.last.End, End: q.last.End, File: q.last.File}}
		next.token, _ = q.Admit(&next.user)
		if next.err == io.EOF {
			next.err = nil
		}
	}
	q.last = next.user.Span
}

// Seek makes Pull go on from a cursor, and returns where Pull keeps the token that it has taken
// last. It returns nil if there are tokens that have been looked at, which only Take can take.
func (q *Queue) Seek(at *lexer.Cursor) *source.Token {
	if at.Offset-q.first != len(q.queue) {
		return nil
	}
	q.next = at.Offset
	q.first = q.next
	q.queue = q.only[:0]
	return &q.only[0].user
}

// Pull takes the next token, for the tuned loop. It returns false if the source has failed.
func (q *Queue) Pull() (lexer.Token, bool) {
	next := &q.only[0]
	if len(q.queue) > 0 && next.err != nil {
		return lexer.Token{}, false
	}
	q.queue = q.queue[:1]
	q.first = q.next
	q.read(next)
	if next.err != nil {
		return lexer.Token{}, false
	}
	q.next++
	return next.token, true
}

// Pulled returns the number of the token that Pull would take next.
func (q *Queue) Pulled() int { return q.next }

// Unreported returns an error from the source that only recovery has read as far
// as, and took for the end of the input.
func (q *Queue) Unreported() error {
	if len(q.queue) == 0 {
		return nil
	}
	return q.queue[len(q.queue)-1].err
}

func (q *Queue) Take(c *lexer.Choice) (*source.Token, error) {
	next := q.at(c.At.Offset)
	err := next.err
	next.err = nil
	q.Current = next.user
	return &q.Current, err
}

func (q *Queue) Span(start, end int32) source.Span { return q.splice.span(min(start, end), end) }

// The text between the user's tokens is not known.

func (q *Queue) Note(lexer.Token) {}
func (q *Queue) Forget(int32)     {}

func (q *Queue) Tokens() lexer.Tokens { return queuedTokens{q} }

// queuedTokens are the tokens of a Queue. Recovery cannot tell the user's lexer what it has changed.
type queuedTokens struct{ q *Queue }

func (t queuedTokens) Choose(at lexer.Cursor, _ lexer.Viable) lexer.Choice {
	choice := lexer.Choice{Token: t.q.at(at.Offset).token, At: at, After: at, Sole: true}
	if choice.Symbol != cfg.End {
		choice.After.Offset++
	}
	return choice
}

func (queuedTokens) Shortened(lexer.Choice) (lexer.Choice, bool)         { return lexer.Choice{}, false }
func (queuedTokens) Inserted(at lexer.Cursor, _ cfg.Symbol) lexer.Cursor { return at }
func (queuedTokens) Deleted(c lexer.Choice) lexer.Cursor                 { return c.After }
func (queuedTokens) Skipped(c lexer.Choice) lexer.Cursor                 { return c.After }
func (queuedTokens) Popped(at lexer.Cursor, _ []cfg.Symbol) lexer.Cursor { return at }
