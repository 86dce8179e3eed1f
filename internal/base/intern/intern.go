// Package intern numbers distinct lists of integers.
package intern

import (
	"slices"

	"github.com/viable-go/viable/internal/base/arena"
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
		in.grow()
	}
	h := hash(list)
	i := in.firstSlot(h)
	for ; in.slots[i] != 0; i = in.nextSlot(i) {
		known := in.slots[i] - 1
		if in.hashes[known] == h && slices.Equal(in.Lists[known], list) {
			return int(known), false
		}
	}
	in.Lists = append(in.Lists, in.store.Clone(list))
	in.hashes = append(in.hashes, h)
	in.slots[i] = int32(len(in.Lists))
	return len(in.Lists) - 1, true
}

// grow doubles the slots, and makes room for lists to fill half of them.
func (in *Table[T]) grow() {
	in.slots = make([]int32, max(32, 2*len(in.slots)))
	room := len(in.slots)/2 - len(in.Lists)
	in.Lists = slices.Grow(in.Lists, room)
	in.hashes = slices.Grow(in.hashes, room)
	for n, h := range in.hashes {
		i := in.firstSlot(h)
		for in.slots[i] != 0 {
			i = in.nextSlot(i)
		}
		in.slots[i] = int32(n + 1)
	}
}

func (in *Table[T]) firstSlot(hash uint64) int { return int(hash>>33) & (len(in.slots) - 1) }

func (in *Table[T]) nextSlot(i int) int { return (i + 1) & (len(in.slots) - 1) }

func hash[T ~int32 | ~uint64](list []T) uint64 {
	const golden = 0x9E3779B97F4A7C15 // 2⁶⁴ divided by the golden ratio
	h := uint64(len(list))
	for _, x := range list {
		h = (h ^ h>>32 ^ uint64(x)) * golden
	}
	return h
}
