package parsetest_test

import (
	"fmt"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/tree"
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
	p, _ := tree.NewParser(t)
	kit := parsetest.New(p) // in a test, its assertions come first
	for _, gap := range kit.Uncovered() {
		fmt.Printf("%s: try %q\n", gap.Alternative, gap.Input)
	}
	// Output:
	// sum → sum '+' NUM: try "1 + 1"
	// sum → NUM: try "1"
}
