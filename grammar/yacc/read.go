// Package yacc reads and writes the grammar files of Bison, yacc, goyacc and
// grmtools.
//
// Actions, types, and directives that do not affect the grammar are skipped. An
// action in the middle of a rule becomes an empty rule named $@1, $@2, …, as in
// Bison, and productions have Bison's numbers. A character, or a string that is
// no token's alias, becomes a literal. A named token has no pattern until
// [grammar.Builder.Token] gives it one; its alias is what messages call it.
//
// With %glr-parser, the grammar's tables are built for GLR without the option,
// unless they are given AllowConflicts or Expect.
// %dprec is [grammar.Alternative.Prefer]. The function of a %merge is code, and is
// skipped with a warning.
//
// A token with the number 0, or else YYEOF, is the end of the input. In the tables
// it is a terminal like any other. A parser supplies it at the end of the input
// as often as the rules need it, and takes it for the end if a lexer supplies it.
package yacc

import (
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/grammarfile"
)

// Expect is the conflicts that a file declares with %expect and %expect-rr: the
// number for the whole grammar, or without one, the sum of those on its rules.
type Expect struct{ ShiftReduce, ReduceReduce int }

// Read reads a grammar file. The name is for errors, here and from Build. A
// malformed file is a [grammar.Diagnostic].
func Read(name string, r io.Reader) (*grammar.Builder, Expect, error) {
	text, err := grammarfile.Read(name, r)
	if err != nil {
		return nil, Expect{}, err
	}
	likely, other := languages(text)
	p := parse(name, text, likely)
	if err := p.err; err != nil {
		p = parse(name, text, other)
		if p.err != nil {
			return nil, Expect{}, err
		}
	}
	return p.declare(), Expect{ShiftReduce: p.expected("%expect"), ReduceReduce: p.expected("%expect-rr")}, nil
}

// parse reads a file whose code is in the given language.
func parse(name, text string, code language) *parser {
	p := &parser{
		scanner:     scanner{file: name, rest: text, line: 1, language: code},
		aliases:     map[string]token{},
		aliased:     map[spelling]bool{},
		expect:      map[string]int{},
		rulesExpect: map[string]int{},
	}
	p.advance()
	p.declarations()
	p.rules()
	return p
}

// expected returns the number of conflicts that %expect or %expect-rr declares.
func (p *parser) expected(directive string) int {
	if n, ok := p.expect[directive]; ok {
		return n
	}
	return p.rulesExpect[directive]
}

// A parser collects the parts of a file. Symbols stay tokens until the end,
// since an alias may be used before it is declared.
type parser struct {
	scanner
	token token

	terminals     []token
	aliases       map[string]token  // what each stands for
	aliased       map[spelling]bool // the symbols that have one
	end           token             // the symbol with the number 0
	levels        []level
	starts        []token
	productions   []production
	midRules      int
	noDefaultPrec bool
	glr           bool
	expect        map[string]int // by directive
	rulesExpect   map[string]int // likewise
}

type level struct {
	assoc   cfg.Assoc
	symbols []token
	line    int
}

type production struct {
	lhs, prec token
	rhs       []token
	dprec     int
	merge     token // the directive, if it has one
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
	code debug define defines destructor error-verbose file-prefix fixed-output-files header ident
	initial-action language lex-param locations name-prefix no-lines nterm output param
	parse-param printer pure-parser require token-table type union verbose yacc
	struct actiontype avoid-insert epp expect-unused grmtools parse-generics`)

func (p *parser) declaration() {
	d := p.advance()
	assoc, isLevel := associativity[d.text]
	switch {
	case isLevel:
		if symbols := p.symbols(false); symbols != nil {
			p.levels = append(p.levels, level{assoc: assoc, symbols: symbols, line: d.line})
		}
	case d.text == "%token", d.text == "%term", d.text == "%implicit-tokens":
		p.terminals = append(p.terminals, p.symbols(true)...)
	case d.text == "%start":
		if !p.atSymbol() {
			p.unexpected("a symbol")
		}
		for _, t := range p.symbols(false) {
			if !slices.ContainsFunc(p.starts, func(s token) bool { return s.text == t.text }) {
				p.starts = append(p.starts, t)
			}
		}
	case d.text == "%expect", d.text == "%expect-rr":
		p.expect[d.text] = p.count()
	case d.text == "%no-default-prec", d.text == "%default-prec":
		p.noDefaultPrec = d.text == "%no-default-prec"
	case d.text == "%glr-parser", d.text == "%nondeterministic-parser":
		p.glr = true
	case d.text == "%skeleton":
		for !p.atEndOfDeclaration() {
			if strings.HasPrefix(path.Base(p.advance().text), "glr") {
				p.glr = true
			}
		}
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
			p.alias(list[len(list)-1], t.text)
			nameable = false
		case t.kind == number && list != nil:
			if n, ok := t.value(); ok && n == 0 {
				p.end = list[len(list)-1]
			}
		case t.kind != tag && t.kind != number:
			list = append(list, t)
			nameable = aliases && t.kind != str
		}
	}
	return list
}

// alias makes a string stand for a symbol. As in Bison, a second alias for either
// is ignored.
func (p *parser) alias(symbol token, text string) {
	if _, taken := p.aliases[text]; !taken && !p.aliased[symbol.spelling()] {
		p.aliases[text] = symbol
		p.aliased[symbol.spelling()] = true
	}
}

func (p *parser) count() int {
	n, ok := p.token.value()
	if !ok {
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
		case p.is(directive, "%expect"), p.is(directive, "%expect-rr"):
			d := p.advance()
			p.rulesExpect[d.text] += p.count()
		case p.is(directive, "%dprec"):
			p.advance()
			prod.dprec = p.count()
		case p.is(directive, "%merge"):
			prod.merge = p.advance()
		case p.token.kind == tag, p.token.kind == reference, p.is(punctuation, "="):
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
