// Package fault has the errors that a parse finds. Package runtime turns each into the
// exported error of the same kind, whose documentation explains the fields.
package fault

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/source"
)

// A Syntax says that the input is not in the language.
type Syntax struct {
	Pos        source.Position
	Message    string
	Found      source.Token
	Lexical    bool
	Expected   []string
	Unclosed   source.Span
	Incomplete bool
	Cause      error

	// The token that was probably meant, if that is not End, and whether that is in place
	// of the token before Found.
	Meant cfg.Symbol
	Back  bool

	// What recovery has done, which is known only after the error has been reported.
	Repair   []source.Token
	Fallback bool
	Skipped  source.Span
	Remedy   string // Repair in words

	// Exported is the error that users have been given for this one, if any.
	Exported error
}

func (e *Syntax) Error() string { return e.Message }

// Unreadable returns the error of a span whose text cannot be read.
func Unreadable(at source.Span, message string, cause error) *Syntax {
	found := source.Token{Symbol: cfg.Error, Text: at.Text(), Span: at}
	return &Syntax{Pos: at.Pos(), Message: message, Found: found, Lexical: true, Cause: cause}
}

// An Action is an error from a callback.
type Action struct {
	Span  source.Span
	Err   error
	Token string // what to call the span, if it is a token that could not be converted
}

func (e *Action) Error() string { return e.Err.Error() }

// A Limit says that a parse went past the limit that an option sets.
type Limit struct {
	At     source.Span
	Option string
	Max    int
}

func (e *Limit) Error() string { return e.Option }

// An Ambiguity says that some text has two readings.
type Ambiguity struct {
	Span     source.Span
	Readings [2]Reading
}

func (e *Ambiguity) Error() string { return "ambiguous" }

// A Reading is a production, with the text of each of its symbols.
type Reading struct {
	G     *cfg.Grammar
	Prod  cfg.Prod
	Parts []source.Span
}
