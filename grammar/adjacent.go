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
func (c *checker) adjacentTerminals() (begin, after bitset.Matrix) {
	begin = bitset.NewMatrix(len(c.Symbols), c.NumTerminals)
	for t := range c.NumTerminals {
		begin.Row(t).Add(t)
	}
	beginsWith := bitset.NewRelation(len(c.Symbols))
	for p, prod := range c.Prods {
		if c.Symbols[prod.LHS].Keywords {
			continue
		}
		for _, x := range c.leading(c.RHS(cfg.Prod(p))) {
			beginsWith.Add(int(prod.LHS), int(x))
		}
	}
	beginsWith.Propagate(begin)

	after = bitset.NewMatrix(len(c.Symbols), c.NumTerminals)
	ends := bitset.NewRelation(len(c.Symbols))
	nullableRest := c.NullableRests()
	for i := range cfg.Item(len(c.After)) {
		x := c.After[i]
		if x == cfg.None || !c.Symbols[c.LHS(i)].Reachable || c.Symbols[c.LHS(i)].Keywords {
			continue
		}
		for _, next := range c.leading(c.Rest(i + 1)) {
			after.Row(int(x)).Union(begin.Row(int(next)))
		}
		if nullableRest[i+1] {
			ends.Add(int(x), int(c.LHS(i)))
		}
	}
	ends.Propagate(after)
	return begin, after
}

// leading returns the sequence up to and including its first symbol that is not nullable.
func (c *checker) leading(sequence []cfg.Symbol) []cfg.Symbol {
	for i, x := range sequence {
		if !c.Symbols[x].Nullable {
			return sequence[:i+1]
		}
	}
	return sequence
}
