package explain

import (
	"slices"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/lookahead"
	"github.com/viable-go/viable/lr"
)

// An explainer holds what the searches for all conflicts of one automaton share.
type explainer struct {
	*automaton.Automaton
	settings
	grammar       *grammar.Grammar
	method        lr.Method
	first, follow bitset.Matrix // by symbol
	restFirst     bitset.Matrix // by item, FIRST of what is after the dot
	nullableRest  []bool
	noGLR         bool // it may refuse the grammar
	shortest      *cfg.Shortest
	predecessors  func(automaton.State) []automaton.State
	nearest       []automaton.State // by state, the predecessor on a shortest way to it
	closer        *automaton.Closer
	expecting     []map[cfg.Symbol][]cfg.Item // by state, filled when needed
	sets          intern.Table[automaton.State]
	ascents       map[root][]ascent
	spent         int                 // steps, in searches for ambiguity
	compared      int                 // steps, in searches for lost sentences
	built         int                 // steps, in building drafts
	lookedAhead   int                 // steps, in searches for deciding tokens
	searcher      *lookahead.Searcher // made when needed
	invented      map[string]bool     // the names of levels that remedies have made up
}

// errorLength is what the error token counts for in a shortest text, so that
// an example has it only if nothing else is in reach.
const errorLength = 20

func newExplainer(from *lr.Automaton, s settings) *explainer {
	a := hidden.Open(from)
	public := from.Grammar()
	g := a.G
	sets := hidden.Open(first.Build(public))
	x := &explainer{
		Automaton:    a,
		settings:     s,
		grammar:      public,
		method:       from.Method(),
		first:        sets.First,
		restFirst:    bitset.NewMatrix(len(g.After), g.NumTerminals),
		nullableRest: g.NullableRests(),
		noGLR:        mayRefuseGLR(a),
		shortest:     g.ShortestWith(map[cfg.Symbol]int{cfg.Error: errorLength}),
		predecessors: a.Predecessors(),
		nearest:      nearestPredecessors(a),
		closer:       automaton.NewCloser(g),
		expecting:    make([]map[cfg.Symbol][]cfg.Item, len(a.States)),
		ascents:      map[root][]ascent{},
		invented:     map[string]bool{},
	}
	x.follow = sets.Follow()
	for i := range g.After {
		sets.AddFirst(x.restFirst.Row(i), g.Rest(cfg.Item(i)))
	}
	return x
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

// canFollow reports whether terminal t is in FOLLOW(a).
func (x *explainer) canFollow(a, t cfg.Symbol) bool { return x.follow.Row(int(a)).Has(int(t)) }

// parents returns the items of s that have nonterminal a after the dot, those
// with the fewest symbols first.
func (x *explainer) parents(s automaton.State, a cfg.Symbol) []cfg.Item {
	if x.expecting[s] == nil {
		x.expecting[s] = map[cfg.Symbol][]cfg.Item{}
		kernel := x.States[s].Kernel
		items := x.closer.Append(slices.Clone(kernel), kernel)
		length := func(i cfg.Item) int { return int(x.G.Prods[x.G.ProdOf[i]].Len) }
		slices.SortStableFunc(items, func(i, j cfg.Item) int { return length(i) - length(j) })
		for _, i := range items {
			if next := x.G.After[i]; x.G.IsNonterminal(next) {
				x.expecting[s][next] = append(x.expecting[s][next], i)
			}
		}
	}
	return x.expecting[s][a]
}

// items returns the items that call for one action of c.
func (x *explainer) items(c clash, side int) []cfg.Item { return x.Items(c.state, c.actions[side]) }
