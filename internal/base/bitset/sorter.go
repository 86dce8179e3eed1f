package bitset

import (
	"math/bits"
	"slices"
)

// A Sorter puts distinct integers in order, in time that depends on how many
// there are and not on how large they may be.
type Sorter struct {
	set     Set
	touched []int32 // the words of set that are not zero
}

// NewSorter returns a sorter for the integers below size.
func NewSorter(size int) *Sorter { return &Sorter{set: New(size)} }

// Add includes i in the next call of Drain.
func (s *Sorter) Add(i int) {
	if s.set[i>>6] == 0 {
		s.touched = append(s.touched, int32(i>>6))
	}
	s.set.Add(i)
}

// AddAll includes the list in the next call of Drain.
func AddAll[T ~int32](s *Sorter, list []T) {
	for _, i := range list {
		s.Add(int(i))
	}
}

// Drain appends the integers added to s to dst, in increasing order, and
// empties s.
func Drain[T ~int32](dst []T, s *Sorter) []T {
	if len(s.touched) > 1 {
		slices.Sort(s.touched)
	}
	for _, i := range s.touched {
		for w := s.set[i]; w != 0; w &= w - 1 {
			dst = append(dst, T(int(i)<<6|bits.TrailingZeros64(w)))
		}
		s.set[i] = 0
	}
	s.touched = s.touched[:0]
	return dst
}
