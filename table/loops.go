package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/compact"
)

// checkLoops returns an error if some stack and lookahead make the parser
// reduce without end. Refusing such a table here means that the driver needs
// no guard of its own.
//
// Testing the grammar for cycles is not enough: s → p s 'm' with p empty has
// none, and loops only if p → ε wins its conflict. So the table itself is run.
func checkLoops(t *compact.Table, g *grammar.Grammar) error {
	a := t.A
	if !mayLoop(a) {
		return nil
	}
	reachable := a.Reachable()
	for lookahead := range cfg.Symbol(a.G.NumTerminals) {
		f := &loopFinder{t: t, lookahead: lookahead, known: map[[2]automaton.State]*exit{}}
		for s := range automaton.State(len(a.States)) {
			if !reachable[s] {
				continue
			}
			for _, to := range a.States[s].Gotos {
				if f.run(s, to).loops {
					return loopError(g, lookahead, f.cycle)
				}
			}
		}
	}
	return nil
}

func loopError(g *grammar.Grammar, lookahead cfg.Symbol, cycle []cfg.Prod) error {
	const format = "the parser would never end: " +
		"before %s it would repeat this cycle of reductions without reading anything: %s; " +
		"change the rules so that none can reach itself without a token being read"
	data := hidden.Open(g)
	var steps []string
	for _, p := range cycle {
		steps = append(steps, data.ProdString(p))
	}
	return grammar.Diagnostic{
		Location: g.Location(grammar.Production(cycle[0])),
		Message:  fmt.Sprintf(format, data.Name(lookahead), strings.Join(steps, ", then ")),
	}
}

// mayLoop is a quick test that nearly every grammar fails. A loop either
// grows the stack, along a cycle of transitions on nullable symbols, or does
// not, and then some nonterminal derives itself.
func mayLoop(a *automaton.Automaton) bool {
	g := a.G
	nullableRest := g.NullableRests()
	nullableGotos := func(s int, edge func(int)) {
		for _, to := range a.States[s].Gotos {
			if g.Symbols[a.Symbol[to]].Nullable {
				edge(int(to))
			}
		}
	}
	derivesAlone := func(x int, edge func(int)) {
		for _, p := range g.Symbols[x].Prods {
			first := g.Prods[p].First
			if g.IsNonterminal(g.After[first]) && nullableRest[first+1] {
				edge(int(g.After[first]))
			}
		}
	}
	return hasCycle(len(a.States), nullableGotos) || hasCycle(len(g.Symbols), derivesAlone)
}

// hasCycle reports whether a graph of n nodes has a cycle, by removing nodes
// without predecessors for as long as there are any.
func hasCycle(n int, successors func(node int, edge func(to int))) bool {
	predecessors := make([]int32, n)
	count := func(to int) { predecessors[to]++ }
	for node := range n {
		successors(node, count)
	}
	removed := make([]int32, 0, n)
	for node, p := range predecessors {
		if p == 0 {
			removed = append(removed, int32(node))
		}
	}
	release := func(to int) {
		predecessors[to]--
		if predecessors[to] == 0 {
			removed = append(removed, int32(to))
		}
	}
	for i := 0; i < len(removed); i++ {
		successors(int(removed[i]), release)
	}
	return len(removed) < n
}

// A loopFinder runs the table on one lookahead, knowing only the top two
// states of the stack.
type loopFinder struct {
	t         *compact.Table
	lookahead cfg.Symbol
	known     map[[2]automaton.State]*exit // nil while being worked out
	path      []step
	cycle     []cfg.Prod
}

// A step is a reduction, with the top two states before it.
type step struct {
	under, top automaton.State
	prod       cfg.Prod
}

// An exit says how a run ends: it loops, or it stops reducing, or a reduction
// to lhs pops the lower state and more-1 others.
type exit struct {
	loops bool
	lhs   cfg.Symbol
	more  int32
}

// run follows the reductions from a stack that ends in under, top.
func (f *loopFinder) run(under, top automaton.State) exit {
	key := [2]automaton.State{under, top}
	known, started := f.known[key]
	if known != nil {
		return *known
	}
	if started {
		f.recordCycle(under, top)
		return exit{loops: true}
	}
	action := f.t.Action(top, f.lookahead)
	if c := f.t.A.Conflict(top, f.lookahead); f.t.GLR && c != nil && !c.Settled {
		return exit{} // at a fork the driver stops, and what takes over cannot loop
	}
	if action.Kind != automaton.Reduce {
		return exit{}
	}
	f.known[key] = nil
	f.path = append(f.path, step{under: under, top: top, prod: action.Prod})
	prod := &f.t.A.G.Prods[action.Prod]
	e := exit{lhs: prod.LHS}
	pops := prod.Len
	if pops == 0 {
		e = f.run(top, f.t.A.Next(top, prod.LHS))
		pops = e.more
	}
	e.more = max(pops-1, 0)
	if pops == 1 {
		e = f.run(under, f.t.A.Next(under, e.lhs))
	}
	f.known[key] = &e
	f.path = f.path[:len(f.path)-1]
	return e
}

// recordCycle keeps the reductions since the stack first ended in under, top.
func (f *loopFinder) recordCycle(under, top automaton.State) {
	start := slices.IndexFunc(f.path, func(s step) bool { return s.under == under && s.top == top })
	for _, s := range f.path[start:] {
		f.cycle = append(f.cycle, s.prod)
	}
}
