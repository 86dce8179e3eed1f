// Tree declares a grammar by name, and builds a tree of its own type with the
// generic runtime. It prints the statements in its arguments in prefix form.
//
//	go run ./examples/tree 'x = max(a, b + 1) * 2;'
//
// For a tree of every token and rule, package runtime/tree needs no callbacks.
package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

type node struct {
	text     string
	operands []*node
}

func (n *node) String() string {
	if n.operands == nil {
		return n.text
	}
	parts := []string{n.text}
	for _, operand := range n.operands {
		parts = append(parts, operand.String())
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func newParser() (*runtime.Parser[*node], error) {
	b := grammar.New()
	b.Token("NAME", `\pL\w*`, grammar.Display("name"))
	b.Token("NUMBER", `[0-9]+`, grammar.Display("number"))
	b.Skip(`\s+`)
	b.Left("'+'", "'-'")
	b.Left("'*'", "'/'")
	b.Rule("program").Is("statement*").As("program")
	b.Rule("statement").Is("NAME '=' expr ';'").As("binary")
	b.Rule("expr").
		Is("expr ('+' | '-' | '*' | '/') expr").As("binary").
		Or("NAME '(' (expr (',' expr)*)? ')'").As("call").
		Or("'(' expr ')'").As("group").
		Or("NAME | NUMBER") // no callback, so the token's value is passed on

	g, err := b.Build()
	if err != nil {
		return nil, err
	}
	a, err := lr.Build(g, lr.LALR1)
	if err != nil {
		return nil, err
	}
	t, err := table.Build(a)
	if err != nil {
		return nil, err
	}

	type reduction = runtime.Reduction[*node]
	return runtime.NewParser(t, runtime.Actions[*node]{
		Token: func(t runtime.Token) (*node, error) { return &node{text: t.Text}, nil },
		Labels: map[string]func(reduction) (*node, error){
			"program": func(r reduction) (*node, error) { return &node{"do", append([]*node{}, r.Values...)}, nil },
			"binary": func(r reduction) (*node, error) {
				return &node{r.Values[1].text, []*node{r.Values[0], r.Values[2]}}, nil
			},
			"group": func(r reduction) (*node, error) { return r.Values[1], nil },
			"call": func(r reduction) (*node, error) {
				call := &node{r.Values[0].text, []*node{}}
				for i := 2; i < len(r.Values)-1; i += 2 {
					call.operands = append(call.operands, r.Values[i])
				}
				return call, nil
			},
		},
	})
}

func main() {
	var program *node
	p, err := newParser()
	if err == nil {
		program, err = p.Parse(strings.Join(os.Args[1:], " "))
	}
	if err != nil {
		fmt.Fprint(os.Stderr, runtime.Render(err))
		os.Exit(1)
	}
	fmt.Println(program)
}
