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

	return runtime.NewParser(t, runtime.Actions[*node]{
		Token: leaf,
		Labels: map[string]func(reduction) (*node, error){
			"program": program,
			"binary":  binary,
			"group":   group,
			"call":    call,
		},
	})
}

// A reduction has a value for each symbol that an alternative matched.
type reduction = runtime.Reduction[*node]

func leaf(t runtime.Token) (*node, error) {
	return &node{text: t.Text}, nil
}

func program(r reduction) (*node, error) {
	statements := append([]*node{}, r.Values...)
	return &node{text: "do", operands: statements}, nil
}

func binary(r reduction) (*node, error) {
	left, operator, right := r.Values[0], r.Values[1], r.Values[2]
	return &node{text: operator.text, operands: []*node{left, right}}, nil
}

func group(r reduction) (*node, error) {
	return r.Values[1], nil
}

func call(r reduction) (*node, error) {
	arguments := []*node{}
	for i := 2; i < len(r.Values)-1; i += 2 { // between the brackets, over the commas
		arguments = append(arguments, r.Values[i])
	}
	return &node{text: r.Values[0].text, operands: arguments}, nil
}

func parse(text string) (*node, error) {
	p, err := newParser()
	if err != nil {
		return nil, err
	}
	return p.Parse(text)
}

func main() {
	tree, err := parse(strings.Join(os.Args[1:], " "))
	if err != nil {
		fmt.Fprint(os.Stderr, runtime.Render(err))
		os.Exit(1)
	}
	fmt.Println(tree)
}
