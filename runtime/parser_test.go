package runtime_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

const arithmetic = "%token NUM [0-9]+; %left '+' '-'; %left '*'; " +
	"e: e '+' e %as add | e '-' e | e '*' e | '(' e ')' | NUM"

func parser(t testing.TB, text string) *tree.Parser {
	t.Helper()
	return parserOf(t, testkit.Builder(text))
}

func parserOf(t testing.TB, b *grammar.Builder) *tree.Parser {
	t.Helper()
	return testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
}

func syntaxError(t testing.TB, err error) *runtime.SyntaxError {
	t.Helper()
	var se *runtime.SyntaxError
	if !errors.As(err, &se) {
		t.Fatalf("got %v, want a syntax error", err)
	}
	return se
}

// outcome returns the tree, or the offset of the error and what was expected.
func outcome(t testing.TB, p *tree.Parser, input string, opts ...runtime.Option) string {
	t.Helper()
	n, err := p.Parse(input, opts...)
	if err != nil {
		se := syntaxError(t, err)
		return fmt.Sprint(se.Pos.Offset, se.Expected)
	}
	return n.String()
}

func TestOutcomesWithEveryMethod(t *testing.T) {
	for text, cases := range map[string]map[string]string{
		"s: h p q; h: 'k'; p: ε | 'm'; q: ε | 'n'": {
			"k":     `(s (h "k") (p) (q))`,
			"k m":   `(s (h "k") (p "m") (q))`,
			"k n":   `(s (h "k") (p) (q "n"))`,
			"k m n": `(s (h "k") (p "m") (q "n"))`,
			"k k":   "2 ['m' 'n' $end]",
		},
		"s: u 'm' | v 'n'; u: ε | 'p'; v: ε | 'q'": {"m": `(s (u) "m")`, "q n": `(s (v "q") "n")`, "p n": "2 ['m']"},
		"%nonassoc '~'; e: e '~' e | 'n'":          {"n ~ n ~ n": "6 [$end]"},
		"s: i '.'; i: 'k' | '[' i ']'":             {"[ k": "3 [']']", "k ?": "2 ['.']"},
		"s: 'd'? 'd'? 'd'": {
			"":        "0 ['d']",
			"d":       `(s "d")`,
			"d d d":   `(s "d" "d" "d")`,
			"d d d d": "6 [$end]",
		},
		"s: '[' (s (',' s)*)? ']'": {
			"[[],[],[]]": `(s "[" (s "[" "]") "," (s "[" "]") "," (s "[" "]") "]")`,
		},
		"s: 'item' item; item: 'z'":         {"item z": `(s "item" (item "z"))`},
		"s: h '+' '+' | 'q' h '++'; h: 'p'": {"p++": `(s (h "p") "+" "+")`, "q p++": `(s "q" (h "p") "++")`},
		arithmetic: {
			"1 + 2":   `(add (e "1") "+" (e "2"))`,
			"1 + 2 )": "6 ['+' '-' '*' $end]",
		},
	} {
		for _, m := range testkit.Methods[1:] {
			p := testkit.Must(tree.NewParser(testkit.Table(t, testkit.Builder(text), m)))(t)
			for input, want := range cases {
				if got := outcome(t, p, input); got != want {
					t.Errorf("%s, %v, on %q: got %s, want %s", text, m, input, got, want)
				}
			}
		}
	}
}

func TestAgainstEarley(t *testing.T) {
	tested := map[lr.Method]int{}
	for seed := range testkit.Rounds(1500) {
		plain := testkit.Random(seed, false)
		if seed%4 == 0 { // a production so long that the table is not made dense
			plain.Rules = append(plain.Rules, testkit.Rule{LHS: "unreachable", RHS: slices.Repeat([]string{"'a'"}, 40)})
		}
		g := plain.Grammar(t)
		for _, m := range testkit.Methods {
			tab, err := table.Build(testkit.Must(lr.Build(g, m))(t))
			if err != nil {
				continue
			}
			tested[m]++
			// Without callbacks, unit rules are skipped.
			p := testkit.Must(runtime.NewParser(tab, runtime.Actions[int]{}))(t)
			r := rand.New(rand.NewPCG(uint64(seed), uint64(m)))
			for e, input := testkit.NewEarley(g), ""; len(input) < 24; {
				expected := e.Expected()
				for x := grammar.End; g.IsTerminal(x); x++ {
					text := input + map[bool]string{true: strings.Trim(g.Name(x), "'")}[x > grammar.Error]
					_, err := p.Parse(text)
					viable := slices.Contains(expected, x)
					if x == grammar.Error || viable && (err == nil || syntaxError(t, err).Pos.Offset > len(input)) {
						continue
					} else if viable || err == nil {
						t.Fatalf("%v on %q: got %v\n%v", m, text, err, plain)
					}
					se := syntaxError(t, err)
					if se.Pos.Offset != len(input) || strings.Join(se.Expected, " ") != testkit.Names(g, expected) {
						t.Fatalf("%v on %q: expected %v at %d, want %s\n%v",
							m, text, se.Expected, se.Pos.Offset, testkit.Names(g, expected), plain)
					}
				}
				expected = slices.DeleteFunc(expected, func(x grammar.Symbol) bool { return x == grammar.End })
				if len(expected) == 0 {
					break
				}
				next := expected[r.IntN(len(expected))]
				e = e.Read(next)
				input += strings.Trim(g.Name(next), "'") + " "
			}
		}
	}
	if tested[lr.LR0] < 50 || tested[lr.LR1] <= tested[lr.SLR1] {
		t.Errorf("too few grammars were free of conflicts: %v", tested)
	}
}

func TestTextbookRuns(t *testing.T) {
	for _, book := range testkit.Textbooks(t) {
		for _, run := range book.Runs {
			var got []int
			p := testkit.Must(runtime.NewParser(testkit.Table(t, book.Builder(), lr.SLR1), runtime.Actions[int]{
				Reduce: func(r runtime.Reduction[int]) (int, error) {
					got = append(got, int(r.Production))
					return 0, nil
				},
			}))(t)
			_, err := p.Parse(run.Input)
			if run.ErrorAtToken != nil {
				if at := len(strings.Fields(run.Input[:syntaxError(t, err).Pos.Offset])); at != *run.ErrorAtToken {
					t.Errorf("%s on %q: error at token %d", book.Name, run.Input, at)
				}
			} else if err != nil || !slices.Equal(got, run.Reductions) {
				t.Errorf("%s on %q: got %v, %v", book.Name, run.Input, got, err)
			}
		}
	}
}

func TestExponentiallyEmpty(t *testing.T) {
	text := "s: r0 'x'; r40: ε"
	for i := range 40 {
		text += fmt.Sprintf("; r%d: r%d r%d", i, i+1, i+1)
	}
	_, err := tree.NewParser(testkit.Table(t, testkit.Builder(text), lr.LALR1))
	if err == nil || !strings.HasSuffix(err.Error(), "rule r0 takes more than 65536 reductions to match nothing") {
		t.Errorf("got %v", err)
	}
}

func TestStarts(t *testing.T) {
	p := parser(t, "%start two one; two: 'p' 'q'; one: 'q'")
	got := []string{
		outcome(t, p, "p q"),
		outcome(t, p, "q"),
		outcome(t, p, "q", runtime.Start("one")),
		outcome(t, p.With(runtime.Start("one")), "p q"),
	}
	if want := []string{`(two "p" "q")`, "0 ['p']", `(one "q")`, "0 ['q']"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if _, err := p.Parse("q", runtime.Start("three")); err == nil || !strings.Contains(err.Error(), "has two and one") {
		t.Errorf("got %v", err)
	}
}

func summer(t testing.TB) *runtime.Parser[int] {
	b := testkit.Builder("%token NUM [0-9]+; s: n (',' n)* %as sum; n: NUM | '(' s ')' %as group")
	return testkit.Must(runtime.NewParser(testkit.Table(t, b, lr.LALR1), runtime.Actions[int]{
		Token: func(t runtime.Token) (int, error) {
			if t.Text[0] < '0' {
				return 0, nil
			}
			return strconv.Atoi(t.Text)
		},
		Labels: map[string]func(runtime.Reduction[int]) (int, error){
			"group": func(r runtime.Reduction[int]) (int, error) { return r.Values[1], nil },
			"sum": func(r runtime.Reduction[int]) (sum int, _ error) {
				for _, v := range r.Values {
					sum += v
				}
				return sum, nil
			},
		},
	}))(t)
}

func TestActions(t *testing.T) {
	p := summer(t)
	if got, err := p.Parse("1, (2, 3), 4"); got != 10 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
	_, err := p.Parse("1,\n  99999999999999999999", runtime.Filename("f"))
	var ae *runtime.ActionError
	if !errors.Is(err, strconv.ErrRange) || !errors.As(err, &ae) || ae.Pos.String() != "f:2:3" {
		t.Errorf("got %v", err)
	}
	misspelt := map[string]func(runtime.Reduction[int]) (int, error){"gruop": nil}
	_, err = runtime.NewParser(p.Table(), runtime.Actions[int]{Labels: misspelt})
	if err == nil || !strings.Contains(err.Error(), `did you mean "group"?`) {
		t.Errorf("got %v", err)
	}
}

func TestNoCallbackForAWrongToken(t *testing.T) {
	calls := 0
	tab := testkit.Table(t, testkit.Builder(testkit.Expression), lr.SLR1)
	p := testkit.Must(runtime.NewParser(tab, runtime.Actions[int]{
		Reduce: func(runtime.Reduction[int]) (int, error) {
			calls++
			return 0, nil
		},
	}))(t)
	if _, err := p.Parse("id )"); err == nil || calls != 0 {
		t.Errorf("%d reductions, %v", calls, err)
	}
}

func TestNoAllocationPerToken(t *testing.T) {
	p := summer(t)
	input := strings.Repeat("1, (2, 3), ", 1000) + "4"
	// The one is the File that spans refer to. Under -race the pool drops some machines.
	if n := testing.AllocsPerRun(100, func() { p.Parse(input) }); n > 1 && !testkit.Race || n > 40 {
		t.Errorf("%v allocations for 8,000 tokens", n)
	}
}

type tokenList []runtime.Token

func (l *tokenList) Next() (runtime.Token, error) {
	if len(*l) == 0 {
		return runtime.Token{}, io.EOF
	}
	t := (*l)[0]
	*l = (*l)[1:]
	return t, nil
}

func TestReader(t *testing.T) {
	p := summer(t)
	if got, err := p.ParseReader(iotest.OneByteReader(strings.NewReader("1, 2"))); got != 3 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
	if _, err := p.ParseReader(iotest.ErrReader(io.ErrClosedPipe)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestSharedByGoroutines(t *testing.T) {
	inputs := []string{"1 + 2 * 3", "(1", strings.Repeat("(", 300) + "1" + strings.Repeat(")", 300), "1 $"}
	alone := parser(t, arithmetic)
	p := parser(t, arithmetic)
	var wg sync.WaitGroup
	for i := range 16 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			for j := range 50 {
				input := inputs[(i+j)%len(inputs)]
				if got, want := fmt.Sprint(p.Parse(input)), fmt.Sprint(alone.Parse(input)); got != want {
					t.Errorf("got %s, want %s", got, want)
				}
			}
		}()
	}
	wg.Wait()
}

func TestReaderFailsWithItsLastByte(t *testing.T) {
	p := parser(t, "%token W [a-z]+; s: W")
	broken := errors.New("broken")
	for _, n := range []int{1, 32767, 32768, 32769, 65536} {
		r := io.MultiReader(strings.NewReader(strings.Repeat("a", n)), iotest.ErrReader(broken))
		once := &failsOnce{r: iotest.DataErrReader(r)}
		if _, err := p.ParseReader(once); !errors.Is(err, broken) {
			t.Errorf("%d bytes: got %v", n, err)
		}
	}
}

// failsOnce is at its end after an error.
type failsOnce struct {
	r    io.Reader
	over bool
}

func (f *failsOnce) Read(b []byte) (int, error) {
	if f.over {
		return 0, io.EOF
	}
	n, err := f.r.Read(b)
	f.over = err != nil
	return n, err
}
