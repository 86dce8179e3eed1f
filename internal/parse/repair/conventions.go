package repair

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
)

// Conventions are what a grammar suggests of how its language is written. They are
// immutable.
type Conventions struct {
	order    []Edit
	closers  []cfg.Symbol
	starters bitset.Set // the terminals that begin something, unlike else or end
	shortest *cfg.Shortest
}

// NewConventions returns the conventions of g, given its FIRST sets.
func NewConventions(g *cfg.Grammar, first bitset.Matrix) *Conventions {
	c := &Conventions{order: editOrder(g), starters: bitset.New(g.NumTerminals), shortest: g.Shortest()}
	for item := range cfg.Item(len(g.After)) {
		if closer := g.CloserOf(item); closer != cfg.None && !slices.Contains(c.closers, closer) {
			c.closers = append(c.closers, closer)
		}
	}
	for x := g.NumTerminals; x < len(g.Symbols); x++ {
		if !g.Symbols[x].Nullable {
			c.starters.Union(first.Row(x))
		}
	}
	return c
}

// editOrder lists the edits from the most plausible to the least, which decides
// between repairs that are otherwise equal: punctuation and keywords, the most
// used first; then deletion; then operators, and tokens whose text would have to
// be made up.
func editOrder(g *cfg.Grammar) []Edit {
	uses := make([]int, len(g.Symbols))
	for _, x := range g.After {
		if x != cfg.None {
			uses[x]++
		}
	}
	order := []Edit{{Kind: Delete}}
	for t := cfg.Error + 1; g.IsTerminal(t); t++ {
		order = append(order, Edit{Insert, t})
	}
	rank := func(e Edit) int {
		info := &g.Symbols[e.Symbol]
		switch {
		case e.Kind == Delete:
			return 1
		case info.Text == "" || info.Level != 0:
			return 2
		}
		return 0
	}
	slices.SortStableFunc(order, func(a, b Edit) int {
		return cmp.Or(rank(a)-rank(b), uses[b.Symbol]-uses[a.Symbol])
	})
	return order
}
