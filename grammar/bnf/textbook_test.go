package bnf_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// slide writes a grammar with no quotes, and with | for a repeated name.
func slide(book testkit.Textbook) string {
	var text, last string
	for _, rule := range book.Rules {
		head := "\n" + rule.LHS + " -> "
		if rule.LHS == last {
			head = " | "
		}
		last = rule.LHS
		text += head + strings.ReplaceAll(strings.Join(rule.RHS, " "), "'", "")
	}
	return text
}

func TestTextbooks(t *testing.T) {
	for _, book := range testkit.Textbooks(t) {
		augmented := book.Start + "' → " + book.Start
		for _, text := range []string{slide(book), augmented + slide(book)} {
			t.Run(book.Name, func(t *testing.T) {
				g := testkit.Must(read(text))(t)
				if len(g.Warnings()) > 0 {
					t.Errorf("got %v", g.Warnings())
				}
				checkCounts(t, g, book)
				checkSets(t, g, book)
				checkRuns(t, g, book)
			})
		}
	}
}

func checkCounts(t *testing.T, g *grammar.Grammar, book testkit.Textbook) {
	class := testkit.Must(lr.Classify(g))(t)
	if want := lr.Method(slices.Index(testkit.MethodKeys, book.Class) + 1); class.Method != want {
		t.Errorf("got %v, want %s", class, book.Class)
	}
	for i, m := range testkit.Methods {
		a := testkit.Must(lr.Build(g, m))(t)
		got := testkit.Counts{States: a.NumStates()}
		got.ShiftReduce, got.ReduceReduce = a.ConflictCounts()
		if want := book.Counts[testkit.MethodKeys[i]]; got != want {
			t.Errorf("%v: got %+v, want %+v", m, got, want)
		}
	}
}

func checkSets(t *testing.T, g *grammar.Grammar, book testkit.Textbook) {
	sets := first.Build(g)
	sorted := func(symbols []grammar.Symbol) []string {
		return slices.Sorted(strings.FieldsSeq(testkit.Names(g, symbols)))
	}
	for name := range book.First {
		x, _ := g.Lookup(name)
		got := fmt.Sprint(sets.Nullable(x), sorted(sets.First(x)), sorted(sets.Follow(x)))
		want := fmt.Sprint(slices.Contains(book.Nullable, name), book.First[name], book.Follow[name])
		if got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func checkRuns(t *testing.T, g *grammar.Grammar, book testkit.Textbook) {
	for _, run := range book.Runs {
		var got []int
		built := testkit.Must(table.Build(testkit.Must(lr.Build(g, lr.SLR1))(t)))(t)
		p := testkit.Must(runtime.NewParser(built, runtime.Actions[int]{
			Reduce: func(r runtime.Reduction[int]) (int, error) {
				got = append(got, int(r.Production))
				return 0, nil
			},
		}))(t)
		_, err := p.Parse(run.Input)
		var syntax *runtime.SyntaxError
		if run.ErrorAtToken == nil {
			if err != nil || !slices.Equal(got, run.Reductions) {
				t.Errorf("%q: got %v, %v", run.Input, got, err)
			}
		} else if !errors.As(err, &syntax) || len(strings.Fields(run.Input[:syntax.Pos.Offset])) != *run.ErrorAtToken {
			t.Errorf("%q: got %v", run.Input, err)
		}
	}
}
