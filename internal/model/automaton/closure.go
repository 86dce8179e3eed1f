package automaton

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Closer computes LR(0) closures, reusing its storage from one to the next.
type Closer struct {
	g      *cfg.Grammar
	sorter *bitset.Sorter
	seen   []bool
	queue  []cfg.Symbol
}

// NewCloser returns a Closer for the items of g.
func NewCloser(g *cfg.Grammar) *Closer {
	return &Closer{g: g, sorter: bitset.NewSorter(len(g.After)), seen: make([]bool, len(g.Symbols))}
}

// Append appends to dst, in order, the items that closure adds to kernel: B → • γ
// for each B that is after a dot, in the kernel or in an item so added.
func (c *Closer) Append(dst, kernel []cfg.Item) []cfg.Item {
	g := c.g
	queue := c.queue[:0]
	expect := func(x cfg.Symbol) {
		if g.IsNonterminal(x) && !c.seen[x] {
			c.seen[x] = true
			queue = append(queue, x)
		}
	}
	for _, i := range kernel {
		expect(g.After[i])
	}
	for n := 0; n < len(queue); n++ {
		for _, p := range g.Symbols[queue[n]].Prods {
			first := g.Prods[p].First
			c.sorter.Add(int(first))
			expect(g.After[first])
		}
	}
	for _, x := range queue {
		c.seen[x] = false
	}
	c.queue = queue
	return bitset.Drain(dst, c.sorter)
}
