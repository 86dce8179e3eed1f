package parsetest_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

const (
	arrows = "%token W [a-z]+; s: (e ';')*; " +
		"e: W %as name | '(' e ')' %as group | '(' e (',' e)+ ')' %as tuple | '(' W (',' W)* ')' '=>' e %as arrow"
	looseSums = "e: e '+' e | 'n'"
	// "a * b ;" is a declaration and a product.
	starred = "%token W [a-z]+; s: W '*' W ';' %as declaration | e ';' %as expression; e: W | e '*' W"
)

func general(t testing.TB, b *grammar.Builder) *tree.Parser {
	return testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1, table.GLR())))(t)
}

func generalKit(t testing.TB, text string, opts ...runtime.Option) *treeKit {
	return parsetest.New(general(t, testkit.Builder(text)).With(opts...))
}

// choosing returns the option to choose the reading with a label.
func choosing(label string) runtime.Option {
	return runtime.Disambiguate(func(a, _ runtime.Reading, _ any) int {
		if a.Label == label {
			return -1
		}
		return 1
	})
}

func TestGLRGeneration(t *testing.T) {
	for _, text := range []string{arrows, looseSums, starred, "s: 'a' s 'a' | 'b' s 'b' | ε"} {
		p := general(t, testkit.Builder(text))
		k := parsetest.New(p)
		var sentences, misses int
		for s := range k.Sentences(1, 20) {
			if _, err := p.Parse(s.Text); err != nil {
				t.Errorf("the sentence %q: %v", s.Text, err)
			}
			sentences++
			if sentences == 50 {
				break
			}
		}
		for s := range k.NearMisses(1, 20) {
			if _, err := p.Parse(s.Text); !errors.As(err, new(*runtime.SyntaxError)) {
				t.Errorf("the near miss %q: %v", s.Text, err)
			}
			misses++
			if misses == 50 {
				break
			}
		}
		if sentences+misses != 100 {
			t.Errorf("%s has %d sentences and %d near misses", text, sentences, misses)
		}
		k.Check(t, 1, 20, func(string, *tree.Node) error { return nil })
	}
}

func TestGLRCoverage(t *testing.T) {
	k := generalKit(t, arrows)
	k.Accepts(t, "(a, b) => c;")
	if got := failure(t, k.Covered); !strings.Contains(got, "'(' e (',' e)+ ')'") {
		t.Errorf("the reading that lost covers the tuple: %s", got)
	}
	for _, k := range []*treeKit{k, generalKit(t, starred, choosing("declaration"))} {
		for _, gap := range k.Uncovered() {
			k.Accepts(t, gap.Input)
		}
		k.Covered(t)
		if _, missed := k.Covering(); missed != nil {
			t.Errorf("Covering misses %v", missed)
		}
	}
	if _, missed := generalKit(t, starred, choosing("expression")).Covering(); len(missed) != 1 {
		t.Errorf("Covering misses %v; want the declaration, which never wins", missed)
	}
}

func TestKitChoosesAsTheParserDoes(t *testing.T) {
	generalKit(t, starred, choosing("declaration")).Tree(t, "a * b;", `(declaration "a" "*" "b" ";")`)
	options := parsetest.ParseOptions(func() []runtime.Option { return []runtime.Option{choosing("expression")} })
	k := parsetest.New(general(t, testkit.Builder(starred)), options)
	k.Tree(t, "a * b;", `(expression (e (e "a") "*" "b") ";")`)
	k.Lexes(t, "a * b;", "W=a", "*", "W=b", ";")
	k.Unambiguous(t, 1)
	generalKit(t, starred).Rejects(t, " a * b;", "1:2")
}

func TestGLREquivalent(t *testing.T) {
	loose := generalKit(t, looseSums)
	parsetest.Equivalent(t, loose, kit(t, "e: e '+' 'n' | 'n'"))
	got := failure(t, func(t testing.TB) { parsetest.Equivalent(t, loose, kit(t, "e: 'n' '+' 'n' | 'n'")) })
	if !strings.HasPrefix(got, `the first grammar accepts and the second rejects "n + n + n"`) {
		t.Errorf("got %s", got)
	}
}

func TestCorpusWithAmbiguity(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sum")
	if err := os.WriteFile(path, []byte("n + n + n"), 0o666); err != nil {
		t.Fatal(err)
	}
	check := func(k *treeKit) string { return failure(t, func(t testing.TB) { k.Corpus(t, filepath.Dir(path)) }) }
	t.Setenv("PARSETEST_UPDATE", "1")
	check(generalKit(t, looseSums))
	t.Setenv("PARSETEST_UPDATE", "")
	if got := string(testkit.Must(os.ReadFile(path + ".want"))(t)); got != "error: 1:1: \"n + n + n\" is ambiguous\n" {
		t.Errorf("the file holds %q", got)
	}
	if got := check(generalKit(t, looseSums)); got != "" {
		t.Error(got)
	}
	if check(generalKit(t, "%left '+'; "+looseSums)) == "" {
		t.Error("the file passes without the ambiguity")
	}
	for _, stored := range []string{`error: 1:5: "n + n" is ambiguous`, `error: 1:1: unexpected "n"`} {
		if err := os.WriteFile(path+".want", []byte(stored), 0o666); err != nil {
			t.Fatal(err)
		}
		if check(generalKit(t, looseSums)) == "" {
			t.Errorf("%s passes", stored)
		}
	}
}

// ambiguousInput returns the input that Unambiguous reports.
func ambiguousInput[V any](t *testing.T, k *parsetest.Kit[V]) (string, bool) {
	got := failure(t, func(t testing.TB) { k.Unambiguous(t, 1) })
	if got == "" {
		return "", false
	}
	quoted, _, _ := strings.Cut(got, " has more than one reading: ")
	input, err := strconv.Unquote(quoted)
	if err != nil || strings.Count(got, "→") != 2 {
		t.Fatalf("the failure is %s", got)
	}
	return input, true
}

func TestUnambiguous(t *testing.T) {
	soft := testkit.Builder("%token W [a-z]+; s: 'print' W | W W")
	soft.Keywords(grammar.Soft())
	const deep = "s: x x x x x x x x e; x: 'a' | 'b' | 'c' | 'd'; " + looseSums
	for _, c := range []struct {
		kit  *treeKit
		want string
	}{
		{generalKit(t, looseSums), "n + n + n"},
		{generalKit(t, "%left '+'; "+looseSums), ""},
		{generalKit(t, arrows), ""},
		{generalKit(t, starred), "x * x ;"},
		{generalKit(t, deep), "a a a a a a a a n + n + n"},
		{generalKit(t, "%terminals N; e: e e | N"), "N N N"},
		{parsetest.New(general(t, soft)), "print x"},
		{kit(t, "s: 'if' s | 'if' s 'else' s | 'x'"), "if if x else x"},
		{kit(t, sums), ""},
	} {
		if got, _ := ambiguousInput(t, c.kit); got != c.want {
			t.Errorf("got %q; want %q", got, c.want)
		}
	}
}

func TestActionsDoNotHideAmbiguity(t *testing.T) {
	g := viable.New()
	g.Skip(" ")
	calls := 0
	name := viable.Token(g, "name", `[a-z]`, func(string) (int, error) {
		calls++
		return 0, errors.New("not declared")
	})
	e := viable.Rule[int](g, "e")
	e.Is(viable.Seq2(e.Then("+"), e, func(a, b int) int { return a + b }), name)
	got, _ := ambiguousInput(t, parsetest.New(viable.MustCompile(e, viable.GLR())))
	if got != "x + x + x" || calls > 0 {
		t.Errorf("got %q after %d actions", got, calls)
	}
}

// shortestAmbiguous returns the length of the shortest input with two readings, or -1
// if it is more than most.
func shortestAmbiguous(g *grammar.Grammar, most int) int {
	for queue := [][]grammar.Symbol{nil}; len(queue) > 0 && len(queue[0]) <= most; queue = queue[1:] {
		earley := testkit.NewEarley(g)
		for _, x := range queue[0] {
			earley = earley.Read(x)
		}
		for _, x := range earley.Expected() {
			switch {
			case x != grammar.End:
				queue = append(queue, append(slices.Clip(queue[0]), x))
			case testkit.Readings(g, queue[0]).BitLen() > 1:
				return len(queue[0])
			}
		}
	}
	return -1
}

func TestUnambiguousFindsTheShortest(t *testing.T) {
	ambiguous := 0
	for seed := range testkit.Rounds(300) {
		g := testkit.Random(seed, false).Grammar(t)
		built, err := table.Build(testkit.Must(lr.Build(g, lr.LALR1))(t), table.GLR())
		if err != nil {
			continue // a cycle
		}
		want := shortestAmbiguous(g, 4)
		if want < 0 {
			continue
		}
		ambiguous++
		input, found := ambiguousInput(t, parsetest.New(testkit.Must(tree.NewParser(built))(t)))
		if !found || len(strings.Fields(input)) != want {
			t.Fatalf("got %q, %v; want %d tokens, with seed %d:\n%v", input, found, want, seed, g)
		}
	}
	if ambiguous < 20 {
		t.Errorf("only %d grammars were ambiguous", ambiguous)
	}
}
