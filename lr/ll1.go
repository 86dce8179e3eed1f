package lr

import (
	"slices"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
)

// An ll1Checker works on the alternatives as they were written. Their plain
// productions would not do: lists are lowered to left recursion, and options to
// productions with a common prefix, and neither is ever LL(1).
type ll1Checker struct {
	g      *cfg.Grammar
	sets   *first.Sets
	failed bool
}

func isLL1(g *cfg.Grammar, sets *first.Sets) bool {
	c := &ll1Checker{g: g, sets: sets}
	follow := hidden.Open(sets).Follow()
	rules := make([]cfg.Expr, len(g.Symbols))
	for _, alt := range g.Alts {
		rule := &rules[g.ByName[alt.Rule]]
		rule.Op = cfg.Choice
		rule.Kids = append(rule.Kids, alt.Expr)
	}
	for x := range rules {
		if rules[x].Kids != nil && g.Symbols[x].Reachable {
			c.predict(&rules[x], follow.Row(x), true)
		}
	}
	return !c.failed
}

// predict returns the terminals that can come first when e is followed by one
// of follow. If check is true, it also checks the choices within e.
func (c *ll1Checker) predict(e *cfg.Expr, follow bitset.Set, check bool) bitset.Set {
	set := bitset.New(c.g.NumTerminals)
	add := func(way bitset.Set) {
		for i, w := range way {
			c.failed = c.failed || check && set[i]&w != 0
		}
		set.Union(way)
	}
	switch e.Op {
	case cfg.Ref:
		if hidden.Open(c.sets).AddFirst(set, []cfg.Symbol{c.g.ByName[e.Name]}) {
			set.Union(follow)
		}
	case cfg.Seq:
		set = follow
		for _, kid := range slices.Backward(e.Kids) {
			set = c.predict(kid, set, check)
		}
	case cfg.Choice, cfg.Opt:
		for _, kid := range e.Kids {
			add(c.predict(kid, follow, check))
		}
		if e.Op == cfg.Opt {
			add(follow)
		}
	default:
		if len(e.Kids) == 2 {
			return c.predict(e.Unseparated(), follow, check)
		}
		again := slices.Clone(follow)
		if check {
			again.Union(c.predict(e.Kids[0], follow, false))
		}
		item := c.predict(e.Kids[0], again, check)
		add(item)
		add(follow)
		if e.Op == cfg.Plus {
			return item
		}
	}
	return set
}
