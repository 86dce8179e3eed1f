// Package ebnf reads grammars in the notation of the Go specification:
//
//	Sum    = number { ( "+" | "-" ) number } .
//	number = digit { digit } .
//	digit  = "0" … "9" .
//
// A production whose name starts with a capital is a rule, and the first is the
// start symbol. The others are lexical: each that a rule uses becomes a token,
// with those that it uses written into its pattern. White space between tokens
// is skipped, apart from line breaks if a literal has one.
//
// A lexical production that is empty becomes a terminal without a pattern,
// except for the four that the Go specification describes in words: newline,
// unicode_char, unicode_letter and unicode_digit.
package ebnf

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/scanner"
	"unicode"
	"unicode/utf8"

	"golang.org/x/exp/ebnf"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/grammarfile"
	"github.com/viable-go/viable/internal/hidden"
)

// Read reads a grammar file. The name is for errors, here and from Build. A
// malformed file is a [grammar.Diagnostic].
func Read(name string, r io.Reader) (*grammar.Builder, error) {
	text, err := grammarfile.Read(name, r)
	if err != nil {
		return nil, err
	}
	productions, err := parse(name, text)
	if err != nil {
		return nil, err
	}
	b := grammar.New()
	c := &converter{file: name, productions: productions, spec: hidden.Open(b), used: map[string]bool{}, patterns: map[string]string{}}
	c.spec.EBNF = true
	ordered := slices.SortedFunc(maps.Values(productions), func(a, b *ebnf.Production) int { return cmp.Compare(a.Pos().Offset, b.Pos().Offset) })
	for _, p := range ordered {
		if !isLexical(p.Name.String) {
			c.rule(p)
		}
	}
	if c.spec.Rules == nil {
		return nil, grammarfile.Errorf(name, 1, "there is no rule: a production's name must start with a capital, or else it describes a token")
	}
	for _, p := range ordered {
		if c.used[p.Name.String] && isLexical(p.Name.String) {
			c.token(p)
		}
	}
	space := cfg.TokenDecl{Mention: cfg.Mention{Site: cfg.SiteAt(name, 1)}, Kind: cfg.Skipped, Pattern: `\s+`}
	if c.newline {
		space.Pattern = `[ \t\r]+`
	}
	c.spec.Tokens = append(c.spec.Tokens, space)
	if c.err != nil {
		return nil, c.err
	}
	return b, nil
}

// As in package grammar's own notation.
const (
	maxNesting   = 100
	maxOperators = 1000
)

// parse is ebnf.Parse, after a scan for what that would print to standard error
// or recurse on without bound.
func parse(name, text string) (ebnf.Grammar, error) {
	// Bytes that are not UTF-8 may be in comments. Elsewhere their stand-in is refused.
	const standIn = "\uFFFF"
	text = strings.ToValidUTF8(text, standIn)
	var (
		s                scanner.Scanner
		err              error
		depth, operators int
	)
	s.Init(strings.NewReader(text))
	s.Error = func(s *scanner.Scanner, message string) {
		err = cmp.Or(err, grammarfile.Errorf(name, cmp.Or(s.Line, s.Pos().Line), "%s", message))
	}
	for t := s.Scan(); t != scanner.EOF && err == nil; t = s.Scan() {
		switch t {
		case '(', '[', '{':
			depth = depth + 1
			operators = operators + 1
		case ')', ']', '}':
			depth = max(0, depth-1)
		case '.':
			operators = 0
		case scanner.Char:
			s.Error(&s, `a literal is in double quotes, as in "+"`)
		case scanner.String:
			if _, bad := strconv.Unquote(s.TokenText()); bad != nil {
				s.Error(&s, "this literal has a bad escape")
			}
		}
		if strings.Contains(s.TokenText(), standIn) {
			s.Error(&s, "invalid UTF-8 outside a comment; save the file as UTF-8")
		}
		if depth > maxNesting || operators > maxOperators {
			s.Error(&s, fmt.Sprintf("a production may have %d brackets, nested %d deep", maxOperators, maxNesting))
		}
	}
	if err != nil {
		return nil, err
	}
	productions, err := ebnf.Parse("-", strings.NewReader(text))
	if err != nil { // which has its position only in its text
		line := 1
		message := err.Error()
		if m := parseError.FindStringSubmatch(message); m != nil {
			line, _ = strconv.Atoi(cmp.Or(m[1], "1"))
			message = strings.ReplaceAll(m[2], `""`, `"`)
		}
		return nil, grammarfile.Errorf(name, line, "%s", message)
	}
	return productions, nil
}

var parseError = regexp.MustCompile(`(?s)^-(?::(\d+):\d+)?: (.*?)(?: \(and \d+ more errors\))?$`)

func isLexical(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return !unicode.IsUpper(first)
}

type converter struct {
	file        string
	productions ebnf.Grammar
	spec        *cfg.Spec
	used        map[string]bool   // by rules
	patterns    map[string]string // of lexical productions; "" while being worked out
	newline     bool              // some token is a line break
	err         error
}

func (c *converter) site(e ebnf.Expression) cfg.Site { return cfg.SiteAt(c.file, e.Pos().Line) }

func (c *converter) fail(at ebnf.Expression, format string, args ...any) {
	c.err = cmp.Or(c.err, grammarfile.Errorf(c.file, at.Pos().Line, format, args...))
}

func (c *converter) rule(p *ebnf.Production) {
	c.spec.Rules = append(c.spec.Rules, cfg.Mention{Name: p.Name.String, Site: c.site(p)})
	alternatives, ok := p.Expr.(ebnf.Alternative)
	if !ok {
		alternatives = ebnf.Alternative{p.Expr}
	}
	for _, e := range alternatives {
		d := cfg.AltDecl{Rule: p.Name.String, Expr: c.expr(e), Site: c.site(p)}
		if e != nil {
			d.Site = c.site(e)
		}
		c.spec.Alts = append(c.spec.Alts, d)
	}
}

func (c *converter) expr(e ebnf.Expression) *cfg.Expr {
	node := func(op cfg.Op, parts ...ebnf.Expression) *cfg.Expr {
		n := &cfg.Expr{Op: op}
		for _, part := range parts {
			n.Kids = append(n.Kids, c.expr(part))
		}
		return n
	}
	switch e := e.(type) {
	case ebnf.Alternative:
		return node(cfg.Choice, e...)
	case ebnf.Sequence:
		return node(cfg.Seq, e...)
	case *ebnf.Group:
		return c.expr(e.Body)
	case *ebnf.Option:
		return node(cfg.Opt, e.Body)
	case *ebnf.Repetition:
		return node(cfg.Star, e.Body)
	case *ebnf.Name:
		c.used[e.String] = true
		return &cfg.Expr{Name: e.String}
	case *ebnf.Range:
		name := strconv.Quote(e.Begin.String) + "…" + strconv.Quote(e.End.String)
		if !c.used[name] {
			c.used[name] = true
			c.spec.Tokens = append(c.spec.Tokens, cfg.TokenDecl{Mention: cfg.Mention{Name: name, Site: c.site(e)}, Kind: cfg.Patterned, Pattern: c.pattern(e, 0)})
		}
		return &cfg.Expr{Name: name}
	case *ebnf.Token:
		c.newline = c.newline || strings.Contains(e.String, "\n")
		if e.String != "" {
			return &cfg.Expr{Name: cfg.Quote(e.String)}
		}
	}
	return node(cfg.Seq)
}

func (c *converter) token(p *ebnf.Production) {
	d := cfg.TokenDecl{Mention: cfg.Mention{Name: p.Name.String, Site: c.site(p)}}
	if p.Expr != nil || described[d.Name] != "" {
		d.Kind, d.Pattern = cfg.Patterned, c.pattern(p.Name, 0)
		if whole, err := regexp.Compile(`^` + d.Pattern + `$`); err == nil { // or else Build says why not
			c.newline = c.newline || whole.MatchString("\n")
			if whole.MatchString("") {
				c.fail(p, "token %s may be empty; make it at least one character, and write [ %[1]s ] where it is used", d.Name)
			}
		}
	}
	c.spec.Tokens = append(c.spec.Tokens, d)
}

var described = map[string]string{"newline": `\n`, "unicode_char": `[^\n]`, "unicode_letter": `\pL`, "unicode_digit": `\p{Nd}`}

const tooLarge = "this token cannot be built: its pattern is too large; make some of its parts rules"

// pattern returns a regular expression for e that can be followed by another.
func (c *converter) pattern(e ebnf.Expression, depth int) (pattern string) {
	// Productions are written into one another, which can double a pattern at each.
	const maxBytes, maxDepth = 1 << 16, 500
	join := func(parts []ebnf.Expression, separator string) string {
		var b strings.Builder
		for i, part := range parts {
			if i > 0 {
				b.WriteString(separator)
			}
			b.WriteString(c.pattern(part, depth+1))
			if b.Len() > maxBytes {
				c.fail(e, tooLarge)
				return ""
			}
		}
		return "(?:" + b.String() + ")"
	}
	if depth > maxDepth {
		c.fail(e, tooLarge)
		return ""
	}
	switch e := e.(type) {
	case ebnf.Alternative:
		return join(e, "|")
	case ebnf.Sequence:
		return join(e, "")
	case *ebnf.Group:
		return c.pattern(e.Body, depth+1)
	case *ebnf.Option:
		return join([]ebnf.Expression{e.Body}, "") + "?"
	case *ebnf.Repetition:
		return join([]ebnf.Expression{e.Body}, "") + "*"
	case *ebnf.Token:
		return regexp.QuoteMeta(e.String)
	case *ebnf.Range:
		low := []rune(e.Begin.String)
		high := []rune(e.End.String)
		if len(low) != 1 || len(high) != 1 || low[0] > high[0] {
			c.fail(e, "a range goes from one character up to another")
			return ""
		}
		return fmt.Sprintf(`[\x{%X}-\x{%X}]`, low[0], high[0])
	case *ebnf.Name:
		return c.named(e, depth)
	}
	return ""
}

func (c *converter) named(e *ebnf.Name, depth int) string {
	pattern, seen := c.patterns[e.String]
	switch p := c.productions[e.String]; {
	case seen && pattern == "":
		c.fail(e, "%s is part of itself, which no token can be; capitalise it to make it a rule", e.String)
	case seen:
	case p == nil:
		c.fail(e, "%s is undefined", e.String)
	case !isLexical(e.String):
		c.fail(e, "a token cannot use the rule %s; capitalise the token's name to make it a rule", e.String)
	case p.Expr == nil:
		pattern = described[e.String]
		if pattern == "" {
			c.fail(e, "%s is empty, so it cannot be part of a token", e.String)
		}
	default:
		c.patterns[e.String] = ""
		pattern = "(?:" + c.pattern(p.Expr, depth+1) + ")"
		c.patterns[e.String] = pattern
	}
	return pattern
}
