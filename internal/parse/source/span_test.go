package source_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/parse/source"
)

// noteCapitals notes each run of capitals in f as a token, and then the end. It returns their spans.
func noteCapitals(f *source.File) (spans []source.Span) {
	for _, b := range regexp.MustCompile(`[A-Z]+`).FindAllStringIndex(f.Text(), -1) {
		f.Note(int32(b[0]), int32(b[1]))
		spans = append(spans, f.Span(f.Base.Offset+b[0], f.Base.Offset+b[1]))
	}
	f.Note(int32(len(f.Text())), int32(len(f.Text())+1))
	return spans
}

func TestLeadingAndTrailingAreTheGaps(t *testing.T) {
	gaps := []string{" first ", " ", "\n# é\n", "  ", " last"}
	for _, base := range []int{0, 1000} {
		f := source.NewFile("f", strings.Join(gaps, "AB"), false)
		f.Partial = base > 0
		f.Base.Offset = base
		tokens := noteCapitals(f)
		for i, first := range tokens {
			for j := i; j < len(tokens); j++ {
				if s := f.Span(first.Start, tokens[j].End); s.Leading() != gaps[i] || s.Trailing() != gaps[j+1] {
					t.Errorf("tokens %d to %d, base %d: %q and %q", i, j, base, s.Leading(), s.Trailing())
				}
			}
		}
	}
}

func TestOnlyNotedTokensBoundAGap(t *testing.T) {
	f := source.NewFile("f", "A b CD e F", false)
	f.Note(0, 1)
	f.Note(4, 5)
	f.Note(5, 6)
	if c, d := f.Span(4, 5), f.Span(5, 6); c.Trailing() != "" || d.Leading() != "" {
		t.Errorf("tokens that touch have %q and %q between them", c.Trailing(), d.Leading())
	}
	if s := f.WithoutTokens().Span(4, 5); s.Leading() != "" || s.Trailing() != "" {
		t.Errorf("a copy with no tokens has %q and %q", s.Leading(), s.Trailing())
	}
	f.Forget(4)
	if got := f.Span(0, 1).Trailing(); got != "" {
		t.Errorf("before the next token is noted, the gap is %q", got)
	}
	f.Note(9, 10)
	if got := f.Span(9, 10).Leading(); got != " b CD e " {
		t.Errorf("with two tokens forgotten, the gap is %q", got)
	}
}

func TestDocLeavesOutTheLineBefore(t *testing.T) {
	for text, want := range map[string]string{
		"# one\n# two\nX":             "# one\n# two",
		mark + "# one\nX":             "# one",
		"A # of a\n\n  # one\n  X":    "# one",
		"A # of a\nX":                 "",
		"A /* of a */ X":              "",
		"A # of a\n# one\n\n# two\nX": "# one\n\n# two",
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			text := strings.ReplaceAll(text+"\n", "\n", lineEnd)
			tokens := noteCapitals(source.NewFile("f", text, false))
			if got := tokens[len(tokens)-1].Doc(); got != want {
				t.Errorf("%q: %q, want %q", text, got, want)
			}
		}
	}
}

func TestPlacesInWords(t *testing.T) {
	outer := source.NewFile("outer", "\n  @middle", false)
	middle := source.NewFile("middle", "é @inner", false)
	middle.From = outer.Span(3, 10)
	inner := source.NewFile("in\nner", "x", false)
	inner.From = middle.Span(3, 9)
	nowhere := source.Span{Start: 7, End: 9}
	for _, c := range [][2]string{
		{inner.Span(0, 1).Inclusion(), " (included from middle:1:3, from outer:2:3)"},
		{outer.Span(0, 1).Inclusion(), ""},
		{inner.Span(0, 1).Pos().String(), `in\nner:1:1`},
		{outer.Span(3, 4).Pos().SeenFrom(outer.Span(0, 0).Pos()), "2:3"},
		{outer.Span(3, 4).Pos().SeenFrom(middle.Span(0, 0).Pos()), "outer:2:3"},
		{outer.Span(50, 60).Pos().String(), "outer:offset 50"},
		{nowhere.Pos().String(), "offset 7"},
		{nowhere.Text() + nowhere.Leading() + nowhere.Trailing() + nowhere.Doc() + nowhere.Inclusion(), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
