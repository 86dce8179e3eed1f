package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// This file finds the examples that need no ambiguity, by walking back from a
// conflict to where its lookahead comes from.

// satisfied stands for an item whose lookahead has been accounted for.
const satisfied cfg.Item = -1

// need returns the item that must be followed by the lookahead for one action
// of c to be right. A shift needs nothing.
func (x *explainer) need(c clash, side int) cfg.Item {
	if c.actions[side].Kind != automaton.Reduce {
		return satisfied
	}
	return x.G.Last(c.actions[side].Prod)
}

// passOn returns what is needed of parent, if the symbol after its dot is to be
// followed by t, or false if that cannot be.
func (x *explainer) passOn(parent cfg.Item, t cfg.Symbol) (cfg.Item, bool) {
	if x.G.IsStart(x.G.ProdOf[parent]) {
		return satisfied, t == cfg.End
	}
	if x.restFirst.Row(int(parent + 1)).Has(int(t)) {
		return satisfied, true
	}
	return parent, x.nullableRest[parent+1]
}

// A place is a state on the way back from a conflict, with what each of the two
// actions needs there.
type place struct {
	state automaton.State
	needs [2]cfg.Item
}

// stepBack returns what is needed one symbol earlier.
func stepBack(need cfg.Item) cfg.Item {
	if need == satisfied {
		return satisfied
	}
	return need - 1
}

// commonPrefix returns the states along a short prefix after which the chosen
// actions of c are all right, or false if there is no such prefix. For both
// actions, that is whether canonical LR(1) has the conflict too.
func (x *explainer) commonPrefix(c clash, chosen [2]bool) ([]automaton.State, bool) {
	start := place{c.state, [2]cfg.Item{satisfied, satisfied}}
	for side, wanted := range chosen {
		if !wanted {
			continue
		}
		need := x.need(c, side)
		start.needs[side] = need
		if need != satisfied && !x.canFollow(x.G.LHS(need), c.lookahead) {
			return nil, false // which the search would have to go everywhere to find
		}
	}
	cameFrom := map[place]place{start: start}
	for queue := []place{start}; len(queue) > 0; queue = queue[1:] {
		here := queue[0]
		visit := func(next place) {
			if _, seen := cameFrom[next]; !seen {
				cameFrom[next] = here
				queue = append(queue, next)
			}
		}
		if here.needs == [2]cfg.Item{satisfied, satisfied} {
			return x.pathThrough(here, start, cameFrom), true
		}
		if side := x.atStart(here.needs); side >= 0 {
			for _, parent := range x.parents(here.state, x.G.LHS(here.needs[side])) {
				if need, ok := x.passOn(parent, c.lookahead); ok {
					next := here
					next.needs[side] = need
					visit(next)
				}
			}
			continue
		}
		for _, p := range x.predecessors(here.state) {
			visit(place{p, [2]cfg.Item{stepBack(here.needs[0]), stepBack(here.needs[1])}})
		}
	}
	return nil, false
}

// pathThrough returns the states on a shortest way to here, and from there to
// the conflict by the way that the search came.
func (x *explainer) pathThrough(here, conflict place, cameFrom map[place]place) []automaton.State {
	var path []automaton.State
	for s := here.state; s != automaton.NoState; s = x.nearest[s] {
		path = append(path, s)
	}
	slices.Reverse(path)
	for here != conflict {
		here = cameFrom[here]
		if x.atStart(here.needs) < 0 { // otherwise the search stayed in one state
			path = append(path, here.state)
		}
	}
	return path
}

// atStart returns which of the needs has its dot at the start, or -1.
func (x *explainer) atStart(needs [2]cfg.Item) int {
	return slices.IndexFunc(needs[:], func(i cfg.Item) bool { return i != satisfied && x.G.Dot(i) == 0 })
}

// deriveApart returns a derivation for each action of c, each after a prefix of
// its own. It reports whether the lookahead comes next in both.
func (x *explainer) deriveApart(c clash) (ways [2]way, follows bool) {
	follows = true
	for side := range ways {
		var chosen [2]bool
		chosen[side] = true
		prefix, ok := x.commonPrefix(c, chosen)
		if !ok {
			prefix, _ = x.commonPrefix(c, [2]bool{})
			follows = false
		}
		ways[side] = x.derive(c, side, prefix, ok)
	}
	return ways, follows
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
func (x *explainer) derive(c clash, side int, path []automaton.State, follows bool) way {
	wanting := follows && x.need(c, side) != satisfied
	var queue []*chain
	for _, i := range x.items(c, side) {
		innermost := link{item: i, start: len(path) - 1 - x.G.Dot(i), wanting: wanting}
		queue = insertByCost(queue, &chain{link: innermost, length: x.shortest.Len(x.G.Rest(i)...)}, (*chain).cost)
	}
	least := map[link]int{} // the length of the shortest chain to each
	for ; !x.G.IsStart(x.G.ProdOf[queue[0].item]); queue = queue[1:] {
		inner := queue[0]
		for _, parent := range x.parents(path[inner.start], x.G.LHS(inner.item)) {
			need, ok := x.passOn(parent, c.lookahead)
			if inner.wanting && !ok {
				continue
			}
			next := link{
				item:    parent,
				start:   inner.start - x.G.Dot(parent),
				wanting: inner.wanting && need != satisfied,
			}
			length := inner.length + x.shortest.Len(x.G.Rest(parent+1)...)
			if inner.wanting && !next.wanting && x.nullableRest[parent+1] && c.lookahead != cfg.End {
				length++ // for the lookahead
			}
			if known, ok := least[next]; !ok || length < known {
				least[next] = length
				queue = insertByCost(queue, &chain{link: next, inner: inner, length: length}, (*chain).cost)
			}
		}
	}
	return x.unchain(queue[0], c.lookahead)
}

// unchain builds the derivation that a chain stands for.
func (x *explainer) unchain(outer *chain, lookahead cfg.Symbol) way {
	if outer.inner == nil {
		return x.newWay(outer.item)
	}
	w := x.unchain(outer.inner, lookahead)
	if x.G.IsStart(x.G.ProdOf[outer.item]) {
		return w
	}
	rest := x.wrap(&w, outer.item)
	if outer.wanting {
		x.eraseAll(rest)
	} else if outer.inner.wanting {
		x.lead(rest, lookahead)
	}
	return w
}
