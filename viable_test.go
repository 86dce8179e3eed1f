package viable_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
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
	if n := testing.AllocsPerRun(100, func() { p.Parse(input, viable.Filename(input[:1])) }); n > 0 && !testkit.Race || n > 100 {
		t.Errorf("%v allocations", n)
	}
}

// Parses share pooled stacks, which are cut down after a deep input.
func TestShallowAfterDeep(t *testing.T) {
	_, expr := calculator()
	p := testkit.Must(viable.Compile(expr))(t)
	r := strings.Repeat
	for _, deep := range []string{r("(", 30000) + r("1+(", 500) + "1" + r(")", 30500), r("1+(", 30000), r("-", 70000) + "1"} {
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

func TestLists(t *testing.T) {
	_, w := words()
	check(t, viable.Many(w), map[string]string{"": "[]", "a b c": "[a b c]"})
	check(t, viable.Many1(w), map[string]string{"": "1:1: unexpected end of input, expected word", "a": "[a]"})
	check(t, viable.SepBy(w, ",", ";"), map[string]string{"": "[]", "a, b; c": "[a b c]", "a,": "1:3: unexpected end of input, expected word"})
	check(t, viable.SepBy1(viable.Optional(w, "_"), ","), map[string]string{"": "[_]", "a,,b,": "[a _ b _]"})
	check(t, viable.SepEndBy(w, ","), map[string]string{"": "[]", "a, b": "[a b]", "a, b,": "[a b]", ",": `1:1: unexpected ",", expected word or end of input`})
	check(t, viable.SepEndBy1(w, ",").Between("[", "]"), map[string]string{"[a,]": "[a]"})
	check(t, viable.SepBy(viable.Many1(w), ";"), map[string]string{"a b; c; d e f": "[[a b] [c] [d e f]]"})
	g, _ := words()
	// Lists that read alike share a rule, and so do not conflict.
	check(t, viable.Rule[[]string](g, "list").Is(viable.Many(viable.OneOf("1", "2")).Then("!"), viable.Many1(viable.OneOf("1", "2")).Then("?")), map[string]string{"1 2 ?": "[1 2]", "!": "[]"})
}

// Lists of one type wait on one stack, side by side and within one another.
func TestNestedListsReprint(t *testing.T) {
	g, w := words()
	item := viable.Rule[string](g, "item")
	item.Is(w, viable.Seq2(viable.Many(item).Between("(", "|"), viable.SepBy(item, ",").Then(")"), func(a, b []string) string {
		return "(" + strings.Join(a, " ") + "|" + strings.Join(b, ",") + ")"
	}))
	r := rand.New(rand.NewPCG(1, 2))
	var random func(depth int) string
	random = func(depth int) string {
		if depth == 0 || r.IntN(3) == 0 {
			return string(rune('a' + r.IntN(26)))
		}
		var halves [2][]string
		for range r.IntN(7) {
			half := &halves[r.IntN(2)]
			*half = append(*half, random(depth-1))
		}
		return "(" + strings.Join(halves[0], " ") + "|" + strings.Join(halves[1], ",") + ")"
	}
	cases := map[string]string{}
	for range 200 {
		text := random(5)
		cases[text] = text
	}
	check(t, item, cases)
}

// Sixteen parts of three ways each are too many to multiply out, so some get
// rules of their own. The values must not show it.
func TestManyParts(t *testing.T) {
	group := func(first int) viable.Sym[string] {
		p := func(i int) viable.Sym[string] {
			return viable.Optional(viable.OneOf(fmt.Sprint("+", first+i), fmt.Sprint("-", first+i)), "_")
		}
		return viable.Seq8(p(0), p(1), p(2), p(3), p(4), p(5), p(6), p(7), func(a, b, c, d, e, f, g, h string) string { return a + b + c + d + e + f + g + h })
	}
	r := rand.New(rand.NewPCG(3, 4))
	cases := map[string]string{"": strings.Repeat("_", 16)}
	for range 200 {
		var want string
		for i := 10; i < 26; i++ {
			want += []string{"_", fmt.Sprint("+", i), fmt.Sprint("-", i)}[r.IntN(3)]
		}
		cases[strings.ReplaceAll(want, "_", "")] = want
	}
	check(t, viable.Seq2(group(10), group(18), func(a, b string) string { return a + b }), cases)
}

func TestEveryLength(t *testing.T) {
	_, w := words()
	type s = string
	check(t, viable.Choice(
		viable.Seq4(w, w, w, w, func(a, b, c, d s) s { return a + b + c + d }),
		viable.Seq5(w, w, w, w, w, func(a, b, c, d, e s) s { return a + b + c + d + e }),
		viable.Seq6(w, w, w, w, w, w, func(a, b, c, d, e, f s) s { return a + b + c + d + e + f }),
		viable.Seq7(w, w, w, w, w, w, w, func(a, b, c, d, e, f, g s) s { return a + b + c + d + e + f + g }),
		viable.Const("none"),
	), map[string]string{"": "none", "a b c d": "abcd", "a b c d e": "abcde", "a b c d e f": "abcdef", "a b c d e f g": "abcdefg"})
}

func spanOf[T any](s viable.Sym[T]) viable.Sym[string] {
	return viable.Seq2(viable.Here(), s, func(c viable.Context, _ T) string { return fmt.Sprint(c.Span().Start, "-", c.Span().End) })
}

func TestSpansOfParts(t *testing.T) {
	g, w := words()
	empty := viable.Rule[int](g, "empty").Is(viable.Const(0))
	padded := viable.Seq3(empty, viable.OneOf("go"), empty, func(int, string, int) int { return 0 })
	join := func(a, b, c string) string { return strings.Join([]string{a, b, c}, " ") }
	check(t, viable.Seq3(spanOf(w), spanOf(viable.Many(w)).Then(":"), spanOf(padded), join).Between("[", "]"), map[string]string{
		"[ a  b c : go   ]": "2-3 5-8 11-13",
		"[ a : go ]":        "2-3 3-3 6-8",
	})
	check(t, viable.SepBy(spanOf(w.After("@")), ","), map[string]string{" @a, @ bc": "[1-3 5-9]"})
	keyword := viable.Seq1(viable.Here().After("nil"), func(c viable.Context) string { return c.Span().Leading() + c.Span().Text() })
	check(t, viable.Seq2(w, keyword, func(_, s string) string { return s }), map[string]string{"a \t nil": " \t nil"}, viable.KeepTrivia())
}

func TestStateAndFailure(t *testing.T) {
	_, w := words()
	errUnknown := errors.New("unknown")
	lookup := viable.Seq3(w, viable.State[map[string]int](), viable.Here(), func(name string, vars map[string]int, c viable.Context) int {
		value, ok := vars[name]
		if !ok {
			c.Fail(fmt.Errorf("%s is %w", name, errUnknown))
		}
		return value
	})
	inverse := viable.Many(viable.Seq1(lookup.After("/"), func(n int) int { return 12 / n })) // not reached after a failure
	vars := viable.WithState(map[string]int{"a": 3, "b": 4})
	check(t, inverse, map[string]string{"/a /b": "[4 3]", "/a\n/ c": "2:3: c is unknown"}, vars)
	check(t, inverse, map[string]string{"/a": "1:1: an action needs state of type map[string]int, but the parse has <nil>; give it with viable.WithState"})
	careful := viable.Many(viable.Seq2(lookup.Between("(", ")"), viable.Here(), func(_ int, c viable.Context) bool { return c.Repaired() }))
	if got := fmt.Sprint(viable.MustCompile(careful).Parse("(c) (a) (d)", vars, viable.Repair())); got != "[true false true] 1:2: c is unknown\n1:10: d is unknown" {
		t.Errorf("got %s", got)
	}
	check(t, inverse, map[string]string{"/a /b": "1:1: an action needs state of type map[string]int, but the parse has <nil>; give it with viable.WithState"}, viable.Repair())
	if _, err := viable.MustCompile(inverse).ParseBytes([]byte("/c"), vars); !errors.Is(err, errUnknown) {
		t.Errorf("got %v", err)
	}
}

func TestParameterisedRule(t *testing.T) {
	g, w := words()
	pair := func(s viable.Sym[string]) viable.Sym[string] {
		return viable.Rule[string](g, "pair").Is(viable.Seq2(s.Between("<", ","), s.Then(">"), func(a, b string) string { return b + a }))
	}
	check(t, pair(pair(w)), map[string]string{"<<a,b>,<c,d>>": "dcba"})
}

func TestExtension(t *testing.T) {
	g, expr := calculator()
	g.Left("%").Beside("*")
	g.Left("SHIFT").Above("+")
	shift := viable.Token(g, "shift", `<<+`, func(s string) (int, error) { return len(s) - 1, nil }, viable.PrecOf("SHIFT"))
	expr.Is(
		viable.Seq2(expr.Then("%"), expr, func(a, b int) int { return a % b }),
		viable.Seq3(expr, shift, expr, func(a, n, b int) int { return a << (n * b) }),
	)
	check(t, expr, map[string]string{"2 * 7 % 4 * 3": "6", "1 + 1 <<< 1 * 2": "17"})
}

func TestMistakes(t *testing.T) {
	here := func() string { _, _, line, _ := runtime.Caller(1); return fmt.Sprint("viable_test.go:", line, ": ") }
	type S = viable.Sym[string]
	_, foreign := words()
	for want, declare := range map[string]func(g *viable.Grammar, w, r S) (S, string){
		"word belongs to another grammar":        func(g *viable.Grammar, w, r S) (S, string) { return r.Is(foreign), here() },
		"word '!' belongs to another grammar":    func(g *viable.Grammar, w, r S) (S, string) { return viable.Choice(r, foreign.Then("!")), here() },
		"rule empty has no alternatives":         func(g *viable.Grammar, w, r S) (S, string) { return r.Is(viable.Rule[string](g, "empty")), here() },
		"a symbol is used before it is declared": func(g *viable.Grammar, w, r S) (S, string) { return r.Is(S{}.Then("!")), here() },
		"Is needs a symbol made by Rule":         func(g *viable.Grammar, w, r S) (S, string) { return w.Is(r), here() },
		"the action is nil":                      func(g *viable.Grammar, w, r S) (S, string) { return viable.Seq1[string, string](w, nil), here() },
		"there is nothing to choose from":        func(g *viable.Grammar, w, r S) (S, string) { return r.Is(viable.OneOf()), here() },
		"Prec names 'NEG', which has no":         func(g *viable.Grammar, w, r S) (S, string) { return r.Is(w.Then("!").Prec("NEG")), here() },
		"r → ('a' | 'a') is ambiguous":           func(g *viable.Grammar, w, r S) (S, string) { return r.Is(viable.OneOf("a", "a")), here() },
		"token word is declared twice":           func(g *viable.Grammar, w, r S) (S, string) { return viable.Token(g, "word", "x", viable.Text), here() },
		"word is declared twice: as a rule":      func(g *viable.Grammar, w, r S) (S, string) { return viable.Rule[string](g, "word").Is(r), here() },
		`"+" has no precedence yet`:              func(g *viable.Grammar, w, r S) (S, string) { g.Left("-").Above("+"); return r, here() },
		"the grammar is changed after Compile":   func(g *viable.Grammar, w, r S) (S, string) { viable.MustCompile(r); return r.Is(w), here() },
	} {
		g, w := words()
		start, place := declare(g, w, viable.Rule[string](g, "r").Is(w))
		if _, err := viable.Compile(start); err == nil || !strings.HasPrefix(err.Error(), place+want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want %s", err, place+want)
		}
	}
	if _, err := viable.Compile(S{}); err == nil {
		t.Error("the zero symbol was compiled")
	}
	_, w := words()
	if _, err := viable.Compile(viable.Many1(viable.Optional(w, ""))); err == nil || !strings.Contains(err.Error(), "may match nothing any number of times") {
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
	for _, opts := range [][]viable.CompileOption{nil, {viable.Expect(2, 0)}, {viable.AllowConflicts(), viable.MaxStates(2)}} {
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

func TestRecovery(t *testing.T) {
	_, expr := calculator()
	marked := viable.Seq2(expr.Then(";"), viable.Here(), func(n int, c viable.Context) string {
		return fmt.Sprint(n, map[bool]string{true: "?"}[c.Repaired()])
	})
	got, err := viable.MustCompile(viable.Many(marked)).Parse("1; (2; 3 * (); 99999999999999999999 + 4; 5;", viable.Repair())
	if fmt.Sprint(got) != "[1 2? 0? 4? 5]" || len(err.(viable.ErrorList)) != 3 || !errors.Is(err, strconv.ErrRange) {
		t.Errorf("got %v, %v", got, err)
	}

	_, w := words()
	broken := viable.Seq1(viable.ErrorToken(), func(e *viable.SyntaxError) []string { return []string{"bad:" + e.Skipped.Text()} })
	lines, err := viable.MustCompile(viable.Many(viable.Choice(viable.SepBy1(w, ","), broken).Then(";"))).Parse("a, b; c, d e; f, g;")
	if fmt.Sprint(lines) != "[[a b] [bad:c, d e] [f g]]" || err == nil {
		t.Errorf("got %v, %v", lines, err)
	}
}

func TestFailuresInOneAlternative(t *testing.T) {
	g, w := words()
	inline := viable.Seq2(w, viable.Here(), func(s string, c viable.Context) string {
		if c.Repaired() {
			return "?"
		}
		if s != "ok" {
			c.Fail(errors.New(s))
		}
		return s
	})
	rule := viable.Rule[string](g, "rule").Is(inline)
	for _, last := range []viable.Sym[string]{inline, rule} {
		p := viable.MustCompile(viable.Seq3(inline, inline, last, func(a, b, c string) string { return a + b + c })).With(viable.Repair())
		got, err := p.Parse("x ok y")
		if lines := strings.Split(fmt.Sprint(err), "\n"); got != "xoky" || !slices.Equal(slices.Sorted(slices.Values(lines)), []string{"1:1: x", "1:6: y"}) {
			t.Errorf("got %q, %v", got, err)
		}
		got, err = p.Parse("x y z", viable.MaxErrors(1))
		if list, _ := err.(viable.ErrorList); got != "" || len(list) != 2 || !errors.As(list[1], new(*viable.LimitError)) {
			t.Errorf("got %q, %v", got, err)
		}
	}
}

func TestFailuresFromRightToLeft(t *testing.T) {
	g, w := words()
	failure := errors.New("no")
	item := viable.Seq2(w, viable.Here(), func(_ string, c viable.Context) bool { c.Fail(failure); return true })
	list := viable.Rule[bool](g, "list")
	list.Is(viable.Const(true), viable.Seq3(item, list, viable.Here(), func(_, rest bool, c viable.Context) bool { return rest && c.Repaired() }))
	const n = 100_000
	marked, err := viable.MustCompile(list).Parse(strings.Repeat("a ", n), viable.Repair(), viable.MaxErrors(n))
	if !marked || len(err.(viable.ErrorList)) != n {
		t.Errorf("got %v, with %d errors", marked, len(err.(viable.ErrorList)))
	}
}

func TestOrderOfActions(t *testing.T) {
	g, w := words()
	var order string
	noted := viable.Seq1(w, func(s string) string { order += s; return s })
	rule := viable.Rule[string](g, "rule").Is(noted)
	p := viable.MustCompile(viable.Seq3(rule, noted.Then(":"), viable.Many1(noted), func(string, string, []string) string { return order }))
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
	_, err := viable.Compile(viable.Choice(viable.Many1(viable.Seq1(w, strings.ToUpper)).Then("!"), viable.Many1(viable.Seq1(w, strings.ToUpper)).Then("?")))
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
	for _, want := range []string{"viable_test.go:", "expression → expression ('+' | op) expression", `g.Left("+")`, `g.Left("op") // with viable.PrecOf("op")`} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %s in\n%v", want, err)
		}
	}
}
