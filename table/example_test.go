package table_test

import (
	"fmt"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

func Example() {
	b := grammar.New()
	b.Token("NUM", `[0-9]+`)
	b.Skip(`\s+`)
	b.Rule("sum").Is("sum '+' NUM").As("add").Or("NUM")
	g, _ := b.Build()
	a, _ := lr.Build(g, lr.LALR1)
	t, _ := table.Build(a)
	num, _ := g.Lookup("NUM")
	shift := t.Action(0, num)
	fmt.Println(shift, t.Action(shift.State, grammar.End))
	// Output:
	// s2 r2
}
