package runtime

import (
	"fmt"
	"io"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/lexer"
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
// The parser asks for a token only after it has made every reduction that needs
// none, empty ones aside, so callbacks can steer the lexer as they can in yacc.
// Recovery reads further ahead.
type TokenSource interface {
	// Next returns the next token. At the end of the input it returns a token
	// whose Symbol is [grammar.End], or the error [io.EOF]. Any other error ends
	// the parse. Spans from [File.Span] give errors their lines and columns.
	Next() (Token, error)
}

// admit checks a token of the user's, and returns it as the driver wants it.
func (m *machine) admit(t Token) (lexer.Token, error) {
	switch {
	case t.Symbol < 0 || t.Symbol == grammar.Error || int(t.Symbol) >= m.g.NumTerminals:
		return lexer.Token{}, fmt.Errorf("%v: token %q has symbol %d, which is not a terminal that a lexer can supply", t.Span.Pos(), t.Text, t.Symbol)
	case t.Span.Start < 0 || t.Span.End < t.Span.Start:
		return lexer.Token{}, fmt.Errorf("token %q has the span %d to %d, which is not one", t.Text, t.Span.Start, t.Span.End)
	case t.Span.End > m.maxBytes:
		return lexer.Token{}, &LimitError{t.Span.Pos(), "MaxBytes", m.maxBytes}
	}
	return lexer.Token{Symbol: cfg.Symbol(t.Symbol), Start: int32(t.Span.Start), End: int32(t.Span.End)}, nil
}

// hold makes t the token that evaluators and errors are told about.
func (m *machine) hold(t Token) {
	m.current = t
	if t.Span.file != nil {
		m.file = t.Span.file
	}
}

// A tokenQueue makes an input of a TokenSource. A cursor's offset counts tokens.
type tokenQueue struct {
	m      *machine
	source TokenSource
	queue  []queued
	first  int // the number of queue[0]
	next   int
	last   Span
}

type queued struct {
	user  Token
	token lexer.Token
	err   error // if not nil, the token is End
}

// at returns token number n.
func (q *tokenQueue) at(n int) *queued {
	for n-q.first >= len(q.queue) {
		if end := len(q.queue) - 1; end >= 0 && q.queue[end].token.Symbol == cfg.End {
			return &q.queue[end]
		}
		var next queued
		next.user, next.err = q.source.Next()
		if next.err == nil {
			next.token, next.err = q.m.admit(next.user)
		}
		if next.err != nil || next.user.Symbol == grammar.End && next.user.Span == (Span{}) {
			next.user = Token{Span: Span{q.last.End, q.last.End, q.last.file}}
			next.token, _ = q.m.admit(next.user)
		}
		if next.err == io.EOF {
			next.err = nil
		}
		q.queue = append(q.queue, next)
		q.last = next.user.Span
	}
	return &q.queue[n-q.first]
}

func (q *tokenQueue) Next() lexer.Token {
	q.m.settle()
	if q.m.done {
		return lexer.Token{}
	}
	if q.next-q.first == len(q.queue) {
		q.queue = q.queue[:0]
		q.first = q.next
	}
	next := q.at(q.next)
	if next.err != nil {
		q.m.fail(next.err)
		next.err = nil
	}
	q.m.hold(next.user)
	q.next++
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

func (q *tokenQueue) Seek(at lexer.Cursor) { q.next = at.Offset }

func (q *tokenQueue) Choose(at lexer.Cursor, _ func(cfg.Symbol) bool) lexer.Choice {
	choice := lexer.Choice{Token: q.at(at.Offset).token, At: at, After: at, Sole: true}
	if choice.Symbol != cfg.End {
		choice.After.Offset++
	}
	return choice
}

// Recovery cannot tell the user's lexer what it has changed.

func (q *tokenQueue) Inserted(at lexer.Cursor, _ cfg.Symbol) lexer.Cursor { return at }
func (q *tokenQueue) Deleted(c lexer.Choice) lexer.Cursor                 { return c.After }
func (q *tokenQueue) Skipped(c lexer.Choice) lexer.Cursor                 { return c.After }
func (q *tokenQueue) Popped(at lexer.Cursor, _ []cfg.Symbol) lexer.Cursor { return at }

// public returns the token chosen at a cursor as users see it.
func (m *machine) public(in input, at lexer.Cursor, t lexer.Token) Token {
	if q, ok := in.(*tokenQueue); ok {
		return q.at(at.Offset).user
	}
	token := Token{Symbol: grammar.Symbol(t.Symbol), Text: m.scanner.Text(t), Span: m.Span(t.Start, max(t.Start, t.End))}
	if t.Symbol == m.lexer.Invalid {
		token.Symbol = grammar.Error
	}
	return token
}
