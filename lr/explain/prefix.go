package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A prefixFinder finds a prefix, the symbols before a conflict, after which an action is right.
// It walks back from the conflict to where the lookahead comes from.
type prefixFinder struct {
	g       *cfg.Grammar
	sets    *terminalSets
	graph   *reverseGraph
	nearest []automaton.State // This has, for each state, the predecessor on a shortest way to it.
}

// nearestPredecessors returns, by state, the predecessor on a shortest way from
// a start state, or NoState for a start state.
func nearestPredecessors(a *automaton.Automaton) []automaton.State {
	nearest := slices.Repeat([]automaton.State{automaton.NoState}, len(a.States))
	var queue []automaton.State
	for s := range a.G.Starts {
		queue = append(queue, automaton.State(s))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, to := range slices.Concat(a.States[from].Gotos, a.States[from].Shifts) {
			if nearest[to] == automaton.NoState {
				nearest[to] = from
				queue = append(queue, to)
			}
		}
	}
	return nearest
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
func (f *prefixFinder) commonPrefix(c clash, chosen [2]bool) ([]automaton.State, bool) {
	start := place{c.state, [2]cfg.Item{satisfied, satisfied}}
	for side, wanted := range chosen {
		if !wanted {
			continue
		}
		need := c.need(f.g, side)
		start.needs[side] = need
		if need != satisfied && !f.sets.canFollow(f.g.LHS(need), c.lookahead) {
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
			return f.pathThrough(here, start, cameFrom), true
		}
		if side := f.atStart(here.needs); side >= 0 {
			for _, parent := range f.graph.parents(here.state, f.g.LHS(here.needs[side])) {
				if need, ok := f.sets.passOn(parent, c.lookahead); ok {
					next := here
					next.needs[side] = need
					visit(next)
				}
			}
			continue
		}
		for _, p := range f.graph.predecessors(here.state) {
			visit(place{p, [2]cfg.Item{stepBack(here.needs[0]), stepBack(here.needs[1])}})
		}
	}
	return nil, false
}

// pathThrough returns the states on a shortest way to here, and from there to
// the conflict by the way that the search came.
func (f *prefixFinder) pathThrough(here, conflict place, cameFrom map[place]place) []automaton.State {
	var path []automaton.State
	for s := here.state; s != automaton.NoState; s = f.nearest[s] {
		path = append(path, s)
	}
	slices.Reverse(path)
	for here != conflict {
		here = cameFrom[here]
		if f.atStart(here.needs) < 0 { // otherwise the search stayed in one state
			path = append(path, here.state)
		}
	}
	return path
}

// atStart returns which of the needs has its dot at the start, or -1.
func (f *prefixFinder) atStart(needs [2]cfg.Item) int {
	return slices.IndexFunc(needs[:], func(i cfg.Item) bool { return i != satisfied && f.g.Dot(i) == 0 })
}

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
