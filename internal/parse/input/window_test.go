package input

import (
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/parse/source"
)

// baseOf counts what lies in text, plainly.
func baseOf(text string) source.Base {
	line := text[strings.LastIndex(text, "\n")+1:]
	return source.Base{Offset: len(text), Lines: strings.Count(text, "\n"), Columns: utf8.RuneCountInString(line)}
}

func TestWindowFollowsItsInput(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "é", "世界", "\n", "\r\n", "some longer text ", strings.Repeat("😀", 70)}
	var b strings.Builder
	for b.Len() < 3*readSize {
		b.WriteString(pieces[r.IntN(len(pieces))])
	}
	input := b.String()
	for _, reader := range []io.Reader{strings.NewReader(input), iotest.OneByteReader(strings.NewReader(input))} {
		w := WindowOn(reader)
		var kept, copied string
		for grown := true; grown; {
			for size := len(w.Text()) + 1 + r.IntN(2000); grown && len(w.Text()) < size; {
				grown = w.Grow()
			}
			if kept != copied {
				t.Fatalf("%q has become %q", copied, kept)
			}
			kept = w.Text()
			copied = strings.Clone(kept)
			if !strings.HasPrefix(input[w.Base.Offset:], kept) || w.Base != baseOf(input[:w.Base.Offset]) {
				t.Fatalf("%q is said to be at %+v", kept, w.Base)
			}
			offset := max(0, len(kept)-r.IntN(50))
			for w.Base.Offset+offset < len(input) && !utf8.RuneStart(input[w.Base.Offset+offset]) {
				offset--
			}
			w.Move(offset, offset, r.IntN(200))
		}
		if w.Err() != io.EOF || w.Base.Offset+len(w.Buffered()) != len(input) {
			t.Errorf("stopped at %+v with %v", w.Base, w.Err())
		}
	}
}

func TestBaseCountsAsFarAsAnInt(t *testing.T) {
	const far = math.MaxInt - 100
	got := baseAfter(source.Base{Offset: far, Lines: far, Columns: far}, []byte("a\n\né"))
	if want := (source.Base{Offset: far + 5, Lines: far + 2, Columns: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
