package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

func general(t *testing.T, b *grammar.Builder) *tree.Parser {
	t.Helper()
	return testkit.Must(tree.NewParser(testkit.Table(t, b, lr.IELR1, table.GLR())))(t)
}

const (
	arrows = "%token W [a-z]+; s: (e ';')*; " +
		"e: W %as name | '(' e ')' %as group | '(' e (',' e)+ ')' %as tuple | '(' W (',' W)* ')' '=>' e %as arrow"
	generics = "%token W [a-z]+; %nonassoc '<'; %left '>>'; name: W; " +
		"e: name | e '<' e %as less | e '>>' e %as shift | call '(' e ')' %as call; " +
		"call: W '<' type '>'; type: name | name '<' type '>'; %start e"
	messages = "%token W [A-Za-z]+; f: s*; s: W ('.' W)* W ';' %as field | 'message' W '{' '}' %as message"
	sums     = "e: e '+' e | 'n'"
)

func TestGLRReadings(t *testing.T) {
	for _, c := range []struct{ grammar, input, want string }{
		{arrows, "(a, b) => c;", `(s (arrow "(" "a" "," "b" ")" "=>" (name "c")) ";")`},
		{arrows, "(a, b);", `(s (tuple "(" (name "a") "," (name "b") ")") ";")`},
		{arrows, "(a);", `(s (group "(" (name "a") ")") ";")`},
		{arrows, "(a, (b)) => c;", `1:10: unexpected "=>", expected ";"`},
		{arrows, "(a, b) c;", `1:8: unexpected W "c", expected ";" or "=>"`},
		{generics, "f<list<int>>(x)", `(call (call "f" "<" (type (name "list") "<" (type (name "int")) ">") ">") ` +
			`"(" (e (name "x")) ")")`},
		{generics, "a < b >> c", `(less (e (name "a")) "<" (shift (e (name "b")) ">>" (e (name "c"))))`},
		{messages, "message.T x; message M {} message m;",
			`(f (field "message" "." "T" "x" ";") (message "message" "M" "{" "}") (field "message" "m" ";"))`},
		{"s: p s 'm' | 'k'; p: ε", "k m m", `(s (p) (s (p) (s "k") "m") "m")`},
		{"s: 'a' s b b | 'a'; b: ε", "a a a", `(s "a" (s "a" (s "a") (b) (b)) (b) (b))`},
		{"s: 'a' s 'a' | 'b' s 'b' | ε", "a b b a", `(s "a" (s "b" (s) "b") "a")`},
		{"s: 'a' s 'a' | 'b' s 'b' | ε", "a b a", `1:6: unexpected end of input, expected "a" or "b"`},
		{"%left '+'; " + sums, "n + n + n", `(e (e (e "n") "+" (e "n")) "+" (e "n"))`},

		// Both stacks have one head, and only one of them can take the longer token.
		{"%token W [a-z]+; s: a n '>>' | b n '>' '>' '!'; a: 'x'; b: 'x'; n: W W", "x y z >>!",
			`(s (b "x") (n "y" "z") ">" ">" "!")`},
		// A stack that can take the longest token takes no other.
		{"s: a e | b '!'; a: ε; b: ε; e: 'n' | '-' e | '--' e", "--n", `(s (a) (e "--" (e "n")))`},
	} {
		b := testkit.Builder(c.grammar)
		if c.grammar == messages {
			b.Keywords(grammar.Soft())
		}
		p := general(t, b)
		for _, opts := range [][]runtime.Option{nil, {runtime.KeepTrivia()}} {
			n, err := p.Parse(c.input, opts...)
			got := fmt.Sprint(err)
			if err == nil {
				got = n.String()
			}
			if got != c.want {
				t.Errorf("on %q:\ngot  %s\nwant %s", c.input, got, c.want)
			}
		}
	}
}

func TestAmbiguityError(t *testing.T) {
	b := grammar.New()
	b.Skip(`\s+`)
	b.Rule("s").Is("(e ';')*")
	b.Rule("e").Is("e '+' e | 'n'")
	p := general(t, b)
	_, err := p.Parse("n;\nn + n + n + n;")
	var ambiguity *runtime.AmbiguityError
	if !errors.As(err, &ambiguity) {
		t.Fatalf("got %v", err)
	}
	want := fmt.Sprintf(`2:1: "n + n + n" is ambiguous; choose a reading with precedence, Prefer or Disambiguate:
    e → e("n + n") '+' e("n") at %v
    e → e("n") '+' e("n + n") at %[1]v
 2 | n + n + n + n;
   | ^~~~~~~~~
`, p.Table().Grammar().Location(ambiguity.Readings[0].Production))
	if got := runtime.Render(err); got != want || !strings.Contains(got, "glr_test.go:") {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if _, err := p.Parse("n + n + n; n n"); errors.As(err, &ambiguity) || syntaxError(t, err).Pos.Offset != 13 {
		t.Errorf("got %v", err)
	}
	n, err := p.Parse("n + n + n; n + n + n;", runtime.Repair())
	if n == nil || len(err.(runtime.ErrorList)) != 2 {
		t.Errorf("got %v, %v", n, err)
	}
	if _, err := p.Parse("n + n;"); err != nil {
		t.Errorf("the next parse: %v", err)
	}
}

func TestActionsRunOnceForTheWinner(t *testing.T) {
	built := testkit.Table(t, testkit.Builder("%token W [a-z]+; s: st*; "+
		"st: 'type' W ';' %as type | t '*' W ';' %as declare | v '*' v ';' %as multiply; t: W %as t; v: W %as v"),
		lr.LALR1, table.GLR())
	reduce := func(r runtime.Reduction[int]) (int, error) {
		log := r.State.(*[]string)
		*log = append(*log, built.Grammar().Label(r.Production)+":"+r.Span.Text())
		return 0, nil
	}
	p := testkit.Must(runtime.NewParser(built, runtime.Actions[int]{Reduce: reduce}))(t)
	byTypes := runtime.Disambiguate(func(a, b runtime.Reading, state any) int {
		isType := slices.Contains(*state.(*[]string), "type:type "+a.Parts[0].Span.Text()+";")
		if isType == (a.Label == "declare") {
			return -1
		}
		return +1
	})
	var log []string
	testkit.Must(p.Parse("a*b; type a; a*b;", byTypes, runtime.WithState(&log)))(t)
	const want = "v:a|v:b|multiply:a*b;|type:type a;|t:a|declare:a*b;|:a*b; type a; a*b;"
	if got := strings.Join(log, "|"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}

	log = nil
	undecided := runtime.Disambiguate(func(a, b runtime.Reading, state any) int { return 0 })
	_, err := p.Parse("type a; a*b; type b;", undecided, runtime.WithState(&log))
	var ambiguity *runtime.AmbiguityError
	if !errors.As(err, &ambiguity) || strings.Join(log, "|") != "type:type a;" {
		t.Errorf("got %v after %v", err, log)
	}
}

func TestGLRRefusesCycles(t *testing.T) {
	for rules, want := range map[string]string{
		"s: s | 'a'":                    "s → s;",
		"s: e t e | 'a'; t: s; e: 'b'?": "s → e t e, then t → s;",
	} {
		_, err := table.Build(testkit.Automaton(t, rules, lr.IELR1), table.GLR())
		text := fmt.Sprint(err)
		if !strings.Contains(text, "infinitely many readings") || !strings.Contains(text, want) {
			t.Errorf("%s: got %v", rules, err)
		}
	}
	a := testkit.Automaton(t, sums, lr.IELR1)
	testkit.Must(table.Build(a, table.GLR(), table.Expect(1, 0)))(t)
	if _, err := table.Build(a, table.GLR(), table.Expect(0, 0)); err == nil {
		t.Error("Expect does not pin the conflicts")
	}
}

func TestGLRLimits(t *testing.T) {
	p := general(t, testkit.Builder("s: s s s | s s | 'b'"))
	first := runtime.Disambiguate(func(a, b runtime.Reading, state any) int { return -1 })
	steps := func(n int) int {
		meter := new(machine.Meter)
		testkit.Must(p.Parse(strings.Repeat("b ", n), first, testkit.WithMeter(meter)))(t)
		return meter.Steps
	}
	if few, many := steps(50), steps(100); many > 9*few {
		t.Errorf("twice the input takes %d steps for %d", many, few)
	}
	_, err := p.Parse(strings.Repeat("b ", 10_000), runtime.MaxForkSteps(100_000))
	var limit *runtime.LimitError
	if !errors.As(err, &limit) || limit.Limit != "MaxForkSteps" || limit.Pos.Offset > 200 {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	b := testkit.Builder("s: s s | B")
	b.Token("B", "b", grammar.Match(func(rest string) (int, error) {
		if len(rest) < 9_980 {
			cancel()
		}
		return 1, nil
	}))
	_, err = general(t, b).Parse(strings.Repeat("b", 10_000), runtime.WithContext(ctx))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}

	// A long fork that is narrow meets no limit, however deep it nests.
	p = general(t, testkit.Builder("s: a e 'x' | b e 'y'; a: ε; b: ε; e: '(' e ')' | 'n'"))
	const depth = 50_000
	testkit.Must(p.Parse(strings.Repeat("(", depth)+"n"+strings.Repeat(")", depth)+"y", runtime.MaxForkSteps(0)))(t)
}

func TestGLRWithErrorProductions(t *testing.T) {
	p := general(t, testkit.Builder("%token W [a-z]+; s: st*; a: W; b: W; "+
		"st: a '(' W ')' ';' | b '(' (W | error) ')' '!' | '#' error ';'"))
	n, err := p.Parse("f (x); g (1 2) ! # ? ; h (y);")
	const want = `(s (st (a "f") "(" "x" ")" ";") (st (b "g") "(" "1 2" ")" "!") (st "#" "?" ";") ` +
		`(st (a "h") "(" "y" ")" ";"))`
	if n.String() != want || len(err.(runtime.ErrorList)) != 2 {
		t.Errorf("got %v\n%v", n, err)
	}
}
