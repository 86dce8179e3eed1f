package parsetest_test

import (
	"errors"
	"fmt"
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
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// A spy collects failures.
type spy struct {
	testing.TB
	text string
}

func (s *spy) Error(args ...any)                 { s.text += fmt.Sprintln(args...) }
func (s *spy) Errorf(format string, args ...any) { s.Error(fmt.Sprintf(format, args...)) }
func (s *spy) Logf(string, ...any)               {}

// failure returns what an assertion reports. go-cmp varies its spaces on purpose.
func failure(t *testing.T, assert func(testing.TB)) string {
	s := &spy{TB: t}
	assert(s)
	return strings.Join(strings.Fields(s.text), " ")
}

type treeKit = parsetest.Kit[*tree.Node]

func kitOf(t testing.TB, b *grammar.Builder, opts ...parsetest.Option) *treeKit {
	tab := testkit.Table(t, b, lr.LALR1, table.AllowConflicts())
	return parsetest.New(testkit.Must(tree.NewParser(tab))(t), opts...)
}

func kit(t testing.TB, text string) *treeKit { return kitOf(t, testkit.Builder(text)) }

const sums = "%token N [0-9]+; %left '+'; %nonassoc '<'; e: e '+' e | e '<' e | '(' e ')' | N"

type located struct {
	N    int
	Span viable.Span
}

func typedKit() *parsetest.Kit[[]located] {
	g := viable.New()
	g.Skip(" ")
	number := viable.Token(g, "n", `[0-9]+`, strconv.Atoi)
	item := viable.Seq2(number, viable.Here(), func(n int, c viable.Context) located { return located{n, c.Span()} })
	return parsetest.New(viable.MustCompile(viable.Many(item)))
}

func TestAssertions(t *testing.T) {
	k := kit(t, sums)
	dangling := kit(t, "%terminals X; "+testkit.DanglingElse)
	typed := typedKit()
	type T = testing.TB
	for _, c := range []struct {
		pass, fail func(T)
		want       string
	}{
		{
			func(t T) { k.Accepts(t, "1", "(2)") },
			func(t T) { k.Accepts(t, "1 +") },
			`"1 +" is rejected: 1:4: unexpected end of input, expected N or "(" 1 | 1 + | ^`,
		},
		{
			func(t T) { k.Rejects(t, "1 1", "1:3") },
			func(t T) { k.Rejects(t, "1", "1:1") },
			`"1" is accepted, but should be rejected at 1:1; it parses as (e "1")`,
		},
		{
			func(t T) { typed.Rejects(t, "1 99999999999999999999", "1:3") },
			func(t T) { k.Rejects(t, "1 1", "1:1") },
			`is rejected at 1:3, not at 1:1: 1:3: unexpected N`,
		},
		{
			func(t T) { k.Rejects(t, "", "1:1", "(", "N") },
			func(t T) { k.Rejects(t, "", "1:1", "N", "$end") },
			"expected there: missing: $end extra: '('",
		},
		{
			func(t T) { k.Lexes(t, "1) 22+", "N", "')'", "N=22", "'+'") },
			func(t T) { k.Lexes(t, "1 ?", "N=1", "N") },
			`- "N", + "error=?",`,
		},
		{
			func(t T) { k.Tree(t, "(1)", "( e \"(\"\n\t(e \"1\")\")\" )") },
			func(t T) { k.Tree(t, "(1)", `(e "(" (e "2") ")")`) },
			"- ` (e \"2\")`, + ` (e \"1\")`,",
		},
		{
			func(t T) { typed.Tree(t, "1 2", `(input "1" "2")`) },
			func(t T) { typed.Tree(t, "1 +", "") },
			"is rejected",
		},
		{
			func(t T) { typed.Value(t, " 7", []located{{N: 7}}, parsetest.IgnoreSpans()) },
			func(t T) { typed.Value(t, " 7", []located{{N: 7}}) },
			"Start: 1, End: 2",
		},
		{
			func(t T) { k.Conflicts(t) },
			func(t T) { dangling.Conflicts(t) },
			"extra: 'else': S → 'if' 'p' S testkit.go",
		},
		{
			func(t T) { dangling.Conflicts(t, "'else': S → 'if' 'p' S") },
			func(t T) { k.Conflicts(t, "'+': e → N") },
			"missing: '+': e → N",
		},
		{
			func(t T) { kit(t, testkit.Assignment).Class(t, lr.LALR1) },
			func(t T) { kit(t, testkit.Assignment).Class(t, lr.SLR1) },
			"is LALR(1), not LL(1); SLR(1) has 1 conflict, the first on '=' between testkit.go",
		},
		{
			func(t T) { k.NoWarnings(t) },
			func(t T) { dangling.NoWarnings(t) },
			"token X is not used",
		},
		{
			func(t T) { parsetest.Equivalent(t, kit(t, "s: 'a'+"), kit(t, "s: 'a' s?")) },
			func(t T) { parsetest.Equivalent(t, k, kit(t, strings.Replace(sums, "nonassoc", "left", 1))) },
			`the second grammar accepts and the first rejects "1 < 1 < 1": 1:7: unexpected "<"`,
		},
		{
			func(t T) { k.Check(t, 1, 100, func(string, *tree.Node) error { return nil }) },
			func(t T) {
				k.Check(t, 1, 500, func(text string, _ *tree.Node) error {
					if strings.Contains(text, "7 <") && strings.Contains(text, "(") {
						panic("seven")
					}
					return nil
				})
			},
			`: panic: seven (shrunk from`,
		},
	} {
		if got := failure(t, c.pass); got != "" {
			t.Errorf("failed: %s", got)
		}
		if got := failure(t, c.fail); !strings.Contains(got, c.want) {
			t.Errorf("got %s\nwant %s", got, c.want)
		}
	}
}

func TestShrinking(t *testing.T) {
	for seed := range uint64(10) {
		got := failure(t, func(tb testing.TB) {
			kit(t, sums).Check(tb, seed, 1000, func(text string, _ *tree.Node) error {
				if strings.Count(text, "(") > 1 && strings.Contains(text, "7") {
					return errors.New("no")
				}
				return nil
			})
		})
		// What is left is the two brackets, the 7, and at most two 1s that they need.
		shrunk, _, _ := strings.Cut(strings.TrimPrefix(got, "the property fails on "), ": no")
		onlyThose := strings.Trim(shrunk, `"()+< 17`) == ""
		count := func(s string) int { return strings.Count(shrunk, s) }
		if !onlyThose || count("(") != 2 || count("7") != 1 || count("1") > 2 {
			t.Errorf("got %s", got)
		}
	}
}

func FuzzSentences(f *testing.F) {
	typedKit().Fuzz(f, func(text string, list []located) error {
		if len(list) != len(strings.Fields(text)) {
			return fmt.Errorf("%d numbers", len(list))
		}
		return nil
	})
}

func TestCorpus(t *testing.T) {
	k := kit(t, "s: ('a' ';' | error ';')*")
	dir := t.TempDir()
	corpus := func(tb testing.TB) { k.Corpus(tb, dir) }
	expect := func(want string) {
		t.Helper()
		if got := failure(t, corpus); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
	write := func(name, text string) { os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666) }
	expect("has no inputs")
	write("bad", "a; a a;")
	expect("set PARSETEST_UPDATE=1 to write it")
	t.Setenv("PARSETEST_UPDATE", "1")
	corpus(t)
	t.Setenv("PARSETEST_UPDATE", "")
	const want = "error: 1:6: unexpected \"a\", expected \";\"\n(s \"a\" \";\" \"a a\" \";\")\n"
	if got, _ := os.ReadFile(filepath.Join(dir, "bad.want")); string(got) != want {
		t.Errorf("got %s", got)
	}
	write("bad.want", strings.ReplaceAll(strings.Replace(want, "(s ", "(s\n", 1), "\n", "\r\n"))
	expect("")
	write("bad", "a;")
	expect("parses otherwise (-want +got)")
	for _, folder := range []string{"fuzz", "valid"} {
		os.Mkdir(filepath.Join(dir, folder), 0o777)
		write(folder+"/new", "a;")
	}
	got := failure(t, corpus)
	if !strings.Contains(got, filepath.Join("valid", "new.want")) || strings.Contains(got, "fuzz") {
		t.Errorf("got %s", got)
	}
	write("gone.want", "")
	expect("gone.want has no input")
}

func TestCoverage(t *testing.T) {
	k := kit(t, "s: 'f' '(' (e (',' e)*)? ')' | error; e: '-'? ('x' | 'y'); unreachable: 'z'")
	k.Accepts(t, "f(x)")
	var got []string
	for _, gap := range k.Uncovered() {
		got = append(got, gap.Input)
	}
	want := []string{"f ( x , x )", "f ( )", "", "f ( - x )", "f ( - y )", "f ( x , x )", "f ( x , x , x )"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	message := failure(t, k.Covered)
	for _, want := range []string{`: e → '-'? ('x' | 'y') try "f ( - x )"`, "s → error give Rejects"} {
		if !strings.Contains(message, want) {
			t.Errorf("got %s", message)
		}
	}
	k.Accepts(t, "f()", "f(x, -y, x)")
	k.Rejects(t, "x", "1:1")
	k.Covered(t)
}

// accepts runs the table by hand, and marks what it reduces.
func accepts(tab *table.Table, terminals []grammar.Symbol, reduced map[grammar.Production]bool) bool {
	g := tab.Grammar()
	stack := []lr.State{0}
	terminals = append(slices.Clone(terminals), grammar.End)
	for {
		switch a := tab.Action(stack[len(stack)-1], terminals[0]); a.Kind {
		case lr.Shift:
			stack = append(stack, a.State)
			terminals = terminals[1:]
		case lr.Reduce:
			stack = stack[:len(stack)-len(g.RHS(a.Production))]
			reduced[a.Production] = true
			to, _ := tab.Goto(stack[len(stack)-1], g.LHS(a.Production))
			stack = append(stack, to)
		default:
			return a.Kind == lr.Accept
		}
	}
}

func TestSharedGrammars(t *testing.T) {
	for _, name := range testkit.SharedNames {
		tab := testkit.Table(t, testkit.Shared(t, name).Builder(), lr.LALR1, table.AllowConflicts())
		k := parsetest.New(testkit.Must(tree.NewParser(tab))(t))
		reduced := map[grammar.Production]bool{}
		sentences, missed := k.Covering()
		for _, s := range sentences {
			if !accepts(tab, s.Terminals, reduced) {
				t.Errorf("%s: %s is rejected", name, s.Text)
			}
		}
		dead := fmt.Sprint(tab.Automaton().Warnings())
		other := 0
		for _, p := range missed {
			if !strings.Contains(dead, tab.Grammar().Format(p)+" can never") {
				t.Logf("%s: missed %s", name, tab.Grammar().Format(p))
				other++
			}
		}
		total := tab.Grammar().NumProductions() - 1
		t.Logf("%s: %d sentences reduce %d of %d productions; %d missed, %d of them dead",
			name, len(sentences), len(reduced), total, len(missed), len(missed)-other)
		if want := withoutError(tab.Grammar()); len(reduced)+len(missed) != want || other > total/50 {
			t.Errorf("%s: %d productions need no error", name, want)
		}
		n := 0
		for s := range k.Sentences(1, 50) {
			if len(s.Terminals) > 50 || !accepts(tab, s.Terminals, reduced) {
				t.Fatalf("%s: %s is too long or rejected", name, s.Text)
			}
			n++
			if n == 300 {
				break
			}
		}
		if n < 300 {
			t.Errorf("%s: only %d sentences", name, n)
		}
	}
}

// withoutError counts the productions in sentences that have no error terminal.
func withoutError(g *grammar.Grammar) int {
	ends := map[grammar.Symbol]bool{}
	reached := map[grammar.Symbol]bool{g.Starts()[0]: true}
	used := map[grammar.Production]bool{}
	blocks := func(x grammar.Symbol) bool { return x == grammar.Error || !g.IsTerminal(x) && !ends[x] }
	for size := -1; size != len(ends)+len(used); {
		size = len(ends) + len(used)
		for p := grammar.Production(1); int(p) < g.NumProductions(); p++ {
			if slices.ContainsFunc(g.RHS(p), blocks) {
				continue
			}
			ends[g.LHS(p)] = true
			if reached[g.LHS(p)] {
				used[p] = true
				for _, x := range g.RHS(p) {
					reached[x] = true
				}
			}
		}
	}
	return len(used)
}

func take(sentences func(func(parsetest.Sentence) bool), n int) (texts []string) {
	for s := range sentences {
		texts = append(texts, s.Text)
		if len(texts) == n {
			break
		}
	}
	return texts
}

func TestGeneratedText(t *testing.T) {
	k := kit(t, "%token W [a-d]{1,2}; %nonassoc '<'; e: e '<' e | '(' e ')' | 'a' W | 'ab'")
	texts := take(k.Sentences(1, 20), 300)
	k.Accepts(t, texts...)
	distinct := slices.Compact(slices.Sorted(slices.Values(texts)))
	if len(distinct) < 100 || !slices.Equal(texts, take(k.Sentences(1, 20), 300)) {
		t.Errorf("the sentences are too alike, or differ from run to run: %q", texts)
	}
	misses := take(k.NearMisses(1, 20), 100)
	for _, text := range misses {
		if failure(t, func(tb testing.TB) { k.Accepts(tb, text) }) == "" {
			t.Errorf("%q is no miss", text)
		}
	}
	if len(misses) < 100 || take(kit(t, "s: 'a' 'b'").Sentences(1, 1), 1) != nil {
		t.Errorf("%d near misses, or a sentence beyond the bound", len(misses))
	}
}

func TestOwnLexer(t *testing.T) {
	lexer := testkit.Must(lex.Build(testkit.Grammar(t, "%token N [0-9]+; s: N ',' N")))(t)
	k := kitOf(t, testkit.Builder("%terminals N; s: N ',' N"), parsetest.TokenText("N", "42"),
		parsetest.Lexer(func(text string) runtime.TokenSource { return lexer.Scan(runtime.NewFile("", text)) }))
	if got := take(k.Sentences(1, 9), 1); !slices.Equal(got, []string{"42 , 42"}) {
		t.Errorf("got %q", got)
	}
	k.Lexes(t, "1 2", "N=1", "N=2")
	k.Tree(t, "1,2", `(s "1" "," "2")`)
	k.Covered(t)
}

func TestAwkwardGrammars(t *testing.T) {
	commas := grammar.New()
	commas.Skip(",")
	commas.Token("N", `[0-9]+`)
	commas.Rule("s").Is("N N")
	doubling := "s: r0 'x'; r12: ε"
	for i := range 12 {
		doubling += fmt.Sprintf("; r%d: r%d r%d", i, i+1, i+1)
	}
	for name, k := range map[string]*treeKit{
		"a token to the end of the line": kit(t, `%token C #.*; s: C 'n'`),
		"a space as a token":             kit(t, `s: 'a' ' ' 'b'`),
		"commas for spaces":              kitOf(t, commas),
		"a token with no pattern":        kit(t, `%terminals X; s: 'a' X?`),
		"a long sentence":                kit(t, "s: "+strings.Repeat("'a' ", 100)),
		"empty rules":                    kit(t, doubling),
	} {
		t.Run(name, func(t *testing.T) {
			k.Check(t, 1, 20, func(string, *tree.Node) error { return nil })
			if _, missed := k.Covering(); missed != nil {
				t.Errorf("missed %v", missed)
			}
		})
	}
	parsetest.Equivalent(t, kit(t, `%terminals N; s: N+`), kit(t, `%token N [0-9]+; s: N | s N`))
}

func TestStartAsAnOption(t *testing.T) {
	b := testkit.Builder(`s: 'a'; u: 'b'`)
	b.Start("s", "u")
	k := kitOf(t, b, parsetest.ParseOptions(func() []runtime.Option { return []runtime.Option{runtime.Start("u")} }))
	k.Accepts(t, "b")
	k.Covered(t)
	if got := take(k.Sentences(1, 5), 1); got[0] != "b" {
		t.Errorf("got %q", got)
	}
}
