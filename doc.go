// Package viable builds LR parsers from plain Go, when the program starts.
//
// A grammar is made of symbols. A [Sym][T] matches some text and has a value of
// type T, so the compiler checks every action against the symbols it is given:
//
//	g := viable.New()
//	g.Skip(`\s+`)
//	g.Left("+")
//	g.Left("*")
//	num := viable.Token(g, "number", `[0-9]+`, strconv.Atoi)
//	expr := viable.Rule[int](g, "expression")
//	expr.Is(
//		viable.Seq2(expr.Then("+"), expr, func(a, b int) int { return a + b }),
//		viable.Seq2(expr.Then("*"), expr, func(a, b int) int { return a * b }),
//		expr.Between("(", ")"),
//		num,
//	)
//	calc, err := viable.Compile(expr)
//
// # Symbols
//
//	Token, Terminal       text that matches a pattern; a token from another lexer
//	Rule                  a name for alternatives, which may refer to it
//	Seq1 … Seq8           symbols in turn, and an action
//	Then, After, Between  a symbol with literals, which have no value
//	ThenSym, AfterSym     a symbol with others, whose values are dropped
//	OrKeyword             a name, or any keyword in its place
//	Const, OneOf          literals alone
//	Choice, Optional      one of several; one or none
//	Many, SepBy, …        lists
//	Here, State           no text: the action's context; the parse's user state
//	ErrorToken            input given up after a syntax error
//
// A plain string is always a literal. Every symbol but a Rule is laid into the
// productions that use it, so nesting them adds no conflict; only the items of a
// list are reduced on their own.
// To have more than eight parts, nest a Seq in a Seq. A Go function that takes
// and returns symbols is a rule with parameters.
//
// A symbol belongs to the grammar of the tokens and rules in it. One made of
// literals alone has none, and so nothing is skipped if it is compiled by itself.
//
// Declarations do not fail. [Compile] reports all mistakes together, each at
// the line that made it, and explains any conflict with an example.
//
// Where one token does not decide, as between a bracket and the parameters of an
// arrow function, give Compile the option [GLR].
//
// # Other packages
//
// Package grammar declares grammars as data, lr and table build their tables,
// and runtime runs them; this package is a client of those. From [Parser.Table],
// runtime/cst builds trees for editors and formatters, and runtime/forest every
// reading of a text. Package runtime/parsetest tests a parser from go test, and
// table/report draws one.
package viable
