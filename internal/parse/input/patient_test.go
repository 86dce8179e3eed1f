package input

import (
	"io"
	"strings"
	"testing"
)

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// dear is a number of bytes to read again for which GrowFor wants more than one read.
const dear = 1 << 21

func TestGrowForGivesUpOnASilentReader(t *testing.T) {
	sent := make(chan string, 1)
	w := WindowOn(readerFunc(func(p []byte) (int, error) {
		text, ok := <-sent
		if !ok {
			return 0, io.EOF
		}
		return copy(p, text), nil
	}))
	want := ""
	// Each call returns with a read under way, whose bytes the next must take up.
	for _, text := range []string{"one", "two", "three"} {
		sent <- text
		want += text
		if !w.GrowFor(dear) || w.Text() != want {
			t.Fatalf("it has %d of %d bytes, and the error %v", len(w.Text()), len(want), w.Err())
		}
	}
	close(sent)
	if w.Grow() || w.Err() != io.EOF {
		t.Errorf("at the end it has %d of %d bytes, and the error %v", len(w.Text()), len(want), w.Err())
	}
}

func TestPanicOfAPatientReadComesToTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "broken" {
			t.Errorf("recovered %v", got)
		}
	}()
	w := WindowOn(io.MultiReader(strings.NewReader("one"), readerFunc(func([]byte) (int, error) { panic("broken") })))
	w.GrowFor(dear)
	w.Grow()
}
