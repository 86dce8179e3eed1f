package cst_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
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
	compact *cst.Parser
	plain   *tree.Parser
	pieces  []string
}

func newLanguage(t testing.TB, built *table.Table, pieces ...string) *language {
	return &language{testkit.Must(cst.NewParser(built))(t), testkit.Must(tree.NewParser(built))(t), pieces}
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

// outline returns all that can be seen of a tree.
func outline(t *cst.Tree) string {
	var b []byte
	for n := range t.Root().All() {
		b = append(b, n.Name()...)
		b = strconv.AppendInt(append(b, ' '), int64(n.Span().Start), 10)
		b = strconv.AppendInt(append(b, ' '), int64(n.Span().End), 10)
		b = append(b, '\n')
	}
	return string(b) + t.String() + t.Source()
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

// ancestry returns each token that has text, by its start, with the names above it.
func ancestry(t *cst.Tree) map[int]string {
	paths := map[int]string{}
	var path []string
	for n, entering := range t.Root().Walk() {
		if !entering {
			path = path[:len(path)-1]
			continue
		}
		path = append(path, n.Name())
		if n.IsToken() && n.Text() != "" {
			paths[n.Span().Start] = strings.Join(path, " ") + " " + n.Text()
		}
	}
	return paths
}

func checkChanged(t *testing.T, old, now *cst.Tree, start int, text string) {
	changed := now.Changed()[0]
	if changed.Start > start || changed.End < start+len(text) || changed.End > now.Len() {
		t.Fatalf("%q at %d is not within %v", text, start, changed)
	}
	was := ancestry(old)
	for offset, path := range ancestry(now) {
		switch {
		case offset < changed.Start && was[offset] != path:
			t.Fatalf("%q at %d: before %v, %s was %s", text, start, changed, path, was[offset])
		case offset >= changed.End && was[offset-now.Len()+old.Len()] != path:
			t.Fatalf("%q at %d: after %v, %s has changed", text, start, changed, path)
		}
	}
}

// chain makes seeded edits, one after another, and holds each tree to a fresh one. It
// returns how many of the texts were valid.
func (l *language) chain(t *testing.T, r *rand.Rand, text string, edits int, opts ...runtime.Option) (valid int) {
	now, _ := l.compact.Parse(text, opts...)
	lastValid := now
	for i := range edits {
		old := now
		before := outline(old)
		text := old.Source()
		start := r.IntN(len(text) + 1)
		end := start
		piece := l.pieces[r.IntN(len(l.pieces))]
		switch r.IntN(4) {
		case 0: // whole lines
			start = strings.LastIndexByte(text[:start], '\n') + 1
			end = strings.LastIndexByte(text[:min(len(text), end+r.IntN(40))], '\n') + 1
		case 1:
			end = min(len(text), start+r.IntN(3))
			piece = ""
		case 2:
			piece = string(piece[r.IntN(len(piece))])
		}
		var err error
		now, err = old.Edit(start, end, piece)
		fresh, freshErr := l.compact.Parse(text[:start]+piece+text[end:], opts...)
		if outline(now) != outline(fresh) || runtime.Render(err) != runtime.Render(freshErr) || outline(old) != before {
			t.Errorf("%q for %d to %d of %q", piece, start, end, text)
			t.Fatalf("got %v, %v\nwant %v, %v", now, err, fresh, freshErr)
		}
		if i%4 == 0 {
			checkChanged(t, old, now, start, piece)
		}
		switch {
		case err == nil:
			lastValid = now
			valid++
		case r.IntN(4) > 0:
			now = lastValid
		}
	}
	return valid
}

func TestEditAgreesWithParse(t *testing.T) {
	for name, l := range languages(t) {
		valid := 0
		for seed := range testkit.Rounds(6) {
			r := rand.New(rand.NewPCG(18, uint64(seed)))
			opts := [][]runtime.Option{nil, {runtime.Repair()}}[seed%2]
			valid += l.chain(t, r, l.text(r, 30), 25, opts...)
		}
		if valid < 25 {
			t.Errorf("%s: only %d edits left the text valid", name, valid)
		}
	}
}
