package viable_test

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
	lrruntime "github.com/viable-go/viable/runtime"
)

func calculator() (*viable.Grammar, viable.Sym[int]) {
	g := viable.New()
	g.Skip(`\s+`)
	g.Left("+", "-")
	g.Left("*")
	g.Right("NEG")
	expr := viable.Rule[int](g, "expression")
	return g, expr.Is(
		viable.Seq3(expr, viable.OneOf("+", "-", "*"), expr, func(a int, op string, b int) int {
			switch op {
			case "+":
				return a + b
			case "-":
				return a - b
			}
			return a * b
		}),
		viable.Seq1(expr.After("-"), func(a int) int { return -a }).Prec("NEG"),
		expr.Between("(", ")"),
		viable.Token(g, "number", `[0-9]+`, strconv.Atoi),
	)
}

func words() (*viable.Grammar, viable.Sym[string]) {
	g := viable.New()
	g.Skip(`\s+`)
	return g, viable.Token(g, "word", `[a-z]+`, viable.Text)
}

// check compares each input's value, or its error, with what is wanted.
func check[T any](t *testing.T, s viable.Sym[T], cases map[string]string, opts ...viable.Option) {
	t.Helper()
	p := testkit.Must(viable.Compile(s))(t)
	for input, want := range cases {
		value, err := p.Parse(input, opts...)
		got := fmt.Sprint(value)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("on %q:\ngot  %s\nwant %s", input, got, want)
		}
	}
}

func TestCalculator(t *testing.T) {
	_, expr := calculator()
	check(t, expr, map[string]string{
		"2 * (3 + 4)": "14", "1 - 2 - 3": "-4", "-2 - 3 * 2": "-8",
		"99999999999999999999": `1:1: bad number "99999999999999999999": value out of range`,
		"1 + )":                `1:5: unexpected ")", expected number, "-" or "("`,
	})
	check(t, viable.SepBy(expr, ";"), map[string]string{"1; 2 + 3": "[1 5]"}) // another entry point
}

func TestNoAllocation(t *testing.T) {
	_, expr := calculator()
	p := viable.MustCompile(expr)
	input := strings.Repeat("(1 + -2) * 3 - ", 1000) + "4"
	n := testing.AllocsPerRun(100, func() { p.Parse(input, viable.Filename(input[:1])) })
	if n > 0 && !testkit.Race || n > 100 {
		t.Errorf("%v allocations", n)
	}
}

// Parses share pooled stacks, which are cut down after a deep input.
func TestShallowAfterDeep(t *testing.T) {
	_, expr := calculator()
	p := testkit.Must(viable.Compile(expr))(t)
	r := strings.Repeat
	for _, deep := range []string{
		r("(", 30000) + r("1+(", 500) + "1" + r(")", 30500),
		r("1+(", 30000),
		r("-", 70000) + "1",
	} {
		for _, limit := range []int{40000, 1 << 20} {
			p.Parse(deep, viable.MaxDepth(limit))
			for range 4 {
				if n, err := p.Parse("1+2"); n != 3 || err != nil {
					t.Fatalf("got %d, %v", n, err)
				}
			}
		}
	}
}

func TestParseOptions(t *testing.T) {
	_, expr := calculator()
	p := testkit.Must(viable.Compile(expr))(t)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, opt := range map[string]viable.Option{
		"context canceled": viable.WithContext(cancelled),
		"MaxBytes":         viable.MaxBytes(3),
		"MaxErrors":        viable.MaxErrors(1),
		"1:3: no":          viable.Reword(func(*viable.SyntaxError) string { return "no" }),
	} {
		if _, err := p.Parse("1 1 + 2 + 3 + 4 4", viable.Repair(), opt); !strings.Contains(viable.Render(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestParameterisedRule(t *testing.T) {
	g, w := words()
	pair := func(s viable.Sym[string]) viable.Sym[string] {
		swap := func(a, b string) string { return b + a }
		return viable.Rule[string](g, "pair").Is(viable.Seq2(s.Between("<", ","), s.Then(">"), swap))
	}
	check(t, pair(pair(w)), map[string]string{"<<a,b>,<c,d>>": "dcba"})
}

func TestExtension(t *testing.T) {
	g, expr := calculator()
	g.Left("%").Beside("*")
	g.Left("SHIFT").Above("+")
	width := func(s string) (int, error) { return len(s) - 1, nil }
	shift := viable.Token(g, "shift", `<<+`, width, viable.PrecOf("SHIFT"))
	expr.Is(
		viable.Seq2(expr.Then("%"), expr, func(a, b int) int { return a % b }),
		viable.Seq3(expr, shift, expr, func(a, n, b int) int { return a << (n * b) }),
	)
	check(t, expr, map[string]string{"2 * 7 % 4 * 3": "6", "1 + 1 <<< 1 * 2": "17"})
}

func TestMistakes(t *testing.T) {
	// at returns how a message names a line, counted from the call of here or lineAbove.
	at := func(offset int) string {
		_, _, line, _ := runtime.Caller(2)
		return fmt.Sprint("viable_test.go:", line+offset, ": ")
	}
	here := func() string { return at(0) }
	lineAbove := func() string { return at(-1) }
	type S = viable.Sym[string]
	_, foreign := words()
	for want, declare := range map[string]func(g *viable.Grammar, w, r S) (S, string){
		"word belongs to another grammar": func(g *viable.Grammar, w, r S) (S, string) {
			return r.Is(foreign), here()
		},
		"word '!' belongs to another grammar": func(g *viable.Grammar, w, r S) (S, string) {
			return viable.Choice(r, foreign.Then("!")), here()
		},
		"rule empty has no alternatives": func(g *viable.Grammar, w, r S) (S, string) {
			return r.Is(viable.Rule[string](g, "empty")), here()
		},
		"a symbol is used before it is declared": func(g *viable.Grammar, w, r S) (S, string) {
			return r.Is(S{}.Then("!")), here()
		},
		"Is needs a symbol made by Rule": func(g *viable.Grammar, w, r S) (S, string) {
			return w.Is(r), here()
		},
		"the action is nil": func(g *viable.Grammar, w, r S) (S, string) {
			return viable.Seq1[string, string](w, nil), here()
		},
		"there is nothing to choose from": func(g *viable.Grammar, w, r S) (S, string) {
			return r.Is(viable.OneOf()), here()
		},
		"Prec names 'NEG', which has no": func(g *viable.Grammar, w, r S) (S, string) {
			return r.Is(w.Then("!").Prec("NEG")), here()
		},
		"r → ('a' | 'a') is ambiguous": func(g *viable.Grammar, w, r S) (S, string) {
			return r.Is(viable.OneOf("a", "a")), here()
		},
		"token word is declared twice": func(g *viable.Grammar, w, r S) (S, string) {
			return viable.Token(g, "word", "x", viable.Text), here()
		},
		"word is declared twice: as a rule": func(g *viable.Grammar, w, r S) (S, string) {
			return viable.Rule[string](g, "word").Is(r), here()
		},
		`"+" has no precedence yet`: func(g *viable.Grammar, w, r S) (S, string) {
			g.Left("-").Above("+")
			return r, lineAbove()
		},
		"the grammar is changed after Compile": func(g *viable.Grammar, w, r S) (S, string) {
			viable.MustCompile(r)
			return r.Is(w), here()
		},
	} {
		g, w := words()
		start, place := declare(g, w, viable.Rule[string](g, "r").Is(w))
		_, err := viable.Compile(start)
		if err == nil || !strings.HasPrefix(err.Error(), place+want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want %s", err, place+want)
		}
	}
	if _, err := viable.Compile(S{}); err == nil {
		t.Error("the zero symbol was compiled")
	}
	_, w := words()
	_, err := viable.Compile(viable.Many1(viable.Optional(w, "")))
	if err == nil || !strings.Contains(err.Error(), "may match nothing any number of times") {
		t.Errorf("got %v", err)
	}
	_, huge := words()
	for range 64 {
		huge = viable.Choice(huge, huge.Then("!"))
	}
	if _, err := viable.Compile(huge); err == nil || !strings.Contains(err.Error(), "more than 10000 parts") {
		t.Errorf("got %v", err)
	}
}

func TestLateChangeExplainsAFailure(t *testing.T) {
	_, expr := calculator()
	p := viable.MustCompile(expr)
	expr.Is(viable.Const(0, "zero"))
	if v, err := p.Parse("1"); v != 1 || err != nil {
		t.Errorf("got %v, %v", v, err)
	}
	if _, err := p.Parse("zero"); err == nil || !strings.Contains(err.Error(), "changed after Compile") {
		t.Errorf("got %v", err)
	}
}

func TestConflictOptions(t *testing.T) {
	g, w := words()
	e := viable.Rule[string](g, "e")
	e.Is(w, viable.Seq2(e.Then("+"), e, func(a, b string) string { return "(" + a + b + ")" }))
	for _, opts := range [][]viable.CompileOption{
		nil,
		{viable.Expect(2, 0)},
		{viable.AllowConflicts(), viable.MaxStates(2)},
	} {
		if _, err := viable.Compile(e, opts...); err == nil {
			t.Error("no error")
		}
	}
	for _, m := range slices.Backward(testkit.Methods) {
		p := viable.MustCompile(e, viable.Expect(1, 0), viable.Method(m))
		if v, _ := p.Parse("a+b+c"); v != "(a(bc))" || p.Table().Automaton().Method() != m {
			t.Errorf("%v: got %s", m, v)
		}
	}
}

func TestOrderOfActions(t *testing.T) {
	g, w := words()
	var order string
	noted := viable.Seq1(w, func(s string) string {
		order += s
		return s
	})
	rule := viable.Rule[string](g, "rule").Is(noted)
	result := func(string, string, []string) string { return order }
	p := viable.MustCompile(viable.Seq3(rule, noted.Then(":"), viable.Many1(noted), result))
	if got, err := p.Parse("a b: c d"); got != "acdb" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestClonesHaveTheirOwnLists(t *testing.T) {
	p := viable.MustCompile(viable.Many(viable.Terminal(viable.New(), "n", strconv.Atoi)))
	n, _ := p.Table().Grammar().Lookup("n")
	a := p.NewPushParser()
	for _, text := range []string{"1", "2", "3"} {
		a.Feed(lrruntime.Token{Symbol: n, Text: text})
	}
	b := a.Clone()
	a.Feed(lrruntime.Token{Symbol: n, Text: "4"})
	b.Feed(lrruntime.Token{Symbol: n, Text: "5"})
	if got := fmt.Sprint(testkit.Must(a.Finish())(t), testkit.Must(b.Finish())(t)); got != "[1 2 3 4] [1 2 3 5]" {
		t.Errorf("got %s", got)
	}
}

func TestTwinListsAreExplained(t *testing.T) {
	_, w := words()
	exclaimed := viable.Many1(viable.Seq1(w, strings.ToUpper)).Then("!")
	asked := viable.Many1(viable.Seq1(w, strings.ToUpper)).Then("?")
	_, err := viable.Compile(viable.Choice(exclaimed, asked))
	if err == nil || !strings.Contains(err.Error(), "These two lists read alike") {
		t.Errorf("got %v", err)
	}
}

func TestConflictsAreExplainedInGo(t *testing.T) {
	g, w := words()
	e := viable.Rule[string](g, "expression")
	first := func(a, _, _ string) string { return a }
	e.Is(w, viable.Seq3(e, viable.Choice(viable.OneOf("+"), viable.Token(g, "op", `[<>]`, viable.Text)), e, first))
	_, err := viable.Compile(e)
	for _, want := range []string{
		"viable_test.go:",
		"expression → expression ('+' | op) expression",
		`g.Left("+")`,
		`g.Left("op") // with viable.PrecOf("op")`,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %s in\n%v", want, err)
		}
	}
}
