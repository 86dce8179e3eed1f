package diagnose

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
)

const (
	few     = 4  // so many terminals are simply listed
	several = 3  // so many deserve a collective name
	most    = 10 // words in a summary
)

// summary returns words for the expected terminals, with rules in place of the
// many terminals that begin them.
func (s *scene) summary() []string {
	g := s.Automaton.G
	words, left := s.nameRules()
	if len(left) > few && count(left, s.isOperator) >= several {
		words = append(words, "operator")
		left = slices.DeleteFunc(left, s.isOperator)
	}
	for _, t := range left {
		if word := g.Symbols[t].Display; !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	if len(words) > most {
		others := len(words) - (most - 1)
		words = append(words[:most-1], fmt.Sprintf("one of %d others", others))
	}
	return words
}

// isOperator reports whether t has a precedence, and can come here only as an
// infix or postfix operator.
func (s *scene) isOperator(t cfg.Symbol) bool {
	g := s.Automaton.G
	if g.Symbols[t].Level == 0 {
		return false
	}
	for _, state := range s.View.Reduced(s.View.Current(), t) {
		for _, item := range s.Automaton.States[state].Kernel {
			next := g.After[item]
			if next != cfg.None && s.First().Row(int(next)).Has(int(t)) && !extendsOperand(g, item) {
				return false
			}
		}
	}
	return true
}

// extendsOperand reports whether item is A → B • β, where B can begin with an A.
func extendsOperand(g *cfg.Grammar, item cfg.Item) bool {
	if g.Dot(item) != 1 {
		return false
	}
	corners := []cfg.Symbol{g.After[item-1]}
	for n := 0; n < len(corners); n++ {
		for _, p := range g.Symbols[corners[n]].Prods {
			if x := g.After[g.Prods[p].First]; g.IsNonterminal(x) && !slices.Contains(corners, x) {
				corners = append(corners, x)
			}
		}
	}
	return slices.Contains(corners, g.LHS(item))
}

// nameRules returns the names of rules that stand for many of the expected
// terminals, and the terminals that are left.
func (s *scene) nameRules() (names []string, left []cfg.Symbol) {
	g := s.Automaton.G
	onlyAsName := func(t cfg.Symbol) bool { return stack.OnlyAsName(s.Automaton, s.View, s.View.Current(), t) }
	left = slices.DeleteFunc(slices.Clone(s.Expected), onlyAsName)
	if len(left) <= few && !g.HasCalled {
		return nil, left
	}
	first := s.First()
	begins := func(rule cfg.Symbol) func(cfg.Symbol) bool {
		return func(t cfg.Symbol) bool { return first.Row(int(rule)).Has(int(t)) }
	}
	allowed := bitset.New(g.NumTerminals)
	allowed.Add(int(cfg.Error))
	// A rule is named even if the lexer cannot give some of its tokens here.
	for _, t := range slices.Concat(s.Expected, stack.Expected(s.View, g)) {
		allowed.Add(int(t))
	}
	rules := s.expectedRules()
	for _, rule := range rules {
		called := g.Symbols[rule].Called
		if called == "" || count(left, begins(rule)) == 0 || !allowed.Contains(first.Row(int(rule))) {
			continue
		}
		if !slices.Contains(names, called) {
			names = append(names, called)
		}
		left = slices.DeleteFunc(left, begins(rule))
	}
	for len(left) > few {
		best := cfg.None
		covered := several - 1
		for _, rule := range rules {
			n := count(left, begins(rule))
			if n > covered && allowed.Contains(first.Row(int(rule))) {
				best = rule
				covered = n
			}
		}
		if best == cfg.None {
			break
		}
		names = append(names, g.Symbols[best].Display)
		left = slices.DeleteFunc(left, begins(best))
	}
	return names, left
}

func count(symbols []cfg.Symbol, matches func(cfg.Symbol) bool) int {
	n := 0
	for _, x := range symbols {
		if matches(x) {
			n++
		}
	}
	return n
}

// expectedRules returns the rules that can come next and are worth naming, the
// outermost first.
func (s *scene) expectedRules() []cfg.Symbol {
	g := s.Automaton.G
	var rules []cfg.Symbol
	seen := make([]bool, len(g.Symbols))
	expect := func(x cfg.Symbol) {
		if g.IsNonterminal(x) && !seen[x] {
			seen[x] = true
			rules = append(rules, x)
		}
	}
	for _, t := range s.Expected {
		for _, state := range s.View.Reduced(s.View.Current(), t) {
			for _, item := range s.Automaton.States[state].Kernel {
				expect(g.After[item])
			}
		}
	}
	for n := 0; n < len(rules); n++ {
		for _, p := range g.Symbols[rules[n]].Prods {
			expect(g.After[g.Prods[p].First])
		}
	}
	return slices.DeleteFunc(rules, func(x cfg.Symbol) bool { return !worthNaming(g, x) })
}

// worthNaming is false for lists and what may be empty, which name nothing that
// is missing, unless they were given a name for messages.
func worthNaming(g *cfg.Grammar, rule cfg.Symbol) bool {
	info := &g.Symbols[rule]
	if info.Called != "" {
		return true
	}
	if info.Helper || info.Nullable {
		return false
	}
	return slices.ContainsFunc(info.Prods, func(p cfg.Prod) bool {
		rhs := g.RHS(p)
		return len(rhs) > 1 || !g.Symbols[rhs[0]].Helper
	})
}
