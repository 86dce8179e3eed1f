// Package typed is the machinery behind package viable: it keeps a grammar's
// declarations, and computes typed values from a parse's events.
//
// It works in three stages:
//
//   - Declaring. Each function that package viable offers for making a symbol
//     has a namesake here that returns a [Node], and a [Grammar] collects the
//     nodes of tokens and alternatives (node.go, symbol.go, seq.go, list.go,
//     context.go, grammar.go, level.go).
//   - Binding. [Freeze] gives the declarations to package grammar, and
//     [NewPlan] takes the productions that come back. For each kind of event, a
//     binder makes a handler out of the nodes (plan.go, bind.go).
//   - Evaluating. An evaluator holds the values of one parse, in a column for
//     each Go type, and the handlers read and write them (evaluator.go,
//     column.go).
//
// A Node does not carry its type. The caller sees to it that the type arguments
// given with a node are those it was made with, as viable.Sym does.
package typed
