package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// An ascentFinder finds the items that can stand above the root of a derivation.
type ascentFinder struct {
	g      *cfg.Grammar
	graph  *reverseGraph
	budget *budget // The work counts towards the search that asks for it.
	sets   intern.Table[automaton.State]
	known  map[root][]ascent
}

// A root is a nonterminal, and the states in which it may start, as a number
// in ascentFinder.sets.
type root struct {
	symbol cfg.Symbol
	states int32
}

// An ascent puts a root after the dot of an item.
type ascent struct {
	item cfg.Item
	root root
}

// back returns the root of item i, given the states that have it.
func (f *ascentFinder) back(states []automaton.State, i cfg.Item) root {
	for range f.g.Dot(i) {
		var before []automaton.State
		for _, s := range states {
			before = append(before, f.graph.predecessors(s)...)
		}
		slices.Sort(before)
		states = slices.Compact(before)
	}
	f.budget.spent += len(states) / 16
	n, _ := f.sets.Add(states)
	return root{f.g.LHS(i), int32(n)}
}

func (f *ascentFinder) ascentsOf(r root) []ascent {
	list, ok := f.known[r]
	if ok {
		return list
	}
	holders := map[cfg.Item][]automaton.State{}
	for _, s := range f.sets.Lists[r.states] {
		for _, i := range f.graph.parents(s, r.symbol) {
			holders[i] = append(holders[i], s)
			if len(holders[i]) == 1 {
				list = append(list, ascent{item: i})
			}
		}
	}
	for n, a := range list {
		list[n].root = f.back(holders[a.item], a.item)
	}
	f.known[r] = list
	return list
}

// A climb is a root, and the ascents that lead to it.
type climb struct {
	root  root
	items []cfg.Item
}

func (c climb) then(a ascent) climb { return climb{a.root, append(slices.Clip(c.items), a.item)} }

// outOfHelpers returns the fewest ascents from r to a rule that the user wrote.
// An example of a list alone would be no input that they know.
func (f *ascentFinder) outOfHelpers(r root) []cfg.Item {
	queue := []climb{{root: r}}
	seen := map[root]bool{r: true}
	for ; f.g.Symbols[queue[0].root.symbol].Helper; queue = queue[1:] {
		for _, a := range f.ascentsOf(queue[0].root) {
			if !seen[a.root] {
				seen[a.root] = true
				queue = append(queue, queue[0].then(a))
			}
		}
	}
	return queue[0].items
}
