package machine_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/testkit"
)

// nextItem parses an item of a list, and returns its text or its first error.
func (r *recorder) nextItem(items *machine.Items) (text string, isLast bool, err error) {
	r.events = nil
	isItem, isLast := items.Next()
	accepted, errs := r.Finish()
	if len(errs) > 0 {
		return "", isLast, errs[0]
	}
	if isItem && accepted {
		root := r.events[len(r.events)-1]
		text = r.Evaluation().Span(root.Start, root.End).Text()
	}
	return text, isLast, nil
}

func TestItemsAreParsedAsIfAlone(t *testing.T) {
	l := statements(t)
	r := rand.New(rand.NewPCG(4, 1))
	list, alone := l.recorder(), l.recorder()
	for round := range testkit.Rounds(30) {
		var texts []string
		var all string
		for range r.IntN(10) {
			texts = append(texts, statement(r))
			all += strings.Repeat(" \n", []int{0, 1, 10_000}[r.IntN(3)]) + texts[len(texts)-1]
		}
		var reader io.Reader = strings.NewReader(all)
		if round%2 == 0 {
			reader = iotest.OneByteReader(reader)
		}
		list.reset().Settings().Start = "s"
		items := machine.OpenItems(&list.Machine, input.WindowOn(reader))
		for i, want := range texts {
			alone.reset().Settings().Start = "s"
			end := machine.ParsePrefix(&alone.Machine, want+" } not a statement")
			got, isLast, err := list.nextItem(items)
			if got != want || isLast || end != len(want) || !slices.Equal(kinds(list.events), kinds(alone.events)) {
				t.Fatalf("item %d is %q, last: %t, %v; want %q, which as a prefix ends at %d",
					i, got, isLast, err, want, end)
			}
		}
		if got, isLast, err := list.nextItem(items); got != "" || !isLast || err != nil {
			t.Fatalf("after the last item: %q, last: %t, %v", got, isLast, err)
		}
	}
}

func TestCompleteItemWaitsForNoMoreText(t *testing.T) {
	m := statements(t).recorder()
	m.Settings().Start = "s"
	broken := errors.New("broken")
	reader := io.MultiReader(strings.NewReader("x = 1; {}"), iotest.ErrReader(broken))
	items := machine.OpenItems(&m.Machine, input.WindowOn(reader))
	for _, want := range []string{"x = 1;", "{}"} {
		if got, _, err := m.nextItem(items); got != want {
			t.Fatalf("got %q and %v, want %q", got, err, want)
		}
	}
	if _, isLast, err := m.nextItem(items); !isLast || err != broken {
		t.Errorf("where the reader fails: last: %t, %v", isLast, err)
	}
}

func TestMaxBytesBoundsEachItem(t *testing.T) {
	m := statements(t).recorder()
	m.Settings().Start = "s"
	m.Settings().MaxBytes = 6
	items := machine.OpenItems(&m.Machine, input.WindowOn(strings.NewReader("x = 1;   y = 2;\n z = 34;")))
	for range 2 {
		if _, _, err := m.nextItem(items); err != nil {
			t.Fatal(err)
		}
	}
	var limit *fault.Limit
	if _, isLast, err := m.nextItem(items); !isLast || !errors.As(err, &limit) || limit.At.Pos().String() != "2:2" {
		t.Errorf("an item of 7 bytes: last: %t, %#v", isLast, err)
	}
}
