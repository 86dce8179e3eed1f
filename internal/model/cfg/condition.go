package cfg

import (
	"regexp/syntax"
	"unicode"
)

// Conditions say where a token may stand.
type Conditions struct {
	AtLineStart bool
	Adjacent    bool
	Next        []Lookahead
	When        []*Feedback
}

// Conditional reports whether there are any conditions.
func (c *Conditions) Conditional() bool {
	return c.AtLineStart || c.Adjacent || len(c.Next) > 0 || len(c.When) > 0
}

// A Lookahead is a condition on the text after a token.
type Lookahead struct {
	Pattern string
	Negated bool
	Regexp  *syntax.Regexp // once it is checked; it reads the end of the text as EndOfText
}

// EndOfText is no character of any text.
const EndOfText = unicode.MaxRune + 1

// A Feedback is a condition on the state of the parse.
type Feedback struct {
	Type  string // of the state
	Takes func(state any) bool
	Holds func(state any, text string) bool
}

// ClosesDelimiter reports whether r matches only with the delimiter that its mode
// remembers.
func (r *LexRule) ClosesDelimiter() bool { return r.Delimiter != nil && r.Pop }

// DependsOnPlace reports whether a text that r matches in one place may be no match
// in another.
func (r *LexRule) DependsOnPlace() bool { return r.Conditional() || r.ClosesDelimiter() }

// A LineBreakDecl names the terminal that a line break stands for.
type LineBreakDecl struct {
	Mention
	After     []string
	NotBefore []string
}

// LineBreaks says which line breaks are read as a terminal.
type LineBreaks struct {
	Terminal  Symbol
	After     []Symbol // if there are none, it is read wherever it can come next
	NotBefore []Symbol
}
