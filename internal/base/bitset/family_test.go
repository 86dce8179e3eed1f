package bitset_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/testkit"
)

func TestFamilyHoldsEachSetOnce(t *testing.T) {
	const size = 70
	r := rand.New(rand.NewPCG(1, 0))
	f := bitset.NewFamily(size)
	models := []model{{}}
	ids := map[string]bitset.ID{"[]": 0}
	check := func(operation string, got bitset.ID, m model) {
		key := fmt.Sprint(m.sorted())
		if _, known := ids[key]; !known {
			ids[key] = bitset.ID(len(models))
			models = append(models, m)
		}
		if got != ids[key] || f.Len() != len(models) {
			t.Fatalf("%s gives %s the ID %d of %d, want %d of %d", operation, key, got, f.Len(), ids[key], len(models))
		}
		checkMembers(t, operation, f.Set(got), size, m.sorted())
	}
	rounds := testkit.Rounds(300)
	for range rounds {
		s, m := randomSet(r, size)
		check("Make", f.Make(func(empty bitset.Set) { empty.Union(s) }), m)
		check("Add", f.Add(s), m)

		var parts []bitset.ID
		union := model{}
		for range r.IntN(5) {
			id := r.IntN(len(models))
			parts = append(parts, bitset.ID(id))
			maps.Copy(union, models[id])
		}
		check("Union", f.Union(parts), union)
	}
	if len(models) < rounds/2 {
		t.Errorf("%d rounds made only %d sets", rounds, len(models))
	}
}
