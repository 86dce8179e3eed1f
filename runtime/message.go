package runtime

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/lexer"
	"github.com/viable-go/viable/internal/prose"
)

// syntaxError describes a token that cannot come next.
func (m *machine) syntaxError(found Token, fault *lexer.Fault) *SyntaxError {
	expected := m.probe.expected()
	e := &SyntaxError{Pos: found.Span.Pos(), Found: found, Expected: m.g.Names(expected), Lexical: fault != nil}
	e.Incomplete = found.Symbol == grammar.End || !m.fed && found.Span.Start == len(m.env.Source)
	if !m.fed {
		if f := m.scanner.Encoding(); f != nil {
			fault = f
		} else if f := m.scanner.Runaway(found.Span.Start); f != nil && (fault == nil || fault.Message == "") {
			fault = f
		}
	}
	if fault != nil {
		e.Pos = m.source().position(fault.Offset)
		e.Message = fault.Message
		e.Incomplete = fault.Incomplete
		e.cause = fault.Err
		e.Lexical = true
		e.Found.Symbol = grammar.Error
		e.meant = fault.Meant
	}
	if e.Message == "" {
		e.Message = "unexpected " + m.describeToken(found)
		if len(expected) > 0 {
			e.Message += ", expected " + prose.List(m.summarise(expected), "or")
		}
		if hint := m.hint(e, expected); hint != "" {
			e.Message += "; " + hint
		}
	}
	if m.reword != nil {
		if message := m.reword(e); message != "" {
			e.Message = message
		}
	}
	return e
}

func (p Position) lineColumn() string {
	p.Filename = ""
	return p.String()
}

func (m *machine) describeToken(t Token) string {
	switch info := &m.g.Symbols[t.Symbol]; {
	case t.Symbol == grammar.Error, info.Text != "" && t.Text != "":
		return prose.Excerpt(t.Text)
	case strings.TrimSpace(t.Text) == "":
		return info.Display
	default:
		return info.Display + " " + prose.Excerpt(t.Text)
	}
}

// summarise returns words for the expected terminals, with rules in place of
// the many terminals that begin them.
func (m *machine) summarise(expected []cfg.Symbol) []string {
	const (
		few     = 4 // so many terminals are simply listed
		several = 3 // so many deserve a collective name
		most    = 10
	)
	g := m.g
	var words []string
	left := slices.Clone(expected)
	if len(left) > few {
		first := m.first()
		rules := m.expectedRules(expected)
		all := bitset.New(g.NumTerminals)
		all.Add(int(cfg.Error))
		for _, t := range expected {
			all.Add(int(t))
		}
		for len(left) > few {
			best := cfg.None
			covered := several - 1
			for _, x := range rules {
				begins := func(t cfg.Symbol) bool { return first.Row(int(x)).Has(int(t)) }
				if n := count(left, begins); n > covered && all.Contains(first.Row(int(x))) {
					best = x
					covered = n
				}
			}
			if best == cfg.None {
				break
			}
			words = append(words, g.Symbols[best].Display)
			left = slices.DeleteFunc(left, func(t cfg.Symbol) bool { return first.Row(int(best)).Has(int(t)) })
		}
	}
	isOperator := func(t cfg.Symbol) bool { return g.Symbols[t].Level != 0 }
	if len(left) > few && count(left, isOperator) >= several {
		words = append(words, "operator")
		left = slices.DeleteFunc(left, isOperator)
	}
	for _, t := range left {
		if word := g.Symbols[t].Display; !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	if len(words) > most {
		words = append(words[:most-1], fmt.Sprintf("one of %d others", len(words)-most+1))
	}
	return words
}

func count[T any](list []T, matches func(T) bool) (n int) {
	for _, x := range list {
		if matches(x) {
			n++
		}
	}
	return n
}

// expectedRules returns the rules that can come next, the outermost first. It
// leaves out lists and what may be empty, which name nothing that is missing.
func (m *machine) expectedRules(expected []cfg.Symbol) []cfg.Symbol {
	g := m.g
	var rules []cfg.Symbol
	seen := make([]bool, len(g.Symbols))
	expect := func(x cfg.Symbol) {
		if g.IsNonterminal(x) && !seen[x] {
			seen[x] = true
			rules = append(rules, x)
		}
	}
	for _, t := range expected {
		s, _ := m.probe.reduce(m.probe.real(), t)
		for _, i := range m.info(s.top).Kernel {
			expect(g.After[i])
		}
	}
	for n := 0; n < len(rules); n++ {
		for _, p := range g.Symbols[rules[n]].Prods {
			expect(g.After[g.Prods[p].First])
		}
	}
	return slices.DeleteFunc(rules, func(x cfg.Symbol) bool {
		return g.Symbols[x].Helper || g.Symbols[x].Nullable || !slices.ContainsFunc(g.Symbols[x].Prods, func(p cfg.Prod) bool {
			rhs := g.RHS(p)
			return !g.Symbols[rhs[0]].Helper || len(rhs) > 1
		})
	})
}
