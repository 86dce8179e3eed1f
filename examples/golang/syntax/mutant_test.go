package syntax_test

import (
	"errors"
	"go/scanner"
	"go/token"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
)

// spans returns where go/scanner finds the tokens of a text that are wanted.
func spans(text string, wanted func(token.Token) bool) (list []cst.Range) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", 1, len(text)), []byte(text), nil, 0)
	for {
		pos, kind, literal := s.Scan()
		if kind == token.EOF {
			return list
		}
		if literal == "" {
			literal = kind.String()
		}
		start := int(pos) - 1
		if wanted(kind) && strings.HasPrefix(text[start:], literal) {
			list = append(list, cst.Range{Start: start, End: start + len(literal)})
		}
	}
}

// pick returns a file of the corpus that is not large, and a token of it that is wanted.
func pick(t *testing.T, r *rand.Rand, wanted func(token.Token) bool) (path, text string, at cst.Range) {
	paths := corpus(t)
	for {
		path = paths[r.IntN(len(paths))]
		text = read(t, path)
		if len(text) > 20_000 {
			continue
		}
		if list := spans(text, wanted); len(list) > 0 {
			return path, text, list[r.IntN(len(list))]
		}
	}
}

// vocabulary returns a token of each kind.
func vocabulary() []string {
	words := []string{"x", "1", "1.5", "2i", "'c'", `"s"`}
	for kind := range token.TILDE + 1 {
		if kind.IsOperator() || kind.IsKeyword() {
			words = append(words, kind.String())
		}
	}
	return words
}

func TestMutantsAreRejected(t *testing.T) {
	r := rand.New(rand.NewPCG(18, 1))
	words := vocabulary()
	var invalid, missed, valid, stricter int
	for range testkit.Rounds(500) {
		path, text, at := pick(t, r, func(token.Token) bool { return true })
		word := words[r.IntN(len(words))]
		switch r.IntN(3) {
		case 0: // delete
			word = ""
		case 1: // insert
			at.End = at.Start
		}
		mutant := text[:at.Start] + " " + word + " " + text[at.End:]
		_, want := reference(mutant)
		_, got := newParser(t).Parse(mutant)
		if ambiguity := new(runtime.AmbiguityError); errors.As(got, &ambiguity) {
			t.Errorf("%s with %q at %v: %v", path, word, at, got)
		}
		if want == nil {
			valid++
			if got != nil {
				stricter++
			}
			continue
		}
		invalid++
		if got == nil {
			missed++
			t.Logf("%s with %q at %v: only go/parser says %v", path, word, at, want)
		}
	}
	t.Logf("go/parser rejects %d, of which %d are accepted", invalid, missed)
	t.Logf("go/parser accepts %d, of which %d are rejected", valid, stricter)
	if invalid == 0 || missed*100 > invalid {
		t.Error("want at least 99% rejected")
	}
}

// shape returns a tree as text without its semicolons, in which an inserted literal
// reads as a real one.
func shape(tree *cst.Tree) string {
	var b strings.Builder
	for n, entering := range tree.Root().Walk() {
		switch {
		case n.Name() == "';'":
		case entering:
			b.WriteString("(" + n.Name())
		default:
			b.WriteString(")")
		}
	}
	return b.String()
}

func TestRepairPutsBackABrace(t *testing.T) {
	r := rand.New(rand.NewPCG(18, 2))
	p := newParser(t)
	rounds := testkit.Rounds(200)
	restored := 0
	for range rounds {
		path, text, at := pick(t, r, func(kind token.Token) bool { return kind == token.RBRACE })
		broken := text[:at.Start] + text[at.End:]
		tree, err := p.Parse(broken, runtime.Repair())
		if err == nil || reprint(tree) != broken {
			t.Fatalf("%s without %v has no error, or does not reprint: %v", path, at, err)
		}
		if shape(tree) == shape(testkit.Must(p.Parse(text))(t)) {
			restored++
		}
	}
	t.Logf("%d of %d restored", restored, rounds)
	if restored*100 < rounds*85 {
		t.Error("want at least 85%")
	}
}

// In each text, § is where a closing brace is missing.
func TestWhereABraceIsPutBack(t *testing.T) {
	p := newParser(t)
	for _, test := range []struct{ text, want string }{
		{
			"func f() {\n\tif a {\n\t\tb()\n\t§\n\tc()\n}\n\nfunc g() {}\n",
			`6:2: missing "}" before this line, which is not indented under "{" at 3:7 (repair: insert "}" ";")`,
		},
		{
			"var v = []T{\n\t/* a */ {1, 2},\n\t/* b */ {3, 4§,\n\t/* c */ {5, 6},\n}\n",
			`4:15: missing "}"; "{" at 4:10 is not closed on its line (repair: insert "}")`,
		},
		{
			"func f() {\n\tswitch {\n" + strings.Repeat("\tcase a:\n\t\tb()\n", 20) + "\t§\n\tc()\n}\n",
			`45:2: missing "}" before this line, which is not indented under "switch" at 3:2 (repair: insert "}" ";")`,
		},
	} {
		text := "package p\n" + test.text
		tree, err := p.Parse(strings.Replace(text, "§", "", 1), runtime.Repair())
		whole := testkit.Must(p.Parse(strings.Replace(text, "§", "}", 1)))(t)
		if err == nil || err.Error() != test.want || shape(tree) != shape(whole) {
			t.Errorf("%s\ngot  %v\nwant %s\nin %v", text, err, test.want, tree)
		}
	}
}
