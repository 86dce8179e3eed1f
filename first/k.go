package first

import (
	"fmt"
	"slices"
	"sync"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
)

// FirstK returns FIRST_k of the symbols, sorted: the first k terminals of each
// string that they derive, or all of it if it is shorter. So the empty sequence
// is a member if they are nullable.
//
// The sets grow exponentially with k, and are computed for the whole grammar.
// It is an error if one has more than 100,000 members, if they take more than
// 5,000,000 steps, or if k is less than 1.
func (s *Sets) FirstK(k int, symbols ...grammar.Symbol) ([][]grammar.Symbol, error) {
	sets := s.data().setsFor(k)
	first, err := sets.first()
	if err != nil {
		return nil, err
	}
	c := newCalculator("FIRST", k)
	result := c.firstOf(first, cfg.Convert[cfg.Symbol](symbols))
	if c.err != nil {
		return nil, c.err
	}
	return result.sorted(), nil
}

// FollowK returns FOLLOW_k of x, sorted: the first k terminals of all that can
// come after x in something that a start symbol derives. [grammar.End] counts as
// the last terminal, so a sequence of fewer than k ends in it.
// The errors are as for [Sets.FirstK].
func (s *Sets) FollowK(k int, x grammar.Symbol) ([][]grammar.Symbol, error) {
	follow, err := s.data().setsFor(k).follow()
	if err != nil {
		return nil, err
	}
	return follow[x].sorted(), nil
}

// kSets holds FIRST_k and FOLLOW_k by symbol. The first call computes each.
type kSets struct {
	k             int
	first, follow func() ([]set, error)
}

// setsFor returns the sets for k. Only those of the latest k are kept.
func (m *matrices) setsFor(k int) *kSets {
	if sets := m.latest.Load(); sets != nil && sets.k == k {
		return sets
	}
	sets := &kSets{k: k}
	sets.first = sync.OnceValues(func() ([]set, error) { return computeFirstK(m.g, k) })
	sets.follow = sync.OnceValues(func() ([]set, error) {
		first, err := sets.first()
		if err != nil {
			return nil, err
		}
		return computeFollowK(m.g, k, first)
	})
	m.latest.Store(sets)
	return sets
}

// computeFirstK returns FIRST_k of every symbol: the least sets for which
//
//	FIRST_k(t) = {t}                               if t is a terminal;
//	FIRST_k(A) ⊇ FIRST_k(X₁) ⊕ … ⊕ FIRST_k(Xₙ)    if A → X₁ … Xₙ,
//
// where ⊕ is [calculator.concat].
func computeFirstK(g *cfg.Grammar, k int) ([]set, error) {
	if k < 1 {
		return nil, fmt.Errorf("FIRST_k and FOLLOW_k need a k of at least 1, not %d", k)
	}
	c := newCalculator("FIRST", k)
	first := emptySets(len(g.Symbols))
	for t := range cfg.Symbol(g.NumTerminals) {
		first[t][single(t)] = true
	}
	for changed := true; changed && c.err == nil; {
		changed = false
		for p, prod := range slices.Backward(g.Prods) { // rules tend to use later ones
			if c.addAll(first[prod.LHS], c.firstOf(first, g.RHS(cfg.Prod(p)))) {
				changed = true
			}
		}
	}
	return first, c.err
}

// firstOf returns FIRST_k of some symbols, given that of each.
func (c *calculator) firstOf(first []set, symbols []cfg.Symbol) set {
	result := set{"": true}
	for _, x := range symbols {
		result = c.concat(result, first[x])
	}
	return result
}

// computeFollowK returns FOLLOW_k of every symbol: the least sets for which
//
//	FOLLOW_k(S') ∋ $end                       if S' is an added start symbol;
//	FOLLOW_k(X) ⊇ FIRST_k(β) ⊕ FOLLOW_k(A)    if A → α X β and A is reachable.
//
// A rule is gone through again only for the members that it has gained since.
func computeFollowK(g *cfg.Grammar, k int, first []set) ([]set, error) {
	c := newCalculator("FOLLOW", k)
	follow := emptySets(len(g.Symbols))
	gained := emptySets(len(g.Symbols))
	var queue []cfg.Symbol // those that have gained members
	add := func(x cfg.Symbol, members set) {
		for member := range members {
			if follow[x][member] {
				continue
			}
			if len(gained[x]) == 0 {
				queue = append(queue, x)
			}
			follow[x][member] = true
			gained[x][member] = true
		}
		c.spend(len(members), follow[x])
	}
	for _, p := range g.Starts {
		add(g.Prods[p].LHS, set{single(cfg.End): true})
	}
	for ; len(queue) > 0 && c.err == nil; queue = queue[1:] {
		a := queue[0]
		members := gained[a]
		gained[a] = set{}
		for _, p := range g.Symbols[a].Prods {
			after := members
			for i, x := range slices.Backward(g.RHS(p)) {
				add(x, after)
				if i > 0 {
					after = c.concat(first[x], after)
				}
			}
		}
	}
	return follow, c.err
}
