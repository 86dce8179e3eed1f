package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
)

// An interner numbers distinct lists of integers from 0.
type interner[T ~int32 | ~uint64] struct {
	lists  [][]T
	hashes []uint64
	slots  []int32 // open addressing: a list's number plus one, or 0
	store  arena.Of[T]
}

// intern returns the number of list, and keeps a copy of it if it is new.
func (in *interner[T]) intern(list []T) (n int, isNew bool) {
	if 2*len(in.lists) >= len(in.slots) {
		in.slots = make([]int32, max(32, 4*len(in.slots)))
		in.lists = slices.Grow(in.lists, len(in.slots)/2-len(in.lists))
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
		if n := in.slots[i] - 1; in.hashes[n] == h && slices.Equal(in.lists[n], list) {
			return int(n), false
		}
	}
	in.lists, in.hashes = append(in.lists, in.store.Clone(list)), append(in.hashes, h)
	in.slots[i] = int32(len(in.lists))
	return len(in.lists) - 1, true
}

func (in *interner[T]) slot(hash uint64) int { return int(hash>>33) & (len(in.slots) - 1) }
