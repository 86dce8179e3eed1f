package forest_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/forest"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// randomInput returns a few terminals, which are mostly a sentence.
func randomInput(g *grammar.Grammar, r *rand.Rand) (terminals []grammar.Symbol) {
	earley := testkit.NewEarley(g)
	for length := r.IntN(8); len(terminals) < 10; {
		expected := earley.Expected()
		next := expected[r.IntN(len(expected))]
		if next == grammar.End || len(terminals) >= length && slices.Contains(expected, grammar.End) {
			break
		}
		terminals = append(terminals, next)
		earley = earley.Read(next)
	}
	return terminals
}

// describe returns all that a tree holds.
func describe(root *tree.Node) string {
	var b strings.Builder
	for n := range root.All() {
		fmt.Fprintln(&b, n.Name, n.Symbol, n.Production, len(n.Children), n.Text, n.Span.Pos(), n.Span.End)
		fmt.Fprintln(&b, n.Span.Leading(), n.Span.Trailing())
	}
	return b.String()
}

// A census finds the ambiguous places of some trees: the ways in which each rule
// matches each run of tokens.
type census map[string]map[string]bool

// add checks that n derives the tokens from the given one on, and returns where it ends.
func (c census) add(t *testing.T, g *grammar.Grammar, n *tree.Node, from int) int {
	if n.IsToken() {
		return from + 1
	}
	matches := func(child *tree.Node, x grammar.Symbol) bool { return child.Symbol == x }
	if !slices.EqualFunc(n.Children, g.RHS(n.Production), matches) {
		t.Errorf("%v is not of its production", n)
	}
	way := fmt.Sprint(n.Production)
	to := from
	for _, child := range n.Children {
		to = c.add(t, g, child, to)
		way += fmt.Sprint(" ", to)
	}
	place := fmt.Sprint(g.Name(n.Symbol), " ", from, to)
	if c[place] == nil {
		c[place] = map[string]bool{}
	}
	c[place][way] = true
	return to
}

// censusOf returns what a forest says of a text whose tokens are two bytes apart.
func censusOf(t *testing.T, f *forest.Forest) census {
	index := func(offset int) int { return (offset + 1) / 2 }
	c := census{}
	for _, a := range f.Ambiguities() {
		place := fmt.Sprint(a.Rule, " ", index(a.Span.Start), index(a.Span.End))
		if c[place] != nil {
			t.Errorf("%s is listed twice", place)
		}
		c[place] = map[string]bool{}
		for r := range a.Readings {
			way := fmt.Sprint(r.Production)
			for _, part := range r.Parts {
				way += fmt.Sprint(" ", index(part.Span.End))
			}
			if c[place][way] {
				t.Errorf("%s has the reading %v twice", place, r)
			}
			c[place][way] = true
		}
	}
	return c
}

// checkTrees holds the trees of a forest against its count and its ambiguities.
func checkTrees(t *testing.T, g *grammar.Grammar, f *forest.Forest, text string) {
	distinct := map[string]bool{}
	want := census{}
	trees := 0
	for n := range f.Trees() {
		trees++
		var productions []byte
		for node := range n.All() {
			productions = append(productions, byte(node.Production))
		}
		distinct[string(productions)] = true
		want.add(t, g, n, 0)
		if n.Source() != text || n.Symbol != g.Starts()[0] {
			t.Errorf("%q has the tree %v", text, n)
		}
	}
	if trees != len(distinct) || int64(trees) != f.Count().Int64() {
		t.Errorf("%q has %v readings, but %d trees of which %d differ", text, f.Count(), trees, len(distinct))
	}
	maps.DeleteFunc(want, func(_ string, ways map[string]bool) bool { return len(ways) == 1 })
	if got := censusOf(t, f); !maps.EqualFunc(got, want, maps.Equal) {
		t.Errorf("the ambiguities of %q:\ngot  %v\nwant %v", text, got, want)
	}
}

func TestAgreesWithOracle(t *testing.T) {
	var tried [3]int // by the number of readings
	for seed := range testkit.Rounds(2000) {
		g := testkit.Random(seed, false).Grammar(t)
		a := testkit.Must(lr.Build(g, testkit.Methods[seed%len(testkit.Methods)]))(t)
		built, err := table.Build(a, table.GLR())
		if err != nil {
			continue // a cycle
		}
		p := testkit.Must(tree.NewParser(built))(t)
		r := rand.New(rand.NewPCG(uint64(seed), 15))
		for range 2 {
			terminals := randomInput(g, r)
			text := strings.ReplaceAll(testkit.Names(g, terminals), "'", "") + " "
			want := testkit.Readings(g, terminals)
			tried[min(want.BitLen(), 2)]++
			f, err := forest.Parse(built, text, runtime.KeepTrivia())
			n, parseErr := p.Parse(text, runtime.KeepTrivia())
			switch {
			case want.Sign() == 0:
				if f != nil || err == nil || err.Error() != parseErr.Error() {
					t.Errorf("%q: got %v; want %v", text, err, parseErr)
				}
			case err != nil:
				t.Errorf("%q: %v", text, err)
			case f.Count().Cmp(want) != 0:
				t.Errorf("%q has %v readings; want %v", text, f.Count(), want)
			case want.BitLen() == 1 && describe(first(f)) != describe(n):
				t.Errorf("%q:\ngot  %s\nwant %s", text, describe(first(f)), describe(n))
			case want.BitLen() <= 6:
				checkTrees(t, g, f, text)
			}
		}
		if t.Failed() {
			t.Fatalf("with seed %d:\n%v", seed, g)
		}
	}
	t.Logf("inputs with no reading, one, and more: %v", tried)
	if slices.Min(tried[:]) < 100 {
		t.Error("the inputs were too one-sided")
	}
}

func first(f *forest.Forest) *tree.Node {
	for n := range f.Trees() {
		return n
	}
	return nil
}
