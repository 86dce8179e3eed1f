package bnf_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/viable-go/viable/grammar/bnf"
)

func ExampleRead() {
	b, err := bnf.Read("sum.bnf", strings.NewReader("E -> E+T | T\nT -> (E) | id"))
	if err != nil {
		log.Fatal(err)
	}
	g, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(g)
	// Output:
	// E ::= E '+' T
	//     | T
	// T ::= '(' E ')'
	//     | 'id'
}
