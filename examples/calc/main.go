// Calc evaluates the arithmetic in its arguments. Without any, it answers each line
// of its standard input as it is typed.
//
//	go run ./examples/calc '2 * (3 + 4)'
package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/viable-go/viable"
)

var errDivision = errors.New("division by zero")

var calc = viable.MustCompile(whole())

// whole is an expression that may run over several lines.
func whole() viable.Sym[float64] {
	g := viable.New()
	g.Skip(`\s+`)
	return expression(g, viable.Context.Fail)
}

// line is a line of a session, and its answer: "" if it is empty or wrong.
func line(fail func(viable.Context, error)) viable.Sym[string] {
	g := viable.New()
	g.Skip(`[ \t]+`)
	wrong := viable.Seq1(viable.ErrorToken(), func(*viable.SyntaxError) string { return "" })
	return viable.Choice(viable.Seq1(expression(g, fail), format), wrong, viable.Const("")).Then("\n")
}

// expression declares arithmetic in g. A division by zero calls fail.
func expression(g *viable.Grammar, fail func(viable.Context, error)) viable.Sym[float64] {
	divide := func(a, b float64, c viable.Context) float64 {
		if b == 0 {
			fail(c, errDivision)
		}
		return a / b
	}
	g.Left("+", "-")
	g.Left("*", "/")
	g.Right("NEG") // no rule uses it, so it is just a name for the level
	g.Right("^")

	number := viable.Token(g, "number", `[0-9]+(\.[0-9]+)?`, parseFloat)
	expr := viable.Rule[float64](g, "expression")
	return expr.Is(
		viable.Seq2(expr.Then("+"), expr, func(a, b float64) float64 { return a + b }),
		viable.Seq2(expr.Then("-"), expr, func(a, b float64) float64 { return a - b }),
		viable.Seq2(expr.Then("*"), expr, func(a, b float64) float64 { return a * b }),
		viable.Seq3(expr.Then("/"), expr, viable.Here(), divide),
		viable.Seq2(expr.Then("^"), expr, math.Pow),
		viable.Seq1(expr.After("-"), func(a float64) float64 { return -a }).Prec("NEG"),
		expr.Between("(", ")"),
		number,
	)
}

func parseFloat(s string) (float64, error) { return strconv.ParseFloat(s, 64) }

func format(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// converse answers each line of in as soon as it is read, and reports whether all
// were right.
func converse(in io.Reader, out, errs io.Writer) bool {
	// An action that fails would end the session, so its error is only noted.
	var noted error
	lines := viable.MustCompile(line(func(c viable.Context, err error) {
		noted = &viable.ActionError{Pos: c.Span().Pos(), Span: c.Span(), Err: err}
	}))
	right := true
	for answer, err := range lines.ParseEach(in) {
		if err == nil {
			err = noted
		}
		noted = nil
		switch {
		case err != nil:
			fmt.Fprint(errs, viable.Render(err))
			right = false
		case answer != "":
			fmt.Fprintln(out, answer)
		}
	}
	return right
}

func main() {
	if len(os.Args) < 2 {
		if !converse(os.Stdin, os.Stdout, os.Stderr) {
			os.Exit(1)
		}
		return
	}
	value, err := calc.Parse(strings.Join(os.Args[1:], " "))
	if err != nil {
		fmt.Fprint(os.Stderr, viable.Render(err))
		os.Exit(1)
	}
	fmt.Println(format(value))
}
