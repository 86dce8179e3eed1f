package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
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

// commonPrefix returns the states along a short prefix after which the chosen
// actions of c are all right, or false if there is no such prefix. For both
// actions, that is whether canonical LR(1) has the conflict too.
func (x *explainer) commonPrefix(c clash, chosen [2]bool) ([]automaton.State, bool) {
	type place struct {
		state automaton.State
		needs [2]cfg.Item
	}
	start := place{c.state, [2]cfg.Item{satisfied, satisfied}}
	for side, wanted := range chosen {
		if !wanted {
			continue
		}
		need := x.need(c, side)
		start.needs[side] = need
		if need != satisfied && !x.follow.Row(int(x.G.LHS(need))).Has(int(c.lookahead)) {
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
			var path []automaton.State
			for s := here.state; s != automaton.NoState; s = x.nearest[s] {
				path = append(path, s)
			}
			for slices.Reverse(path); here != start; here = cameFrom[here] {
				if next := cameFrom[here]; x.atStart(next.needs) < 0 {
					path = append(path, next.state)
				}
			}
			return path, true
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
			visit(place{p, [2]cfg.Item{max(satisfied, here.needs[0]-1), max(satisfied, here.needs[1]-1)}})
		}
	}
	return nil, false
}

// atStart returns which of the needs has its dot at the start, or -1.
func (x *explainer) atStart(needs [2]cfg.Item) int {
	return slices.IndexFunc(needs[:], func(i cfg.Item) bool { return i != satisfied && x.G.Dot(i) == 0 })
}

// derive returns a derivation from the start symbol that has the symbols along
// path before the conflict, and calls for one action of c there. If follows is
// true, the lookahead comes next.
func (x *explainer) derive(c clash, side int, path []automaton.State, follows bool) way {
	type link struct {
		item    cfg.Item
		start   int  // the index in path at which its production starts
		wanting bool // the lookahead has yet to be supplied
	}
	type chain struct {
		link
		inner *chain
	}
	var queue []*chain
	for _, i := range x.items(c, side) {
		queue = append(queue, &chain{link: link{i, len(path) - 1 - x.G.Dot(i), follows && x.need(c, side) != satisfied}})
	}
	seen := map[link]bool{}
	for ; !x.G.IsStart(x.G.ProdOf[queue[0].item]); queue = queue[1:] {
		inner := queue[0]
		for _, parent := range x.parents(path[inner.start], x.G.LHS(inner.item)) {
			need, ok := x.passOn(parent, c.lookahead)
			next := link{parent, inner.start - x.G.Dot(parent), inner.wanting && need != satisfied}
			if (ok || !inner.wanting) && !seen[next] {
				seen[next] = true
				queue = append(queue, &chain{next, inner})
			}
		}
	}
	var build func(outer *chain) way
	build = func(outer *chain) way {
		if outer.inner == nil {
			return x.newWay(outer.item)
		}
		w := build(outer.inner)
		if x.G.IsStart(x.G.ProdOf[outer.item]) {
			return w
		}
		if rest := x.wrap(&w, outer.item); outer.wanting {
			for _, d := range rest {
				x.erase(d)
			}
		} else if outer.inner.wanting {
			x.lead(rest, c.lookahead)
		}
		return w
	}
	return build(queue[0])
}
