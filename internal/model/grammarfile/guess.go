package grammarfile

import "regexp"

// A Notation is a way to write a grammar.
type Notation int

const (
	BNF Notation = iota
	EBNF
	Yacc
)

var (
	comment  = regexp.MustCompile(`(?m)^\s*(?://.*|/\*(?s:.*?)\*/)`)
	yaccMark = regexp.MustCompile(`(?m)^\s*%%|\A\s*%[a-z{].*%%`)
	ebnfRule = regexp.MustCompile(`\A\s*[\pL_][\pL\pN_]*\s*=[^>]`)
	ebnfEnd  = regexp.MustCompile(`(?m)\.\s*(?:$|//|/\*)`)
)

// Guess returns the notation of a text: Yacc if it has the mark %%; EBNF if it
// starts with a name and =, and has a line that ends in a full stop; or else BNF.
func Guess(text string) Notation {
	text = comment.ReplaceAllString(text, "")
	switch {
	case yaccMark.MatchString(text):
		return Yacc
	case ebnfRule.MatchString(text) && ebnfEnd.MatchString(text):
		return EBNF
	}
	return BNF
}
