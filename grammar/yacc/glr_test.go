package yacc_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// casts is C++'s ambiguity: with # for a type, #(x); declares x, or else casts it.
// Each action prints the number of its production, and the program parses each of its arguments.
const casts = `%glr-parser
%expect-rr 1
%code {
#include <stdio.h>
static const char *next;
static int yylex(void) { return *next ? *next++ : 0; }
static void yyerror(const char *message) {}
#define P(n) printf("%d ", n)
}
%right '='
%left '+'
%%
block: %empty { P(1); } | block statement { P(2); };
statement: value ';' %dprec CAST { P(3); } | declaration %dprec DECLARATION { P(4); };
value: 'x' { P(5); } | '#' '(' value ')' { P(6); } | value '+' value { P(7); } | value '=' value { P(8); };
declaration: '#' declared ';' { P(9); } | '#' declared '=' value ';' { P(10); };
declared: 'x' { P(11); } | '(' declared ')' { P(12); };
%%
int main(int argc, char **argv) {
	for (int i = 1; i < argc; i++) {
		next = argv[i];
		puts(yyparse() ? "error" : "");
	}
}
`

func randomValue(r *rand.Rand, depth int) string {
	switch n := r.IntN(7); {
	case depth == 0 || n < 3:
		return "x"
	case n < 5:
		return "#(" + randomValue(r, depth-1) + ")"
	}
	return randomValue(r, depth-1) + []string{"+", "="}[r.IntN(2)] + randomValue(r, depth-1)
}

func randomBlock(r *rand.Rand) (text string) {
	for range 1 + r.IntN(3) {
		starts := []string{"#(x)", "#(x)", "#((x))", "#x", randomValue(r, 3)}
		ends := []string{";", "=" + randomValue(r, 2) + ";", "+" + randomValue(r, 2) + ";"}
		text += starts[r.IntN(len(starts))] + ends[r.IntN(len(ends))]
	}
	return text
}

// reductions returns the productions of a tree in the order of their actions.
func reductions(n *tree.Node) (text string) {
	if n.IsToken() {
		return ""
	}
	for _, child := range n.Children {
		text += reductions(child)
	}
	return fmt.Sprintf("%s%d ", text, n.Production)
}

// optionless returns the parser for a file whose table is built with no option.
func optionless(t *testing.T, text string) *tree.Parser {
	t.Helper()
	a := testkit.Must(lr.Build(testkit.Must(read(text))(t), lr.LALR1))(t)
	return testkit.Must(tree.NewParser(testkit.Must(table.Build(a))(t)))(t)
}

func TestChoosesAsBisonsParserDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var inputs []string
	for range testkit.Rounds(300) {
		inputs = append(inputs, randomBlock(r))
	}
	for _, dprec := range [][2]string{{"1", "2"}, {"2", "1"}} {
		text := strings.NewReplacer("CAST", dprec[0], "DECLARATION", dprec[1]).Replace(casts)
		dir, _ := testkit.Bison(t, text, "-o", "g.c")
		program := filepath.Join(dir, "g")
		cc := exec.Command(testkit.Tool(t, "gcc"), "-o", program, filepath.Join(dir, "g.c"))
		if out, err := cc.CombinedOutput(); err != nil {
			t.Fatalf("gcc: %v\n%s", err, out)
		}
		lines := strings.Split(string(testkit.Must(exec.Command(program, inputs...).Output())(t)), "\n")
		p := optionless(t, text)
		accepted := 0
		for i, input := range inputs {
			n, err := p.Parse(input)
			var syntax *runtime.SyntaxError
			if strings.HasSuffix(lines[i], "error") && errors.As(err, &syntax) {
				continue
			}
			accepted++
			if err != nil || reductions(n) != lines[i] {
				t.Fatalf("%%dprec %v, %s: got %v, %v; want %s", dprec, input, n, err, lines[i])
			}
		}
		if accepted < len(inputs)/3 {
			t.Errorf("only %d inputs were sentences", accepted)
		}
	}
}

const twoWays = "%%\ns: a %dprec 1 | b %dprec 2 | 'y'; a: 'x'; b: 'x';"

func TestGLRIsReadAndWritten(t *testing.T) {
	for _, directive := range []string{"%glr-parser\n", "%nondeterministic-parser\n", "%skeleton \"glr.cc\"\n"} {
		text := written(t, testkit.Must(read(directive+twoWays))(t))
		if !strings.Contains(text, ": a %dprec 1\n\t| b %dprec 2\n\t| 'y'\n") {
			t.Errorf("%s is written as\n%s", directive, text)
		}
		if n, err := optionless(t, text).Parse("x"); fmt.Sprint(n) != `(s (b "x"))` {
			t.Errorf("%s: got %v, %v", directive, n, err)
		}
	}
	if text := written(t, testkit.Must(read("%skeleton \"lalr1.cc\"\n"+twoWays))(t)); strings.Contains(text, "glr") {
		t.Errorf("got\n%s", text)
	}
}

func TestPreferIsWrittenPositive(t *testing.T) {
	b := testkit.Builder("s: a; a: 'x'; b: 'x'")
	b.Rule("s").Is("b").Prefer(-2)
	text := written(t, testkit.Must(b.Build())(t))
	if !strings.Contains(text, ": a %dprec 3\n") || !strings.Contains(text, ": b %dprec 1\n") {
		t.Errorf("got\n%s", text)
	}
	if _, out := testkit.Bison(t, text); strings.Contains(out, "dprec") {
		t.Errorf("Bison says\n%s", out)
	}
}

func TestMergeIsWarnedOf(t *testing.T) {
	p := optionless(t, "%glr-parser\n%%\ns: a %merge <both> | b %merge <both>; a: 'x'; b: 'x';")
	warnings := p.Table().Automaton().Warnings()
	names := func(d grammar.Diagnostic) bool {
		return d.Location.Line == 3 && strings.Contains(d.Message, "Disambiguate")
	}
	if !slices.ContainsFunc(warnings, names) {
		t.Errorf("got %v", warnings)
	}
	var ambiguity *runtime.AmbiguityError
	if _, err := p.Parse("x"); !errors.As(err, &ambiguity) {
		t.Errorf("got %v", err)
	}
}

func TestOptionsOverrideTheDirective(t *testing.T) {
	a := testkit.Must(lr.Build(testkit.Must(read("%glr-parser\n"+twoWays))(t), lr.LALR1))(t)
	for i, c := range []struct {
		opts []table.Option
		glr  bool
	}{
		{nil, true},
		{[]table.Option{table.AllowConflicts()}, false},
		{[]table.Option{table.Expect(0, 1)}, false},
		{[]table.Option{table.AllowConflicts(), table.GLR()}, true},
		{[]table.Option{table.GLR(), table.Expect(0, 1)}, true},
	} {
		want := `(s (a "x"))`
		if c.glr {
			want = `(s (b "x"))`
		}
		built := testkit.Must(table.Build(a, c.opts...))(t)
		if n, err := testkit.Must(tree.NewParser(built))(t).Parse("x"); fmt.Sprint(n) != want {
			t.Errorf("case %d: got %v, %v; want %s", i, n, err, want)
		}
		if warnings := fmt.Sprint(built.Automaton().Warnings()); strings.Contains(warnings, "without GLR()") == c.glr {
			t.Errorf("case %d: the warnings are %s", i, warnings)
		}
	}
}
