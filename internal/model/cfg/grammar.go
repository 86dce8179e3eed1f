// Package cfg holds the data of a context-free grammar, as declared ([Spec])
// and as checked and numbered ([Grammar]). Package grammar turns the one into
// the other; the packages after it read a Grammar and never change it.
package cfg

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
)

type (
	// A Symbol indexes Grammar.Symbols.
	Symbol int32
	// A Prod indexes Grammar.Prods.
	Prod int32
	// An Item, a production with a dot in it, indexes Grammar.After. Moving
	// the dot adds one.
	Item int32
)

const (
	None  Symbol = -1
	End   Symbol = 0
	Error Symbol = 1
)

// Assoc is the associativity of a level of precedence.
type Assoc uint8

const (
	Unordered Assoc = iota
	Left
	Right
	NonAssoc
)

// A Grammar is a checked grammar of plain productions.
type Grammar struct {
	Symbols      []SymbolInfo // the terminals come first
	NumTerminals int
	ByName       map[string]Symbol
	Prods        []Production
	Alts         []AltDecl
	Levels       []LevelDecl // level n is Levels[n-1]
	Starts       []Prod      // S' → S for each start symbol
	Typed, EBNF  bool        // see Spec
	GLR          bool        // see Spec

	HasCalled   bool // some symbol has a Called
	HasKeywords bool // some symbol has Keywords set

	// EndAlias is the terminal by which rules name the end of the input, or End if
	// there is none. The end stands for as many of it as must come before End can.
	EndAlias Symbol

	// After is the symbol after the dot of each item, or None at the end: all
	// right-hand sides in one array.
	After  []Symbol
	ProdOf []Prod // the production of each item

	Lexicon Lexicon
}

// SymbolInfo describes a symbol.
type SymbolInfo struct {
	Name      string
	Display   string // what a syntax error calls it
	Text      string // of a literal
	Site      Site
	Level     int    // 0 if it has no precedence
	LevelName string // if it has its level from another name
	Prods     []Prod // of a nonterminal, in order
	Nullable  bool
	Reachable bool
	Helper    bool // a nonterminal that stands for an EBNF operator
	List      bool // and that operator is * or +
	Hidden    bool // a rule that makes no node in package cst where it only passes a child on
	Keywords  bool // or it has a production for each keyword that may stand for a name

	// StandIn is the Keywords helper of a token, or End if it has none.
	StandIn Symbol

	// Called is the name that a rule was given for syntax errors alone, or "".
	Called string
}

// A Production is a nonterminal and one sequence of symbols that it derives.
type Production struct {
	LHS    Symbol
	First  Item // the item with the dot at the start
	Len    int32
	Level  int      // 0 if it has no precedence
	Prec   string   // the name that gave it, if not the last terminal's
	Prefer int32    // the higher wins between two readings of a GLR parser
	Fields []string // the name of each symbol, or ""; nil if none has one
	// Alt indexes the alternative that this spells out or, for a helper's, the
	// first in which the operator stands. It is -1 for S' → S.
	Alt  int
	Pick *Pick
}

// A Lexicon describes the lexer.
type Lexicon struct {
	Rules []LexRule // in the order in which they win ties
	Modes []string  // the main one first

	// Newline, Indent and Dedent are End unless indentation is significant.
	Newline, Indent, Dedent Symbol

	LineBreaks *LineBreaks // nil unless they end statements
	Verbatim   bool        // the text is neither decoded nor given line ends
}

// A LexRule says what text makes a terminal or is skipped.
type LexRule struct {
	Symbol  Symbol // None to skip
	Literal string // if Regexp is nil
	Spaces  []rune // if not nil, any run of these may stand between the words of Literal
	Pattern string
	Regexp  *syntax.Regexp
	Site    Site
	Modes   []int
	Push    int // a mode, or -1
	Pop     bool
	Soft    bool
	Fold    bool
	Bracket int // +1 if it opens a bracket that suspends indentation, -1 if it closes one
	Match   func(input string) (int, error)

	Conditions
	Whole     bool           // no shorter match is tried
	Delimiter *regexp.Regexp // finds it in the text of a token
	BodyBelow bool
	Include   *regexp.Regexp // finds the path in the text of a directive
}

// IsTerminal reports whether s, which is not None, is a terminal.
func (g *Grammar) IsTerminal(s Symbol) bool { return int(s) < g.NumTerminals }

// IsNonterminal reports whether s, which may be None, is a nonterminal.
func (g *Grammar) IsNonterminal(s Symbol) bool { return int(s) >= g.NumTerminals }

// Name returns the name of s.
func (g *Grammar) Name(s Symbol) string { return g.Symbols[s].Name }

// Names returns the names of the symbols.
func (g *Grammar) Names(symbols []Symbol) []string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = g.Name(s)
	}
	return names
}

// RHS returns the right-hand side of p.
func (g *Grammar) RHS(p Prod) []Symbol {
	start := g.Prods[p].First
	end := g.Last(p)
	return g.After[start:end:end]
}

// Last returns the item of p with the dot at the end.
func (g *Grammar) Last(p Prod) Item { return g.Prods[p].First + Item(g.Prods[p].Len) }

// Dot returns the number of symbols before the dot of i.
func (g *Grammar) Dot(i Item) int { return int(i - g.Prods[g.ProdOf[i]].First) }

// LHS returns the left-hand side of the production of i.
func (g *Grammar) LHS(i Item) Symbol { return g.Prods[g.ProdOf[i]].LHS }

// Rest returns the symbols after the dot of i.
func (g *Grammar) Rest(i Item) []Symbol { return g.RHS(g.ProdOf[i])[g.Dot(i):] }

// LastTerminal returns the last terminal of p, or End if it has none.
func (g *Grammar) LastTerminal(p Prod) Symbol {
	for _, x := range slices.Backward(g.RHS(p)) {
		if g.IsTerminal(x) {
			return x
		}
	}
	return End
}

// Preferred reports whether p was declared with a preference.
func (g *Grammar) Preferred(p Prod) bool {
	return g.Prods[p].Prefer != 0 && !g.Symbols[g.Prods[p].LHS].Keywords
}

// HasPreferred reports whether any production was.
func (g *Grammar) HasPreferred() bool {
	for p := range Prod(len(g.Prods)) {
		if g.Preferred(p) {
			return true
		}
	}
	return false
}

// IsStart reports whether p is S' → S.
func (g *Grammar) IsStart(p Prod) bool { return g.Prods[p].Alt < 0 }

// StartSymbol returns start symbol number i.
func (g *Grammar) StartSymbol(i int) Symbol { return g.RHS(g.Starts[i])[0] }

// Label returns the label of p, or "".
func (g *Grammar) Label(p Prod) string {
	if g.IsStart(p) || g.Symbols[g.Prods[p].LHS].Helper {
		return ""
	}
	return g.Alts[g.Prods[p].Alt].Label
}

// Site returns where p was declared.
func (g *Grammar) Site(p Prod) Site {
	if g.IsStart(p) {
		return g.Symbols[g.RHS(p)[0]].Site
	}
	return g.Alts[g.Prods[p].Alt].Site
}

// AltString returns alternative number i as it was written.
func (g *Grammar) AltString(i int) string {
	return g.Alts[i].Rule + " → " + g.Alts[i].Expr.String()
}

// ProdString returns p in the form "E → E '+' T".
func (g *Grammar) ProdString(p Prod) string {
	rhs := strings.Join(g.Names(g.RHS(p)), " ")
	if rhs == "" {
		rhs = "ε"
	}
	return g.Name(g.Prods[p].LHS) + " → " + rhs
}

// ItemString returns i in the form "E → E • '+' T".
func (g *Grammar) ItemString(i Item) string {
	rhs := g.Names(g.RHS(g.ProdOf[i]))
	rhs = slices.Insert(rhs, g.Dot(i), "•")
	return g.Name(g.LHS(i)) + " → " + strings.Join(rhs, " ")
}

// Convert copies a list of indexes between the compact types of this package
// and the exported ones.
func Convert[To, From ~int | ~int32](list []From) []To {
	if len(list) == 0 {
		return nil
	}
	converted := make([]To, len(list))
	for i, x := range list {
		converted[i] = To(x)
	}
	return converted
}
