package viable

import (
	"io"
	"iter"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/typed"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A Parser turns input into a T. It is immutable, and safe for use by several
// goroutines at once. A panic in an action reaches the caller and leaves the
// Parser usable.
type Parser[T any] struct {
	p     *runtime.Parser[T]
	owner *typed.Grammar
}

// Parse parses text, which is UTF-8 and may start with a byte-order mark.
//
// The error, if any, is an [ErrorList]. The parse stops at the first syntax
// error unless it has the option [Repair] or the grammar uses [ErrorToken]. Then
// it may return a value as well as errors.
func (p *Parser[T]) Parse(text string, opts ...Option) (T, error) {
	value, err := p.p.Parse(text, opts...)
	return value, withLateChange(err, p.owner)
}

// ParseBytes is like [Parser.Parse]. It copies text, so no value refers to it.
func (p *Parser[T]) ParseBytes(text []byte, opts ...Option) (T, error) {
	value, err := p.p.ParseBytes(text, opts...)
	return value, withLateChange(err, p.owner)
}

// ParseReader is like [Parser.Parse] for all that r holds. It reads no more
// than [MaxBytes] allows. If r is a file, its name is the default [Filename].
func (p *Parser[T]) ParseReader(r io.Reader, opts ...Option) (T, error) {
	value, err := p.p.ParseReader(r, opts...)
	return value, withLateChange(err, p.owner)
}

// ParsePrefix parses the beginning of text. It stops at the first text that cannot
// come next, provided that the input may end there, and returns the offset just past
// the last token that it used. What follows may be anything, and is not read. See
// [runtime.Parser.ParsePrefix].
func (p *Parser[T]) ParsePrefix(text string, opts ...Option) (value T, n int, err error) {
	value, n, err = p.p.ParsePrefix(text, opts...)
	return value, n, withLateChange(err, p.owner)
}

// ParseEach parses one start symbol after another from r, and yields the value and
// error of each as soon as nothing could extend it. Memory is bounded by the largest.
// See [runtime.Parser.ParseEach].
func (p *Parser[T]) ParseEach(r io.Reader, opts ...Option) iter.Seq2[T, error] {
	items := p.p.ParseEach(r, opts...)
	return func(yield func(T, error) bool) {
		for value, err := range items {
			if !yield(value, withLateChange(err, p.owner)) {
				return
			}
		}
	}
}

// ParseTokens parses the tokens from a lexer of the caller's own. Their symbols
// come from Table().Grammar().Lookup, in which a literal is quoted.
func (p *Parser[T]) ParseTokens(source runtime.TokenSource, opts ...Option) (T, error) {
	value, err := p.p.ParseTokens(source, opts...)
	return value, withLateChange(err, p.owner)
}

// With returns a parser that applies opts to every parse, before the parse's own.
func (p *Parser[T]) With(opts ...Option) *Parser[T] {
	return &Parser[T]{p: p.p.With(opts...), owner: p.owner}
}

// Table returns the table that p runs, which leads to its automaton and grammar.
func (p *Parser[T]) Table() *table.Table { return p.p.Table() }

// Start returns the symbol of that grammar that p starts from.
func (p *Parser[T]) Start() grammar.Symbol { return p.p.Start() }

// NewPushParser returns a parse that is given its tokens one at a time.
func (p *Parser[T]) NewPushParser(opts ...Option) *runtime.PushParser[T] {
	return p.p.NewPushParser(opts...)
}

// Complete returns the tokens that fit at a cursor, which is a byte offset in
// text and may be in the middle of a word. No action is run. See
// [runtime.Parser.Complete].
func (p *Parser[T]) Complete(text string, cursor int, opts ...Option) ([]runtime.Completion, error) {
	return p.p.Complete(text, cursor, opts...)
}

// withLateChange adds to the error of a parse, if any, a change to g that came
// too late for the parser, since that may be why it failed. It is small enough
// to be inlined, so a parse that succeeds pays for no call.
func withLateChange(err error, g *typed.Grammar) error {
	if err == nil {
		return nil
	}
	return appendLateChange(err.(ErrorList), g)
}

func appendLateChange(list ErrorList, g *typed.Grammar) error {
	late, ok := g.LateChange()
	if !ok {
		return list
	}
	return append(list, grammar.Diagnostic{Location: grammar.Location(late.Site.Place()), Message: late.Message})
}
