package bitset_test

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/testkit"
)

// reach adds to seen the nodes that one or more edges lead to from x.
func reach(edges [][]int, x int, seen model) {
	for _, y := range edges[x] {
		if !seen[y] {
			seen[y] = true
			reach(edges, y, seen)
		}
	}
}

func TestPropagationAgreesWithReachability(t *testing.T) {
	const size = 70
	r := rand.New(rand.NewPCG(1, 0))
	rounds := testkit.Rounds(400)
	onCycles := 0
	for range rounds {
		n := 1 + r.IntN(12)
		relation := bitset.NewRelation(n)
		edges := make([][]int, n)
		for range r.IntN(2 * n) {
			x := r.IntN(n)
			y := r.IntN(n)
			relation.Add(x, y)
			edges[x] = append(edges[x], y)
		}
		matrix := bitset.NewMatrix(n, size)
		family := bitset.NewFamily(size)
		var all, some []bitset.ID
		var models []model
		for x := range n {
			s, m := randomSet(r, size)
			copy(matrix.Row(x), s)
			all = append(all, family.Add(s))
			some = append(some, all[x])
			models = append(models, m)
		}
		wanted, isWanted := randomSet(r, n)

		relation.Propagate(matrix)
		relation.PropagateIDs(all, family, nil)
		relation.PropagateIDs(some, family, wanted)

		for x := range n {
			reached := model{}
			reach(edges, x, reached)
			want := maps.Clone(models[x])
			for y := range reached {
				maps.Copy(want, models[y])
			}
			checkMembers(t, "Propagate", matrix.Row(x), size, want.sorted())
			checkMembers(t, "PropagateIDs", family.Set(all[x]), size, want.sorted())
			if isWanted[x] {
				checkMembers(t, "PropagateIDs for some", family.Set(some[x]), size, want.sorted())
			}
			if reached[x] && len(reached) > 2 {
				onCycles++
			}
		}
	}
	if onCycles < rounds/2 {
		t.Errorf("only %d nodes were on cycles", onCycles)
	}
}

func TestPropagateIDsLeavesWhatIsNotNeeded(t *testing.T) {
	relation := bitset.NewRelation(3)
	relation.Add(0, 2)
	relation.Add(1, 2)
	family := bitset.NewFamily(1)
	full := family.Make(func(s bitset.Set) { s.Add(0) })
	sets := [3]bitset.ID{0, 0, full}
	wanted := bitset.New(3)
	wanted.Add(1)
	relation.PropagateIDs(sets[:], family, wanted)
	if want := [3]bitset.ID{0, full, full}; sets != want {
		t.Errorf("got %v, want %v", sets, want)
	}
}
