package runtime_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
)

func TestPositions(t *testing.T) {
	p := parser(t, `%token W \pL; s: W+`)
	for input, want := range map[string]string{"é b": "3 1:3", "a\r\nb": "3 2:1", "\uFEFFa": "3 1:1"} {
		tokens := slices.Collect(testkit.Must(p.Parse(input))(t).Tokens())
		if pos := tokens[len(tokens)-1].Span.Pos(); fmt.Sprint(pos.Offset, " ", pos) != want {
			t.Errorf("%q: got %#v, want %s", input, pos, want)
		}
	}
}

func TestPositionsAgainstCounting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var text string
	for range 3000 {
		text += []string{"a", "é", "世", "😀", "\t", "bcdefghijklmnop", "\n", "\r\n"}[r.IntN(6+r.IntN(3))]
	}
	f := runtime.NewFile("", text)
	for offset := range text + "." {
		lines := strings.Split(text[:offset], "\n")
		pos := f.Span(offset, offset).Pos()
		if pos.Line != len(lines) || pos.Column != 1+utf8.RuneCountInString(lines[len(lines)-1]) {
			t.Fatalf("offset %d is at %v", offset, pos)
		}
	}
}

func TestSpansAroundEmptyRules(t *testing.T) {
	var got []string
	for n := range testkit.Must(parser(t, "s: '[' i ']'; i: a 'go' b; a: c; c: ε; b: ε").Parse("[ go   ]"))(t).All() {
		if !n.IsToken() {
			got = append(got, fmt.Sprint(n.Name, n.Span.Start, n.Span.End))
		}
	}
	if want := []string{"s0 8", "i2 4", "a2 2", "c2 2", "b4 4"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

// Done the simple way, these would take hours.
func TestPositionsOfLargeInputs(t *testing.T) {
	p := parser(t, `%token W \pL+; s: W+`)
	for input, want := range map[string]string{
		strings.Repeat("a\n", 100_000):                        "100000:1",
		strings.Repeat(strings.Repeat("é", 49)+"a ", 100_000): "1:5099950",
	} {
		var last runtime.Position
		for n := range testkit.Must(p.Parse(input))(t).All() {
			last = n.Span.Pos()
		}
		if last.String() != want {
			t.Errorf("got %v, want %s", last, want)
		}
	}
}

func TestDoc(t *testing.T) {
	b := grammar.New()
	b.Skip(`\s+|#.*`)
	b.Token("W", `[a-z]+`)
	b.Rule("s").Is("W*")
	p := parserOf(t, b)
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		text := strings.ReplaceAll("\uFEFF# 1\n# 2\na # aside\n# 3\nb c\n", "\n", lineEnd)
		var got []string
		for token := range testkit.Must(p.Parse(text, runtime.KeepTrivia()))(t).Tokens() {
			got = append(got, token.Span.Doc())
		}
		if !slices.Equal(got, []string{"# 1\n# 2", "# 3", ""}) {
			t.Errorf("%q: got %q", text, got)
		}
	}
}
