// Package intern numbers distinct lists of integers.
package intern

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
)

// A Table numbers lists from 0. The zero value is ready for use.
type Table[T ~int32 | ~uint64] struct {
	Lists  [][]T // by number
	hashes []uint64
	slots  []int32 // open addressing: a list's number plus one, or 0
	store  arena.Of[T]
}

// Add returns the number of list, and keeps a copy of it if it is new.
func (in *Table[T]) Add(list []T) (n int, isNew bool) {
	if 2*len(in.Lists) >= len(in.slots) {
		in.slots = make([]int32, max(32, 2*len(in.slots)))
		in.Lists = slices.Grow(in.Lists, len(in.slots)/2-len(in.Lists))
		in.hashes = slices.Grow(in.hashes, len(in.slots)/2-len(in.hashes))
		for n, h := range in.hashes {
			i := in.slot(h)
			for in.slots[i] != 0 {
				i = (i + 1) & (len(in.slots) - 1)
			}
			in.slots[i] = int32(n + 1)
		}
	}
	h := uint64(len(list))
	for _, x := range list {
		h = (h ^ h>>32 ^ uint64(x)) * 0x9E3779B97F4A7C15
	}
	i := in.slot(h)
	for ; in.slots[i] != 0; i = (i + 1) & (len(in.slots) - 1) {
		if n := in.slots[i] - 1; in.hashes[n] == h && slices.Equal(in.Lists[n], list) {
			return int(n), false
		}
	}
	in.Lists = append(in.Lists, in.store.Clone(list))
	in.hashes = append(in.hashes, h)
	in.slots[i] = int32(len(in.Lists))
	return len(in.Lists) - 1, true
}

func (in *Table[T]) slot(hash uint64) int { return int(hash>>33) & (len(in.slots) - 1) }
