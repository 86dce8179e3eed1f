package lr_test

import (
	"fmt"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
)

func Example() {
	b := grammar.New()
	b.Token("NUM", `[0-9]+`)
	b.Skip(`\s+`)
	b.Rule("sum").Is("sum '+' NUM").As("add").Or("NUM")
	g, _ := b.Build()
	a, _ := lr.Build(g, lr.LALR1)
	for _, item := range a.Closure(0) {
		fmt.Println(item.Format(g))
	}
	for x, to := range a.Transitions(0) {
		fmt.Println("on", g.Name(x), "go to", to)
	}
	// Output:
	// sum' → • sum, $end
	// sum → • sum '+' NUM, $end/'+'
	// sum → • NUM, $end/'+'
	// on NUM go to 2
	// on sum go to 1
}
