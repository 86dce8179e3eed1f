package grammar_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/testkit"
)

func TestAdjacentTerminalsAreFirstAndFollow(t *testing.T) {
	for seed := range testkit.Rounds(300) {
		p := testkit.Random(seed, false)
		g := p.Grammar(t)
		sets := first.Build(g)
		begin, after := grammar.AdjacentTerminals(g)
		for x := range grammar.Symbol(g.NumSymbols()) {
			got := bitset.Members[grammar.Symbol](begin.Row(int(x)))
			if want := sets.First(x); !slices.Equal(got, want) {
				t.Fatalf("%s begins with %v, want %v\n%v", g.Name(x), got, want, p)
			}
			got = bitset.Members[grammar.Symbol](after.Row(int(x)))
			want := slices.DeleteFunc(sets.Follow(x), func(u grammar.Symbol) bool { return u == grammar.End })
			if !slices.Equal(got, want) {
				t.Fatalf("%s is followed by %v, want %v\n%v", g.Name(x), got, want, p)
			}
		}
	}
}
