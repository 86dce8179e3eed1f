// Package grammar declares context-free grammars by name, as data.
//
// A [Builder] collects tokens, rules and precedence, and [Builder.Build] checks
// them and returns an immutable [Grammar], from which package lr builds an
// automaton. To have actions checked by the compiler, use the root package
// viable, which is built on this one.
//
// # Notation
//
// An alternative is a string of symbols separated by white space:
//
//	expr        a rule or token, by name
//	'+'  "+"    a literal, with Go's escapes; it needs no declaration
//	error       the terminal that stands for a syntax error, as in yacc
//	x?  x*  x+  x at most once, any number of times, at least once
//	(x y | z)   a group, with or without choices
//	ε           nothing, the same as the empty string
//	cond:x*     x*, as the field cond of a node of package cst
//
// <NAME or keyword> is the token NAME or any keyword, as after the dot in a.end.
// The keywords are the literals that are words and that the lexer reads in a mode
// of NAME, but for those that change the mode or are brackets of
// [Builder.Indentation]. Messages and completion offer just NAME.
//
// A name is made of letters, digits and _ . - $ @, and may end in primes, as E'
// does. A literal never clashes with a name of the same spelling. Outside
// parentheses, | separates alternatives.
//
// Options and choices are multiplied out into plain productions, and each
// distinct repetition becomes one left-recursive helper rule, named by its own
// text. So the operators add no empty productions, which are the usual cause
// of needless conflicts, and each operator in e ('+' | '*') e keeps its own
// precedence. Past 256 productions for one sequence, its largest group or its
// tail becomes a helper rule too.
//
// # Numbering
//
// The terminals come first among the symbols: [End], [Error], those declared,
// then the other literals in order of use. The rules follow in order of
// declaration, and then the symbols that Build adds. Production 0 is S' → S;
// the declared productions follow in order, then those that Build adds.
package grammar

import (
	"strings"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Symbol is a terminal or nonterminal of one grammar, numbered from 0.
type Symbol int

// The terminals that every grammar has.
const (
	End   Symbol = 0 // $end, the end of the input
	Error Symbol = 1 // error, for recovery
)

// A Production is a plain production of one grammar, numbered from 0.
type Production int

// A Grammar is a checked context-free grammar with its lexer's rules. It is
// immutable, and safe for use by several goroutines at once. Like a slice, it
// panics if given a Symbol or Production that is out of its range.
type Grammar struct {
	grammarBox
	warnings []cfg.Mistake
}

type grammarBox = hidden.Box[cfg.Grammar]

func (g *Grammar) data() *cfg.Grammar { return hidden.Open(&g.grammarBox) }

// NumSymbols returns the number of symbols.
func (g *Grammar) NumSymbols() int { return len(g.data().Symbols) }

// NumTerminals returns the number of terminals, which are the symbols below it.
func (g *Grammar) NumTerminals() int { return g.data().NumTerminals }

// IsTerminal reports whether s is a terminal.
func (g *Grammar) IsTerminal(s Symbol) bool { return int(s) < g.NumTerminals() }

// Name returns s as it is spelled in the grammar: NUM, '+', $end.
func (g *Grammar) Name(s Symbol) string { return g.data().Symbols[s].Name }

// Lookup returns the symbol with the given name.
func (g *Grammar) Lookup(name string) (s Symbol, ok bool) {
	found, ok := g.data().ByName[name]
	if !ok {
		if standard, err := parseSymbol(name); err == nil {
			found, ok = g.data().ByName[standard]
		}
	}
	return Symbol(found), ok
}

// Starts returns the start symbols.
func (g *Grammar) Starts() []Symbol {
	starts := make([]Symbol, len(g.data().Starts))
	for i := range starts {
		starts[i] = Symbol(g.data().StartSymbol(i))
	}
	return starts
}

// NumProductions returns the number of productions.
func (g *Grammar) NumProductions() int { return len(g.data().Prods) }

// Productions returns the productions of s, in order.
func (g *Grammar) Productions(s Symbol) []Production {
	return cfg.Convert[Production](g.data().Symbols[s].Prods)
}

// LHS returns the left-hand side of p.
func (g *Grammar) LHS(p Production) Symbol { return Symbol(g.data().Prods[p].LHS) }

// RHS returns the right-hand side of p.
func (g *Grammar) RHS(p Production) []Symbol { return cfg.Convert[Symbol](g.data().RHS(cfg.Prod(p))) }

// Label returns the label of p, or "" if it has none.
func (g *Grammar) Label(p Production) string { return g.data().Label(cfg.Prod(p)) }

// Location returns where p was declared.
func (g *Grammar) Location(p Production) Location { return locate(g.data().Site(cfg.Prod(p))) }

// Format returns p in the form "E → E '+' T".
func (g *Grammar) Format(p Production) string { return g.data().ProdString(cfg.Prod(p)) }

// Warnings returns the unreachable rules and the unused tokens, which have no
// part in an automaton; the tokens that some place cannot have because of the
// lexer's mode; and what a grammar file says that could not be kept.
func (g *Grammar) Warnings() []Diagnostic { return diagnose(g.warnings) }

// String returns the grammar as BNF: its plain productions, rule by rule.
func (g *Grammar) String() string {
	var b strings.Builder
	d := g.data()
	for _, info := range d.Symbols[d.NumTerminals:] {
		if d.IsStart(info.Prods[0]) {
			continue
		}
		lead := info.Name + " ::= "
		for _, p := range info.Prods {
			b.WriteString(lead + strings.TrimPrefix(d.ProdString(p), info.Name+" → ") + "\n")
			lead = strings.Repeat(" ", len([]rune(info.Name))) + "   | "
		}
	}
	return b.String()
}
