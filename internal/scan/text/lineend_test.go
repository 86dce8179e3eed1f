package text_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/scan/text"
	"github.com/viable-go/viable/internal/testkit"
)

func fold(s string) string { return strings.ReplaceAll(s, "\r\n", "\n") }

// boundary returns an offset of s from least onwards that is not within a CR LF.
func boundary(r *rand.Rand, s string, least int) int {
	i := least + r.IntN(len(s)-least+1)
	if i > 0 && strings.HasPrefix(s[i-1:], "\r\n") {
		i++
	}
	return i
}

func TestLoneCREndsLinesOnlyWithoutLF(t *testing.T) {
	x := &text.Text{Format: folding} // one for all, so that Release must drop what each leaves
	for _, c := range [][2]string{
		{"a\rb\rc", "a\nb\nc"},
		{"a\rb", "a\rb"},
		{"a\r", "a\n"},
		{"a\rb\r\n", "a\rb\n"},
		{"\r\n\r\r", "\n\r\r"},
	} {
		input, want := c[0], c[1]
		x.Load(input)
		if got := x.Rest(0); got != want || x.Given().Bytes != input {
			t.Errorf("%q is read as %q and was given as %q, want %q", input, got, x.Given().Bytes, want)
		}
		x.Release()
		x.Open(input, &drip{})
		x.Has(len(input))
		if got := x.Rest(0); got != fold(input) {
			t.Errorf("%q with a source is read as %q", input, got)
		}
		x.Release()
		if got := loaded(text.Format{}, input).Rest(0); got != input {
			t.Errorf("%q with no folding is read as %q", input, got)
		}
	}
}

func TestFoldingDoesNotDependOnPieces(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 1))
	for round := range testkit.Rounds(300) {
		size := []int{20, 2000}[round%2] // Slice has a way of its own for a long part
		input := jumble(r, size)
		x := dripped(r, folding, input, 1+size/10)
		for !x.Ended() {
			known := input
			if x.Grow(0) {
				known = strings.TrimSuffix(x.Bytes, "\r")
			}
			start := boundary(r, known, 0)
			end := boundary(r, known, start)
			if got, want := x.Rest(start), fold(known[start:]); got != want {
				t.Fatalf("the rest of %q from %d is %q, want %q", x.Bytes, start, got, want)
			}
			if got := x.After(start, len(fold(known[start:end]))); got != end {
				t.Fatalf("the part of %q from %d to %d is said to end at %d", x.Bytes, start, end, got)
			}
			end = start + r.IntN(len(x.Bytes)-start+1)
			if got, want := x.Slice(start, end), fold(input[start:end]); got != want {
				t.Fatalf("the part of %q from %d to %d is %q, want %q", x.Bytes, start, end, got, want)
			}
		}
	}
}
