package first_test

import (
	"fmt"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
)

func Example() {
	b := grammar.New()
	b.Token("NUM", `[0-9]+`)
	b.Skip(`\s+`)
	b.Rule("sum").Is("sum '+' NUM").As("add").Or("NUM")
	g, _ := b.Build()
	sum, _ := g.Lookup("sum")
	sets := first.Build(g)
	fmt.Println(sets.Nullable(sum), g.Name(sets.First(sum)[0]))
	for _, t := range sets.Follow(sum) {
		fmt.Println(g.Name(t))
	}
	// Output:
	// false NUM
	// $end
	// '+'
}
