package source_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/testkit"
)

const mark = "\uFEFF"

// randomLines returns some hundreds of bytes in lines of all lengths, each with the given end.
func randomLines(r *rand.Rand, lineEnd string) string {
	fragments := []string{"a", "é", "世", "😀", "\t", mark, strings.Repeat("xé", 30), lineEnd, lineEnd}
	var b strings.Builder
	for range r.IntN(40) {
		b.WriteString(fragments[r.IntN(len(fragments))])
	}
	return b.String() + lineEnd
}

// count returns the position that comes after some text.
func count(before, lineEnd string, verbatim bool) source.Position {
	offset := len(before)
	if !verbatim {
		before = strings.TrimPrefix(before, mark)
	}
	lines := strings.Split(before, lineEnd)
	column := utf8.RuneCountInString(lines[len(lines)-1]) + 1
	return source.Position{Filename: "f", Offset: offset, Line: len(lines), Column: column}
}

// boundaries returns the offsets of the characters of text and of its end, in random order.
func boundaries(r *rand.Rand, text string) []int {
	var offsets []int
	for _, i := range r.Perm(len(text) + 1) {
		if i == len(text) || utf8.RuneStart(text[i]) {
			offsets = append(offsets, i)
		}
	}
	return offsets
}

func TestPositionsAgreeWithCounting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range testkit.Rounds(300) {
		written := []string{"\n", "\r\n", "\r"}[round%3]
		verbatim := round%4 == 0
		lineEnd := "\n"
		if written == "\r" && !verbatim {
			lineEnd = "\r"
		}
		text := randomLines(r, written)
		f := source.NewFile("f", text, verbatim)
		files := []*source.File{f, f.WithoutTokens()}
		for _, i := range boundaries(r, text) {
			f := files[r.IntN(2)]
			if got, want := f.Span(i, i).Pos(), count(text[:i], lineEnd, verbatim); got != want {
				t.Fatalf("%q, verbatim %t: %#v, want %#v", text, verbatim, got, want)
			}
			starts := i == 0 || strings.HasSuffix(text[:i], lineEnd)
			ends := i == len(text) || strings.HasPrefix(text[i:], lineEnd) || strings.HasPrefix(text[i:], "\r\n")
			if f.StartsLine(i) != starts || f.EndsLine(i) != ends {
				t.Fatalf("%q at %d: StartsLine is %t and EndsLine %t", text, i, f.StartsLine(i), f.EndsLine(i))
			}
		}
	}
}

func TestPartialFileCountsFromTheStartOfTheInput(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 1))
	for round := range testkit.Rounds(200) {
		text := randomLines(r, []string{"\n", "\r\n", "\r"}[round%3])
		offsets := boundaries(r, text)
		start, middle := min(offsets[0], offsets[1]), max(offsets[0], offsets[1])
		base := count(text[:start], "\n", false)
		f := source.NewFile("f", text[start:middle], false)
		f.Partial = true
		f.Base = source.Base{Offset: start, Lines: base.Line - 1, Columns: base.Column - 1}
		check := func(end int) {
			t.Helper()
			for _, i := range offsets {
				want, wantText := source.Position{Filename: "f", Offset: i}, ""
				if start <= i && i <= end {
					want, wantText = count(text[:i], "\n", false), text[i:end]
				}
				if s := f.Span(i, end); s.Pos() != want || s.Text() != wantText {
					t.Fatalf("%q from %d to %d: %q at %#v, want %q at %#v",
						text, start, end, s.Text(), s.Pos(), wantText, want)
				}
			}
		}
		check(middle)
		f.Extend(text[start:])
		f.Extend(text[start:middle]) // which is no longer, and so changes nothing
		check(len(text))
	}
}
