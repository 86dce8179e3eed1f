// Package syntax is the grammar of Go, for packages cst and tree to build trees with.
//
// Rules have the names that the specification gives them. They depart from it where only
// the meaning of a name could tell two readings apart, and there follow go/parser:
//
//   - In an expression, a type that looks like an expression is one. So T(x) is a Call,
//     List[T] an Index, p.T a Selector and *T a UnaryExpr, while []T(x) is a Conversion.
//   - The left side of := or of a range clause is any list of expressions.
//
// The specification says in prose that T{ does not begin a composite literal between if,
// for or switch and the block. Here expressions and simple statements have a second set
// of rules for that place, whose names begin with Header. Their nodes have the plain names.
//
// A rule that only chooses among others, such as Statement, has no node in a cst tree.
// Nor has an ExpressionList of one expression, or a KeyedElement without a key.
package syntax

import (
	"sync"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

// Table returns the table for a Go source file. It is built on first use.
func Table() *table.Table { return built() }

var built = sync.OnceValue(func() *table.Table {
	t, err := build()
	if err != nil {
		panic(err) // a mistake in this package
	}
	return t
})

func build() (*table.Table, error) {
	b := grammar.New()
	b.Start("SourceFile")
	tokens(b)
	precedence(b)
	declarations(b)
	types(b)
	signatures(b)
	statements(b)
	switches(b)
	operands(b)
	for _, place := range []place{anywhere, header} {
		simpleStatements(b, place)
		expressions(b, place)
	}
	g, err := b.Build()
	if err != nil {
		return nil, err
	}
	a, err := lr.Build(g, lr.LALR1) // IELR(1) would take longer to find the same states
	if err != nil {
		return nil, err
	}
	// One token does not decide these, and so the parser forks:
	//
	//	func(a, b int)         func(a, b)
	//	struct{ a [N]int }     struct{ a[N] }, and the same among parameters
	//	type T[P *C,] int      type T [P * C]int
	//	switch x := y.(type)   switch x := y; x
	return table.Build(a, table.GLR(), table.Expect(7, 10))
}
