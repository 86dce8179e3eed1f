package bitset_test

import (
	"fmt"
	"testing"

	"github.com/viable-go/viable/internal/base/bitset"
)

func TestRelationListsItsPairs(t *testing.T) {
	check := func(when string, r *bitset.Relation, want string) {
		var lists [][]int32
		for x := range r.Len() {
			lists = append(lists, bitset.AppendRelated([]int32(nil), r, x))
		}
		if got := fmt.Sprint(lists); got != want {
			t.Errorf("%s: got %s, want %s", when, got, want)
		}
	}
	r := bitset.NewRelation(2)
	r.Add(0, 1)
	r.Add(1, 1)
	r.Add(0, 0)
	r.Add(r.Extend(), 0)
	check("the result of From", r.From(1), "[[] [1] [0]]")
	check("the relation itself", r, "[[0 1] [1] [0]]")
	r.Reset(2, 1, 5)
	r.Add(1, r.Extend())
	check("after Reset", r, "[[] [2] []]")
}
