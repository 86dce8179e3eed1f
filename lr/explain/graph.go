package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A reverseGraph leads backwards through an automaton: from a state to the states before it, and
// from a rule to the items that expect it.
type reverseGraph struct {
	a            *automaton.Automaton
	predecessors func(automaton.State) []automaton.State
	closer       *automaton.Closer
	expecting    []map[cfg.Symbol][]cfg.Item // This keeps the results of parents, by state.
}

func newReverseGraph(a *automaton.Automaton) *reverseGraph {
	return &reverseGraph{
		a:            a,
		predecessors: a.Predecessors(),
		closer:       automaton.NewCloser(a.G),
		expecting:    make([]map[cfg.Symbol][]cfg.Item, len(a.States)),
	}
}

// parents returns the items of s that have nonterminal a after the dot, those
// with the fewest symbols first.
func (r *reverseGraph) parents(s automaton.State, a cfg.Symbol) []cfg.Item {
	if r.expecting[s] == nil {
		g := r.a.G
		r.expecting[s] = map[cfg.Symbol][]cfg.Item{}
		kernel := r.a.States[s].Kernel
		items := r.closer.Append(slices.Clone(kernel), kernel)
		length := func(i cfg.Item) int { return int(g.Prods[g.ProdOf[i]].Len) }
		slices.SortStableFunc(items, func(i, j cfg.Item) int { return length(i) - length(j) })
		for _, i := range items {
			if next := g.After[i]; g.IsNonterminal(next) {
				r.expecting[s][next] = append(r.expecting[s][next], i)
			}
		}
	}
	return r.expecting[s][a]
}
