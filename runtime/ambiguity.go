package runtime

import (
	"fmt"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
)

// An AmbiguityError says that a GLR parser has found two readings of the input, and
// that neither Prefer nor [Disambiguate] has chosen between them.
//
// No callback runs from the ambiguous text onwards, and a syntax error further on
// is reported in its place. With [Repair] the parse goes on with the first reading.
type AmbiguityError struct {
	Pos      Position
	Span     Span // the smallest text that has two readings
	Readings [2]Reading
}

// Error returns the place and the text, and then a line for each reading.
func (e *AmbiguityError) Error() string {
	what := "the input"
	if text := e.Span.Text(); text != "" {
		what = prose.Excerpt(text)
	}
	const format = "%v: %s is ambiguous%s; choose a reading with precedence, Prefer or Disambiguate:\n    %v\n    %v"
	return fmt.Sprintf(format, e.Pos, what, e.Span.internal().Inclusion(), e.Readings[0], e.Readings[1])
}

// A Reading is one way to read some text as a rule.
type Reading struct {
	Rule       string
	Label      string // of the alternative, if it has one
	Production grammar.Production
	Location   grammar.Location // of the alternative
	Parts      []Part
}

// A Part is a symbol of a [Reading] and its text. If the symbol was complete before
// the readings began to differ, its span may take in a comment after it.
type Part struct {
	Name string // as in the grammar
	Span Span
}

// String returns the reading in the form
//
//	e → e("1 + 2") '+' e("3") at main.go:12
func (r Reading) String() string {
	words := []string{r.Rule, "→"}
	for _, part := range r.Parts {
		word := part.Name
		if !cfg.IsLiteral(word) {
			word += "(" + prose.Excerpt(part.Span.Text()) + ")"
		}
		words = append(words, word)
	}
	if len(r.Parts) == 0 {
		words = append(words, "ε")
	}
	return prose.Printable(fmt.Sprintf("%s at %v", strings.Join(words, " "), r.Location))
}

// Disambiguate gives a GLR parser a function to choose between two readings of one
// text that Prefer leaves equal. It returns a negative number for a, a positive one
// for b, or 0 to leave the text ambiguous. It is asked about the outer text first,
// once the callbacks for all before that have run, and is given the value of
// [WithState].
func Disambiguate(choose func(a, b Reading, state any) int) Option {
	if choose == nil {
		return func(s *settings) { s.engine().Disambiguate = nil }
	}
	compare := func(a, b fault.Reading, state any) int { return choose(exportReading(a), exportReading(b), state) }
	return func(s *settings) { s.engine().Disambiguate = compare }
}
