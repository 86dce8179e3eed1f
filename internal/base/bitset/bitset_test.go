package bitset_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/testkit"
)

// A model is a set kept in a map. A key is present only if it is a member.
type model map[int]bool

func (m model) sorted() []int { return slices.Sorted(maps.Keys(m)) }

// randomSet makes the same few random changes to an empty Set and to a model.
func randomSet(r *rand.Rand, size int) (bitset.Set, model) {
	s := bitset.New(size)
	m := model{}
	for range r.IntN(1 << r.IntN(8)) {
		i := r.IntN(size)
		if r.IntN(4) == 0 {
			s.Remove(i)
			delete(m, i)
		} else {
			s.Add(i)
			m[i] = true
		}
	}
	return s, m
}

// where returns the integers below size that pass a test.
func where(size int, test func(int) bool) (list []int) {
	for i := range size {
		if test(i) {
			list = append(list, i)
		}
	}
	return list
}

func TestSetAgreesWithMap(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	rounds := testkit.Rounds(1000)
	outcomes := map[[2]bool]int{}
	for range rounds {
		size := []int{1, 5, 63, 64, 65, 128, 200}[r.IntN(7)]
		s, inS := randomSet(r, size)
		u, inU := randomSet(r, size)
		v, inV := randomSet(r, size)
		check := func(name string, change func(bitset.Set), has func(int) bool) {
			changed := slices.Clone(s)
			change(changed)
			checkMembers(t, name, changed, size, where(size, has))
		}
		both := func(i int) bool { return inS[i] && inU[i] }
		checkMembers(t, "Add and Remove", s, size, inS.sorted())
		check("Intersect", func(s bitset.Set) { s.Intersect(u) }, both)
		check("Union", func(s bitset.Set) { s.Union(u) }, func(i int) bool { return inS[i] || inU[i] })
		check("Subtract", func(s bitset.Set) { s.Subtract(u) }, func(i int) bool { return inS[i] && !inU[i] })
		check("AddDifferences", func(s bitset.Set) { s.AddDifferences(u, v) },
			func(i int) bool { return inS[i] || inU[i] != inV[i] })

		common := len(where(size, both))
		want := [2]bool{common == len(inU), common > 0}
		if got := [2]bool{s.Contains(u), s.Overlaps(u)}; got != want {
			t.Fatalf("Contains and Overlaps of %v and %v are %v", inS.sorted(), inU.sorted(), got)
		}
		outcomes[want]++
	}
	if len(outcomes) < 4 || slices.Min(slices.Collect(maps.Values(outcomes))) < rounds/50 {
		t.Errorf("some outcome of Contains and Overlaps is too rare: %v", outcomes)
	}
}

// checkMembers reads s in every way that there is.
func checkMembers(t *testing.T, operation string, s bitset.Set, size int, want []int) {
	t.Helper()
	members := bitset.Members[int](s)
	had := where(size, s.Has)
	if !slices.Equal(members, want) || !slices.Equal(had, want) || s.Len() != len(want) {
		t.Fatalf("after %s, Members gives %v, Has %v and Len %d; want %v", operation, members, had, s.Len(), want)
	}
	first := -1
	for i := range s.All() {
		first = i
		break
	}
	least := -1
	if len(want) > 0 {
		least = want[0]
	}
	if s.Min() != least || first != least {
		t.Fatalf("after %s, Min is %d and All starts at %d; want %d", operation, s.Min(), first, least)
	}
}

func TestMatrixRowsShareNothing(t *testing.T) {
	for _, size := range []int{4, 64, 65, 130} {
		m := bitset.NewMatrix(3, size)
		for row := range 3 {
			m.Row(row).Add(row)
			m.Row(row).Add(size - 1)
		}
		for row := range 3 {
			checkMembers(t, "filling the rows", m.Row(row), size, []int{row, size - 1})
		}
	}
}
