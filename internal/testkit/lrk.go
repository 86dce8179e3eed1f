package testkit

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
)

// RandomLookahead returns rules, as for Builder, in which what follows a choice
// often decides it after a few tokens, and what comes before it often matters.
func RandomLookahead(seed int) string {
	r := rand.New(rand.NewPCG(uint64(seed), 1))
	some := func(most int, from string) (text string) {
		for range 1 + r.IntN(most) {
			text += " " + oneOf(r, strings.Fields(from))
		}
		return text
	}
	var alternatives []string
	for range 2 + r.IntN(3) {
		choice := some(1, "'x' 'y'") + some(1, "A B A B 'c'")
		alternatives = append(alternatives, choice+some(2, "'a' 'a' C")+some(1, "'a' 'b' 'd' S"))
	}
	c := oneOf(r, []string{"'a'", "ε | 'b'", "'a' 'a' | 'd'", "C 'b' | 'a'", "'b' C | ε"})
	b := oneOf(r, []string{"'c'", "'c'", "'c' C", "'c' | 'd' B 'a'"})
	return fmt.Sprintf("S: 'z' |%s; A: 'c'; B: %s; C: %s", strings.Join(alternatives, " |"), b, c)
}

// Knuth builds the canonical LR(k) item sets as the textbook does.
type Knuth struct {
	t    testing.TB
	g    *grammar.Grammar
	k    int
	sets *first.Sets
	memo map[ItemK][]string
}

// An ItemK is an LR(k) item. Its lookahead has a rune for each terminal.
type ItemK struct {
	Production grammar.Production
	Dot        int
	Lookahead  string
}

// An ItemSet is a set of LR(k) items.
type ItemSet map[ItemK]bool

// NewKnuth returns the construction for g, which has one start symbol.
func NewKnuth(t testing.TB, g *grammar.Grammar, k int) *Knuth {
	return &Knuth{t: t, g: g, k: k, sets: first.Build(g), memo: map[ItemK][]string{}}
}

func runes(terminals []grammar.Symbol) (text string) {
	for _, t := range terminals {
		text += string(rune(t))
	}
	return text
}

// ahead returns FIRST_k of what is after the dot of i, followed by its lookahead.
func (n *Knuth) ahead(i ItemK) []string {
	if n.memo[i] == nil {
		symbols := slices.Clone(n.g.RHS(i.Production)[i.Dot:])
		for _, r := range i.Lookahead {
			symbols = append(symbols, grammar.Symbol(r))
		}
		for _, sequence := range Must(n.sets.FirstK(n.k, symbols...))(n.t) {
			n.memo[i] = append(n.memo[i], runes(sequence))
		}
	}
	return n.memo[i]
}

func (n *Knuth) closure(todo []ItemK) ItemSet {
	set := ItemSet{}
	for ; len(todo) > 0; todo = todo[1:] {
		i := todo[0]
		if set[i] {
			continue
		}
		set[i] = true
		rhs := n.g.RHS(i.Production)
		if i.Dot == len(rhs) || n.g.IsTerminal(rhs[i.Dot]) {
			continue
		}
		i.Dot++
		for _, p := range n.g.Productions(rhs[i.Dot-1]) {
			for _, lookahead := range n.ahead(i) {
				todo = append(todo, ItemK{Production: p, Lookahead: lookahead})
			}
		}
	}
	return set
}

// After returns the items that are valid after a prefix.
func (n *Knuth) After(prefix ...grammar.Symbol) ItemSet {
	set := n.closure([]ItemK{{Lookahead: string(rune(grammar.End))}})
	for _, x := range prefix {
		set = n.move(set, x)
	}
	return set
}

func (n *Knuth) move(from ItemSet, x grammar.Symbol) ItemSet {
	var kernel []ItemK
	for i := range from {
		if rhs := n.g.RHS(i.Production); i.Dot < len(rhs) && rhs[i.Dot] == x {
			i.Dot++
			kernel = append(kernel, i)
		}
	}
	return n.closure(kernel)
}

// Actions returns, for each lookahead, the productions that the items reduce on it,
// with -1 for shifting.
func (n *Knuth) Actions(set ItemSet) map[string][]grammar.Production {
	actions := map[string][]grammar.Production{}
	for i := range set {
		action := i.Production
		if rhs := n.g.RHS(i.Production); i.Dot < len(rhs) {
			if !n.g.IsTerminal(rhs[i.Dot]) {
				continue
			}
			action = -1
		}
		for _, lookahead := range n.ahead(i) {
			if !slices.Contains(actions[lookahead], action) {
				actions[lookahead] = append(actions[lookahead], action)
			}
		}
	}
	return actions
}

func (s ItemSet) key(withLookaheads bool) string {
	var keys []string
	for i := range s {
		key := string([]rune{rune(i.Production), rune(i.Dot)})
		if withLookaheads {
			key += i.Lookahead
		}
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return strings.Join(slices.Compact(keys), "\xff")
}

// Classes reports whether the grammar is SLR(k), LALR(k) and LR(k), by lr.SLR1,
// lr.LALR1 and lr.LR1.
func (n *Knuth) Classes() map[lr.Method]bool {
	is := map[lr.Method]bool{lr.SLR1: true, lr.LALR1: true, lr.LR1: true}
	merged := map[string]ItemSet{}
	seen := map[string]bool{}
	for todo := []ItemSet{n.After()}; len(todo) > 0; todo = todo[1:] {
		set := todo[0]
		if len(set) == 0 || seen[set.key(true)] {
			continue
		}
		seen[set.key(true)] = true
		if n.conflicts(set) {
			return nil // merging only adds lookaheads
		}
		core := set.key(false)
		if merged[core] == nil {
			merged[core] = ItemSet{}
		}
		maps.Copy(merged[core], set)
		for x := range grammar.Symbol(n.g.NumSymbols()) {
			todo = append(todo, n.move(set, x))
		}
	}
	for _, set := range merged {
		is[lr.LALR1] = is[lr.LALR1] && !n.conflicts(set)
		is[lr.SLR1] = is[lr.SLR1] && !n.conflicts(n.withFollow(set))
	}
	return is
}

func (n *Knuth) withFollow(set ItemSet) ItemSet {
	simple := ItemSet{}
	for i := range set {
		for _, sequence := range Must(n.sets.FollowK(n.k, n.g.LHS(i.Production)))(n.t) {
			i.Lookahead = runes(sequence)
			simple[i] = true
		}
	}
	return simple
}

func (n *Knuth) conflicts(set ItemSet) bool {
	for _, actions := range n.Actions(set) {
		if len(actions) > 1 {
			return true
		}
	}
	return false
}
