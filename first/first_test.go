package first_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
)

func TestTextbook(t *testing.T) {
	for _, book := range testkit.Textbooks(t) {
		g := book.Grammar(t)
		sets := first.Build(g)
		sorted := func(symbols []grammar.Symbol) []string {
			return slices.Sorted(strings.FieldsSeq(testkit.Names(g, symbols)))
		}
		for name := range book.First {
			x, _ := g.Lookup(name)
			got := fmt.Sprint(sets.Nullable(x), sorted(sets.First(x)), sorted(sets.Follow(x)))
			want := fmt.Sprint(slices.Contains(book.Nullable, name), book.First[name], book.Follow[name])
			if got != want {
				t.Errorf("%s, %s: got %s, want %s", book.Name, name, got, want)
			}
		}
	}
}

func TestSequences(t *testing.T) {
	g := testkit.Grammar(t, "s: p q 'z'; p: ε | 'm'; q: ε | 'n'; unused: p 'u'")
	sets := first.Build(g)
	for sequence, want := range map[string]string{
		"":        "true ",
		"p q":     "true 'm' 'n'",
		"p 'z' q": "false 'z' 'm'",
	} {
		symbols := testkit.Symbols(t, g, sequence)
		got := fmt.Sprint(sets.Nullable(symbols...), " ", testkit.Names(g, sets.First(symbols...)))
		if got != want {
			t.Errorf("%s: got %q, want %q", sequence, got, want)
		}
	}
	if got := testkit.Names(g, sets.Follow(testkit.Symbols(t, g, "p")[0])); got != "'z' 'n'" {
		t.Errorf("FOLLOW(p) = %s", got)
	}
}
