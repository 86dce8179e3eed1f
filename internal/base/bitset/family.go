package bitset

import "github.com/viable-go/viable/internal/base/intern"

// A Family holds sets of one size, each once. Of a large grammar's hundred
// thousand lookahead sets only a few thousand differ, so it is much cheaper to
// pass their numbers around than their bits.
type Family struct {
	sets    intern.Table[uint64]
	scratch Set
	seen    []int32 // by ID, the last union that it was added to
	unions  int32
	parts   []ID // of the union being made
}

// An ID names a set of a Family. 0 is the empty set.
type ID int32

// NewFamily returns a family of sets of the integers below size.
func NewFamily(size int) *Family {
	f := &Family{scratch: New(size)}
	f.Add(f.scratch)
	return f
}

// Len returns the number of sets.
func (f *Family) Len() int { return len(f.seen) }

// Set returns a set, which must not be changed.
func (f *Family) Set(id ID) Set { return f.sets.Lists[id] }

// Add returns the ID of a set with the members of s.
func (f *Family) Add(s Set) ID {
	n, isNew := f.sets.Add(s)
	if isNew {
		f.seen = append(f.seen, 0)
	}
	return ID(n)
}

// Make returns the ID of the set that fill makes of an empty one.
func (f *Family) Make(fill func(Set)) ID {
	clear(f.scratch)
	fill(f.scratch)
	return f.Add(f.scratch)
}

// Union returns the ID of the union of some sets.
func (f *Family) Union(ids []ID) ID {
	f.begin()
	for _, id := range ids {
		f.include(id)
	}
	return f.end()
}

// begin starts a union, include adds a set to it, and end returns its ID.
func (f *Family) begin() {
	f.unions++
	f.seen[0] = f.unions
	f.parts = f.parts[:0]
}

func (f *Family) include(id ID) {
	if f.seen[id] != f.unions {
		f.seen[id] = f.unions
		f.parts = append(f.parts, id)
	}
}

func (f *Family) end() ID {
	switch len(f.parts) {
	case 0:
		return 0
	case 1:
		return f.parts[0]
	}
	copy(f.scratch, f.Set(f.parts[0]))
	for _, id := range f.parts[1:] {
		f.scratch.Union(f.Set(id))
	}
	return f.Add(f.scratch)
}
