package yacc_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/viable-go/viable/grammar/yacc"
)

func Example() {
	b, _, err := yacc.Read("sum.y", strings.NewReader("%token NUM\n%%\nsum: sum '+' NUM { $$ = $1 + $3; } | NUM"))
	if err != nil {
		log.Fatal(err)
	}
	g, _ := b.Build()
	fmt.Print(g)
	// Output:
	// sum ::= sum '+' NUM
	//       | NUM
}
