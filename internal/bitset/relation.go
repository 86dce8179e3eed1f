package bitset

import (
	"math"
	"slices"
)

// A Relation is a set of ordered pairs of the integers below some bound.
type Relation struct {
	head []int32 // for each x, its newest edge plus one, or 0
	edge []edge
}

type edge struct{ to, next int32 }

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
	r.edge = append(r.edge, edge{int32(y), r.head[x]})
	r.head[x] = int32(len(r.edge))
}

// Reset makes r the empty relation on the integers below n, with room to raise
// that by more, and for so many pairs.
func (r *Relation) Reset(n, more, pairs int) {
	r.head, r.edge = slices.Grow(r.head[:0], n+more)[:n], slices.Grow(r.edge[:0], pairs)
	clear(r.head)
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
	return &Relation{head, r.edge}
}

// Propagate grows each row x of m to the union of the rows that x reaches
// through r.
func (r *Relation) Propagate(m Matrix) {
	r.components(nil, func(members []int32) {
		row := m.Row(int(members[0]))
		for _, x := range members {
			row.Union(m.Row(int(x)))
			for e := r.head[x]; e != 0; e = r.edge[e-1].next {
				row.Union(m.Row(int(r.edge[e-1].to)))
			}
		}
		for _, x := range members[1:] {
			copy(m.Row(int(x)), row)
		}
	})
}

// PropagateIDs is like Propagate for sets of a family. If wanted is not nil, it
// works out only those sets, and what they need.
func (r *Relation) PropagateIDs(sets []ID, f *Family, wanted Set) {
	r.components(wanted, func(members []int32) {
		if x, e := members[0], r.edge[r.head[members[0]]-1]; len(members) == 1 && e.next == 0 && sets[x] == 0 {
			sets[x] = sets[e.to] // by far the most common case
			return
		}
		f.begin()
		for _, x := range members {
			f.include(sets[x])
			for e := r.head[x]; e != 0; e = r.edge[e-1].next {
				f.include(sets[r.edge[e-1].to])
			}
		}
		union := f.end()
		for _, x := range members {
			sets[x] = union
		}
	})
}

// components calls visit for each strongly connected component that is related
// to anything, after those that it is related to. This is the depth-first search
// of the "digraph" algorithm in DeRemer and Pennello, "Efficient Computation of
// LALR(1) Look-Ahead Sets" (1982).
func (r *Relation) components(roots Set, visit func(members []int32)) {
	const done = math.MaxInt32
	type call struct{ x, edge, depth int32 }
	var (
		low   = make([]int32, len(r.head)) // 0 until visited
		open  []int32                      // members of unfinished components
		calls []call
	)
	for root, first := range r.head {
		if low[root] != 0 || first == 0 || roots != nil && !roots.Has(root) {
			continue
		}
		open = append(open, int32(root))
		low[root] = 1
		for c := (call{int32(root), first, 1}); ; {
			least := low[c.x]
			for c.edge != 0 {
				e := r.edge[c.edge-1]
				if l := low[e.to]; l != 0 {
					least = min(least, l)
				} else if r.head[e.to] != 0 { // enter it, and then come back to this edge
					low[c.x] = least
					calls = append(calls, c)
					open = append(open, e.to)
					c = call{e.to, r.head[e.to], int32(len(open))}
					low[c.x] = c.depth
					least = c.depth
					continue
				}
				c.edge = e.next
			}
			low[c.x] = least
			if least == c.depth {
				members := open[c.depth-1:]
				visit(members)
				for _, x := range members {
					low[x] = done
				}
				open = open[:c.depth-1]
			}
			if len(calls) == 0 {
				break
			}
			c = calls[len(calls)-1]
			calls = calls[:len(calls)-1]
		}
	}
}
