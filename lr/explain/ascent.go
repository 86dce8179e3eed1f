package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// This file finds the items that can stand above the root of a derivation.

// A root is a nonterminal, and the states in which it may start, as a number
// in explainer.sets.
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
func (x *explainer) back(states []automaton.State, i cfg.Item) root {
	for range x.G.Dot(i) {
		var before []automaton.State
		for _, s := range states {
			before = append(before, x.predecessors(s)...)
		}
		slices.Sort(before)
		states = slices.Compact(before)
	}
	x.spent += len(states) / 16
	n, _ := x.sets.Add(states)
	return root{x.G.LHS(i), int32(n)}
}

func (x *explainer) ascentsOf(r root) []ascent {
	list, ok := x.ascents[r]
	if ok {
		return list
	}
	holders := map[cfg.Item][]automaton.State{}
	for _, s := range x.sets.Lists[r.states] {
		for _, i := range x.parents(s, r.symbol) {
			holders[i] = append(holders[i], s)
			if len(holders[i]) == 1 {
				list = append(list, ascent{item: i})
			}
		}
	}
	for n, a := range list {
		list[n].root = x.back(holders[a.item], a.item)
	}
	x.ascents[r] = list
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
func (x *explainer) outOfHelpers(r root) []cfg.Item {
	queue := []climb{{root: r}}
	seen := map[root]bool{r: true}
	for ; x.G.Symbols[queue[0].root.symbol].Helper; queue = queue[1:] {
		for _, a := range x.ascentsOf(queue[0].root) {
			if !seen[a.root] {
				seen[a.root] = true
				queue = append(queue, queue[0].then(a))
			}
		}
	}
	return queue[0].items
}
