package lr_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

func counts(a *lr.Automaton) testkit.Counts {
	sr, rr := a.ConflictCounts()
	return testkit.Counts{States: a.NumStates(), ShiftReduce: sr, ReduceReduce: rr}
}

func TestCounts(t *testing.T) {
	// States, shift/reduce and reduce/reduce for LR(0), SLR(1), LALR(1), IELR(1) and LR(1).
	for text, want := range map[string]string{
		testkit.Expression:   "{12 2 0} {12 0 0} {12 0 0} {12 0 0} {22 0 0}",
		testkit.Assignment:   "{10 1 0} {10 1 0} {10 0 0} {10 0 0} {14 0 0}",
		testkit.MergeClash:   "{13 0 6} {13 0 2} {13 0 2} {14 0 0} {14 0 0}",
		testkit.DanglingElse: "{8 1 0} {8 1 0} {8 1 0} {8 1 0} {14 1 0}",
		testkit.Palindromes:  "{8 6 0} {8 6 0} {8 2 0} {8 2 0} {20 6 0}",
		// What no sentence uses changes nothing.
		"%terminals X Y; " + testkit.Assignment + "; U: R '*' | L X": "{10 1 0} {10 1 0} {10 0 0} {10 0 0} {14 0 0}",
		"%terminals X Y; " + testkit.MergeClash + "; U: A X | B X":   "{13 0 6} {13 0 2} {13 0 2} {14 0 0} {14 0 0}",
	} {
		var got []string
		for _, m := range testkit.Methods {
			got = append(got, fmt.Sprint(counts(testkit.Automaton(t, text, m))))
		}
		if got := strings.Join(got, " "); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestConflictCounts(t *testing.T) {
	const merged = "s: l '.' | r '.'; l: 'p' u | 'p' v '!'; r: 'q' v | 'q' u '!'; u: 'z'; v: 'z'"
	for _, c := range []struct {
		text   string
		method lr.Method
		sr, rr int
	}{
		{"s: u 'm' | v 'n'; u: ε | 'p'; v: ε | 'q'", lr.LALR1, 0, 0},
		{"s: 'p' 'z' 'n' | 'p' u 'm' | 'q' u 'n' | 'q' 'z' 'm'; u: v; v: 'z'", lr.LALR1, 0, 0},
		{"s: p q r s 'z' | 'k'; p: ε; q: ε; r: ε", lr.LALR1, 2, 0},
		{merged, lr.LALR1, 0, 2},
		{merged, lr.IELR1, 0, 0},
		{merged, lr.LR1, 0, 0},
		{"%left LO; %left HI; e: e '#' e %prec LO | e '@' e %prec HI | 'n'", lr.LALR1, 4, 0},
		{"%precedence '+'; e: e '+' e | 'n'", lr.LALR1, 1, 0},
		{"%left '+'; %left '*'; e: e ('+' | '*') e | 'n'", lr.LALR1, 0, 0},
		{"s: a | b | c; a: 'x'; b: 'x'; c: 'x'", lr.LALR1, 0, 2},
		{"s: s | 'x'", lr.LALR1, 1, 0},
		{"s: 'a'? 'a' 'b'", lr.LALR1, 0, 0},
		{"s: 'k'* 'm' | 'k'* 'n'", lr.LALR1, 0, 0},
		{"s: 'k'* 'm' | 'k'+ 'n'", lr.LALR1, 0, 0},
		{"s: 'd'? 'd'? 'd'", lr.LALR1, 0, 0},
		{"s: 'h' 'b'? 'c'? 'd'? 'e'? 'f'? 'g'? 'i'? 'j'? 'k'? 'l'? 'a'? 'a'", lr.LALR1, 0, 0},
	} {
		if sr, rr := testkit.Automaton(t, c.text, c.method).ConflictCounts(); sr != c.sr || rr != c.rr {
			t.Errorf("%s, %v: %d and %d conflicts, want %d and %d", c.text, c.method, sr, rr, c.sr, c.rr)
		}
	}
}

func TestPrecedenceSurvivesLargeChoices(t *testing.T) {
	choice := func(prefix string, n int) string {
		var names []string
		for i := range n {
			names = append(names, fmt.Sprintf("'%s%d'", prefix, i))
		}
		return strings.Join(names, " | ")
	}
	text := func(n int) string {
		a, b := choice("a", n), choice("b", n)
		operators := strings.ReplaceAll(a+" "+b, " |", "")
		return fmt.Sprintf("%%left %s; e: 'n' | e (%s) (%s) e", operators, b, a)
	}
	if sr, rr := testkit.Automaton(t, text(20), lr.LALR1).ConflictCounts(); sr+rr != 0 {
		t.Errorf("%d and %d conflicts", sr, rr)
	}
	_, err := testkit.Builder(text(65)).Build()
	if err == nil || !strings.Contains(err.Error(), "more than 4096 combinations") {
		t.Errorf("got %v", err)
	}
}

func TestTextbookCounts(t *testing.T) {
	for _, book := range testkit.Textbooks(t) {
		for i, m := range testkit.Methods {
			got := counts(testkit.Must(lr.Build(book.Grammar(t), m))(t))
			if want := book.Counts[testkit.MethodKeys[i]]; got != want {
				t.Errorf("%s, %v: got %+v, want %+v", book.Name, m, got, want)
			}
		}
	}
}

func TestSharedCounts(t *testing.T) {
	for _, name := range testkit.SharedNames {
		p := testkit.Shared(t, name)
		for i, m := range testkit.Methods {
			if want, ok := p.Bison[testkit.MethodKeys[i]]; ok {
				if got := counts(testkit.Must(lr.Build(p.Grammar(t), m))(t)); got != want {
					t.Errorf("%s, %v: got %+v, want %+v", name, m, got, want)
				}
			}
		}
	}
}

// The automata are built without LR(1) closures, so the textbook's closure and
// goto are an independent check of their items, lookaheads and numbering.
func TestAgainstTextbookConstruction(t *testing.T) {
	for seed := range testkit.Rounds(150) {
		p := testkit.Random(seed, false)
		g := p.Grammar(t)
		lalr := testkit.Must(lr.Build(g, lr.LALR1))(t)
		checkConstruction(t, p, lalr, lr.LR0, lr.Item{})
		merged := checkConstruction(t, p, lalr, lr.LR1, lr.Item{Lookaheads: []grammar.Symbol{grammar.End}})
		got := map[string]bool{}
		for s := range lr.State(lalr.NumStates()) {
			for _, item := range lalr.Closure(s) {
				for _, x := range item.Lookaheads {
					got[fmt.Sprint(s, item.Production, item.Dot, x)] = true
				}
			}
		}
		if !reflect.DeepEqual(got, merged) {
			t.Fatalf("LALR(1) lookaheads are not those of the merged LR(1) states\n%v", p)
		}
	}
}

// checkConstruction compares the automaton by method m with the states that
// closure and goto give from the start item. It returns each lookahead of each
// item, with the state of lalr that it is merged into.
func checkConstruction(t *testing.T, p *testkit.Plain, lalr *lr.Automaton, m lr.Method, start lr.Item) map[string]bool {
	t.Helper()
	g := lalr.Grammar()
	a := testkit.Must(lr.Build(g, m))(t)
	merged := map[string]bool{}
	states := [][]lr.Item{lr.Closure(g, start)}
	cores := []lr.State{0}
	number := map[string]lr.State{}
	for s := 0; s < len(states); s++ {
		if got := a.Closure(lr.State(s)); !reflect.DeepEqual(got, states[s]) {
			t.Fatalf("%v: state %d is %v, want %v\n%v", m, s, got, states[s], p)
		}
		for _, item := range states[s] {
			for _, x := range item.Lookaheads {
				merged[fmt.Sprint(cores[s], item.Production, item.Dot, x)] = true
			}
			rhs := g.RHS(item.Production)
			if item.Dot == len(rhs) {
				continue
			}
			x := rhs[item.Dot]
			next := lr.Goto(g, states[s], x)
			key := fmt.Sprint(next)
			if number[key] == 0 {
				core, _ := lalr.Goto(cores[s], x)
				number[key] = lr.State(len(states))
				states = append(states, next)
				cores = append(cores, core)
			}
			if to, _ := a.Goto(lr.State(s), x); to != number[key] {
				t.Fatalf("%v: state %d goes to %d, want %d\n%v", m, s, to, number[key], p)
			}
		}
	}
	if a.NumStates() != len(states) {
		t.Fatalf("%v: %d states, want %d\n%v", m, a.NumStates(), len(states), p)
	}
	return merged
}

func TestViablePrefix(t *testing.T) {
	a := testkit.Automaton(t, testkit.Expression, lr.LR0)
	for prefix, want := range map[string]bool{
		"":              true,
		"E '+' T '*'":   true,
		"'(' '(' E ')'": true,
		"'id' '+'":      false,
		"E '*'":         false,
	} {
		if got := a.ViablePrefix(testkit.Symbols(t, a.Grammar(), prefix)...); got != want {
			t.Errorf("ViablePrefix(%s) = %v", prefix, got)
		}
	}
}

func TestConflictValues(t *testing.T) {
	a := testkit.Automaton(t, "%nonassoc '<'; %left '+'; e: e '<' e | e '+' e | e '!' | 'n'", lr.LALR1)
	var got []string
	for _, c := range a.Conflicts() {
		item := c.Items[1].Format(a.Grammar())
		lookahead := a.Grammar().Name(c.Lookahead)
		got = append(got, fmt.Sprintf("%s on %s %v %v %v", item, lookahead, c.Actions, c.Chosen, c.Resolution))
	}
	want := []string{
		"e → e '<' e • on '<' [s3 r1] err associativity",
		"e → e '<' e • on '+' [s4 r1] s4 precedence",
		"e → e '<' e • on '!' [s5 r1] s5 unresolved",
		"e → e '+' e • on '<' [s3 r2] r2 precedence",
		"e → e '+' e • on '+' [s4 r2] r2 associativity",
		"e → e '+' e • on '!' [s5 r2] s5 unresolved",
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestStateLimit(t *testing.T) {
	g := testkit.Grammar(t, testkit.Expression)
	_, err := lr.Build(g, lr.LR1, lr.MaxStates(21))
	var limit *lr.LimitError
	if !errors.As(err, &limit) || !strings.Contains(err.Error(), "21 states; use IELR(1)") {
		t.Errorf("got %v", err)
	}
	testkit.Must(lr.Build(g, lr.LR1, lr.MaxStates(22)))(t)
	if _, err := lr.Build(g, lr.LALR1, lr.MaxStates(11)); err == nil {
		t.Error("12 states passed a limit of 11")
	}
	if _, err := lr.Build(g, 0); err == nil {
		t.Error("method 0 was accepted")
	}
	if _, err := lr.Build(testkit.Shared(t, "postgres").Grammar(t), lr.LR1); err == nil {
		t.Error("the default limit did not stop canonical LR(1) on PostgreSQL's grammar")
	}
}
