package runtime_test

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/forest"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// includeFiles maps paths to texts. The input is "main".
type includeFiles map[string]string

func (f includeFiles) read(path string) ([]byte, error) {
	text, ok := f[path]
	if !ok {
		return nil, fs.ErrNotExist
	}
	return []byte(text), nil
}

// parse returns the tokens of the files, and the error.
func (f includeFiles) parse(p *runtime.Parser[*tree.Node], opts ...runtime.Option) ([]*tree.Node, error) {
	root, err := p.With(runtime.Filename("main"), runtime.FilesFunc(f.read)).Parse(f["main"], opts...)
	return includedLeaves(root), err
}

func includedLeaves(n *tree.Node) (leaves []*tree.Node) {
	if n == nil {
		return nil
	}
	if len(n.Children) == 0 {
		return []*tree.Node{n}
	}
	for _, child := range n.Children {
		leaves = append(leaves, includedLeaves(child)...)
	}
	return leaves
}

func includedPlaces(leaves []*tree.Node) string {
	var places []string
	for _, n := range leaves {
		if text := n.Span.Text(); text != "" {
			places = append(places, fmt.Sprintf("%s@%v", text, n.Span.Pos()))
		}
	}
	return strings.Join(places, " ")
}

// includingParser has words and skipped directives, and what declare adds.
func includingParser(t *testing.T, declare func(*grammar.Builder), opts ...table.Option) *runtime.Parser[*tree.Node] {
	t.Helper()
	b := grammar.New()
	b.Skip(`\s+`)
	b.Skip(`<[^>\n]*>`, grammar.Include(`<(.*)>`))
	b.Token("word", `[a-z]+`)
	declare(b)
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	a, err := lr.Build(g, lr.LALR1)
	if err != nil {
		t.Fatal(err)
	}
	built, err := table.Build(a, opts...)
	if err != nil {
		t.Fatal(err)
	}
	p, err := tree.NewParser(built)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func includedLists(b *grammar.Builder) {
	b.Token("string", `"[^"]*"`)
	b.Rule("list").Is(`item+`)
	b.Rule("item").Is(`word`).Or(`string`).Or(`"(" list ")"`)
}

func TestIncludePlaces(t *testing.T) {
	p := includingParser(t, includedLists)
	files := includeFiles{
		"main": `a<d/x>b "<no>" <empty><mac>`, "d/x": "\uFEFFc\r\n <y>e", "d/y": "\xff\xfef\x00", "empty": "",
		"mac": "g\rh\r",
	}
	leaves, err := files.parse(p)
	const want = `a@main:1:1 c@d/x:1:1 f@d/y:1:1 e@d/x:2:5 b@main:1:7 "<no>"@main:1:9 g@mac:1:1 h@mac:2:1`
	if got := includedPlaces(leaves); got != want || err != nil {
		t.Fatalf("got %s, %v; want %s", got, err, want)
	}
	if from, ok := leaves[2].Span.IncludedFrom(); !ok || from.Text() != "<y>" {
		t.Errorf("f is included from %q", from.Text())
	}
	if _, ok := leaves[0].Span.IncludedFrom(); ok {
		t.Error("the input is included")
	}
}

// The search for directives ends at the last text that may be one, of whatever kind.
func TestIncludeOfSeveralKinds(t *testing.T) {
	p := includingParser(t, func(b *grammar.Builder) {
		includedLists(b)
		b.Skip(`#\w+`, grammar.Include(`\w+`))
	})
	for _, text := range []string{"<f> <f> a #f", "#f #f a <f>"} {
		leaves, err := includeFiles{"main": text, "f": "b"}.parse(p)
		if got := includedPlaces(leaves); strings.Count(got, "b@f:1:1") != 3 || err != nil {
			t.Errorf("on %q: got %s, %v", text, got, err)
		}
	}
}

func TestIncludeErrors(t *testing.T) {
	p := includingParser(t, includedLists)
	chain := func(levels, times int) includeFiles {
		files := includeFiles{"main": "<0>", fmt.Sprint(levels): "a"}
		for i := range levels {
			files[fmt.Sprint(i)] = strings.Repeat(fmt.Sprintf("<%d>", i+1), times)
		}
		return files
	}
	for _, test := range []struct {
		files includeFiles
		want  string
	}{
		{includeFiles{"main": "a <x>", "x": "<y>", "y": "\nb )"}, "(included from x:1:1, from main:1:3)\n 2 | b )\n"},
		{includeFiles{"main": "a <x>"}, `main:1:3: cannot include "x": file does not exist`},
		{includeFiles{"main": "<>"}, "has no path"},
		{includeFiles{"main": "<x>", "x": "<./main>"}, `x:1:1: cannot include "main": it includes itself: main → x →`},
		{includeFiles{"main": `<x> b"`, "x": ` "a`}, "x:1:2: "},
		{includeFiles{"main": "<x>", "x": "a\n?"}, "x:2:1: "},
		{includeFiles{"main": "<x>", "x": "\xff\xfe\x00\xd8a\x00"}, `main:1:1: cannot include "x"`},
		{chain(100, 1), `99:1:1: cannot include "100": includes are nested more than 100 deep`},
		{chain(30, 2), "the input is too long (MaxBytes is 1073741824) (included from "},
		{chain(17, 2), "more than 100000 includes"},
	} {
		if _, err := test.files.parse(p); !strings.Contains(runtime.Render(err), test.want) {
			t.Errorf("got %swant %s", runtime.Render(err), test.want)
		}
	}
	if _, err := chain(99, 1).parse(p); err != nil {
		t.Error(err)
	}
	if _, err := p.Parse("a <x>"); !strings.Contains(fmt.Sprint(err), "given no files") {
		t.Errorf("without files: %v", err)
	}
	if _, _, err := p.ParsePrefix("a"); !strings.Contains(fmt.Sprint(err), "do not support") {
		t.Errorf("ParsePrefix: %v", err)
	}
	var errs []error
	for _, err := range p.ParseEach(strings.NewReader("a")) {
		errs = append(errs, err)
	}
	if len(errs) != 1 || errs[0] == nil {
		t.Errorf("ParseEach: %v", errs)
	}
}

func TestIncludeTriviaAndCompletion(t *testing.T) {
	p := includingParser(t, includedLists)
	files := includeFiles{"main": "a <x> c", "x": "\n b  "}
	leaves, err := files.parse(p, runtime.KeepTrivia())
	var got []string
	for _, n := range leaves {
		got = append(got, n.Span.Leading(), n.Span.Trailing())
	}
	if want := "| <x> |\n |  | <x> |"; strings.Join(got, "|") != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	files["x"] = "( b"
	offers, err := p.Complete("<x> ", 4, runtime.FilesFunc(files.read))
	if len(offers) != 4 || offers[0].Start != 4 || offers[0].End != 4 || err != nil {
		t.Errorf("got %v, %v", offers, err)
	}
}

func TestIncludeLexing(t *testing.T) {
	indented := func(b *grammar.Builder) {
		b.Indentation()
		b.Rule("block").Is(`line+`)
		b.Rule("line").Is(`word NEWLINE`).Or(`word ":" NEWLINE INDENT block DEDENT`)
	}
	lineBreaks := func(b *grammar.Builder) {
		b.LineBreaks(`";"`).After("word")
		b.Rule("lines").Is(`(word ";")+`)
	}
	modes := func(b *grammar.Builder) {
		b.Literal(`"["`, grammar.Push("in"))
		b.Literal(`"]"`, grammar.In("in"), grammar.Pop())
		b.Token("text", `[^\]@]+`, grammar.In("in"))
		b.Token("use", `@[a-z]`, grammar.In("in"), grammar.Include(`[a-z]`))
		b.Rule("s").Is(`word "[" (text | use)+ "]"`)
	}
	contextual := func(b *grammar.Builder) {
		b.Token("use", `@[a-z]`, grammar.Include(`[a-z]`))
		b.Rule("s").Is(`"@" word | word use`)
	}
	for _, test := range []struct {
		declare       func(*grammar.Builder)
		main, x, want string
	}{
		{indented, "a:\n  <x>\n  d\ne", "b:\n c", "b@x:1:1 :@x:1:2 c@x:2:2 d@main:3:3 e@main:4:1"},
		{lineBreaks, "a <x> c", "b", "a@main:1:1 b@x:1:1 c@main:1:7"},
		{modes, "a[1@x3]", "<2>@y", "1@main:1:3 @x@main:1:4 <2>@x:1:1 @y@x:1:4 3@main:1:6"},
		{contextual, "@x", "", "main:1:1: "},
	} {
		leaves, err := includeFiles{"main": test.main, "x": test.x, "y": ""}.parse(includingParser(t, test.declare))
		got := includedPlaces(leaves)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, test.want) {
			t.Errorf("%q: got %s, want %s", test.main, got, test.want)
		}
	}
}

// Tokens that are cut into files at random parse as they do in one text.
func TestIncludeAgainstOneText(t *testing.T) {
	ambiguous := func(b *grammar.Builder) {
		b.Rule("list").Is(`list list`).Or(`word`).Or(`"(" list ")"`)
	}
	parsers := []*runtime.Parser[*tree.Node]{
		includingParser(t, includedLists),
		includingParser(t, ambiguous, table.GLR()),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 1000 {
		files := includeFiles{}
		var write func(name string, depth int) string
		write = func(name string, depth int) (flat string) {
			files[name] = ""
			for range random.IntN(5) {
				text := []string{"a ", "b\r\n", "c ", "(", ")", "d\n"}[random.IntN(6)]
				whole := text
				if depth < 3 && random.IntN(3) == 0 {
					child := fmt.Sprint(len(files))
					text = "<" + child + ">"
					whole = write(child, depth+1)
				}
				files[name] += text
				flat += whole
			}
			return flat
		}
		one := includeFiles{"main": write("main", 0)}
		p := parsers[i%2]
		want, wantErr := one.parse(p)
		got, err := files.parse(p, runtime.KeepTrivia())
		if len(got) != len(want) || (err == nil) != (wantErr == nil) {
			t.Fatalf("%q: got %v, want %v", files, err, wantErr)
		}
		repaired, repairErr := files.parse(p, runtime.Repair(), runtime.KeepTrivia())
		if (runtime.Render(repairErr) == "") != (err == nil) {
			t.Fatalf("%q: got %v with Repair, %v without", files, repairErr, err)
		}
		for _, n := range append(got, repaired...) {
			inFile := files[n.Span.Pos().Filename][n.Span.Start:n.Span.End]
			if inFile != "" && inFile != n.Text {
				t.Fatalf("%q: %q has the span of %q", files, n.Text, inFile)
			}
		}
	}
}

func TestIncludeForest(t *testing.T) {
	ambiguous := func(b *grammar.Builder) { b.Rule("list").Is(`list list`).Or(`word`) }
	glr := includingParser(t, ambiguous, table.GLR()).Table()
	all, err := forest.Parse(glr, "a <x> c", runtime.FilesFunc(includeFiles{"x": " b"}.read), runtime.KeepTrivia())
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for root := range all.Trees() {
		leaves := includedLeaves(root)
		got = append(got, includedPlaces(leaves)+leaves[2].Span.Leading())
	}
	const want = "a@1:1 b@x:1:2 c@1:7 <x> "
	if len(got) != 2 || got[0] != want || got[1] != want {
		t.Errorf("got %q", got)
	}
}

func TestIncludeEndsLongTokens(t *testing.T) {
	p := includingParser(t, func(b *grammar.Builder) {
		toBrace := func(input string) (int, error) { return strings.IndexByte(input, '}') + 1, nil }
		b.Token("block", `\{`, grammar.Match(toBrace))
		b.Token("here", `%[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
		b.Rule("list").Is(`(word | block | here)+`)
	})
	for _, token := range [][2]string{{"{ a", " }"}, {"%E\na\n", "\nE\n"}} {
		if _, err := (includeFiles{"main": "<x>", "x": token[0] + token[1]}).parse(p); err != nil {
			t.Errorf("%q in one file: %v", token, err)
		}
		_, err := includeFiles{"main": "<x>" + token[1], "x": token[0]}.parse(p, runtime.Repair())
		if !strings.HasPrefix(fmt.Sprint(err), "x:1:1: ") {
			t.Errorf("%q in two files: %v", token, err)
		}
	}
}
