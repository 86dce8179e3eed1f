package lr

import (
	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// Closure returns the given items followed, in order of production, by B → • γ
// for every nonterminal B that one of the result has after its dot. If the
// given items have lookaheads, it is the LR(1) closure.
func Closure(g *grammar.Grammar, items ...Item) []Item {
	data := hidden.Open(g)
	set := closeLR0(data, items)
	lookaheads := bitset.NewMatrix(len(set.items), data.NumTerminals)
	isLR1 := false
	for _, item := range items {
		row := lookaheads.Row(set.position[item.index(data)])
		for _, t := range item.Lookaheads {
			row.Add(int(t))
			isLR1 = true
		}
	}
	if isLR1 {
		closeLookaheads(g, set, lookaheads)
	}
	closure := make([]Item, len(set.items))
	for n, i := range set.items {
		closure[n] = newItem(data, i, lookaheads.Row(n))
	}
	return closure
}

// An itemSet is a list of distinct LR(0) items.
type itemSet struct {
	items    []cfg.Item
	position map[cfg.Item]int // in items
}

func (s *itemSet) add(i cfg.Item) {
	if _, ok := s.position[i]; !ok {
		s.position[i] = len(s.items)
		s.items = append(s.items, i)
	}
}

// closeLR0 returns the closure of the items without their lookaheads.
func closeLR0(g *cfg.Grammar, items []Item) *itemSet {
	set := &itemSet{position: map[cfg.Item]int{}}
	for _, item := range items {
		set.add(item.index(g))
	}
	for _, i := range automaton.NewCloser(g).Append(nil, set.items) {
		set.add(i)
	}
	return set
}

// closeLookaheads completes the lookaheads of a closed set, which have a row
// for each item: A → α • B β with lookahead t gives FIRST(β t) to every B → • γ.
func closeLookaheads(g *grammar.Grammar, set *itemSet, lookaheads bitset.Matrix) {
	data := hidden.Open(g)
	sets := hidden.Open(first.Build(g))
	inherits := bitset.NewRelation(len(set.items))
	for parent, i := range set.items {
		x := data.After[i]
		if !data.IsNonterminal(x) {
			continue
		}
		for _, p := range data.Symbols[x].Prods {
			child := set.position[data.Prods[p].First]
			restNullable := sets.AddFirst(lookaheads.Row(child), data.Rest(i+1))
			if restNullable {
				inherits.Add(child, parent)
			}
		}
	}
	inherits.Propagate(lookaheads)
}
