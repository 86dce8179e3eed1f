package bitset

import "slices"

// A Relation is a set of ordered pairs of the integers below some bound.
type Relation struct {
	head []int32 // for each x, its newest edge plus one, or 0
	edge []edge
}

// An edge is a pair, in the list of those with the same x.
type edge struct {
	to   int32
	next int32 // the edge before it plus one, or 0
}

// NewRelation returns the empty relation on the integers below n.
func NewRelation(n int) *Relation { return &Relation{head: make([]int32, n)} }

// Len returns the bound.
func (r *Relation) Len() int { return len(r.head) }

// Extend raises the bound by one, and returns the new integer.
func (r *Relation) Extend() int {
	r.head = append(r.head, 0)
	return len(r.head) - 1
}

// Add relates x to y.
func (r *Relation) Add(x, y int) {
	r.edge = append(r.edge, edge{to: int32(y), next: r.head[x]})
	r.head[x] = int32(len(r.edge))
}

// Reset makes r the empty relation on the integers below n, with room to raise
// that by more, and for so many pairs.
func (r *Relation) Reset(n, more, pairs int) {
	r.head = slices.Grow(r.head[:0], n+more)[:n]
	clear(r.head)
	r.edge = slices.Grow(r.edge[:0], pairs)
}

// AppendRelated appends what x is related to, the latest first.
func AppendRelated[T ~int32](list []T, r *Relation, x int) []T {
	for e := r.head[x]; e != 0; e = r.edge[e-1].next {
		list = append(list, T(r.edge[e-1].to))
	}
	return list
}

// From returns r without the pairs that relate an integer below x to anything.
func (r *Relation) From(x int) *Relation {
	head := slices.Clone(r.head)
	clear(head[:x])
	return &Relation{head: head, edge: r.edge}
}
