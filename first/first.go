package first

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
)

// computeFirst returns FIRST of every symbol, without ε: the least sets for which
//
//	FIRST(t) = {t}         if t is a terminal;
//	FIRST(A) ⊇ FIRST(X)    if A → α X β and α is nullable.
//
// The textbook applies these rules until nothing changes. Closing the sets over
// the relation "A begins with X" gives the same in one pass.
func computeFirst(g *cfg.Grammar) bitset.Matrix {
	first := bitset.NewMatrix(len(g.Symbols), g.NumTerminals)
	for t := range g.NumTerminals {
		first.Row(t).Add(t)
	}
	beginsWith := bitset.NewRelation(len(g.Symbols))
	for p := range g.Prods {
		for _, x := range g.RHS(cfg.Prod(p)) {
			beginsWith.Add(int(g.Prods[p].LHS), int(x))
			if !g.Symbols[x].Nullable {
				break
			}
		}
	}
	beginsWith.Propagate(first)
	return first
}

// AddFirst adds FIRST of the sequence to set, and reports whether the sequence
// is nullable.
func (m *matrices) AddFirst(set bitset.Set, sequence []cfg.Symbol) (nullable bool) {
	for _, x := range sequence {
		set.Union(m.First.Row(int(x)))
		if !m.g.Symbols[x].Nullable {
			return false
		}
	}
	return true
}
