// Package bitset provides fixed-size sets of small integers.
package bitset

import (
	"iter"
	"math/bits"
)

// A Set holds integers from 0 up to the size it was made with. Sets that meet
// in one operation have the same size.
type Set []uint64

func words(size int) int { return (size + 63) / 64 }

// New returns an empty set with room for the integers below size.
func New(size int) Set { return make(Set, words(size)) }

// Add puts i in s.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of s.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Has reports whether i is in s.
func (s Set) Has(i int) bool { return s[i>>6]&(1<<(i&63)) != 0 }

// Union adds the members of t to s.
func (s Set) Union(t Set) {
	s = s[:len(t)]
	for i, w := range t {
		s[i] |= w
	}
}

// Intersect removes from s what is not in t.
func (s Set) Intersect(t Set) {
	s = s[:len(t)]
	for i, w := range t {
		s[i] &= w
	}
}

// Subtract removes from s what is in t.
func (s Set) Subtract(t Set) {
	s = s[:len(t)]
	for i, w := range t {
		s[i] &^= w
	}
}

// AddDifferences adds to s what is in just one of t and u.
func (s Set) AddDifferences(t, u Set) {
	for i, w := range t {
		s[i] |= w ^ u[i]
	}
}

// Contains reports whether every member of t is in s.
func (s Set) Contains(t Set) bool {
	s = s[:len(t)]
	for i, w := range t {
		if w&^s[i] != 0 {
			return false
		}
	}
	return true
}

// Overlaps reports whether s and t have a member in common.
func (s Set) Overlaps(t Set) bool {
	s = s[:len(t)]
	for i, w := range t {
		if s[i]&w != 0 {
			return true
		}
	}
	return false
}

// Len returns the number of members.
func (s Set) Len() int {
	n := 0
	for _, w := range s {
		n += bits.OnesCount64(w)
	}
	return n
}

// Min returns the least member, or -1 if there is none.
func (s Set) Min() int {
	for i, w := range s {
		if w != 0 {
			return i<<6 | bits.TrailingZeros64(w)
		}
	}
	return -1
}

// All yields the members in increasing order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, w := range s {
			for ; w != 0; w &= w - 1 {
				if !yield(i<<6 | bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}

// Members returns the members of s in increasing order, as values of an index
// type.
func Members[T ~int | ~int32](s Set) []T {
	var list []T
	for i := range s.All() {
		list = append(list, T(i))
	}
	return list
}

// A Matrix is a list of sets of one size in a single allocation.
type Matrix struct {
	data  []uint64
	width int
}

// NewMatrix returns rows empty sets of the given size.
func NewMatrix(rows, size int) Matrix {
	width := words(size)
	return Matrix{data: make([]uint64, rows*width), width: width}
}

// Row returns set number i, which shares the matrix's storage.
func (m Matrix) Row(i int) Set {
	start := i * m.width
	end := start + m.width
	return m.data[start:end:end]
}
