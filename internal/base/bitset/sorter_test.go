package bitset_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/testkit"
)

// One sorter serves every round, so each Drain must leave it empty.
func TestSorterAgreesWithSort(t *testing.T) {
	const size = 300
	r := rand.New(rand.NewPCG(1, 0))
	sorter := bitset.NewSorter(size)
	for range testkit.Rounds(300) {
		var list []int32
		for _, i := range r.Perm(size)[:r.IntN(20)] {
			list = append(list, int32(i))
		}
		bitset.AddAll(sorter, list)
		slices.Sort(list)
		want := append([]int32{size}, list...)
		if got := bitset.Drain([]int32{size}, sorter); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
