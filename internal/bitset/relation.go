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

// Reserve makes room for n more pairs.
func (r *Relation) Reserve(n int) { r.edge = slices.Grow(r.edge, n) }

// From returns r without the pairs that relate an integer below x to anything.
func (r *Relation) From(x int) *Relation {
	head := slices.Clone(r.head)
	clear(head[:x])
	return &Relation{head, r.edge}
}

// Propagate grows each row x of m to the union of the rows that x reaches
// through r. It is the "digraph" algorithm of DeRemer and Pennello, "Efficient
// Computation of LALR(1) Look-Ahead Sets" (1982): one depth-first search, in
// which the members of a strongly connected component end with equal sets.
func (r *Relation) Propagate(m Matrix) {
	const done = math.MaxInt32
	type call struct{ x, edge, depth int32 }
	var (
		low   = make([]int32, len(r.head)) // 0 until visited
		open  []int32                      // members of unfinished components
		calls []call
	)
	enter := func(x int32) {
		open = append(open, x)
		low[x] = int32(len(open))
		calls = append(calls, call{x, r.head[x], low[x]})
	}
	for root := range r.head {
		if low[root] != 0 || r.head[root] == 0 {
			continue
		}
		for enter(int32(root)); len(calls) > 0; {
			c := &calls[len(calls)-1]
			row, least, next := m.Row(int(c.x)), low[c.x], c.edge
			for next != 0 && low[r.edge[next-1].to] != 0 {
				e := r.edge[next-1]
				row.Union(m.Row(int(e.to)))
				least, next = min(least, low[e.to]), e.next
			}
			if low[c.x], c.edge = least, next; next != 0 {
				enter(r.edge[next-1].to) // and come back to this edge
				continue
			}
			if low[c.x] == c.depth {
				low[c.x] = done
				for _, y := range open[c.depth:] {
					low[y] = done
					copy(m.Row(int(y)), row)
				}
				open = open[:c.depth-1]
			}
			calls = calls[:len(calls)-1]
		}
	}
}
