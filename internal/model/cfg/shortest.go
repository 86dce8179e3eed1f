package cfg

import (
	"cmp"
	"slices"
)

// Unbounded is the length of what derives nothing without the error terminal,
// or nothing short enough to be of use.
const Unbounded = 1 << 24

// Shortest knows a shortest sentence of each symbol, by the grammar alone.
type Shortest struct {
	g    *Grammar
	len  []int
	Prod []Prod // by nonterminal, the production that such a sentence starts from
}

// Shortest finds the shortest sentences that do not use the error terminal.
func (g *Grammar) Shortest() *Shortest { return g.ShortestWith(map[Symbol]int{Error: Unbounded}) }

// ShortestWith finds the shortest sentences, with the given terminals counted
// as other lengths than 1.
func (g *Grammar) ShortestWith(lengths map[Symbol]int) *Shortest {
	s := &Shortest{
		g:    g,
		len:  slices.Repeat([]int{Unbounded}, len(g.Symbols)),
		Prod: make([]Prod, len(g.Symbols)),
	}
	for t := range Symbol(g.NumTerminals) {
		s.len[t] = cmp.Or(lengths[t], 1)
	}
	for changed := true; changed; {
		changed = false
		for p := Prod(len(g.Prods)) - 1; p >= 0; p-- { // rules are mostly written from the top down
			lhs := g.Prods[p].LHS
			n := s.Len(g.RHS(p)...)
			tied := n == s.len[lhs] && n < Unbounded
			if n < s.len[lhs] || tied && s.simpler(p) {
				s.len[lhs] = n
				s.Prod[lhs] = p
				changed = true
			}
		}
	}
	return s
}

// simpler reports whether p is to be preferred to a production that gives as
// short a sentence: it comes first, and cannot lead to a cycle.
func (s *Shortest) simpler(p Prod) bool {
	return p < s.Prod[s.g.Prods[p].LHS] && !slices.ContainsFunc(s.g.RHS(p), s.g.IsNonterminal)
}

// Len returns the length of a shortest sentence of the symbols, or Unbounded.
func (s *Shortest) Len(symbols ...Symbol) int {
	n := 0
	for _, x := range symbols {
		n = min(n+s.len[x], Unbounded)
	}
	return n
}

// Append appends a shortest sentence of the symbols, which is not Unbounded.
func (s *Shortest) Append(sentence []Symbol, symbols ...Symbol) []Symbol {
	for _, x := range symbols {
		if s.g.IsTerminal(x) {
			sentence = append(sentence, x)
		} else if s.len[x] > 0 {
			sentence = s.Append(sentence, s.g.RHS(s.Prod[x])...)
		}
	}
	return sentence
}
