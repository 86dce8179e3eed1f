// Package bnf reads grammars as lectures and textbooks write them:
//
//	E -> E + T | T
//	T -> T * F | F
//	F -> ( E ) | id
//
// The arrow is ->, → or ::=. The first rule is the start symbol. Whatever has no
// rule, and whatever is in quotes, is a literal, so the result parses text; white
// space between tokens is skipped.
//
// A name is a word, which may have hyphens and end in primes, or words in angle
// brackets. Only words need spaces between them. The empty alternative is ε, ϵ, λ,
// epsilon or nothing. There are no operators: brackets, * and + are terminals.
//
// A rule goes on in a line that starts with | or an arrow, or that follows one
// ending so, and a name may have several rules. Numbers and bullets before rules are
// skipped, as are comments: /* */, and // or # to the end of the line.
//
// A rule S' -> S is production 0, which every grammar has. A $ that ends every
// alternative of the start symbol, and is nowhere else, is the end of the input.
//
// Where the text may well mean something else, as aSb may mean a S b,
// [grammar.Grammar.Warnings] says how it was read and how to write each meaning.
package bnf

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/prose"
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
	b := grammar.New()
	p := &reader{file: name, spec: hidden.Open(b), rules: map[string]bool{}, warned: map[string]bool{}}
	lines := p.splitLines(text)
	for _, l := range lines {
		p.addLine(l)
	}
	if len(p.alts) == 0 {
		p.fail(1, "there is no rule; write one as in S -> a S b | ε")
	}
	if p.err != nil {
		return nil, p.err
	}
	p.dropEmpty()
	p.findStart()
	p.dropEndMarker()
	p.checkWords()
	p.checkPunctuation()
	p.declare()
	return b, nil
}

// A reader fills a Spec with the rules of a file.
type reader struct {
	file   string
	spec   *cfg.Spec
	rules  map[string]bool // the names that stand before an arrow
	alts   []alternative
	start  string
	warned map[string]bool // by message
	err    error
}

type alternative struct {
	rule    string
	line    int
	symbols []symbol
}

// A symbol is a name or a terminal in an alternative.
type symbol struct {
	text     string // without quotes
	line     int
	quoted   bool
	attached bool // no space stands before it
}

// is reports whether s is one of the texts, without quotes.
func (s symbol) is(texts ...string) bool { return !s.quoted && slices.Contains(texts, s.text) }

func (p *reader) isRule(s symbol) bool { return !s.quoted && p.rules[s.text] }

// fail records the first error.
func (p *reader) fail(line int, format string, args ...any) {
	if p.err == nil {
		p.err = grammarfile.Errorf(p.file, line, format, args...)
	}
}

// warn records a warning, unless the same was given for another place.
func (p *reader) warn(line int, format string, args ...any) {
	message := prose.Printable(fmt.Sprintf(format, args...))
	if !p.warned[message] {
		p.warned[message] = true
		p.spec.Warnings = append(p.spec.Warnings, cfg.Mistake{Site: cfg.SiteAt(p.file, line), Message: message})
	}
}

// dropEmpty removes the symbols that stand for nothing.
func (p *reader) dropEmpty() {
	for i, alt := range p.alts {
		alone := len(alt.symbols) == 1
		p.alts[i].symbols = slices.DeleteFunc(alt.symbols, func(s symbol) bool { return p.isNothing(s, alone) })
	}
}

func (p *reader) isNothing(s symbol, alone bool) bool {
	switch {
	case p.isRule(s):
		return false
	case s.is("λ", "𝜆", "Λ"):
		if !alone {
			p.warn(s.line, "%s beside other symbols is read as a terminal; quote it if it is one, or else delete it",
				s.text)
		}
		return alone
	case s.is("ε", "ϵ", "ɛ", "𝜀", "𝜖", "epsilon", "Epsilon", "EPSILON", `\epsilon`, `\varepsilon`, "%empty", "<empty>"):
		if !alone {
			p.warn(s.line, "%s beside other symbols is read as nothing; put | before it if it is an alternative, "+
				"or quote it if it is a terminal", s.text)
		}
		return true
	}
	return s.text == ""
}

// findStart chooses the start symbol, and removes a rule S' -> S, which Build adds.
func (p *reader) findStart() {
	p.start = p.alts[0].rule
	mentions := p.mentions()
	for i, alt := range p.alts {
		body := alt.symbols
		if len(body) == 2 && body[1].is("$") && !p.isRule(body[1]) {
			body = body[:1]
		}
		if mentions[alt.rule] > 1 || len(body) != 1 || !p.isRule(body[0]) {
			continue
		}
		if alt.rule == body[0].text+"'" || i == 0 && strings.HasSuffix(alt.rule, "'") {
			p.start = body[0].text
			p.alts = slices.Delete(p.alts, i, i+1)
			return
		}
	}
}

// mentions counts for each unquoted text its alternatives and its uses.
func (p *reader) mentions() map[string]int {
	count := map[string]int{}
	for _, alt := range p.alts {
		count[alt.rule]++
		for _, s := range alt.symbols {
			if !s.quoted {
				count[s.text]++
			}
		}
	}
	return count
}

// dropEndMarker removes $ if it can only stand at the end of every sentence.
func (p *reader) dropEndMarker() {
	var marked []*alternative
	for i, alt := range p.alts {
		if n := len(alt.symbols); alt.rule == p.start && n > 0 && alt.symbols[n-1].is("$") {
			marked = append(marked, &p.alts[i])
		}
	}
	mentions := p.mentions()
	if mentions["$"] != len(marked) || mentions[p.start] != len(marked) {
		return
	}
	for _, alt := range marked {
		alt.symbols = alt.symbols[:len(alt.symbols)-1]
		p.warn(alt.line, "$ is read as the end of the input, which needs no symbol; "+
			"delete it, or write '$' for a terminal")
	}
}

func (p *reader) declare() {
	p.spec.EBNF = true // which is to say that the notation has no precedence
	declared := map[string]bool{}
	for _, alt := range p.alts {
		site := cfg.SiteAt(p.file, alt.line)
		if !declared[alt.rule] {
			declared[alt.rule] = true
			p.spec.Rules = append(p.spec.Rules, cfg.Mention{Name: alt.rule, Site: site})
		}
		sequence := &cfg.Expr{Op: cfg.Seq}
		for _, s := range alt.symbols {
			name := s.text
			if !p.isRule(s) {
				name = cfg.Quote(name)
			}
			sequence.Kids = append(sequence.Kids, &cfg.Expr{Name: name})
		}
		p.spec.Alts = append(p.spec.Alts, cfg.AltDecl{Rule: alt.rule, Expr: sequence, Site: site})
	}
	top := cfg.SiteAt(p.file, 1)
	p.spec.Starts = []cfg.Mention{{Name: p.start, Site: top}}
	p.spec.Tokens = append(p.spec.Tokens, cfg.TokenDecl{
		Mention: cfg.Mention{Site: top},
		Kind:    cfg.Skipped,
		Pattern: `[\s\p{Zs}]`, // one at a time, so that a literal such as '\n' wins the tie
	})
}
