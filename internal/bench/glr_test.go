package bench

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/forest"
	"github.com/viable-go/viable/table"
)

// functions declares assignments whose values may be tuples and arrow functions. As
// the specification would have it, parameters are names, and that takes GLR. The
// twin factored by hand reads them as a tuple, which its action checks.
//
// The value is a checksum, which is 0 for a list of names. Actions that built a tree
// would hide the cost of forking behind their own.
func functions(factored bool) viable.Sym[int] {
	g := viable.New()
	g.Skip(`\s+`)
	g.Right("=>")
	g.Left("+")
	g.Left("*")
	name := viable.Token(g, "name", `[a-z]+`, func(string) (int, error) { return 0, nil })
	number := viable.Token(g, "number", `[0-9]+`, func(s string) (int, error) { return len(s), nil })
	add := func(weight int) func(a, b int) int {
		return func(a, b int) int { return a + b + weight }
	}
	list := func(item viable.Sym[int]) viable.Sym[int] {
		items := viable.Rule[int](g, "list")
		return items.Is(item, viable.Seq2(items.Then(","), item, add(0))).Between("(", ")")
	}
	expr := viable.Rule[int](g, "expression")
	tuple := list(expr)
	parameters := viable.Seq2(tuple, viable.Here(), checkNames)
	if !factored {
		parameters = list(name)
	}
	expr.Is(
		name,
		number,
		viable.Seq2(expr.Then("+"), expr, add(2)),
		viable.Seq2(expr.Then("*"), expr, add(3)),
		viable.Seq1(tuple, func(items int) int { return items + 5 }),
		viable.Seq2(parameters.Then("=>"), expr, add(7)),
	)
	program := viable.Rule[int](g, "program")
	return program.Is(viable.Const(0), viable.Seq2(program, expr.AfterSym(name.Between("let", "=")).Then(";"), add(11)))
}

func checkNames(items int, c viable.Context) int {
	if items != 0 {
		c.Fail(errors.New("a parameter must be a name"))
	}
	return items
}

// assignments returns statements that each fork for one to five tokens.
func assignments(size int) string {
	r := rand.New(rand.NewPCG(3, 3))
	values := []string{"(a, b) => a + b * 2", "(a, b)", "(x) => x * x + 1", "(x + 1) * y", "(a, b, 3)"}
	var b strings.Builder
	for b.Len() < size {
		fmt.Fprintf(&b, "let value = %s;\n", values[r.IntN(len(values))])
	}
	return b.String()
}

func general[T any](start viable.Sym[T]) parser[T] {
	p := viable.MustCompile(start, viable.GLR())
	return parser[T]{"with GLR", func(text string) (T, error) { return p.Parse(text) }}
}

func forkers(t testing.TB) []contender {
	return contenders(t, assignments(400_000), ours(functions(true)), general(functions(false)))
}

func TestGLRAgrees(t *testing.T) { forkers(t) }

func BenchmarkGLRWithoutForks(b *testing.B) {
	text := arithmetic(400_000)
	race("400 KB of arithmetic", 15, contenders(b, text, ours(Calc()), general(Calc()))...)
	p := viable.MustCompile(Calc(), viable.GLR())
	fmt.Printf("    with GLR it allocates %v times\n", testing.AllocsPerRun(10, func() { p.Parse(text) }))

	text = strings.Repeat("let value = (1 + b) * c + 2;\n", 15_000)
	unforked := contenders(b, text, ours(functions(true)), general(functions(false)))
	race("statements that do not fork, though their grammar can", 15, unforked...)
}

func BenchmarkGLRShortForks(b *testing.B) {
	race("400 KB of statements that each fork, and the grammar factored by hand", 15, forkers(b)...)
}

// wholeForest returns a contender that finds every reading of text.
func wholeForest(b *testing.B, name, rules, text string) contender {
	built := testkit.Table(b, testkit.Builder(rules), lr.LALR1, table.GLR())
	return timed(name, func() { testkit.Must(forest.Parse(built, text))(b) })
}

// bisonSum is an ambiguous sum for Bison's GLR parser, which prints how many
// nanoseconds it takes over the operands that it is given the number of.
const bisonSum = `%{
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#define YYMAXDEPTH 100000000
static int tokens;
static int yylex(void) { return tokens == 0 ? 0 : tokens-- % 2 ? 'n' : '+'; }
static void yyerror(const char *message) { fputs(message, stderr); exit(1); }
static int either(int a, int b) { return a; }
%}
%glr-parser
%expect 1
%%
e: e '+' e %merge <either> | 'n';
%%
int main(int argc, char **argv) {
	struct timespec start, end;
	tokens = 2 * atoi(argv[1]) - 1;
	clock_gettime(CLOCK_MONOTONIC, &start);
	yyparse();
	clock_gettime(CLOCK_MONOTONIC, &end);
	printf("%lld", (end.tv_sec - start.tv_sec) * 1000000000LL + end.tv_nsec - start.tv_nsec);
}
`

func bisonGLR(b *testing.B, operands int) contender {
	dir := b.TempDir()
	run := func(name string, args ...string) []byte {
		cmd := exec.Command(name, args...)
		cmd.Dir = dir
		return testkit.Must(cmd.Output())(b)
	}
	if err := os.WriteFile(filepath.Join(dir, "sum.y"), []byte(bisonSum), 0o666); err != nil {
		b.Fatal(err)
	}
	run(testkit.Tool(b, "bison"), "-o", "sum.c", "sum.y")
	run(testkit.Tool(b, "gcc"), "-O2", "-o", "sum", "sum.c")
	return contender{fmt.Sprintf("Bison, %d operands", operands), func() time.Duration {
		nanoseconds := run(filepath.Join(dir, "sum"), strconv.Itoa(operands))
		return time.Duration(testkit.Must(strconv.ParseInt(string(nanoseconds), 10, 64))(b))
	}}
}

func BenchmarkGLRAmbiguousSum(b *testing.B) {
	sum := wholeForest(b, "viable, 200 operands", "e: e '+' e | 'n'", "n"+strings.Repeat("+n", 199))
	race("every reading of an ambiguous sum", 3, sum, bisonGLR(b, 16))
}

func BenchmarkGLRWorstCase(b *testing.B) {
	const rules = "s: s s s | s s | 'b'"
	for _, n := range []int{50, 100} {
		short := wholeForest(b, fmt.Sprint(n, " tokens"), rules, strings.Repeat("b ", n))
		long := wholeForest(b, fmt.Sprint(2*n, " tokens"), rules, strings.Repeat("b ", 2*n))
		race("every reading of "+rules, 5, short, long)
	}
}
