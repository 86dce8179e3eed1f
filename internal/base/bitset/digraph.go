package bitset

import "math"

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
		first := members[0]
		newest := r.edge[r.head[first]-1]
		hasOneEdge := len(members) == 1 && newest.next == 0
		if hasOneEdge && sets[first] == 0 {
			sets[first] = sets[newest.to] // by far the most common case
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
	s := search{r: r, low: make([]int32, len(r.head))}
	for root, newest := range r.head {
		if newest == 0 || s.low[root] != 0 {
			continue
		}
		if roots == nil || roots.Has(root) {
			s.from(int32(root), visit)
		}
	}
}

// A search is the state of that depth-first search. It keeps its own stack of
// calls, since a path can be as long as the relation is large.
type search struct {
	r     *Relation
	low   []int32 // the least depth that each integer reaches; 0 until visited
	open  []int32 // the members of unfinished components
	calls []call
}

// A call is a visit to x, at the given depth in open, that is to go on at edge.
type call struct{ x, edge, depth int32 }

// finished is the low of the members of a component that has been visited.
const finished = math.MaxInt32

// from visits the components that root reaches.
func (s *search) from(root int32, visit func(members []int32)) {
	c := s.enter(root)
	for {
		next, ok := s.nextUnvisited(&c)
		if ok {
			s.calls = append(s.calls, c)
			c = s.enter(next)
			continue
		}
		if s.low[c.x] == c.depth {
			members := s.open[c.depth-1:]
			visit(members)
			for _, x := range members {
				s.low[x] = finished
			}
			s.open = s.open[:c.depth-1]
		}
		if len(s.calls) == 0 {
			return
		}
		c = s.calls[len(s.calls)-1]
		s.calls = s.calls[:len(s.calls)-1]
	}
}

func (s *search) enter(x int32) call {
	s.open = append(s.open, x)
	depth := int32(len(s.open))
	s.low[x] = depth
	return call{x: x, edge: s.r.head[x], depth: depth}
}

// nextUnvisited moves c along its edges, lowering the low of c.x, up to one
// whose target must be entered. It stays on that edge, to come back to it.
func (s *search) nextUnvisited(c *call) (to int32, ok bool) {
	for c.edge != 0 {
		e := s.r.edge[c.edge-1]
		if low := s.low[e.to]; low != 0 {
			s.low[c.x] = min(s.low[c.x], low)
		} else if s.r.head[e.to] != 0 {
			return e.to, true
		}
		c.edge = e.next
	}
	return 0, false
}
