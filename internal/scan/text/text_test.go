package text_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/scan/text"
	"github.com/viable-go/viable/internal/testkit"
)

const mark = "\uFEFF"

var folding = text.Format{FoldsCR: true}

// jumble returns up to n fragments: line ends, and characters that are long, cut short or invalid.
func jumble(r *rand.Rand, n int) string {
	fragments := []string{"a", "ab", " ", "\r", "\n", "\r\n", "\r\n", "é", "世", "😀", "\uFFFD", "\xff", "\xf0\x9f\x98"}
	var b strings.Builder
	for range r.IntN(n + 1) {
		b.WriteString(fragments[r.IntN(len(fragments))])
	}
	return b.String()
}

// A drip is a Source that delivers an input a few bytes at a time.
type drip struct {
	input string
	size  int // of what it has delivered
	most  int // that it delivers at once
	r     *rand.Rand
}

func (d *drip) More(int) (string, bool) {
	if d.size == len(d.input) {
		return "", false
	}
	d.size = min(len(d.input), d.size+1+d.r.IntN(d.most))
	return d.input[:d.size], true
}

// dripped returns a text that has none of its input yet, and gets up to most bytes at a time.
func dripped(r *rand.Rand, format text.Format, input string, most int) *text.Text {
	t := &text.Text{Format: format}
	t.Open("", &drip{input: input, most: most, r: r})
	return t
}

func loaded(format text.Format, input string) *text.Text {
	t := &text.Text{Format: format}
	t.Load(input)
	return t
}

func TestCharsDoNotDependOnPieces(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range testkit.Rounds(1000) {
		format := text.Format{FoldsCR: round%3 > 0, Verbatim: round%2 == 0}
		input := jumble(r, 8) + "\n" + jumble(r, 8)
		for _, x := range []*text.Text{loaded(format, input), dripped(r, format, input, 3)} {
			i := 0
			for x.Has(i) {
				want, wantSize := utf8.DecodeRuneInString(input[i:])
				if format.FoldsCR && strings.HasPrefix(input[i:], "\r\n") {
					want, wantSize = '\n', 2
				}
				if want == utf8.RuneError && wantSize == 1 && !format.Verbatim {
					wantSize = 0
				}
				if c, size := x.Char(i); c != want || size != wantSize {
					t.Fatalf("%+v, %q at %d: %q of size %d, want %q of size %d",
						format, input, i, c, size, want, wantSize)
				}
				i += max(1, wantSize)
			}
			if i != len(input) || !x.Ended() {
				t.Fatalf("%q ends at %d, and Ended is %t", input, i, x.Ended())
			}
		}
	}
}

func TestWaitsForNoMoreThanItNeeds(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 1))
	for _, first := range []string{"a", "\n", "\r\n", "\rx", "é", "😀", "\xff", "\xf0\x9fx"} {
		x := dripped(r, folding, first+"and more", 1)
		x.Has(0)
		x.Char(0)
		if x.Bytes != first {
			t.Errorf("the first character of %q has waited for %q", first, x.Bytes)
		}
	}
}

func TestFindAgreesWithIndex(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 1))
	for range testkit.Rounds(3000) {
		input := "\n" + jumble(r, 20)
		start := r.IntN(len(input))
		sub := input[start:min(len(input), start+1+r.IntN(6))]
		from := r.IntN(len(input))
		limit := from + r.IntN(2*len(input))
		want := min(limit, len(input))
		i := strings.Index(input[from:want], sub)
		if i >= 0 {
			want = from + i
		}
		for _, x := range []*text.Text{loaded(folding, input), dripped(r, folding, input, 3)} {
			x.Has(from - 1)
			if got, found := x.Find(sub, from, limit); got != want || found != (i >= 0) {
				t.Fatalf("%q in %q from %d to %d: %d, %t, want %d", sub, input, from, limit, got, found, want)
			}
		}
	}
}

func TestByteOrderMarkIsPassedOver(t *testing.T) {
	x := loaded(folding, mark+"a\nb")
	if x.Origin != len(mark) || x.StartsLine(0) || !x.StartsLine(len(mark)) || !x.StartsLine(len(mark)+2) {
		t.Errorf("the lines do not start after the mark and the LF; the origin is %d", x.Origin)
	}
	x.Release()
	x.Load("a" + mark)
	if x.Origin != 0 {
		t.Errorf("a mark that is not first gives the origin %d", x.Origin)
	}
	if origin := loaded(text.Format{Verbatim: true}, mark).Origin; origin != 0 {
		t.Errorf("a verbatim text has the origin %d", origin)
	}
}

func TestWideEncoding(t *testing.T) {
	for input, want := range map[string]string{
		"\xff\xfea\x00":                 "UTF-16",
		"\xfe\xff\x00a":                 "UTF-16",
		"a\x00b\x00":                    "UTF-16",
		"\x00a\x00b":                    "UTF-16",
		"\xff\xfe\x00\x00":              "UTF-32",
		"\x00\x00\xfe\xff\x00\x00\x00a": "UTF-32",
		"a\x00b\x00c":                   "",
		"a\x00bc":                       "",
		"a\x00":                         "",
	} {
		if got := loaded(folding, input).WideEncoding(); got != want {
			t.Errorf("%q: %q, want %q", input, got, want)
		}
		if got := loaded(text.Format{Verbatim: true}, input).WideEncoding(); got != "" {
			t.Errorf("%q, read verbatim: %q", input, got)
		}
	}
}
