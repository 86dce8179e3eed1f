package cfg_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/testkit"
)

// naiveDerivers goes through all productions once for each symbol, which is enough for the answer to settle.
func naiveDerivers(g *cfg.Grammar, given ...cfg.Symbol) []bool {
	derives := make([]bool, len(g.Symbols))
	for _, x := range given {
		derives[x] = true
	}
	for range g.Symbols {
		for p, production := range g.Prods {
			if allMarked(g.RHS(cfg.Prod(p)), derives) {
				derives[production.LHS] = true
			}
		}
	}
	return derives
}

func allMarked(symbols []cfg.Symbol, marked []bool) bool {
	return !slices.ContainsFunc(symbols, func(x cfg.Symbol) bool { return !marked[x] })
}

func TestDeriversAndNullableRests(t *testing.T) {
	rounds := testkit.Rounds(200)
	longRests := 0
	for seed := range rounds {
		g := hidden.Open(testkit.Random(seed, false).Grammar(t))
		for _, given := range [][]cfg.Symbol{nil, {g.ByName["'a'"]}, {g.ByName["'b'"], g.ByName["S"]}} {
			got := g.Derivers(func(x cfg.Symbol) bool { return slices.Contains(given, x) })
			if want := naiveDerivers(g, given...); !slices.Equal(got, want) {
				t.Fatalf("seed %d: given %v, got %v, want %v", seed, g.Names(given), got, want)
			}
		}
		nullable := naiveDerivers(g)
		rests := g.NullableRests()
		for item := range cfg.Item(len(g.After)) {
			if rests[item] != allMarked(g.Rest(item), nullable) {
				t.Fatalf("seed %d: NullableRests says %t of %s", seed, rests[item], g.ItemString(item))
			}
			if rests[item] && len(g.Rest(item)) > 1 {
				longRests++
			}
		}
	}
	if longRests < rounds/10 {
		t.Errorf("only %d nullable rests had several symbols", longRests)
	}
}
