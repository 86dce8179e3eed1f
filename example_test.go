package viable_test

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/viable-go/viable"
)

func Example() {
	g := viable.New()
	g.Skip(`\s+`)
	g.Left("+")
	g.Left("*")
	expr := viable.Rule[int](g, "expression")
	expr.Is(
		viable.Seq2(expr.Then("+"), expr, func(a, b int) int { return a + b }),
		viable.Seq2(expr.Then("*"), expr, func(a, b int) int { return a * b }),
		expr.Between("(", ")"),
		viable.Token(g, "number", `[0-9]+`, strconv.Atoi),
	)
	fmt.Println(viable.MustCompile(expr).Parse("2 * (3 + 4)"))
	// Output: 14 <nil>
}

func ExampleHere() {
	g := viable.New()
	number := viable.Token(g, "number", `[0-9]+`, strconv.Atoi)
	pages := viable.Seq3(number.Then("-"), number, viable.Here(), func(from, to int, c viable.Context) [2]int {
		if from > to {
			c.Fail(errors.New("the range runs backwards"))
		}
		return [2]int{from, to}
	})
	_, err := viable.MustCompile(viable.SepBy1(pages, ",")).Parse("1-3,9-5")
	fmt.Print(viable.Render(err))
	// Output:
	// 1:5: the range runs backwards
	//  1 | 1-3,9-5
	//    |     ^~~
}

// A generic function over symbols is a rule with parameters.
func dictionary[K comparable, V any](key viable.Sym[K], value viable.Sym[V]) viable.Sym[map[K]V] {
	type entry struct {
		key   K
		value V
	}
	pair := viable.Seq2(key.Then(":"), value, func(k K, v V) entry { return entry{k, v} })
	return viable.Seq1(viable.SepEndBy(pair, ",").Between("{", "}"), func(entries []entry) map[K]V {
		m := map[K]V{}
		for _, e := range entries {
			m[e.key] = e.value
		}
		return m
	})
}

func Example_parameterisedRule() {
	g := viable.New()
	g.Skip(`\s+`)
	name := viable.Token(g, "name", `[a-z]+`, viable.Text)
	number := viable.Token(g, "number", `[0-9]+`, strconv.Atoi)
	fmt.Println(viable.MustCompile(dictionary(name, dictionary(number, name))).Parse("{a: {1: x, 2: y}, b: {},}"))
	// Output: map[a:map[1:x 2:y] b:map[]] <nil>
}

func ExampleRepair() {
	g := viable.New()
	g.Skip(`\s+`)
	list := viable.SepBy(viable.Token(g, "number", `[0-9]+`, strconv.Atoi), ",").Between("[", "]")
	fmt.Println(viable.MustCompile(list).Parse("[1, 2 3, 4]", viable.Repair()))
	// Output: [1 2 3 4] 1:7: unexpected number "3", expected "," or "]" (repair: insert ",")
}
