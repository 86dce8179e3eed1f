package grammar_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// A candidate is a tree, or several in a row, with its preferences.
type candidate struct {
	text     string
	own, sum int
}

type stretch struct {
	symbol   string
	from, to int
}

// winners lists the best trees of each symbol over each stretch of the input, two
// at most. It tries every production on every way to cut the stretch.
func winners(rules []testkit.Rule, prefer []int, input []string) map[stretch][]candidate {
	best := map[stretch][]candidate{}
	for i, word := range input {
		best[stretch{"'" + word + "'", i, i + 1}] = []candidate{{text: word}}
	}
	for length := range len(input) + 1 {
		for from := 0; from+length <= len(input); from++ {
			for range 6 { // no chain of rules over one stretch is longer
				found := map[stretch][]candidate{}
				for i, rule := range rules {
					at := stretch{rule.LHS, from, from + length}
					for _, c := range rows(best, rule.RHS, at.from, at.to) {
						whole := candidate{fmt.Sprintf("(%d%s)", i+1, c.text), prefer[i], c.sum + prefer[i]}
						found[at] = keepBest(found[at], whole)
					}
				}
				for at, list := range found {
					best[at] = list
				}
			}
		}
	}
	return best
}

func keepBest(list []candidate, c candidate) []candidate {
	order := 1
	if len(list) > 0 {
		order = cmp.Or(cmp.Compare(c.own, list[0].own), cmp.Compare(c.sum, list[0].sum))
	}
	switch {
	case order > 0:
		return []candidate{c}
	case order == 0:
		return append(list[:1], c)
	}
	return list
}

// rows returns every way to cover a stretch with best trees of the symbols.
func rows(best map[stretch][]candidate, symbols []string, from, to int) (list []candidate) {
	if len(symbols) == 0 {
		if from == to {
			return []candidate{{}}
		}
		return nil
	}
	for cut := from; cut <= to; cut++ {
		for _, head := range best[stretch{symbols[0], from, cut}] {
			for _, tail := range rows(best, symbols[1:], cut, to) {
				list = append(list, candidate{text: " " + head.text + tail.text, sum: head.sum + tail.sum})
			}
		}
	}
	return list
}

func numbered(n *tree.Node) string {
	if n.IsToken() {
		return n.Text
	}
	text := fmt.Sprintf("(%d", n.Production)
	for _, child := range n.Children {
		text += " " + numbered(child)
	}
	return text + ")"
}

// someSentence returns a sentence of at most seven terminals, if it finds one.
func someSentence(g *grammar.Grammar, r *rand.Rand) (sentence []grammar.Symbol, ok bool) {
	for earley := testkit.NewEarley(g); len(sentence) <= 7; {
		expected := earley.Expected()
		next := expected[r.IntN(len(expected))]
		if next == grammar.End {
			return sentence, true
		}
		sentence = append(sentence, next)
		earley = earley.Read(next)
	}
	return nil, false
}

func TestPreferAgreesWithEnumeration(t *testing.T) {
	var settled, tied int
	for seed := range testkit.Rounds(1500) {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		rules := testkit.Random(seed, false).Rules
		b := grammar.New()
		b.Skip(` `)
		var prefer []int
		for i, rule := range rules {
			prefer = append(prefer, r.IntN(4)-1)
			b.Rule(rule.LHS).Is(strings.Join(rule.RHS, " ")).Prefer(prefer[i])
		}
		g := testkit.Must(b.Build())(t)
		built, err := table.Build(testkit.Must(lr.Build(g, lr.LALR1))(t), table.GLR())
		if err != nil {
			continue // it has a cycle
		}
		p := testkit.Must(tree.NewParser(built))(t)
		for range 4 {
			sentence, ok := someSentence(g, r)
			if !ok || testkit.Readings(g, sentence).BitLen() < 2 {
				continue
			}
			text := strings.ReplaceAll(testkit.Names(g, sentence), "'", "")
			want := winners(rules, prefer, strings.Fields(text))[stretch{"S", 0, len(sentence)}]
			got, err := p.Parse(text)
			var ambiguity *runtime.AmbiguityError
			if len(want) > 1 && errors.As(err, &ambiguity) {
				tied++
			} else if len(want) == 1 && err == nil && numbered(got) == want[0].text {
				settled++
			} else {
				t.Fatalf("seed %d, %v, preferences %v, %q: got %v, %v; want %v",
					seed, rules, prefer, text, got, err, want)
			}
		}
	}
	t.Logf("%d inputs were settled, and %d tied", settled, tied)
	if settled < 100 || tied < 30 {
		t.Error("too few came up")
	}
}
