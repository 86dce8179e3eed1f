package automaton_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

// randomAutomaton returns the automaton of a random grammar with precedence, by each method in turn. The grammar's
// last rule is a start symbol too, so that accepting is not always a state's first reduction.
func randomAutomaton(t *testing.T, seed int) *automaton.Automaton {
	p := testkit.Random(seed, true)
	b := p.Builder()
	if last := p.Rules[len(p.Rules)-1].LHS; last != p.Start {
		b.Start(p.Start, last)
	}
	g := testkit.Must(b.Build())(t)
	method := testkit.Methods[seed%len(testkit.Methods)]
	return hidden.Open(testkit.Must(lr.Build(g, method))(t))
}

// naiveClosure returns, in order, the first items of the rules that a kernel expects, directly or through such items.
func naiveClosure(g *cfg.Grammar, kernel []cfg.Item) []cfg.Item {
	items := slices.Clone(kernel)
	added := map[cfg.Item]bool{}
	for i := 0; i < len(items); i++ {
		for _, p := range g.Prods {
			if p.LHS == g.After[items[i]] && !added[p.First] {
				added[p.First] = true
				items = append(items, p.First)
			}
		}
	}
	return slices.Sorted(maps.Keys(added))
}

// expecting returns, in order, the items of s that have x after the dot.
func expecting(a *automaton.Automaton, s automaton.State, x cfg.Symbol) []cfg.Item {
	kernel := a.States[s].Kernel
	items := slices.Concat(kernel, naiveClosure(a.G, kernel))
	slices.Sort(items)
	return slices.DeleteFunc(items, func(i cfg.Item) bool { return a.G.After[i] != x })
}

// A state has a transition on a symbol just if some of its items expect that symbol, and they lead to its target.
func TestTransitionsFollowFromItems(t *testing.T) {
	rounds := testkit.Rounds(150)
	joins := 0
	for seed := range rounds {
		a := randomAutomaton(t, seed)
		closer := automaton.NewCloser(a.G)
		sources := make([][]automaton.State, len(a.States))
		for s := range automaton.State(len(a.States)) {
			kernel := a.States[s].Kernel
			if got, want := closer.Append(nil, kernel), naiveClosure(a.G, kernel); !slices.Equal(got, want) {
				t.Fatalf("seed %d: the closure of state %d adds %v, want %v", seed, s, got, want)
			}
			for x := range cfg.Symbol(len(a.G.Symbols)) {
				var got []cfg.Item
				if to := a.Next(s, x); to != automaton.NoState {
					got = a.Items(s, automaton.Action{Kind: automaton.Shift, To: to})
					sources[to] = append(sources[to], s)
				}
				if want := expecting(a, s, x); !slices.Equal(got, want) {
					t.Fatalf("seed %d: state %d moves items %v over %s, want %v", seed, s, got, a.G.Name(x), want)
				}
			}
		}
		predecessors := a.Predecessors()
		for range 2 { // The second answer comes from a cache.
			for s, want := range sources {
				if got := predecessors(automaton.State(s)); !slices.Equal(got, want) {
					t.Fatalf("seed %d: state %d has the predecessors %v, want %v", seed, s, got, want)
				}
			}
		}
		if slices.ContainsFunc(sources, func(from []automaton.State) bool { return len(from) > 1 }) {
			joins++
		}
	}
	if joins < rounds/4 {
		t.Errorf("only %d automata had a state with several predecessors", joins)
	}
}

func TestEachRowVisitsTheShiftsOfEveryStateOnce(t *testing.T) {
	a := hidden.Open(testkit.Automaton(t, testkit.Expression, lr.LALR1))
	var rows [][]automaton.State
	a.EachRow(func(row int32, shifts []automaton.State) {
		if int(row) != len(rows) {
			t.Fatalf("visit %d is to row %d", len(rows), row)
		}
		rows = append(rows, shifts)
	})
	if len(rows) != a.NumRows || len(rows) >= len(a.States) {
		t.Fatalf("%d visits to the %d rows of %d states", len(rows), a.NumRows, len(a.States))
	}
	for s, info := range a.States {
		if !slices.Equal(rows[info.Row], info.Shifts) {
			t.Errorf("state %d shifts to %v, but its row has %v", s, info.Shifts, rows[info.Row])
		}
	}
}

// After 'a', precedence chooses between the reduction to A and the shift of 'b', which is the only way to two states.
func TestReachableHeedsPrecedence(t *testing.T) {
	cutOff := []string{"S → 'a' 'b' 'c' •", "S → 'a' 'b' • 'c'"}
	for assoc, want := range map[string][]string{"%right": nil, "%left": cutOff, "%nonassoc": cutOff} {
		rules := assoc + " 'a' 'b'; %start S T; S: A 'b' | 'a' 'b' 'c'; A: 'a'; T: 't'"
		a := hidden.Open(testkit.Automaton(t, rules, lr.LALR1))
		var got []string
		for s, reached := range a.Reachable() {
			if !reached {
				got = append(got, a.G.ItemString(a.States[s].Kernel[0]))
			}
		}
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Errorf("%s: the states out of reach are %q, want %q", assoc, got, want)
		}
	}
}
