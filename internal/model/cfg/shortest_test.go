package cfg_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/testkit"
)

// acceptsWithin reports whether e accepts after fewer than limit more terminals.
func acceptsWithin(e testkit.Earley, limit int) bool {
	return limit > 0 && slices.ContainsFunc(e.Expected(), func(x grammar.Symbol) bool {
		return x == grammar.End || acceptsWithin(e.Read(x), limit-1)
	})
}

func TestShortestAgreesWithEarley(t *testing.T) {
	rounds := testkit.Rounds(200)
	long := 0
	for seed := range rounds {
		public := testkit.Random(seed, false).Grammar(t)
		g := hidden.Open(public)
		shortest := g.Shortest()
		sentence := shortest.Append(nil, g.StartSymbol(0))
		if n := shortest.Len(g.StartSymbol(0)); n != len(sentence) {
			t.Fatalf("seed %d: Len is %d for %v", seed, n, g.Names(sentence))
		}
		e := testkit.NewEarley(public)
		if acceptsWithin(e, len(sentence)) {
			t.Fatalf("seed %d: some sentence is shorter than %v", seed, g.Names(sentence))
		}
		for _, x := range sentence {
			e = e.Read(grammar.Symbol(x))
		}
		if !slices.Contains(e.Expected(), grammar.End) {
			t.Fatalf("seed %d: %v is no sentence", seed, g.Names(sentence))
		}
		if len(sentence) > 2 {
			long++
		}
	}
	if long < rounds/10 {
		t.Errorf("only %d sentences had three terminals or more", long)
	}
}

func TestShortestCountsTerminalsAsTold(t *testing.T) {
	g := hidden.Open(testkit.Grammar(t, "S: E | 'a' 'a' | 'b' 'b' | 'c' 'c' 'c'; E: error error"))
	check := func(s *cfg.Shortest, want string) {
		if got := strings.Join(g.Names(s.Append(nil, g.ByName["S"])), " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	check(g.Shortest(), "'a' 'a'")
	check(g.ShortestWith(map[cfg.Symbol]int{cfg.Error: 2, g.ByName["'a'"]: 2, g.ByName["'b'"]: 2}), "'c' 'c' 'c'")
	if n := g.Shortest().Len(g.ByName["E"], g.ByName["E"]); n != cfg.Unbounded {
		t.Errorf("a rule that needs the error terminal has the length %d", n)
	}
}
