package viable

import (
	"io"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A Parser turns input into a T. It is immutable, and safe for use by several
// goroutines at once. A panic in an action reaches the caller and leaves the
// Parser usable.
type Parser[T any] struct {
	p     *runtime.Parser[T]
	owner *Grammar
}

// Parse parses text, which is UTF-8 and may start with a byte-order mark.
//
// The error, if any, is an [ErrorList]. The parse stops at the first syntax
// error unless it has the option [Repair] or the grammar uses [ErrorToken]. Then
// it may return a value as well as errors.
func (p *Parser[T]) Parse(text string, opts ...Option) (T, error) {
	value, err := p.p.Parse(text, opts...)
	return value, p.owner.checked(err)
}

// ParseBytes is like [Parser.Parse]. It copies text, so no value refers to it.
func (p *Parser[T]) ParseBytes(text []byte, opts ...Option) (T, error) {
	value, err := p.p.ParseBytes(text, opts...)
	return value, p.owner.checked(err)
}

// ParseReader is like [Parser.Parse] for all that r holds. It reads no more
// than [MaxBytes] allows. If r is a file, its name is the default [Filename].
func (p *Parser[T]) ParseReader(r io.Reader, opts ...Option) (T, error) {
	value, err := p.p.ParseReader(r, opts...)
	return value, p.owner.checked(err)
}

// ParseTokens parses the tokens from a lexer of the caller's own. Their symbols
// come from Table().Grammar().Lookup, in which a literal is quoted.
func (p *Parser[T]) ParseTokens(source runtime.TokenSource, opts ...Option) (T, error) {
	value, err := p.p.ParseTokens(source, opts...)
	return value, p.owner.checked(err)
}

// checked adds to the error of a parse, if any, the changes that came too late
// for its parser, since they may be why it failed.
func (g *Grammar) checked(err error) error {
	if err == nil {
		return nil
	}
	return g.appendLate(err.(ErrorList))
}

func (g *Grammar) appendLate(list ErrorList) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if len(g.late) > 0 {
		list = append(list, grammar.Diagnostic{Location: grammar.Location(g.late[0].Site.Place()), Message: g.late[0].Message})
	}
	return list
}

// With returns a parser that applies opts to every parse, before the parse's own.
func (p *Parser[T]) With(opts ...Option) *Parser[T] { return &Parser[T]{p.p.With(opts...), p.owner} }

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
