package table_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

func row(tab *table.Table, s lr.State) map[string]string {
	g := tab.Grammar()
	cells := map[string]string{}
	for x := range grammar.Symbol(g.NumSymbols()) {
		if action := tab.Action(s, x); action.Kind != lr.Error {
			cells[g.Name(x)] = action.String()
		}
		if to, ok := tab.Goto(s, x); ok {
			cells[g.Name(x)] = fmt.Sprint(to)
		}
	}
	return cells
}

func TestTextbookTable(t *testing.T) {
	checked := 0
	for _, book := range testkit.Textbooks(t) {
		for s, want := range book.SLR1Table {
			tab := testkit.Table(t, book.Builder(), lr.SLR1)
			if got := row(tab, lr.State(s)); !maps.Equal(got, want) {
				t.Errorf("%s: row %d is %v, want %v", book.Name, s, got, want)
			}
			checked++
		}
	}
	if checked == 0 {
		t.Error("no table to compare with")
	}
}

func checkCells(t *testing.T, tab *table.Table) {
	t.Helper()
	a := tab.Automaton()
	g := tab.Grammar()
	chosen := map[[2]int]lr.Action{}
	for _, c := range a.Conflicts() {
		chosen[[2]int{int(c.State), int(c.Lookahead)}] = c.Chosen
	}
	for s := range lr.State(a.NumStates()) {
		for x := range grammar.Symbol(g.NumSymbols()) {
			var want lr.Action
			if actions := a.Actions(s, x); len(actions) == 1 {
				want = actions[0]
			} else if len(actions) > 1 {
				want = chosen[[2]int{int(s), int(x)}]
			}
			if got := tab.Action(s, x); got != want {
				t.Fatalf("ACTION[%d, %s] = %v, want %v", s, g.Name(x), got, want)
			}
			got, ok := tab.Goto(s, x)
			to, has := a.Goto(s, x)
			if !g.IsTerminal(x) && (got != to || ok != has) {
				t.Fatalf("GOTO[%d, %s] = %v, want %v", s, g.Name(x), got, to)
			}
		}
	}
}

func TestCellsEqualAutomaton(t *testing.T) {
	for unused := 1; unused <= 500; unused++ {
		p := testkit.Random(unused, true)
		names := make([]string, unused)
		for i := range names {
			names[i] = fmt.Sprint("U", i)
		}
		p.Terminals = slices.Concat(names[:unused/2], p.Terminals[:1], names[unused/2:], p.Terminals[1:])
		a := testkit.Must(lr.Build(p.Grammar(t), testkit.Methods[unused%5]))(t)
		if tab, err := table.Build(a, table.AllowConflicts()); err == nil {
			checkCells(t, tab)
		}
	}
}

func TestSharedCellsEqualAutomaton(t *testing.T) {
	for _, name := range testkit.SharedNames {
		checkCells(t, testkit.Table(t, testkit.Shared(t, name).Builder(), lr.IELR1, table.AllowConflicts()))
	}
}

func TestConflictsNeedConsent(t *testing.T) {
	a := testkit.Automaton(t, testkit.DanglingElse, lr.LALR1)
	var conflict *table.ConflictError
	if _, err := table.Build(a); !errors.As(err, &conflict) || conflict.Automaton != a {
		t.Errorf("got %v", err)
	}
	_, err := table.Build(a, table.Expect(2, 0))
	if err == nil || !strings.Contains(err.Error(), "Expect says 2 and 0") {
		t.Errorf("got %v", err)
	}
	testkit.Must(table.Build(a, table.Expect(1, 0)))(t)
	testkit.Must(table.Build(a, table.AllowConflicts()))(t)
}

func TestLoopsAreRefused(t *testing.T) {
	for text, cycle := range map[string]string{
		"s: l; i: 'k' | ε; l: i | i l":                       ": i → ε;",
		"%left 'k'; %left P; s: p s 'm' | 'k'; p: ε %prec P": ": p → ε;",
		"%start s; b: a | 'y'; a: b; s: 'x' a":               "a → b, then b → a",
		"s: p q r s 'z' | 'k'; p: ε; q: ε; r: ε":             "none",
		"%left P; %left 'k'; s: p s 'm' | 'k'; p: ε %prec P": "none",
	} {
		_, err := table.Build(testkit.Automaton(t, text, lr.LALR1), table.AllowConflicts())
		if cycle == "none" {
			if err != nil {
				t.Errorf("%s: %v", text, err)
			}
		} else if err == nil || !strings.Contains(err.Error(), cycle) {
			t.Errorf("%s: got %v, want the cycle %q", text, err, cycle)
		}
	}
}

func TestAcceptedTablesNeverLoop(t *testing.T) {
	refused := 0
	for seed := range testkit.Rounds(1000) {
		p := testkit.Random(seed, true)
		g := p.Grammar(t)
		tab, err := table.Build(testkit.Must(lr.Build(g, testkit.Methods[seed%5]))(t), table.AllowConflicts())
		if err != nil {
			refused++
			continue
		}
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		stack := []lr.State{0}
		for range 100 {
			lookahead := grammar.Symbol(r.IntN(g.NumTerminals()))
			action := tab.Action(stack[len(stack)-1], lookahead)
			for steps := 0; action.Kind == lr.Reduce; steps++ {
				if steps > 10000 {
					t.Fatalf("the parser loops on %s\n%v", g.Name(lookahead), p)
				}
				stack = stack[:len(stack)-len(g.RHS(action.Production))]
				to, _ := tab.Goto(stack[len(stack)-1], g.LHS(action.Production))
				stack = append(stack, to)
				action = tab.Action(to, lookahead)
			}
			stack = append(stack, action.State)
			if action.Kind != lr.Shift {
				stack = stack[:1]
			}
		}
	}
	if refused == 0 {
		t.Error("no random grammar had a loop")
	}
}

func TestBuildsAreIdentical(t *testing.T) {
	var first string
	for i := range 100 {
		b := testkit.Builder(testkit.MergeClash + "; S: (A | 'x' B?)+ 'y'")
		tab := testkit.Table(t, b, lr.IELR1, table.AllowConflicts())
		_, err := table.Build(testkit.Must(lr.Build(tab.Grammar(), lr.LALR1))(t))
		var rows []map[string]string
		for s := range lr.State(tab.Automaton().NumStates()) {
			rows = append(rows, row(tab, s))
		}
		got := fmt.Sprint(rows, tab.Grammar(), tab.Automaton().Conflicts(), err)
		if i == 0 {
			first = got
		} else if got != first {
			t.Fatalf("build %d differs:\n%s\nfrom the first:\n%s", i, got, first)
		}
	}
}

// BenchmarkBuild times the way from builder to table, and reports how many
// times as long Bison's construction phases take.
func BenchmarkBuild(b *testing.B) {
	flags := map[lr.Method]string{lr.LALR1: "-Flr.type=lalr", lr.IELR1: "-Flr.type=ielr"}
	for _, name := range []string{"postgres", "mruby", "php7"} {
		for _, m := range []lr.Method{lr.LALR1, lr.IELR1} {
			b.Run(fmt.Sprint(name, "/", m), func(b *testing.B) {
				p := testkit.Shared(b, name)
				bison, _ := testkit.BisonPhases(b, p.String(), flags[m])
				b.ReportAllocs()
				for b.Loop() {
					testkit.Table(b, p.Builder(), m)
				}
				b.ReportMetric(float64(bison)*float64(b.N)/float64(b.Elapsed()), "×bison")
			})
		}
	}
}
