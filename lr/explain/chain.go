package explain

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A chainFinder finds the chain of items that leads from the start symbol to a conflict, along a
// given path of states, and makes a derivation of it.
type chainFinder struct {
	a        *automaton.Automaton
	sets     *terminalSets
	graph    *reverseGraph
	shortest *cfg.Shortest
	builder  *derivationBuilder
}

// A link is an item, placed along a path of states.
type link struct {
	item    cfg.Item
	start   int  // the index in the path at which its production starts
	wanting bool // the lookahead has yet to be supplied
}

// A chain is a link, and those inside it down to the conflict.
type chain struct {
	link
	inner  *chain
	length int // of a shortest text for what they have after the conflict
}

func (c *chain) cost() int { return c.length }

// derive returns a shortest derivation from the start symbol that has the symbols along
// path before the conflict, and calls for one action of c there. If follows is
// true, the lookahead comes next.
func (f *chainFinder) derive(c clash, side int, path []automaton.State, follows bool) way {
	g := f.a.G
	wanting := follows && c.need(g, side) != satisfied
	var queue []*chain
	for _, i := range f.a.Items(c.state, c.actions[side]) {
		innermost := link{item: i, start: len(path) - 1 - g.Dot(i), wanting: wanting}
		queue = insertByCost(queue, &chain{link: innermost, length: f.shortest.Len(g.Rest(i)...)}, (*chain).cost)
	}
	least := map[link]int{} // the length of the shortest chain to each
	for ; !g.IsStart(g.ProdOf[queue[0].item]); queue = queue[1:] {
		inner := queue[0]
		for _, parent := range f.graph.parents(path[inner.start], g.LHS(inner.item)) {
			need, ok := f.sets.passOn(parent, c.lookahead)
			if inner.wanting && !ok {
				continue
			}
			next := link{
				item:    parent,
				start:   inner.start - g.Dot(parent),
				wanting: inner.wanting && need != satisfied,
			}
			length := inner.length + f.shortest.Len(g.Rest(parent+1)...)
			if inner.wanting && !next.wanting && f.sets.nullableRest[parent+1] && c.lookahead != cfg.End {
				length++ // for the lookahead
			}
			if known, ok := least[next]; !ok || length < known {
				least[next] = length
				queue = insertByCost(queue, &chain{link: next, inner: inner, length: length}, (*chain).cost)
			}
		}
	}
	return f.unchain(queue[0], c.lookahead)
}

// unchain builds the derivation that a chain stands for.
func (f *chainFinder) unchain(outer *chain, lookahead cfg.Symbol) way {
	if outer.inner == nil {
		return f.builder.newWay(outer.item)
	}
	w := f.unchain(outer.inner, lookahead)
	if f.a.G.IsStart(f.a.G.ProdOf[outer.item]) {
		return w
	}
	rest := f.builder.wrap(&w, outer.item)
	if outer.wanting {
		f.builder.eraseAll(rest)
	} else if outer.inner.wanting {
		f.builder.lead(rest, lookahead)
	}
	return w
}
