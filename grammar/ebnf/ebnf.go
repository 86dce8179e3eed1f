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
//
// A token in quotes or brackets ends at the closing one: within a repetition
// between the two, unicode_char does not match that, and a range does not match a
// closing quote. If the token has escapes, a backslash there takes the next
// character with it.
package ebnf

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/exp/ebnf"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/grammarfile"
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
	c := &converter{
		file:        name,
		productions: productions,
		spec:        hidden.Open(b),
		used:        map[string]bool{},
		patterns:    map[use]string{},
	}
	if err := c.convert(); err != nil {
		return nil, err
	}
	return b, nil
}

func isLexical(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return !unicode.IsUpper(first)
}

// A converter fills a Spec with the productions of a file.
type converter struct {
	file        string
	productions ebnf.Grammar
	spec        *cfg.Spec
	used        map[string]bool // by rules
	patterns    map[use]string  // of lexical productions; "" while being worked out
	newline     bool            // some token is a line break
	err         error
}

// convert declares the rules, and then the tokens that they use.
func (c *converter) convert() error {
	c.spec.EBNF = true
	ordered := slices.SortedFunc(maps.Values(c.productions), func(a, b *ebnf.Production) int {
		return cmp.Compare(a.Pos().Offset, b.Pos().Offset)
	})
	for _, p := range ordered {
		if !isLexical(p.Name.String) {
			c.rule(p)
		}
	}
	if c.spec.Rules == nil {
		return grammarfile.Errorf(c.file, 1,
			"there is no rule: a production's name must start with a capital, or else it describes a token")
	}
	for _, p := range ordered {
		if c.used[p.Name.String] && isLexical(p.Name.String) {
			c.token(p)
		}
	}
	c.skipSpace()
	return c.err
}

func (c *converter) site(e ebnf.Expression) cfg.Site { return cfg.SiteAt(c.file, e.Pos().Line) }

// fail records the first error.
func (c *converter) fail(at ebnf.Expression, format string, args ...any) {
	if c.err == nil {
		c.err = grammarfile.Errorf(c.file, at.Pos().Line, format, args...)
	}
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

// expr converts a part of a rule.
func (c *converter) expr(e ebnf.Expression) *cfg.Expr {
	switch e := e.(type) {
	case ebnf.Alternative:
		return c.node(cfg.Choice, e...)
	case ebnf.Sequence:
		return c.node(cfg.Seq, e...)
	case *ebnf.Group:
		return c.expr(e.Body)
	case *ebnf.Option:
		return c.node(cfg.Opt, e.Body)
	case *ebnf.Repetition:
		return c.node(cfg.Star, e.Body)
	case *ebnf.Name:
		c.used[e.String] = true
		return &cfg.Expr{Name: e.String}
	case *ebnf.Range:
		return &cfg.Expr{Name: c.rangeToken(e)}
	case *ebnf.Token:
		if strings.Contains(e.String, "\n") {
			c.newline = true
		}
		if e.String != "" {
			return &cfg.Expr{Name: cfg.Quote(e.String)}
		}
	}
	return c.node(cfg.Seq)
}

func (c *converter) node(op cfg.Op, parts ...ebnf.Expression) *cfg.Expr {
	n := &cfg.Expr{Op: op}
	for _, part := range parts {
		n.Kids = append(n.Kids, c.expr(part))
	}
	return n
}

// rangeToken returns the name of the terminal for a range in a rule, which it
// declares the first time.
func (c *converter) rangeToken(e *ebnf.Range) string {
	name := strconv.Quote(e.Begin.String) + "…" + strconv.Quote(e.End.String)
	if !c.used[name] {
		c.used[name] = true
		c.spec.Tokens = append(c.spec.Tokens, cfg.TokenDecl{
			Mention: cfg.Mention{Name: name, Site: c.site(e)},
			Kind:    cfg.Patterned,
			Pattern: c.pattern(e, place{}),
		})
	}
	return name
}
