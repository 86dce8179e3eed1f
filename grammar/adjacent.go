package grammar

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
)

// adjacentTerminals returns, by symbol, the terminals that can begin it and
// those that can come directly after it. That is FIRST and FOLLOW without
// $end, which the check of modes cannot ask package first for: first imports
// this package, and takes only a grammar that has passed its checks. Keywords
// that stand for a name are left out: in a mode that lacks one, it is a name.
func adjacentTerminals(g *cfg.Grammar) (begin, after bitset.Matrix) {
	begin = bitset.NewMatrix(len(g.Symbols), g.NumTerminals)
	for t := range g.NumTerminals {
		begin.Row(t).Add(t)
	}
	beginsWith := bitset.NewRelation(len(g.Symbols))
	for p, prod := range g.Prods {
		if g.Symbols[prod.LHS].Keywords {
			continue
		}
		for _, x := range leading(g, g.RHS(cfg.Prod(p))) {
			beginsWith.Add(int(prod.LHS), int(x))
		}
	}
	beginsWith.Propagate(begin)

	after = bitset.NewMatrix(len(g.Symbols), g.NumTerminals)
	ends := bitset.NewRelation(len(g.Symbols))
	nullableRest := g.NullableRests()
	for i := range cfg.Item(len(g.After)) {
		x := g.After[i]
		if x == cfg.None || !g.Symbols[g.LHS(i)].Reachable || g.Symbols[g.LHS(i)].Keywords {
			continue
		}
		for _, next := range leading(g, g.Rest(i+1)) {
			after.Row(int(x)).Union(begin.Row(int(next)))
		}
		if nullableRest[i+1] {
			ends.Add(int(x), int(g.LHS(i)))
		}
	}
	ends.Propagate(after)
	return begin, after
}

// leading returns the sequence up to and including its first symbol that is not nullable.
func leading(g *cfg.Grammar, sequence []cfg.Symbol) []cfg.Symbol {
	for i, x := range sequence {
		if !g.Symbols[x].Nullable {
			return sequence[:i+1]
		}
	}
	return sequence
}
