package tree

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/viable-go/viable/internal/base/dot"
	"github.com/viable-go/viable/internal/base/prose"
)

// String returns the tree on one line, as in (add (expr "1") "+" (expr "2")).
// An inserted token is written as its name in angle brackets.
func (n *Node) String() string {
	var b []byte
	for node, entering := range n.Walk() {
		if entering && len(b) > 0 {
			b = append(b, ' ')
		}
		switch {
		case entering && node.IsToken():
			b = append(b, node.caption()...)
		case entering:
			b = append(b, '(')
			b = append(b, node.caption()...)
		case !node.IsToken():
			b = append(b, ')')
		}
	}
	return string(b)
}

func (n *Node) caption() string {
	switch {
	case n.Inserted:
		return "<" + n.Name + ">"
	case n.IsToken():
		return strconv.Quote(n.Text)
	}
	return n.Name
}

// Source returns the text of n's tokens, each after the white space and
// comments before it, and then those after the last. For the root of a parse
// with [runtime.KeepTrivia], that is the input byte for byte; a token whose Text
// has been changed is written as it now is, but for a body below it.
// Input in UTF-16 is returned decoded. Included tokens are written with the rest.
func (n *Node) Source() string {
	if n == nil {
		return ""
	}
	var b strings.Builder
	last := n.Span
	hasText := false
	for t := range n.Tokens() {
		original := t.Span.Text()
		if original != "" {
			b.WriteString(t.Span.Leading())
			last = t.Span
			hasText = true
		}
		switch {
		case t.hasBody:
			opener, _, _ := strings.Cut(t.Text, "\n")
			b.WriteString(opener)
		case t.Inserted || n.unchanged(t, original):
			b.WriteString(original)
		default:
			b.WriteString(t.Text)
		}
	}
	if !hasText { // whatever the span holds, a repair has deleted
		b.WriteString(last.Leading() + last.Text())
	}
	return b.String() + last.Trailing()
}

// unchanged reports whether token t of n has the text that the lexer gave for original.
func (n *Node) unchanged(t *Node, original string) bool {
	if readsAs(original, t.Text) {
		return true
	}
	// The lexer may have supplied the last newline.
	return t.Span.End == n.Span.End && readsAs(original, strings.TrimSuffix(t.Text, "\n"))
}

// readsAs reports whether the lexer, which folds line ends, may give text for original.
func readsAs(original, text string) bool {
	return text == original ||
		text == strings.ReplaceAll(original, "\r\n", "\n") ||
		text == strings.ReplaceAll(original, "\r", "\n")
}

// WriteIndented writes the tree with a node on each line. Past 100 levels, the
// depth is written as a number and not as more indentation.
func (n *Node) WriteIndented(w io.Writer) error {
	const most = 100
	out := bufio.NewWriter(w)
	depth := 0
	for node, entering := range n.Walk() {
		if !entering {
			depth--
			continue
		}
		out.WriteString(strings.Repeat("  ", min(depth, most)))
		if depth > most {
			fmt.Fprintf(out, "[%d] ", depth)
		}
		out.WriteString(prose.Printable(node.caption()) + "\n")
		depth++
	}
	return out.Flush()
}

const dotHeader = `digraph {
	ordering=out
	node [shape=plaintext, fontname=monospace]
	edge [arrowhead=none]
`

// WriteDOT writes the tree as a Graphviz graph.
func (n *Node) WriteDOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	out.WriteString(dotHeader)
	var path []int
	count := 0
	for node, entering := range n.Walk() {
		if !entering {
			path = path[:len(path)-1]
			continue
		}
		fmt.Fprintf(out, "\t%d [label=%s]\n", count, dot.Quote(node.caption()))
		if len(path) > 0 {
			fmt.Fprintf(out, "\t%d -> %d\n", path[len(path)-1], count)
		}
		path = append(path, count)
		count++
	}
	out.WriteString("}\n")
	return out.Flush()
}
