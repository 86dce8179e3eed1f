package cfg_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/testkit"
)

// derivesAlone reports whether p has a symbol that passes the test, with only nullable symbols beside it.
func derivesAlone(g *cfg.Grammar, p cfg.Prod, test func(cfg.Symbol) bool) bool {
	rhs := g.RHS(p)
	for i, x := range rhs {
		if test(x) && allMarked(slices.Concat(rhs[:i], rhs[i+1:]), naiveDerivers(g)) {
			return true
		}
	}
	return false
}

// derivesItself collects the symbols that derive just x in one or more steps, and reports whether x is among them.
func derivesItself(g *cfg.Grammar, x cfg.Symbol) bool {
	found := map[cfg.Symbol]bool{}
	for range g.Symbols {
		for p, production := range g.Prods {
			if derivesAlone(g, cfg.Prod(p), func(y cfg.Symbol) bool { return y == x || found[y] }) {
				found[production.LHS] = true
			}
		}
	}
	return found[x]
}

func TestCycle(t *testing.T) {
	rounds := testkit.Rounds(200)
	byLength := map[int]int{}
	for seed := range rounds {
		g := hidden.Open(testkit.Random(seed, false).Grammar(t))
		cycle := g.Cycle()
		want := slices.ContainsFunc(g.Prods, func(p cfg.Production) bool { return derivesItself(g, p.LHS) })
		if (len(cycle) > 0) != want {
			t.Fatalf("seed %d: got the cycle %v; that there is one is %t", seed, cycle, want)
		}
		for i, p := range cycle {
			next := g.Prods[cycle[(i+1)%len(cycle)]].LHS
			if !derivesAlone(g, p, func(x cfg.Symbol) bool { return x == next }) {
				t.Fatalf("seed %d: %s does not lead to %s", seed, g.ProdString(p), g.Name(next))
			}
		}
		byLength[min(len(cycle), 2)]++
	}
	if min(byLength[0], byLength[1], byLength[2]) < rounds/50 {
		t.Errorf("some length of cycle is too rare: %v", byLength)
	}
}

func TestCycleIgnoresUnreachableRules(t *testing.T) {
	g := hidden.Open(testkit.Grammar(t, "S: 'a'; A: A | 'b'"))
	if cycle := g.Cycle(); cycle != nil {
		t.Errorf("got the cycle %v", cycle)
	}
}
