package routes

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
	"github.com/viable-go/viable/runtime/tree"
)

// This file spells out results, so that they can be compared and shown.

// A result is what a parser of trees returns.
type result struct {
	tree *tree.Node
	err  error
}

func resultOf(n *tree.Node, err error) result { return result{n, err} }

func (r result) String() string { return describeTree(r.tree) + describeErrors(r.err) }

func describeSpan(s runtime.Span) string { return fmt.Sprintf("%v[%d:%d]", s.Pos(), s.Start, s.End) }

// describeTree has every node with its bounds, and every token with its text and position.
// It spares package fmt, which would take most of the test's time.
func describeTree(root *tree.Node) string {
	var b []byte
	for n, entering := range root.Walk() {
		if !entering {
			b = append(b, ')')
			continue
		}
		b = appendNumbers(append(append(b, " ("...), n.Name...), n.Span.Start, n.Span.End)
		if n.IsToken() {
			pos := n.Span.Pos()
			b = appendNumbers(append(append(b, " @"...), pos.Filename...), pos.Line, pos.Column)
			b = strconv.AppendBool(append(append(append(b, " «"...), n.Text...), "» "...), n.Inserted)
		}
	}
	return string(b)
}

func appendNumbers(b []byte, numbers ...int) []byte {
	for _, n := range numbers {
		b = strconv.AppendInt(append(b, ' '), int64(n), 10)
	}
	return b
}

// describeTrivia has the skipped text before each token that has text.
func describeTrivia(root *tree.Node) string {
	var b strings.Builder
	for n := range root.Tokens() {
		if n.Span.Start < n.Span.End {
			b.WriteString(n.Span.Leading() + "·")
		}
	}
	return b.String()
}

// shapeOfTree has the names and the bounds of the nodes. It leaves out the hidden rules that only
// pass a child on. In a repaired tree, a node runs from its first token with text to its last token.
func shapeOfTree(root *tree.Node, hidden []string, isRepaired bool) string {
	var b strings.Builder
	for n, entering := range root.Walk() {
		start, end := n.Span.Start, n.Span.End
		if isRepaired && entering {
			start, end = boundsOfText(n)
		}
		if len(n.Children) != 1 || !slices.Contains(hidden, n.Name) {
			writeShape(&b, entering, n.Name, n.Inserted, start, end)
		}
	}
	return b.String()
}

func boundsOfText(n *tree.Node) (start, end int) {
	parent, last := n, n
	for len(last.Children) > 0 {
		parent, last = last, last.Children[len(last.Children)-1]
	}
	start = n.Span.End
	for token := range n.Tokens() {
		if token.Span.Start < token.Span.End {
			start = min(start, token.Span.Start)
		}
		end = token.Span.End
	}
	if last.IsToken() && last.Span.End == parent.Span.Start { // a tree moves tokens there if none has text
		end = n.Span.End
	}
	return start, end
}

// shapeOfCST is shapeOfTree for a concrete syntax tree.
func shapeOfCST(t *cst.Tree) string {
	var b strings.Builder
	for n, entering := range t.Root().Walk() {
		writeShape(&b, entering, n.Name(), n.Inserted(), n.Span().Start, n.Span().End)
	}
	return b.String()
}

func writeShape(b *strings.Builder, entering bool, name string, inserted bool, start, end int) {
	switch {
	case !entering:
		b.WriteString(")")
	case start < end:
		b.Write(appendNumbers([]byte(" ("+name), start, end))
	default:
		fmt.Fprintf(b, " (%s %t", name, inserted)
	}
}

func listOf(err error) runtime.ErrorList {
	var list runtime.ErrorList
	if err != nil && !errors.As(err, &list) {
		return runtime.ErrorList{err}
	}
	return list
}

// describeErrors has all that each error says.
func describeErrors(err error) string {
	var b strings.Builder
	for _, err := range listOf(err) {
		fmt.Fprintf(&b, "\n%v", err)
		if e, ok := err.(*runtime.SyntaxError); ok {
			fmt.Fprintf(&b, " %s skipped %s %t", describePlace(e), describeSpan(e.Skipped), e.Fallback)
			for _, t := range e.Repair {
				fmt.Fprintf(&b, " %d %s %t", t.Symbol, describeSpan(t.Span), t.Inserted)
			}
		}
	}
	return b.String()
}

// describePlace has the facts of a syntax error, without its wording and its recovery.
func describePlace(e *runtime.SyntaxError) string {
	if e == nil {
		return "no syntax error"
	}
	found := fmt.Sprintf("%d %q %s", e.Found.Symbol, e.Found.Text, describeSpan(e.Found.Span))
	return fmt.Sprint(e.Pos, " ", found, " ", e.Expected, e.Lexical, e.Incomplete)
}

// firstSyntaxError returns the first syntax error in err, or nil.
func firstSyntaxError(err error) *runtime.SyntaxError {
	var e *runtime.SyntaxError
	errors.As(err, &e)
	return e
}

func isAmbiguous(err error) bool { return errors.As(err, new(*runtime.AmbiguityError)) }
