package runtime

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/parse/source"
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

// userTokens gives the engine the tokens of a TokenSource.
type userTokens struct{ source TokenSource }

func (u *userTokens) Next(to *source.Token) error {
	t, err := u.source.Next()
	t.copyTo(to)
	return err
}
