// Package yacc reads and writes the grammar files of Bison, yacc and goyacc.
//
// Actions, types, and directives that do not affect the grammar are skipped. An
// action in the middle of a rule becomes an empty rule named $@1, $@2, …, as in
// Bison, and productions have Bison's numbers. A character, or a string that is
// no token's alias, becomes a literal. A named token has no pattern until
// [grammar.Builder.Token] gives it one; its alias is what messages call it. A
// rule that names the end of the input gets an ordinary token in its place, with
// a warning.
package yacc

import (
	"io"
	"slices"
	"strconv"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/grammarfile"
)

// Expect is the conflicts that a file declares with %expect and %expect-rr.
type Expect struct{ ShiftReduce, ReduceReduce int }

// Read reads a grammar file. The name is for errors, here and from Build. A
// malformed file is a [grammar.Diagnostic].
func Read(name string, r io.Reader) (*grammar.Builder, Expect, error) {
	text, err := grammarfile.Read(name, r)
	if err != nil {
		return nil, Expect{}, err
	}
	p := &parser{scanner: scanner{file: name, rest: text, line: 1}, aliases: map[string]string{}}
	p.advance()
	p.declarations()
	p.rules()
	if p.err != nil {
		return nil, Expect{}, p.err
	}
	return p.declare(), p.expect, nil
}

// A parser collects the parts of a file. Symbols stay tokens until the end,
// since an alias may be used before it is declared.
type parser struct {
	scanner
	token token

	terminals     []token
	aliases       map[string]string // the name of each
	end           string            // the name that the file gives the end of the input
	levels        []level
	starts        []token
	productions   []production
	midRules      int
	noDefaultPrec bool
	expect        Expect
}

type level struct {
	assoc   cfg.Assoc
	symbols []token
	line    int
}

type production struct {
	lhs, prec token
	rhs       []token
	line      int
}

// advance returns the current token and moves on.
func (p *parser) advance() token {
	t := p.token
	p.token = p.next()
	return t
}

func (p *parser) is(k kind, text string) bool { return p.token.kind == k && p.token.text == text }

func (p *parser) atSymbol() bool {
	return p.token.kind == identifier || p.token.kind == character || p.token.kind == str
}

func (p *parser) atEndOfDeclaration() bool {
	switch p.token.kind {
	case eof, directive, ruleName:
		return true
	}
	return p.is(punctuation, ";")
}

func (p *parser) unexpected(want string) {
	p.fail(p.token.line, "unexpected %v, expected %s", p.token, want)
	p.token = token{}
}

func (p *parser) declarations() {
	for !p.is(directive, "%%") {
		switch {
		case p.token.kind == directive:
			p.declaration()
		case p.token.kind == code, p.is(punctuation, ";"):
			p.advance()
		default:
			p.unexpected("a declaration, or %% before the rules")
			return
		}
	}
	p.advance()
}

var associativity = map[string]cfg.Assoc{
	"%left":       cfg.Left,
	"%right":      cfg.Right,
	"%nonassoc":   cfg.NonAssoc,
	"%binary":     cfg.NonAssoc,
	"%precedence": cfg.Unordered,
}

// skipped lists the directives that say nothing of the grammar. Others are
// refused, since a misspelled %left would change it silently.
var skipped = setOf(`
	code debug define defines destructor error-verbose file-prefix fixed-output-files glr-parser header ident
	initial-action language lex-param locations name-prefix no-lines nondeterministic-parser nterm output param
	parse-param printer pure-parser require skeleton token-table type union verbose yacc`)

func (p *parser) declaration() {
	d := p.advance()
	assoc, isLevel := associativity[d.text]
	switch {
	case isLevel:
		p.levels = append(p.levels, level{assoc: assoc, symbols: p.symbols(false), line: d.line})
	case d.text == "%token", d.text == "%term":
		p.terminals = append(p.terminals, p.symbols(true)...)
	case d.text == "%start":
		for _, t := range p.symbols(false) {
			if !slices.ContainsFunc(p.starts, func(s token) bool { return s.text == t.text }) {
				p.starts = append(p.starts, t)
			}
		}
	case d.text == "%expect":
		p.expect.ShiftReduce = p.count()
	case d.text == "%expect-rr":
		p.expect.ReduceReduce = p.count()
	case d.text == "%no-default-prec", d.text == "%default-prec":
		p.noDefaultPrec = d.text == "%no-default-prec"
	case d.text == "%error": // goyacc's: tokens, a colon and a message
		for p.token.kind != eof && p.token.kind != directive {
			p.advance()
		}
	case skipped[d.text[1:]]:
		for !p.atEndOfDeclaration() {
			p.advance()
		}
	default:
		p.fail(d.line, "unknown directive %s", d.text)
		p.token = token{}
	}
}

// symbols reads a list of symbols, among which are types and token numbers.
// If aliases is set, a string after a symbol is its alias.
func (p *parser) symbols(aliases bool) []token {
	var list []token
	nameable := false // the last of list may yet get an alias
	for p.atSymbol() || p.token.kind == tag || p.token.kind == number {
		t := p.advance()
		switch {
		case t.kind == str && nameable:
			p.aliases[t.text] = p.name(list[len(list)-1])
			nameable = false
		case t.kind == number && t.text == "0" && list != nil:
			p.end = list[len(list)-1].text
		case t.kind != tag && t.kind != number:
			list = append(list, t)
			nameable = aliases && t.kind != str
		}
	}
	if list == nil && !aliases {
		p.unexpected("a symbol")
	}
	return list
}

func (p *parser) count() int {
	n, err := strconv.Atoi(p.token.text)
	if p.token.kind != number || err != nil {
		p.unexpected("a number")
	}
	p.advance()
	return n
}

func (p *parser) rules() {
	var first, lhs token
	for p.token.kind != eof && !p.is(directive, "%%") {
		line := p.token.line
		switch {
		case p.token.kind == ruleName:
			lhs = p.advance()
			if p.productions == nil {
				first = lhs
			}
			p.alternative(lhs, line)
		case p.is(punctuation, "|") && lhs.kind == ruleName:
			p.advance()
			p.alternative(lhs, line)
		case p.is(punctuation, ";"):
			p.advance()
		case p.token.kind == directive:
			p.declaration()
		default:
			p.unexpected(`a rule, as in "name: symbols;"`)
		}
	}
	if p.productions == nil {
		p.unexpected("a rule")
	}
	if p.starts == nil {
		p.starts = []token{first}
	}
}

// alternative reads one right-hand side of lhs.
func (p *parser) alternative(lhs token, line int) {
	prod := production{lhs: lhs, line: line}
	var action token // the last action, until a symbol or another action follows it
	empty := false
	for {
		if action.kind == code && (p.atSymbol() || p.token.kind == code) {
			prod.rhs = append(prod.rhs, p.midRule(action.line))
			action = token{}
		}
		switch {
		case p.atSymbol():
			if prod.rhs == nil {
				prod.line = p.token.line
			}
			prod.rhs = append(prod.rhs, p.advance())
		case p.token.kind == code:
			action = p.advance()
		case p.is(directive, "%prec"):
			p.advance()
			if !p.atSymbol() {
				p.unexpected("a token after %prec")
			}
			prod.prec = p.advance()
		case p.is(directive, "%empty"):
			empty = true
			p.advance()
		case p.is(directive, "%expect"):
			p.advance()
			p.expect.ShiftReduce += p.count()
		case p.is(directive, "%expect-rr"):
			p.advance()
			p.expect.ReduceReduce += p.count()
		case p.is(directive, "%dprec"):
			p.advance()
			p.count()
		case p.token.kind == tag, p.token.kind == reference, p.is(directive, "%merge"), p.is(punctuation, "="):
			p.advance()
		default:
			if empty && prod.rhs != nil {
				p.fail(prod.line, "%%empty in an alternative that is not empty")
			}
			p.productions = append(p.productions, prod)
			return
		}
	}
}

// midRule adds the empty rule that stands for an action in the middle of an
// alternative, and returns its name.
func (p *parser) midRule(line int) token {
	p.midRules++
	name := token{kind: identifier, text: "$@" + strconv.Itoa(p.midRules), line: line}
	p.productions = append(p.productions, production{lhs: name, line: line})
	return name
}
