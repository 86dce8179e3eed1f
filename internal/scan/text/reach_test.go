package text_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/viable-go/viable/internal/scan/text"
	"github.com/viable-go/viable/internal/testkit"
)

func TestNothingFromReachOnwardsMatters(t *testing.T) {
	questions := map[string]func(x *text.Text, i int) string{
		"Has":      func(x *text.Text, i int) string { return fmt.Sprint(x.Has(i + 2)) },
		"Char":     func(x *text.Text, i int) string { return fmt.Sprint(x.Char(i)) },
		"LetterAt": func(x *text.Text, i int) string { return fmt.Sprint(x.LetterAt(i + 1)) },
		"Find":     func(x *text.Text, i int) string { return fmt.Sprint(x.Find("\na", i, i+6)) },
	}
	for name, ask := range questions {
		r := rand.New(rand.NewPCG(5, 1))
		for range testkit.Rounds(3000) {
			input := jumble(r, 6) + "."
			i := r.IntN(len(input))
			x := loaded(folding, input)
			x.Watch(i)
			want := ask(x, i)
			if x.Reach() > len(input) {
				continue
			}
			other := input[:x.Reach()] + []string{"", "\n", "\r", "\x9f\x98\x80", "a"}[r.IntN(5)] + jumble(r, 2)
			if got := ask(loaded(folding, other), i); got != want {
				t.Fatalf("%s at %d reaches %d of %q and is %s, but in %q it is %s",
					name, i, x.Reach(), input, want, other, got)
			}
		}
	}
}

func TestReachIsSinceWatchAndFurthestSinceLoad(t *testing.T) {
	x := loaded(folding, "aé, b; c")
	check := func(reach, furthest int) {
		t.Helper()
		if x.Reach() != reach || x.Furthest() != furthest {
			t.Errorf("Reach is %d and Furthest %d, want %d and %d", x.Reach(), x.Furthest(), reach, furthest)
		}
	}
	x.Find(";", 0, 100)
	check(7, 7)
	x.Watch(1)
	x.Char(1)
	check(3, 7)
	x.Find("?", 0, 100)
	check(10, 10)
	x.Release()
	x.Load("abc")
	check(0, 0)
}
