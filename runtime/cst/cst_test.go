package cst_test

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// A language has both kinds of parser, and pieces to make texts and edits of.
type language struct {
	table   *table.Table
	compact *cst.Parser
	plain   *tree.Parser
	pieces  []string
}

func newLanguage(t testing.TB, built *table.Table, pieces ...string) *language {
	return &language{
		table:   built,
		compact: testkit.Must(cst.NewParser(built))(t),
		plain:   testkit.Must(tree.NewParser(built))(t),
		pieces:  pieces,
	}
}

func languages(t testing.TB) map[string]*language {
	blocks := testkit.Builder(`%token W \pL+; %token Q "[^"]*"; %left '+'; s: st*; none: ε; ` +
		`st: W '=' e ';' | '{' none s '}' | '#' error ';'; ` +
		`e: W | Q | e '+' e | '(' e (',' e)* ')' | '(' W (',' W)* ')' '=>' e`)
	blocks.Skip(`/\*(?s:.*?)\*/|//.*`)
	blocks.LineBreaks("';'").After("W", "Q", "')'")

	indented := testkit.Builder(`%token W [a-z]+; s: line*; ` +
		`line: e NEWLINE | W ':' NEWLINE INDENT line+ DEDENT; ` +
		`e: W | DOC | '[' e* ']' | '"' (T | '${' e '}')* '"' | OPEN R* CLOSE`)
	indented.Indentation()
	indented.Token("DOC", `<<[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
	indented.Token("T", `[^"$]+`, grammar.In("s"))
	indented.Literal(`'"'`, grammar.Push("s"))
	indented.Literal(`'"'`, grammar.In("s"), grammar.Pop())
	indented.Literal("'${'", grammar.In("s"), grammar.Push(grammar.MainMode))
	indented.Literal("'}'", grammar.Pop())
	indented.Token("OPEN", `#+<`, grammar.Delimiter(`#+`), grammar.Push("raw"))
	indented.Token("CLOSE", `>#+`, grammar.Delimiter(`#+`), grammar.In("raw"), grammar.Pop())
	indented.Token("R", `[^>\n]+|[>\n]`, grammar.In("raw"))
	return map[string]*language{
		"blocks": newLanguage(t, testkit.Table(t, blocks, lr.IELR1, table.GLR()),
			"a = b + c\n", "{ é = (a, b) => (b, a); }\n", "{\n\t{\n\t\tx = \"y\r\nz\"\r\n\t}\n}", "// note\n",
			"/* a\nb */", "{}", " ", "\n",
			"x = "+strings.Repeat("a + ", 150)+"b\n", "y = ("+strings.Repeat("a, ", 30)+"b)\n"),
		"indented": newLanguage(t, testkit.Table(t, indented, lr.IELR1),
			"a\n", "b:\n  c\n  d:\n    [e\nf]\n  g\n", "\"x ${[y \"z\"]} w\"\n", "\n", "<<END\n a\nEND\n",
			"##<"+strings.Repeat("raw >#\n", 40)+">##\n", "k:\n"+strings.Repeat("  v\n", 60)),
	}
}

func (l *language) text(r *rand.Rand, pieces int) string {
	var b strings.Builder
	for range pieces {
		b.WriteString(l.pieces[r.IntN(len(l.pieces))])
	}
	return b.String()
}

// checkNode compares a node with that of package tree, and its links with one another.
func checkNode(t *testing.T, got cst.Node, want *tree.Node) {
	children := slices.Collect(got.Children())
	if got.Name() != want.Name || got.Symbol() != want.Symbol || len(children) != len(want.Children) {
		t.Fatalf("got %v, want %v", got, want)
	}
	if text := want.Span.Text(); got.IsToken() && text != "" {
		if got.Span() != (cst.Range{Start: want.Span.Start, End: want.Span.End}) || got.Text() != text {
			t.Fatalf("%v is at %v, want %d", got, got.Span(), want.Span.Start)
		}
	}
	var previous cst.Node
	for i, child := range children {
		inside := got.Span().Start <= child.Span().Start && child.Span().End <= got.Span().End
		if child.Parent() != got || child.PrevSibling() != previous || !inside {
			t.Fatalf("child %d of %s at %v is not linked to it", i, got.Name(), got.Span())
		}
		checkNode(t, child, want.Children[i])
		previous = child
	}
	if got.LastChild() != previous {
		t.Fatalf("%v has the wrong last child", got)
	}
}

func (l *language) checkTree(t *testing.T, text string, opts ...runtime.Option) {
	t.Helper()
	got, err := l.compact.Parse(text, opts...)
	want, wantErr := l.plain.Parse(text, opts...)
	if got.String() != want.String() || fmt.Sprint(err) != fmt.Sprint(wantErr) || got.Source() != text {
		t.Fatalf("on %q: got %v, %v\nwant %v, %v", text, got, err, want, wantErr)
	}
	if want == nil {
		return
	}
	checkNode(t, got.Root(), want)
	var joined strings.Builder
	for token := range got.Root().Tokens() {
		joined.WriteString(token.Leading() + token.Text())
		span := token.Span()
		if span.Start < span.End && (got.At(span.Start) != token || got.At(span.End-1) != token) {
			t.Fatalf("%v is not at %v", token, span)
		}
	}
	if joined.String()+text[got.Root().Span().End:] != text {
		t.Fatalf("the tokens of %q make up %q", text, joined.String())
	}
	file := runtime.NewFile("", text)
	for offset := 0; offset <= len(text); offset += 1 + offset/8 {
		if got, want := got.Position(offset), file.Span(offset, offset).Pos(); got != want {
			t.Fatalf("offset %d of %q is at %v, want %v", offset, text, got, want)
		}
	}
}

func TestAgreesWithTree(t *testing.T) {
	for _, l := range languages(t) {
		r := rand.New(rand.NewPCG(18, 1))
		for round := range testkit.Rounds(30) {
			text := []string{"", "\uFEFF"}[round%2] + l.text(r, round%30)
			l.checkTree(t, text)
			cut := r.IntN(len(text) + 1)
			broken := text[:cut] + []string{"?", "# 1 ", "{", "]"}[r.IntN(4)] + text[cut:]
			l.checkTree(t, broken)
			l.checkTree(t, broken, runtime.Repair())
		}
	}
}

func TestWalkDoesNotAllocate(t *testing.T) {
	l := languages(t)["blocks"]
	root := testkit.Must(l.compact.Parse(l.text(rand.New(rand.NewPCG(18, 2)), 50)))(t).Root()
	seen := 0
	allocations := testing.AllocsPerRun(1, func() {
		for n := range root.All() {
			for child := range n.Children() {
				seen += len(child.Text()) + len(child.Parent().Name()) + child.Field("x").Span().End
			}
		}
		for token := range root.Tokens() {
			seen += len(token.Leading())
		}
	})
	if allocations > 0 || seen == 0 {
		t.Errorf("%v allocations to see %d bytes", allocations, seen)
	}
}

func TestDeepTree(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	const depth = 100_000
	text := "x = " + strings.Repeat("(", depth) + "y + y" + strings.Repeat(")", depth)
	old := testkit.Must(languages(t)["blocks"].compact.Parse(text))(t)
	now := testkit.Must(old.Edit(4+depth, 5+depth, "z"))(t)
	ancestors := 0
	for n := now.At(4 + depth).Parent(); n.Exists(); n = n.Parent() {
		ancestors++
	}
	if ancestors != depth+4 || now.String() != strings.Replace(old.String(), "y", "z", 1) {
		t.Errorf("the edited name has %d ancestors, or the tree is wrong", ancestors)
	}
}

func TestIncludeIsRefused(t *testing.T) {
	b := words("W*")
	b.Skip(`<.*>`, grammar.Include(`<(.*)>`))
	_, err := cst.NewParser(testkit.Table(t, b, lr.IELR1))
	if err == nil || !strings.Contains(err.Error(), "Include") {
		t.Errorf("got %v", err)
	}
}

func TestTextThatARepairTakesBackIsReprinted(t *testing.T) {
	built := testkit.Table(t, testkit.Builder("f: s*; s: m ';'; m: '(' '(' | 'a' | ε"), lr.LALR1)
	const text = "a;(?a?;;a?"
	repaired, _ := testkit.Must(cst.NewParser(built))(t).Parse(text, runtime.Repair())
	got := ""
	for token := range repaired.Root().Tokens() {
		got += token.Leading() + token.Text()
	}
	got += text[repaired.Root().Span().End:]
	if got != text {
		t.Errorf("%v reprints as %q", repaired, got)
	}
}
