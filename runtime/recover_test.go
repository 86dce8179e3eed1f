package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

const blocks = "s: ε | s b; b: '{' 'k' '}' | '{' error '}'"

func TestErrorProductions(t *testing.T) {
	const lines = "s: line*; line: 'a' 'b' ';' | '{' s '}' | error ';'"
	for _, c := range []struct{ grammar, input, tree, offsets string }{
		{blocks, "{ k", "", "[3]"},
		{blocks, "{ k } k }", "", "[6]"}, // the first block is closed, and stays so
		{blocks, "{ k k ? } { k }", `(s (s (s) (b "{" "k k ?" "}")) (b "{" "k" "}"))`, "[4]"},
		{blocks, "{ }", `(s (s) (b "{" "" "}"))`, "[2]"},
		{lines, "a b; a a; a b; b;",
			`(s (line "a" "b" ";") (line "a a" ";") (line "a" "b" ";") (line "b" ";"))`, "[7 15]"},
		{lines, "b; b; b;", `(s (line "b" ";") (line "b" ";") (line "b" ";"))`, "[0]"}, // fewer than three tokens apart
		{lines, "{ a; }", `(s (line "{" (s (line "a" ";")) "}"))`, "[3]"},
	} {
		for _, m := range testkit.Methods[1:] {
			p := testkit.Must(tree.NewParser(testkit.Table(t, testkit.Builder(c.grammar), m)))(t)
			n, err := p.Parse(c.input)
			var offsets []int
			for _, err := range err.(runtime.ErrorList) {
				offsets = append(offsets, syntaxError(t, err).Pos.Offset)
			}
			if n.String() != c.tree || fmt.Sprint(offsets) != c.offsets {
				t.Errorf("%v on %q: got %v with errors at %v", m, c.input, n, offsets)
			}
		}
	}
}

func TestRepairs(t *testing.T) {
	p := statements(t).With(runtime.Repair())
	for input, want := range map[string]string{
		"x = 1 y = 2;":              `insert ";"`,
		"x = 1);":                   `delete ")"`,
		"while x do print 1;":       `insert "end"`,
		"x = (1; print $; y = 2 +;": `insert ")" | insert name, then delete "$" | insert name`,
		"x = \"a\\qb\"; print \"c\n;": `insert string, then delete "\"a\\qb\"" | ` +
			`insert string, then delete "\"c"`,
		"x = " + strings.Repeat("(", 40):                  `insert name ")" ")" ")" ")" ")" and 36 more`,
		"x = 1; " + strings.Repeat(") ", 99) + "\ny = 2;": "skip to 2:1",
	} {
		n, err := p.Parse(input)
		var got []string
		for line := range strings.Lines(err.Error()) {
			_, repair, _ := strings.Cut(strings.TrimSpace(line), "(repair: ")
			got = append(got, strings.TrimSuffix(repair, ")"))
		}
		if strings.Join(got, " | ") != want || n == nil {
			t.Errorf("on %q: got %v\n%v", input, n, err)
		}
	}
	n, _ := p.Parse("print 1")
	if want := `(block (statement "print" (expression "1") <';'>))`; n.String() != want {
		t.Errorf("got %v", n)
	}
}

func TestRecoveryKeepsTheLexerInStep(t *testing.T) {
	build := func(extra string) *tree.Parser {
		b := testkit.Builder(`%token W [a-z]+; s: line*; ` +
			`line: W '=' e NEWLINE | W ':' NEWLINE INDENT line+ DEDENT` + extra + `; e: W | '(' e ')' | '"' T? '"'`)
		b.Indentation()
		b.Token("T", `[^"\n]+`, grammar.In("s"))
		b.Literal(`'"'`, grammar.Push("s"))
		b.Literal(`'"'`, grammar.In("s"), grammar.Pop())
		return parserOf(t, b)
	}
	const rest = "c = d\nk:\n  e = (f)\n  g = \"h\"\ni = j\n"
	for _, p := range []*tree.Parser{build("").With(runtime.Repair()), build(" | error NEWLINE")} {
		want := testkit.Must(p.Parse(rest))(t).Children[1:]
		for _, line := range []string{"a = (b\n", "a = b (\n", "a = = (\n", "a = \"b\n", "a = (b))\n"} {
			n, err := p.Parse(line + rest)
			if n == nil || len(err.(runtime.ErrorList)) != 1 ||
				!slices.EqualFunc(n.Children[max(0, len(n.Children)-2):], want, (*tree.Node).Equal) {
				t.Errorf("on %q: got %v\n%v", line, n, err)
			}
		}
	}
	for _, input := range []string{
		"a:\n    b = c\n  d = e\n  f = g\nh = i\n", "a = b\n  c = d\n  e = f\ng = h\n",
		"a:\nb = c\nd = e\nf = g\n", "a:\nb:\n  c = d\ne = f\n", "a: b = c\nd = e\nf = g\n",
		"a:\n  b = " + strings.Repeat("(", 20) + "c\n\n",
	} {
		if n, err := build("").Parse(input, runtime.Repair()); n == nil || len(err.(runtime.ErrorList)) != 1 {
			t.Errorf("on %q: got %v\n%v", input, n, err)
		}
	}
}

type failingSource struct{ tokenList }

func (s *failingSource) Next() (runtime.Token, error) {
	if len(s.tokenList) == 0 {
		return runtime.Token{}, io.ErrClosedPipe
	}
	return s.tokenList.Next()
}

func TestSourceFailsDuringRecovery(t *testing.T) {
	p := parser(t, "s: ('a' ';' | error ';')*")
	a := runtime.Token{Symbol: testkit.Symbols(t, p.Table().Grammar(), "'a'")[0]}
	for _, p := range []*tree.Parser{p, p.With(runtime.Repair())} {
		_, err := p.ParseTokens(&failingSource{tokenList{a, a, a}})
		if list := err.(runtime.ErrorList); slices.Index(list, io.ErrClosedPipe) != len(list)-1 || len(list) < 2 {
			t.Errorf("got %v", err)
		}
	}
}

func TestUnreportedErrorsCountToo(t *testing.T) {
	reworded := 0
	count := runtime.Reword(func(*runtime.SyntaxError) string {
		reworded++
		return ""
	})
	_, err := parser(t, "s: ('a' 'b' ';' | error ';')*").Parse(strings.Repeat(";", 1<<20), count)
	var limit *runtime.LimitError
	if !errors.As(err, &limit) || limit.Pos.Offset > 20_000 || reworded != 1 {
		t.Errorf("got %v, with %d messages", err, reworded)
	}
}

func TestRepairScansSkippedTextOnce(t *testing.T) {
	calls := 0
	b := testkit.Builder("e: '(' e ')' | '[' e ']' | '{' e '}' | 'a'")
	b.Skip("#", grammar.Match(func(string) (int, error) {
		calls++
		return 1, nil
	}))
	input := "([{([{([{([{ a ?" + strings.Repeat("#", 100)
	if _, err := parserOf(t, b).Parse(input, runtime.Repair()); err == nil || calls > 2000 {
		t.Errorf("%d scans of 100 comments; %v", calls, err)
	}
}

// conflictFree yields parsers for random grammars whose terminals are letters.
func conflictFree(t *testing.T, rounds int, test func(*tree.Parser, *rand.Rand)) {
	for seed := range testkit.Rounds(rounds) {
		g := testkit.Random(seed, false).Grammar(t)
		a := testkit.Must(lr.Build(g, testkit.Methods[1+seed%4]))(t)
		if tab, err := table.Build(a); err == nil {
			test(testkit.Must(tree.NewParser(tab))(t), rand.New(rand.NewPCG(uint64(seed), 2)))
		}
	}
}

func TestRepairedInputParses(t *testing.T) {
	repaired := 0
	conflictFree(t, 400, func(p *tree.Parser, r *rand.Rand) {
		lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
		for range 8 {
			var input string
			for range r.IntN(12) {
				input += string("aabbcde?"[r.IntN(8)]) + " "
			}
			n, err := p.Parse(input, runtime.Repair(), runtime.KeepTrivia())
			var words []string
			for token := range n.Tokens() {
				words = append(words, token.Text)
			}
			again, clean := p.Parse(strings.Join(words, " "))
			if n == nil || clean != nil || n.Source() != input ||
				len(slices.Collect(again.All())) != len(slices.Collect(n.All())) {
				t.Fatalf("%q became %v: %v\n%v", input, n, clean, p.Table().Grammar())
			}
			if err != nil {
				repaired++
			}
			// The user's own tokens are repaired in the same way.
			if known := "abcde "[:p.Table().Grammar().NumTerminals()-2] + " "; strings.Trim(input, known) == "" {
				if fed, _ := p.ParseTokens(lexer.Scan(runtime.NewFile("", input)), runtime.Repair()); !fed.Equal(n) {
					t.Fatalf("%q became %v from tokens, and %v from text", input, fed, n)
				}
			}
		}
	})
	if repaired < 500 {
		t.Errorf("only %d inputs needed repair", repaired)
	}
}

func TestGarbageEnds(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	random := make([]byte, 1<<20)
	for i := range random {
		random[i] = byte(r.Uint32())
	}
	size := 1 << 20
	if testkit.Slow() {
		size = 10 << 20
	}
	for _, p := range []*tree.Parser{statements(t).With(runtime.Repair()), parser(t, blocks)} {
		for _, input := range []string{
			string(random),
			strings.Repeat("?", size),
			strings.Repeat(") ", size/2),
			strings.Repeat("{ k k } x = = ", size/14),
			"{" + strings.Repeat("k", size),
		} {
			_, err := p.Parse(input)
			if list, _ := err.(runtime.ErrorList); len(list) == 0 || len(list) > 101 {
				t.Errorf("%.20q: %d errors", input, len(list))
			}
		}
	}
}

func TestLimits(t *testing.T) {
	p := statements(t)
	for want, parse := range map[string]func() (*tree.Node, error){
		"1:9: the input is nested too deeply (MaxDepth is 6)": func() (*tree.Node, error) {
			return p.Parse("x = ((((((1", runtime.MaxDepth(6))
		},
		"1:1: the input is too long (MaxBytes is 5)": func() (*tree.Node, error) {
			return p.Parse("x = 1;", runtime.MaxBytes(5))
		},
		"1:1: the input is too long (MaxBytes is 99999)": func() (*tree.Node, error) {
			return p.ParseReader(rand.NewChaCha8([32]byte{}), runtime.MaxBytes(99999))
		},
		"1:34: too many errors (MaxErrors is 2)": func() (*tree.Node, error) {
			return p.Parse(strings.Repeat("x = 1 + 1); ", 9), runtime.Repair(), runtime.MaxErrors(2))
		},
	} {
		n, err := parse()
		var limit *runtime.LimitError
		if n != nil || !errors.As(err, &limit) || limit.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	testkit.Must(p.Parse("x = 1;", runtime.MaxBytes(6), runtime.MaxDepth(4)))(t)
}

func TestHundredMegabytes(t *testing.T) {
	if !testkit.Slow() {
		t.Skip("slow; set VIABLE_SLOW")
	}
	p := testkit.Must(runtime.NewParser(statements(t).Table(), runtime.Actions[struct{}]{}))(t)
	testkit.Must(p.Parse(strings.Repeat("x = 1 + y;", 10<<20)))(t)
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	tokens := 0
	p := testkit.Must(runtime.NewParser(statements(t).Table(), runtime.Actions[int]{
		Token: func(runtime.Token) (int, error) {
			tokens++
			cancel()
			return 0, nil
		},
	}))(t)
	long := strings.Repeat("x = 1;", 100_000)
	if _, err := p.Parse(long, runtime.WithContext(ctx)); !errors.Is(err, context.Canceled) || tokens > 300 {
		t.Errorf("got %v after %d tokens", err, tokens)
	}
	if _, err := p.Parse("", runtime.WithContext(ctx)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPanicInCallback(t *testing.T) {
	p := testkit.Must(runtime.NewParser(statements(t).Table(), runtime.Actions[string]{
		Token: func(t runtime.Token) (string, error) {
			if t.Text == "boom" {
				panic(t.Text)
			}
			return t.Text, nil
		},
	}))(t)
	func() {
		defer func() {
			if r := recover(); r != "boom" {
				t.Errorf("recovered %v", r)
			}
		}()
		p.Parse("x = (boom);")
	}()
	if v, err := p.Parse("y = 1;"); v != "y" || err != nil {
		t.Errorf("got %q, %v", v, err)
	}
}

func FuzzRecovery(f *testing.F) {
	b := testkit.Builder(`%token W \pL+; %left '+'; s: line*; ` +
		`line: e NEWLINE | W ':' NEWLINE INDENT line+ DEDENT | error NEWLINE; ` +
		`e: W | e '+' e | '(' e? ')' | '<' e '>' | '>>' W | 'if' W | '"' (T | '${' e '}')* '"'`)
	b.Indentation()
	b.Skip(`/\*([^*]|\*+[^*/])*\*+/`)
	b.Literal("'if'", grammar.Soft())
	b.Token("T", `[^"$]+`, grammar.In("s"))
	b.Literal(`'"'`, grammar.Push("s"))
	b.Literal(`'"'`, grammar.In("s"), grammar.Pop())
	b.Literal("'${'", grammar.In("s"), grammar.Push(grammar.MainMode))
	b.Literal("'}'", grammar.Pop())
	parsers := []*tree.Parser{parserOf(f, b), statements(f)}
	f.Add("a:\n  <<b>> + \"x${if c}\"\n(\n) /* */")
	f.Add("while x do print (1 + \"a\"; end end\r\n")
	f.Add("A 0!0 0$")
	f.Add("\"a\r\r\n\"")
	f.Fuzz(func(t *testing.T, input string) {
		for _, p := range parsers {
			plain, strict := p.Parse(input)
			n, err := p.Parse(input, runtime.Repair(), runtime.KeepTrivia())
			if (err == nil) != (strict == nil) || n != nil && n.Source() != input || err == nil && !n.Equal(plain) {
				t.Errorf("got %v, %v; without repair %v", n, err, strict)
			}
			if text := runtime.Render(err) + runtime.Render(strict); strings.ContainsAny(text, "\x1b\r\x00") {
				t.Errorf("control characters in %q", text)
			}
			p.Complete(input, len(input)/2, runtime.Repair())
			p.Parse(input, runtime.MaxDepth(3))
			if again, err := p.Parse(input); !again.Equal(plain) || fmt.Sprint(err) != fmt.Sprint(strict) {
				t.Errorf("got %v, %v, but at first %v, %v", again, err, plain, strict)
			}
		}
	})
}
