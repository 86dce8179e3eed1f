package lex_test

import (
	"fmt"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
)

func Example() {
	b := grammar.New()
	b.Token("NUM", `[0-9]+`)
	b.Skip(`\s+`)
	b.Rule("sum").Is("sum '+' NUM").As("add").Or("NUM")
	g, _ := b.Build()
	lexer, _ := lex.Build(g)
	for s := lexer.Scan(runtime.NewFile("in", "1 +\n23")); ; {
		token, err := s.Next()
		if err != nil || token.Symbol == grammar.End {
			break
		}
		fmt.Println(token.Span.Pos(), g.Name(token.Symbol), token.Text)
	}
	// Output:
	// in:1:1 NUM 1
	// in:1:3 '+' +
	// in:2:1 NUM 23
}
