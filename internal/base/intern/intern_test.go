package intern_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/testkit"
)

func TestNumbersAgreeWithMap(t *testing.T) {
	t.Run("int32", func(t *testing.T) { compareWithMap(t, []int32{0, 1, 2, -1, 1 << 30}) })
	t.Run("uint64", func(t *testing.T) { compareWithMap(t, []uint64{0, 1, 2, 1 << 32, 1 << 63}) })
}

// compareWithMap adds random lists of the values. It builds them all in one buffer, so the table must copy them.
func compareWithMap[T int32 | uint64](t *testing.T, values []T) {
	r := rand.New(rand.NewPCG(1, 0))
	var table intern.Table[T]
	numbers := map[string]int{}
	var list []T
	rounds := testkit.Rounds(5000)
	for range rounds {
		list = list[:0]
		for range r.IntN(8) {
			list = append(list, values[r.IntN(len(values))])
		}
		want, known := numbers[fmt.Sprint(list)]
		if !known {
			want = len(numbers)
			numbers[fmt.Sprint(list)] = want
		}
		if got, isNew := table.Add(list); got != want || isNew == known {
			t.Fatalf("Add(%v) = %d, %t; want %d, %t", list, got, isNew, want, !known)
		}
	}
	if len(table.Lists) != len(numbers) {
		t.Fatalf("the table has %d lists, want %d", len(table.Lists), len(numbers))
	}
	for want, n := range numbers {
		if got := fmt.Sprint(table.Lists[n]); got != want {
			t.Fatalf("list %d is %s, want %s", n, got, want)
		}
	}
	if len(numbers) < rounds/5 || len(numbers) > rounds*4/5 {
		t.Errorf("%d of %d lists were new; both new and repeated lists should be common", len(numbers), rounds)
	}
}

// The hash starts from the length and mixes in each element by exclusive or, so all these lists hash to zero.
func TestListsWithEqualHashesStayApart(t *testing.T) {
	var table intern.Table[int32]
	lists := [][]int32{{}, {1}, {2, 0}, {3, 0, 0}}
	for _, wantNew := range []bool{true, false} {
		for want, list := range lists {
			if got, isNew := table.Add(list); got != want || isNew != wantNew {
				t.Errorf("Add(%v) = %d, %t; want %d, %t", list, got, isNew, want, wantNew)
			}
		}
	}
}
