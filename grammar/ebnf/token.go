package ebnf

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/exp/ebnf"

	"github.com/viable-go/viable/internal/model/cfg"
)

// Productions are written into one another, which can double a pattern at each.
const (
	maxPatternBytes = 1 << 16
	maxPatternDepth = 500
)

const tooLarge = "this token cannot be built: its pattern is too large; make some of its parts rules"

// described has the patterns of the productions that the Go specification
// describes in words.
var described = map[string]string{
	"newline":        `\n`,
	"unicode_char":   `[^\n]`,
	"unicode_letter": `\pL`,
	"unicode_digit":  `\p{Nd}`,
}

// token declares the terminal for a lexical production.
func (c *converter) token(p *ebnf.Production) {
	d := cfg.TokenDecl{Mention: cfg.Mention{Name: p.Name.String, Site: c.site(p)}}
	if p.Expr != nil || described[d.Name] != "" {
		d.Kind = cfg.Patterned
		d.Pattern = c.pattern(p.Name, place{})
		c.examine(p, d.Pattern)
	}
	c.spec.Tokens = append(c.spec.Tokens, d)
}

// examine notes whether the pattern of p matches a line break, and refuses one
// that matches the empty string.
func (c *converter) examine(p *ebnf.Production, pattern string) {
	whole, err := regexp.Compile(`^` + pattern + `$`)
	if err != nil {
		return // Build says what is wrong
	}
	if whole.MatchString("\n") {
		c.newline = true
	}
	if whole.MatchString("") {
		c.fail(p, "token %s may be empty; make it at least one character, and write [ %[1]s ] where it is used",
			p.Name.String)
	}
}

// skipSpace declares the white space between tokens.
func (c *converter) skipSpace() {
	pattern := `\s+`
	if c.newline {
		pattern = `[ \t\r]+`
	}
	mention := cfg.Mention{Site: cfg.SiteAt(c.file, 1)}
	c.spec.Tokens = append(c.spec.Tokens, cfg.TokenDecl{Mention: mention, Kind: cfg.Skipped, Pattern: pattern})
}

// A place says where an expression stands in a token.
type place struct {
	depth int
	quoting
}

// A use is a production, and how it is quoted there.
type use struct {
	name string
	quoting
}

// pattern returns a regular expression for e that can be followed by another.
func (c *converter) pattern(e ebnf.Expression, at place) string {
	if at.depth > maxPatternDepth {
		c.fail(e, tooLarge)
		return ""
	}
	at.depth++
	switch e := e.(type) {
	case ebnf.Alternative:
		return c.join(e, at, "|", e...)
	case ebnf.Sequence:
		return c.sequence(e, at)
	case *ebnf.Group:
		return c.pattern(e.Body, at)
	case *ebnf.Option:
		return c.join(e, at, "", e.Body) + "?"
	case *ebnf.Repetition:
		at.repeated = at.closer != ""
		return c.join(e, at, "", e.Body) + "*"
	case *ebnf.Token:
		return regexp.QuoteMeta(c.text(e))
	case *ebnf.Range:
		low := []rune(c.text(e.Begin))
		high := []rune(c.text(e.End))
		if len(low) != 1 || len(high) != 1 || low[0] > high[0] {
			c.fail(e, "a range goes from one character up to another")
			return ""
		}
		if !isQuote(at.closer) {
			at.quoting = quoting{}
		}
		return at.class(interval{low[0], high[0]})
	case *ebnf.Name:
		return c.named(e, at)
	}
	return ""
}

// text returns the text of a literal, which must be characters and not bytes.
func (c *converter) text(e *ebnf.Token) string {
	if !utf8.ValidString(e.String) {
		c.fail(e, `%q is not valid UTF-8; write a character beyond ASCII as in "\u00e9"`, e.String)
	}
	return e.String
}

// join returns a group of the patterns of the parts of e.
func (c *converter) join(e ebnf.Expression, at place, separator string, parts ...ebnf.Expression) string {
	var b strings.Builder
	for i, part := range parts {
		if i > 0 {
			b.WriteString(separator)
		}
		b.WriteString(c.pattern(part, at))
		if b.Len() > maxPatternBytes {
			c.fail(e, tooLarge)
			return ""
		}
	}
	return "(?:" + b.String() + ")"
}

// named returns the pattern of the production that e names.
func (c *converter) named(e *ebnf.Name, at place) string {
	key := use{name: e.String, quoting: at.quoting}
	pattern, seen := c.patterns[key]
	p := c.productions[e.String]
	switch {
	case seen && pattern == "":
		c.fail(e, "%s is part of itself, which no token can be; capitalise it to make it a rule", e.String)
	case seen:
		return pattern
	case p == nil:
		c.fail(e, "%s is undefined", e.String)
	case !isLexical(e.String):
		c.fail(e, "a token cannot use the rule %s; capitalise the token's name to make it a rule", e.String)
	case p.Expr == nil && e.String == "unicode_char":
		pattern = at.class(interval{0, '\n' - 1}, interval{'\n' + 1, unicode.MaxRune})
	case p.Expr == nil:
		pattern = described[e.String]
		if pattern == "" {
			c.fail(e, "%s is empty, so it cannot be part of a token", e.String)
		}
	default:
		c.patterns[key] = ""
		pattern = "(?:" + c.pattern(p.Expr, at) + ")"
		c.patterns[key] = pattern
	}
	return pattern
}
