package grammar_test

import (
	"fmt"
	"log"

	"github.com/viable-go/viable/grammar"
)

func Example() {
	b := grammar.New()
	b.Token("NUM", `[0-9]+`)
	b.Rule("list").Is("'[' (NUM (',' NUM)*)? ']'")
	g, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(g)
	// Output:
	// list ::= '[' NUM (',' NUM)+ ']'
	//        | '[' NUM ']'
	//        | '[' ']'
	// (',' NUM)+ ::= ',' NUM
	//              | (',' NUM)+ ',' NUM
}
