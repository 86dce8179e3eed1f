package forest_test

import (
	"math/big"
	goruntime "runtime"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

func allocatedBy(work func()) uint64 {
	var before, after goruntime.MemStats
	goruntime.ReadMemStats(&before)
	work()
	goruntime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestCountTakesLessMemoryThanTheForest(t *testing.T) {
	size := testkit.Rounds(30_000)
	want := new(big.Int).Lsh(big.NewInt(1), uint(size))
	for _, list := range []string{"s: x*", "s: x s | ε"} {
		b := testkit.Builder(list + "; x: p | q; p: 'a'; q: 'a'")
		var count func() *big.Int
		parsing := allocatedBy(func() { count = parse(t, b, strings.Repeat("a", size)).Count })
		var got *big.Int
		counting := allocatedBy(func() { got = count() })
		if got.Cmp(want) != 0 || counting > parsing {
			t.Errorf("%s: a count of %d bits took %d bytes, the forest %d", list, got.BitLen(), counting, parsing)
		}
	}
}
