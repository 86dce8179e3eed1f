package forest_test

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"math/big"
	"os/exec"
	goruntime "runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"weak"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/forest"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

const sums = "e: e '+' e | 'n'"

func general(t testing.TB, b *grammar.Builder) *table.Table {
	return testkit.Table(t, b, lr.LALR1, table.GLR())
}

func parse(t testing.TB, b *grammar.Builder, text string) *forest.Forest {
	t.Helper()
	return testkit.Must(forest.Parse(general(t, b), text))(t)
}

func sum(operands int) string { return "n" + strings.Repeat("+n", operands-1) }

func catalan(n int64) *big.Int {
	c := new(big.Int).Binomial(2*n, n)
	return c.Div(c, big.NewInt(n+1))
}

func TestSums(t *testing.T) {
	for _, operands := range []int{1, 2, 4, 100} {
		f := parse(t, testkit.Builder(sums), sum(operands))
		f.Count().SetInt64(0) // which is the caller's own
		if got, want := f.Count(), catalan(int64(operands-1)); got.Cmp(want) != 0 {
			t.Errorf("%d operands have %v readings; want %v", operands, got, want)
		}
		if got, want := len(f.Ambiguities()), (operands-1)*(operands-2)/2; got != want {
			t.Errorf("%d operands have %d ambiguities; want %d", operands, got, want)
		}
		trees := map[string]bool{}
		for n := range f.Trees() {
			trees[n.String()] = true
			if len(trees) == 20 {
				break
			}
		}
		if want := map[int]int{1: 1, 2: 1, 4: 5, 100: 20}[operands]; len(trees) != want {
			t.Errorf("%d operands have %d trees; want %d", operands, len(trees), want)
		}
	}
}

func TestTreesDoNotKeepOneAnother(t *testing.T) {
	var first weak.Pointer[tree.Node]
	count := 0
	for n := range parse(t, testkit.Builder(sums), sum(8)).Trees() {
		count++
		if count == 1 {
			first = weak.Make(n)
		}
		if count == 100 {
			goruntime.GC()
			if first.Value() != nil {
				t.Error("the first tree is still in memory")
			}
		}
	}
	if count < 100 {
		t.Errorf("there are only %d trees", count)
	}
}

func TestWorstCase(t *testing.T) {
	b := testkit.Builder("s: s s s | s s | 'b'")
	g := testkit.Must(b.Build())(t)
	want := testkit.Readings(g, testkit.Symbols(t, g, strings.Repeat("'b' ", 30)))
	if got := parse(t, b, strings.Repeat("b", 30)).Count(); got.Cmp(want) != 0 {
		t.Errorf("got %v; want %v", got, want)
	}
	if _, err := forest.Parse(general(t, b), strings.Repeat("b", 100)); err != nil {
		t.Error(err)
	}
}

// with returns a grammar that has one more declaration.
func with(text string, declare func(*grammar.Builder)) *grammar.Builder {
	b := testkit.Builder(text)
	declare(b)
	return b
}

func indented(rules string) *grammar.Builder {
	return with("%token W [a-z]+; "+rules, func(b *grammar.Builder) { b.Indentation() })
}

func TestTreesAreThoseOfAParser(t *testing.T) {
	hereDoc := with("s: DOC ';'", func(b *grammar.Builder) {
		b.Token("DOC", `<<[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
	})
	for _, c := range []struct {
		b    *grammar.Builder
		text string
	}{
		{testkit.Builder("s: o ('(' ('a' | o 'b')* ')')+ o %as all; o: ε"), " (a b) () "},
		{testkit.Builder(`%token S "[^"]*"; s: S*`), "\uFEFF\"a\r\nb\"\r\n\"c\""},
		{testkit.Builder("s: 'a'*"), " "},
		{testkit.Builder("%left '+'; " + sums), "n + n + n"},
		{indented("f: s+; s: W NEWLINE | W ':' NEWLINE INDENT s+ DEDENT"), "a:\n  b:\n    c"},
		{with("s: (e ';')*; e: e '+' 'n' | 'n'", func(b *grammar.Builder) { b.LineBreaks("';'") }), "n +\n n\nn"},
		{hereDoc, "<<END;\nbody\nEND\n"},
	} {
		for _, opt := range []table.Option{table.GLR(), table.AllowConflicts()} {
			built := testkit.Table(t, c.b, lr.LALR1, opt)
			opts := []runtime.Option{runtime.KeepTrivia(), runtime.Filename("f")}
			want := testkit.Must(testkit.Must(tree.NewParser(built))(t).Parse(c.text, opts...))(t)
			f := testkit.Must(forest.Parse(built, c.text, opts...))(t)
			if got := first(f); describe(got) != describe(want) || got.Source() != c.text {
				t.Errorf("%q:\ngot  %s\nwant %s", c.text, describe(got), describe(want))
			}
			if f.Count().Int64() != 1 || f.Ambiguities() != nil {
				t.Errorf("%q has %v readings, and the ambiguities %v", c.text, f.Count(), f.Ambiguities())
			}
		}
	}
}

func TestReadings(t *testing.T) {
	soft := with("%token W [a-z]+; s: 'print' W %as print | W W %as pair", func(b *grammar.Builder) {
		b.Keywords(grammar.Soft())
	})
	preferring := with("s: 'a' %as plain", func(b *grammar.Builder) { b.Rule("s").Is("'a' 'b'?").As("best").Prefer(1) })
	for _, c := range []struct {
		b            *grammar.Builder
		text         string
		trees, where string
	}{
		{soft, "print x", `(pair "print" "x") (print "print" "x")`, `s "print x" 2`},
		{preferring, "a", `(best "a") (plain "a")`, `s "a" 2`},
		{
			testkit.Builder("s: a 'x' '>>' | b 'x' '>' '>'; a: ε; b: ε"),
			"x>>", `(s (a) "x" ">>") (s (b) "x" ">" ">")`, `s "x>>" 2`,
		},
		{testkit.Builder("s: x+; x: 'a' | 'a' 'a'"), "a a", `(s (x "a" "a")) (s (x "a") (x "a"))`, `x+ "a a" 2`},
		// The list is extended by a token that has no text.
		{indented("s: s DEDENT | W NEWLINE INDENT W NEWLINE"), "a\n b\n", `(s (s "a" "" "" "b" "") "")`, ""},
	} {
		f := testkit.Must(forest.Parse(general(t, c.b), c.text, runtime.KeepTrivia()))(t)
		var trees, places []string
		for n := range f.Trees() {
			trees = append(trees, n.String())
			if n.Source() != c.text {
				t.Errorf("%v is reprinted as %q", n, n.Source())
			}
		}
		slices.Sort(trees)
		for _, a := range f.Ambiguities() {
			places = append(places, fmt.Sprintf("%s %q %d", a.Rule, a.Span.Text(), len(slices.Collect(a.Readings))))
		}
		if strings.Join(trees, " ") != c.trees || strings.Join(places, " ") != c.where {
			t.Errorf("%q: got %s and %s; want %s and %s", c.text, trees, places, c.trees, c.where)
		}
	}
}

func TestErrors(t *testing.T) {
	built := general(t, testkit.Builder("s: (e ';' | error ';')*; "+sums))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		text string
		opt  runtime.Option
		want string
	}{
		{"n + ;", runtime.Repair(), `1:5: unexpected ";", expected "n"`},
		{"n+n+n; +; n+n+n;", runtime.Filename("f"), `f:1:8: unexpected "+", expected "n" or end of input`},
		{sum(100), runtime.MaxForkSteps(1000), "the input has too many readings (MaxForkSteps is 1000)"},
		{"n;", runtime.WithContext(cancelled), "context canceled"},
	} {
		f, err := forest.Parse(built, c.text, c.opt)
		if f != nil || !strings.HasSuffix(fmt.Sprint(err), c.want) || errors.As(err, new(*runtime.AmbiguityError)) {
			t.Errorf("%q: got %v; want %s", c.text, err, c.want)
		}
		if got := testkit.Must(forest.Parse(built, "n+n+n;"))(t).Count(); got.Int64() != 2 {
			t.Errorf("after %q, a sum has %v readings", c.text, got)
		}
	}
	if _, err := forest.Parse(nil, ""); err == nil {
		t.Error("a nil table is accepted")
	}
}

func TestDeepInput(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 17))
	const depth = 5000
	text := strings.Repeat("(", depth) + "n+n+n" + strings.Repeat(")", depth)
	f := parse(t, testkit.Builder(sums+" | '(' e ')'"), text)
	var picture strings.Builder
	err := f.WriteDOT(&picture)
	if err != nil || f.Count().Int64() != 2 || len(slices.Collect(f.Trees())) != 2 || len(f.Ambiguities()) != 1 {
		t.Errorf("got %v readings, %v", f.Count(), err)
	}
}

func TestSharing(t *testing.T) {
	built := general(t, testkit.Builder(sums))
	shared := parse(t, testkit.Builder(sums), sum(4))
	var group sync.WaitGroup
	for range 4 {
		group.Add(1)
		go func() {
			defer group.Done()
			f, err := forest.Parse(built, sum(5))
			if err != nil || f.Count().Int64() != 14 || len(shared.Ambiguities()) != 3 {
				t.Errorf("a parse on another goroutine went wrong: %v", err)
			}
		}()
	}
	group.Wait()
	again := testing.AllocsPerRun(20, func() { forest.Parse(built, "n") })
	compiling := testing.AllocsPerRun(20, func() { tree.NewParser(built) })
	if again > compiling/2 && !testkit.Race {
		t.Errorf("a second parse allocates %v times, and compiling a parser %v", again, compiling)
	}
}

func TestDOT(t *testing.T) {
	const nasty = `<b>&amp;"\N`
	f := parse(t, testkit.Builder(`%token W \S+; s: s s s %as three | W`), nasty+" b c d e f g")
	var picture strings.Builder
	if err := f.WriteDOT(&picture); err != nil {
		t.Fatal(err)
	}
	if red := strings.Count(picture.String(), "color=red"); red != len(f.Ambiguities()) || red != 4 {
		t.Errorf("%d nodes are red, for %d ambiguities", red, len(f.Ambiguities()))
	}
	cmd := exec.Command(testkit.Tool(t, "dot"), "-Tsvg")
	cmd.Stdin = strings.NewReader(picture.String())
	var svg struct {
		Texts []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(testkit.Must(cmd.CombinedOutput())(t), &svg); err != nil {
		t.Fatal(err)
	}
	shown := map[string]int{}
	for _, text := range svg.Texts {
		shown[text]++
		if strings.HasPrefix(text, "n") {
			t.Errorf("node %s is used but not declared", text)
		}
	}
	if shown[fmt.Sprintf("%q", nasty)] != 1 || shown["s"] != 7 || shown[`s s "d e f g"`] != 1 {
		t.Errorf("the picture shows %v", shown)
	}
}

func BenchmarkSum200(b *testing.B) {
	built := general(b, testkit.Builder(sums))
	parse := func() *forest.Forest { return testkit.Must(forest.Parse(built, sum(200)))(b) }
	for name, work := range map[string]func(){
		"Parse":       func() { parse() },
		"Count":       func() { parse().Count() },
		"Ambiguities": func() { parse().Ambiguities() },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				work()
			}
		})
	}
}

func TestTokensThatCouldBeSkippedAreLinear(t *testing.T) {
	b := grammar.New()
	b.Skip(`\s`)
	b.Rule("s").Is(`('a'? '\n')*`)
	built := testkit.Table(t, b, lr.LALR1, table.GLR())
	job := func(text string, opts ...runtime.Option) error {
		_, err := forest.Parse(built, text, opts...)
		return err
	}
	testkit.Linear(t, job, testkit.Pump{"", "\n"})
}
