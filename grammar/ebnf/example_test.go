package ebnf_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/viable-go/viable/grammar/ebnf"
)

func Example() {
	b, err := ebnf.Read("sum.ebnf", strings.NewReader(`Sum = digit [ "+" Sum ] . digit = "0" … "9" .`))
	if err != nil {
		log.Fatal(err)
	}
	g, _ := b.Build()
	fmt.Print(g)
	// Output:
	// Sum ::= digit '+' Sum
	//       | digit
}
