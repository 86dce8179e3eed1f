package input_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/testkit"
)

// A folder has texts by path, and counts how often each is opened.
type folder struct {
	texts  map[string]string
	opened map[string]int
}

// include gives s the file main with all that it includes.
func (f *folder) include(s *lexer.Scanner, l *lexer.Lexer, maxBytes int, guard error) (*input.Assembly, error) {
	f.opened = map[string]int{}
	o := &input.Options{Filename: "main", MaxBytes: maxBytes, Open: func(path string) (io.ReadCloser, error) {
		f.opened[path]++
		text, ok := f.texts[path]
		if !ok {
			return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
		}
		return io.NopCloser(strings.NewReader(text)), nil
	}}
	s.Release()
	var in input.Text
	if err := in.Load(s, f.texts["main"], o); err != nil {
		return nil, err
	}
	return in.Include(l, o, nil, func() error { return guard })
}

// expand describes each word of a file of one line and of those that it includes. It also
// returns the size of all their texts.
func (f *folder) expand(name string, from []string) (words []string, size int) {
	text := f.texts[name]
	gaps := strings.Split(text, "w")
	size = len(text)
	offset, seen := 0, 0
	for field := range strings.SplitSeq(text, " ") {
		place := fmt.Sprintf("%s:1:%d", name, offset+1)
		offset += len(field) + 1
		if included, ok := strings.CutPrefix(field, "@"); ok {
			more, moreSize := f.expand(included, append([]string{place}, from...))
			words = append(words, more...)
			size += moreSize
		} else if field == "w" {
			if from != nil {
				place += " (included from " + strings.Join(from, ", from ") + ")"
			}
			words = append(words, fmt.Sprintf("%q w %q %s", gaps[seen], gaps[seen+1], place))
			seen++
		}
	}
	return words, size
}

func TestAssemblyAgreesWithExpansion(t *testing.T) {
	s, l := wordScanner(t)
	r := rand.New(rand.NewPCG(1, 1))
	names := []string{"main", "a", "b", "c"}
	for range testkit.Rounds(300) {
		f := folder{texts: map[string]string{}}
		for i, name := range names {
			fields := make([]string, r.IntN(6))
			for j := range fields {
				fields[j] = []string{"w", "w", ""}[r.IntN(3)]
				if later := names[i+1:]; len(later) > 0 && r.IntN(2) == 0 {
					fields[j] = "@" + later[r.IntN(len(later))]
				}
			}
			f.texts[name] = strings.Join(fields, " ")
		}
		want, size := f.expand("main", nil)
		var limit *fault.Limit
		if _, err := f.include(s, l, size-1, nil); !errors.As(err, &limit) {
			t.Fatalf("%q fit in %d bytes: %v", f.texts, size-1, err)
		}
		a := testkit.Must(f.include(s, l, size, nil))(t)
		tokens := readAll(s, a)
		if len(tokens) > 0 { // to forget tokens and note them again changes nothing
			again := tokens[r.IntN(len(tokens)):]
			a.Forget(again[0].Start)
			for _, token := range again {
				a.Note(token)
			}
			a.Note(lexer.Token{Start: int32(len(s.Text.Bytes)), End: int32(len(s.Text.Bytes))})
		}
		var got []string
		for _, token := range tokens {
			w := a.Span(token.Start, token.End)
			got = append(got, fmt.Sprintf("%q %s %q %v%s", w.Leading(), w.Text(), w.Trailing(), w.Pos(), w.Inclusion()))
			if c := a.Copy().Span(token.Start, token.End); c.Pos() != w.Pos() || c.Leading()+c.Trailing() != "" {
				t.Fatalf("%q: %v is copied to %v, with %q and %q", f.texts, w.Pos(), c.Pos(), c.Leading(), c.Trailing())
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%q:\n%s\nwant\n%s", f.texts, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
}

func TestPathsAreRelativeToTheIncludingFile(t *testing.T) {
	s, l := wordScanner(t)
	f := folder{texts: map[string]string{
		"main": "@d/a @d/./b", "d/a": "@b @../c @/e//f", "d/b": "", "c": "", "/e/f": "",
	}}
	testkit.Must(f.include(s, l, 100, nil))(t)
	if want := map[string]int{"d/a": 1, "d/b": 1, "c": 1, "/e/f": 1}; !maps.Equal(f.opened, want) {
		t.Errorf("opened %v, want %v", f.opened, want)
	}
}

func TestIncludeRefuses(t *testing.T) {
	s, l := wordScanner(t)
	f := folder{texts: map[string]string{"a": "w @b", "b": "\n@a"}}
	for i := range 100 {
		f.texts[fmt.Sprint(i)] = fmt.Sprint("@", i+1)
	}
	f.texts["100"] = "w"
	for text, want := range map[string]string{
		"w @none": `main:1:3 cannot include "none": file does not exist`,
		"@a":      `b:2:1 cannot include "a": it includes itself: a → b → a`,
		"@0":      `99:1:1 cannot include "100": includes are nested more than 100 deep`,
		"@1 @0":   `99:1:1 cannot include "100": includes are nested more than 100 deep`,
	} {
		f.texts["main"] = text
		var syntax *fault.Syntax
		if _, err := f.include(s, l, 10_000, nil); !errors.As(err, &syntax) {
			t.Errorf("%s: %v", text, err)
		} else if got := syntax.Pos.String() + " " + syntax.Message; got != want {
			t.Errorf("%s: %s, want %s", text, got, want)
		}
	}
	forbidden := errors.New("forbidden")
	if _, err := f.include(s, l, 10_000, forbidden); err != forbidden || len(f.opened) > 0 {
		t.Errorf("against its guard it opens %v, and returns %v", f.opened, err)
	}
}
