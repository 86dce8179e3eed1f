package arena_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/testkit"
)

// TestSlicesShareNothing fills each slice with its own number, and looks at them all once the last is filled.
func TestSlicesShareNothing(t *testing.T) {
	for _, most := range []int{0, 1, 20} {
		r := rand.New(rand.NewPCG(uint64(most), 0))
		a := arena.Of[int]{Most: most}
		var made [][]int
		for i := range testkit.Rounds(500) {
			n := r.IntN(40)
			s := a.Make(n)
			if cap(s) != n || !slices.Equal(s, make([]int, n)) {
				t.Fatalf("Most %d: Make(%d) = %v with capacity %d", most, n, s, cap(s))
			}
			for j := range s {
				s[j] = i + 1
			}
			made = append(made, s)
		}
		for i, s := range made {
			if !slices.Equal(s, slices.Repeat([]int{i + 1}, len(s))) {
				t.Fatalf("Most %d: slice number %d holds %v", most, i+1, s)
			}
		}
	}
}

func TestCloneCopies(t *testing.T) {
	var a arena.Of[string]
	list := []string{"a", "b"}
	clone := a.Clone(list)
	list[0] = "changed"
	if !slices.Equal(clone, []string{"a", "b"}) {
		t.Errorf("the clone is %q", clone)
	}
}

func TestAllocationsGrowUpToMost(t *testing.T) {
	const count = 10_000
	allocations := func(most int) float64 {
		return testing.AllocsPerRun(5, func() {
			a := arena.Of[int]{Most: most}
			for range count {
				a.Make(1)
			}
		})
	}
	if n := allocations(0); n > 40 {
		t.Errorf("%d slices take %v allocations", count, n)
	}
	if n := allocations(50); n < count/50 || n > count/40 {
		t.Errorf("with Most 50, %d slices take %v allocations", count, n)
	}
}
