package ebnf

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/exp/ebnf"

	"github.com/viable-go/viable/internal/model/cfg"
)

// The Go specification leaves it to its prose that a string ends at its closing
// quote. Taken at its word, the longest match in f("a", "b") would be one string.

// A quoting says what encloses an expression. The zero value says that nothing does.
type quoting struct {
	closer   string // the literal that ends the token
	escapes  bool   // a backslash has a meaning before that
	repeated bool   // the expression is in a repetition before that
}

func isQuote(s string) bool { return s == `"` || s == "'" || s == "`" }

// sequence returns the pattern of e, which may be text between two literals.
func (c *converter) sequence(e ebnf.Sequence, at place) string {
	opener := c.literal(e[0])
	closer := c.literal(e[len(e)-1])
	if opener == `\` {
		at.quoting = quoting{} // anything may be escaped
		return c.join(e, at, "", e...)
	}
	isMark := utf8.RuneCountInString(closer) == 1 && !strings.ContainsFunc(closer, cfg.IsWordRune)
	if at.closer != "" || opener == "" || !isMark {
		return c.join(e, at, "", e...)
	}
	at.closer = closer
	pattern := c.join(e, at, "", e...)
	if strings.Contains(pattern, `\\`) && closer != "\n" {
		at.escapes = true
		return c.join(e, at, "", e...)
	}
	return pattern
}

// literal returns the text of e if it is a literal or the name of one, or else "".
func (c *converter) literal(e ebnf.Expression) string {
	if name, ok := e.(*ebnf.Name); ok && c.productions[name.String] != nil {
		e = c.productions[name.String].Expr
	}
	if token, ok := e.(*ebnf.Token); ok {
		return token.String
	}
	return ""
}

// An interval is the characters from low to high.
type interval struct{ low, high rune }

// class returns a pattern for one of some characters, where q applies.
func (q quoting) class(set ...interval) string {
	if !q.repeated {
		return format(set)
	}
	closer, _ := utf8.DecodeRuneInString(q.closer)
	plain := without(set, closer)
	unescaped := without(plain, '\\')
	if !q.escapes || slices.Equal(plain, unescaped) {
		return format(plain)
	}
	return "(?:" + format(unescaped) + `|\x{5C}` + format(set) + ")"
}

// without returns the characters of set other than c.
func without(set []interval, c rune) []interval {
	var rest []interval
	for _, in := range set {
		if in.low < c {
			rest = append(rest, interval{in.low, min(in.high, c-1)})
		}
		if in.high > c {
			rest = append(rest, interval{max(in.low, c+1), in.high})
		}
	}
	return rest
}

// format returns a character class.
func format(set []interval) string {
	if set == nil {
		return `[^\x{0}-\x{10FFFF}]`
	}
	var b strings.Builder
	for _, in := range set {
		fmt.Fprintf(&b, `\x{%X}-\x{%X}`, in.low, in.high)
	}
	return "[" + b.String() + "]"
}
