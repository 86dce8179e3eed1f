// Calc evaluates the arithmetic in its arguments.
//
//	go run ./examples/calc '2 * (3 + 4)'
package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/viable-go/viable"
)

var errDivision = errors.New("division by zero")

var calc = viable.MustCompile(expression())

func expression() viable.Sym[float64] {
	g := viable.New()
	g.Skip(`\s+`)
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

func divide(a, b float64, c viable.Context) float64 {
	if b == 0 {
		c.Fail(errDivision)
	}
	return a / b
}

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: calc EXPRESSION")
		os.Exit(2)
	}
	value, err := calc.Parse(strings.Join(os.Args[1:], " "))
	if err != nil {
		fmt.Fprint(os.Stderr, viable.Render(err))
		os.Exit(1)
	}
	fmt.Println(strconv.FormatFloat(value, 'f', -1, 64))
}
