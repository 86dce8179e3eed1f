package runtime

import (
	"io"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Token is a terminal in the input.
type Token struct {
	Symbol grammar.Symbol
	Text   string // from the built-in lexer, with CR LF as LF
	Span   Span

	// Inserted says that the token is not in the input, but was made up by
	// [Repair]. Its span is empty, and it has text only if it is a literal.
	Inserted bool
}

// A TokenSource is a lexer of the user's own.
//
// The parser asks for a token only when its state leaves it something to decide
// or to shift. Until then it reduces, so callbacks can steer the lexer as they can
// in yacc, also from an empty rule in the middle of an alternative. There are two
// exceptions: recovery reads further ahead, and the empty alternative of a rule
// that has others is not reduced before the first token, whose file its span names.
type TokenSource interface {
	// Next returns the next token. At the end of the input it returns a token
	// whose Symbol is [grammar.End], or the error [io.EOF]. Any other error ends
	// the parse. Spans from [File.Span] give errors their lines and columns.
	Next() (Token, error)
}

// A tokenQueue makes a lexer.Input of a TokenSource. A cursor's offset counts
// tokens.
type tokenQueue struct {
	p    *parse
	from TokenSource
	pull func() (lexer.Token, bool) // take, bound once

	queue []queued
	only  [1]queued // its storage, until recovery or a fork looks ahead
	first int       // the number of queue[0]
	next  int
	last  Span
}

type queued struct {
	user  Token
	token lexer.Token
	err   error // if not nil, the token is End
}

// readTokens reads from a lexer of the user's own until the parse is over.
func (p *parse) readTokens(from TokenSource) {
	if p.tokens == nil {
		p.tokens = &tokenQueue{p: p}
		p.tokens.pull = p.tokens.take
	}
	q := p.tokens
	q.from = from
	q.queue = q.only[:0]
	p.source.beFed()
	p.read(q)
	if err := q.unreported(); err != nil {
		p.log.errs = append(p.log.errs, err)
	}
	q.release()
}

// release drops every reference to the input.
func (q *tokenQueue) release() {
	*q = tokenQueue{p: q.p, pull: q.pull}
}

// at returns token number n.
func (q *tokenQueue) at(n int) *queued {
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
func (q *tokenQueue) read(next *queued) {
	source := &q.p.source
	next.user, next.err = q.from.Next()
	if next.err == nil {
		next.token, next.err = source.admit(&next.user)
	}
	placeless := next.user.Symbol == grammar.End && next.user.Span == (Span{})
	if next.err != nil || placeless {
		next.user = Token{Span: Span{Start: q.last.End, End: q.last.End, file: q.last.file}}
		next.token, _ = source.admit(&next.user)
		if next.err == io.EOF {
			next.err = nil
		}
	}
	q.last = next.user.Span
}

func (q *tokenQueue) Next() lexer.Token {
	q.p.settle()
	token, _ := q.take()
	return token
}

// take is Next for a driver that has settled. It returns false if the parse is over.
func (q *tokenQueue) take() (lexer.Token, bool) {
	if q.p.log.over {
		return lexer.Token{}, false
	}
	if q.next-q.first == len(q.queue) {
		q.queue = q.queue[:1]
		q.first = q.next
		q.read(&q.queue[0])
	}
	token := q.hold(&q.queue[q.next-q.first])
	q.next++
	return token, !q.p.log.over
}

// reach returns token number n, to which the parse has come, and makes it the
// source's current one. If the user's lexer failed there, that ends the parse.
func (q *tokenQueue) reach(n int) lexer.Token {
	return q.hold(q.at(n))
}

func (q *tokenQueue) hold(next *queued) lexer.Token {
	if next.err != nil {
		q.p.log.fail(next.err)
		next.err = nil
	}
	q.p.source.hold(next.user)
	return next.token
}

// unreported returns an error from the source that only recovery has read as far
// as, and took for the end of the input.
func (q *tokenQueue) unreported() error {
	if len(q.queue) == 0 {
		return nil
	}
	return q.queue[len(q.queue)-1].err
}

func (q *tokenQueue) Before(lexer.Token) lexer.Cursor { return lexer.Cursor{Offset: q.next - 1} }

func (q *tokenQueue) Cursor() lexer.Cursor { return lexer.Cursor{Offset: q.next} }

func (q *tokenQueue) Seek(at lexer.Cursor) { q.next = at.Offset }

func (q *tokenQueue) Choose(at lexer.Cursor, _ func(cfg.Symbol) bool) lexer.Choice {
	choice := lexer.Choice{Token: q.at(at.Offset).token, At: at, After: at, Sole: true}
	if choice.Symbol != cfg.End {
		choice.After.Offset++
	}
	return choice
}

// Recovery cannot tell the user's lexer what it has changed.

func (q *tokenQueue) Shortened(lexer.Choice) (lexer.Choice, bool)         { return lexer.Choice{}, false }
func (q *tokenQueue) Inserted(at lexer.Cursor, _ cfg.Symbol) lexer.Cursor { return at }
func (q *tokenQueue) Deleted(c lexer.Choice) lexer.Cursor                 { return c.After }
func (q *tokenQueue) Skipped(c lexer.Choice) lexer.Cursor                 { return c.After }
func (q *tokenQueue) Popped(at lexer.Cursor, _ []cfg.Symbol) lexer.Cursor { return at }
