package tree_test

import (
	"runtime/debug"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
)

func TestDeepTree(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20)) // any recursion would overflow this
	const depth = 100_000
	p := testkit.Must(tree.NewParser(testkit.Table(t, testkit.Builder("e: '[' e ']' | 'n' | 'm'"), lr.LALR1)))(t)
	nest := func(s string) *tree.Node {
		return testkit.Must(p.Parse(strings.Repeat("[", depth) + s + strings.Repeat("]", depth)))(t)
	}
	n := nest("n")
	nodes := 0
	for range n.All() {
		nodes++
	}
	want := strings.Repeat(`(e "[" `, depth) + `(e "n")` + strings.Repeat(` "]")`, depth)
	if n.String() != want || nodes != 3*depth+2 {
		t.Errorf("%d nodes, %d bytes", nodes, len(n.String()))
	}
	if !n.Equal(nest(" n")) || n.Equal(nest("m")) {
		t.Error("Equal is wrong")
	}
}

func TestSource(t *testing.T) {
	b := testkit.Builder(`%token W [a-z]+; %token S "[^"]*"; s: item*; item: e W e | '(' s ')' | S; e: ε`)
	b.Skip(`#.*`)
	p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t).With(runtime.KeepTrivia(), runtime.Repair())
	for _, input := range []string{
		"",
		" # only\n",
		"a",
		"\uFEFF a # x\r\n( b\t\"c\r\nd\" ) # y",
		"( a",
		"a ) b ?? c ",
		"a ))))))))))))))))))))))))) b",
	} {
		if n, _ := p.Parse(input); n.Source() != input {
			t.Errorf("got %q, want %q", n.Source(), input)
		}
	}
	n := testkit.Must(p.Parse("a # keep\n b"))(t)
	for token := range n.Tokens() {
		token.Text = strings.ToUpper(token.Text)
	}
	if got := n.Source(); got != "A # keep\n B" {
		t.Errorf("got %q", got)
	}
}

// Nodes and their lists of children are cut from shared batches.
func TestChangingANodeLeavesTheOthers(t *testing.T) {
	p := testkit.Must(tree.NewParser(testkit.Table(t, testkit.Builder("s: e*; e: '[' 'n' ']'"), lr.LALR1)))(t)
	text := strings.Repeat("[n]", 1000)
	changed := testkit.Must(p.Parse(text))(t)
	intact := testkit.Must(p.Parse(text))(t)
	for _, e := range changed.Children {
		e.Children = append(e.Children, e.Children[1])
	}
	if want := "(s" + strings.Repeat(` (e "[" "n" "]" "n")`, 1000) + ")"; changed.String() != want {
		t.Errorf("got %.80s", changed)
	}
	if want := "(s" + strings.Repeat(` (e "[" "n" "]")`, 1000) + ")"; intact.String() != want {
		t.Errorf("the other tree is %.80s", intact)
	}
}

func TestErrorTokenHasLFForCRLF(t *testing.T) {
	p := testkit.Must(tree.NewParser(testkit.Table(t, testkit.Builder("s: 'a' 'b' | error ';'"), lr.LALR1)))(t)
	if n, _ := p.Parse("b\r\nb;"); n.String() != `(s "b\nb" ";")` {
		t.Errorf("got %v", n)
	}
}
