package tree_test

import (
	"fmt"
	"os"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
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
	n, _ := p.Parse("1 + 2")
	fmt.Println(n)
	n.WriteIndented(os.Stdout)
	// Output:
	// (add (sum "1") "+" "2")
	// add
	//   sum
	//     "1"
	//   "+"
	//   "2"
}
