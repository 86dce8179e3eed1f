package input_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
)

func openStream(t *testing.T, w *input.Window, guard func() error) (s *input.Stream, at lexer.Cursor) {
	scanner, _ := wordScanner(t)
	s = new(input.Stream)
	s.Open(scanner, w, &input.Options{Trivia: true}, guard)
	scanner.Start(&at)
	return s, at
}

func TestStreamKeepsPlacesAndDropsText(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	fragments := []string{"a", "é", "世界", " ", "  ", "\n", "\r\n", strings.Repeat("long", 30)}
	var b strings.Builder
	for b.Len() < 40_000 {
		b.WriteString(fragments[r.IntN(len(fragments))])
	}
	text := b.String()
	for _, reader := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
		w := input.WindowOn(reader)
		s, at := openStream(t, w, func() error { return nil })
		before := 0 // the end of the word before
		for _, bounds := range regexp.MustCompile(`\pL+`).FindAllStringIndex(text, -1) {
			c := s.Tokens().Choose(at, nil)
			s.Note(c.Token)
			span, passed := s.Span(c.Start, c.End), text[:bounds[0]]
			column := utf8.RuneCountInString(passed[strings.LastIndex(passed, "\n")+1:]) + 1
			want := source.Position{Offset: len(passed), Line: strings.Count(passed, "\n") + 1, Column: column}
			if span.Pos() != want {
				t.Fatalf("%q is at %#v, want %#v", span.Text(), span.Pos(), want)
			}
			if span.Text() != text[bounds[0]:bounds[1]] || span.Leading() != text[before:bounds[0]] {
				t.Fatalf("at %v it has %q after %q", span.Pos(), span.Text(), span.Leading())
			}
			if held := len(w.Text()); held > len(text)/4 {
				t.Fatalf("at %v it holds %d bytes", span.Pos(), held)
			}
			before = bounds[1]
			at = c.After
			if r.IntN(3) == 0 {
				s.Advance(&at, int(c.End), r.IntN(100))
			}
		}
		if c := s.Tokens().Choose(at, nil); c.Symbol != cfg.End || s.Err() != nil {
			t.Errorf("it ends with %v and %v", c.Token, s.Err())
		}
	}
}

func TestStreamFailsOnlyWhereTextIsMissing(t *testing.T) {
	broken := errors.New("broken")
	calls := 0
	onlyOnce := func() error {
		calls++
		if calls > 1 {
			return broken
		}
		return nil
	}
	for name, c := range map[string]struct {
		rest  io.Reader
		guard func() error
	}{
		"the reader": {iotest.ErrReader(broken), func() error { return nil }},
		"the guard":  {strings.NewReader("o"), onlyOnce},
	} {
		s, at := openStream(t, input.WindowOn(io.MultiReader(strings.NewReader("one tw"), c.rest)), c.guard)
		first := s.Tokens().Choose(at, nil)
		second := s.Tokens().Choose(first.After, nil)
		_, firstErr := s.Take(&first)
		_, secondErr := s.Take(&second)
		if firstErr != nil || secondErr != broken {
			t.Errorf("if %s fails within the second word: %v and %v", name, firstErr, secondErr)
		}
	}
}
