package lr

import (
	"slices"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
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
	e = e.Plain(c.g)
	switch e.Op {
	case cfg.Ref:
		return c.predictSymbol(c.g.ByName[e.Name], follow)
	case cfg.Seq:
		for _, kid := range slices.Backward(e.Kids) {
			follow = c.predict(kid, follow, check)
		}
		return follow
	case cfg.Choice, cfg.Opt:
		set := bitset.New(c.g.NumTerminals)
		for _, kid := range e.Kids {
			c.addWay(set, c.predict(kid, follow, check), check)
		}
		if e.Op == cfg.Opt {
			c.addWay(set, follow, check)
		}
		return set
	}
	return c.predictList(e, follow, check)
}

func (c *ll1Checker) predictSymbol(x cfg.Symbol, follow bitset.Set) bitset.Set {
	set := bitset.New(c.g.NumTerminals)
	nullable := hidden.Open(c.sets).AddFirst(set, []cfg.Symbol{x})
	if nullable {
		set.Union(follow)
	}
	return set
}

// predictList is predict for * and +, where the choice is between another
// element and the end.
func (c *ll1Checker) predictList(e *cfg.Expr, follow bitset.Set, check bool) bitset.Set {
	if len(e.Kids) == 2 {
		return c.predict(e.Unseparated(), follow, check)
	}
	afterElement := slices.Clone(follow)
	if check {
		afterElement.Union(c.predict(e.Kids[0], follow, false))
	}
	element := c.predict(e.Kids[0], afterElement, check)
	set := slices.Clone(element)
	c.addWay(set, follow, check)
	if e.Op == cfg.Plus {
		return element
	}
	return set
}

// addWay adds the terminals that predict one way of a choice to those of the
// ways before it. If check is true, they must have none in common.
func (c *ll1Checker) addWay(set, way bitset.Set, check bool) {
	if check && set.Overlaps(way) {
		c.failed = true
	}
	set.Union(way)
}
