package explain_test

import (
	"fmt"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
)

func Example() {
	b := grammar.New()
	b.Rule("e").Is("e '+' e").Or("'n'")
	g, _ := b.Build()
	a, _ := lr.Build(g, lr.IELR1)
	for _, group := range explain.Conflicts(a).Groups {
		fmt.Println(group.Kind, "in", group.Shortest().Examples[0].Text)
		for _, d := range group.Remedy.Declarations {
			fmt.Println("add", d.Call, d.Names)
		}
	}
	// Output:
	// missing precedence in n + n • + n
	// add Left ['+']
}
