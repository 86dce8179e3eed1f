package glr

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A Reader takes one reading from a forest, as the steps that a driver would have
// made for it alone.
//
// Of two readings of one node, the one whose production has the higher Prefer wins,
// and then the one with the higher sum of Prefer within it. Where they are equal, the Reader
// asks Compare, once all the steps to the left of the node have been taken.
type Reader struct {
	// Compare returns a negative number to choose a, a positive one to choose b, and 0
	// if it cannot say.
	Compare func(a, b Reading) int

	g      *cfg.Grammar
	forest *Forest
	scores []score // by node, once they are needed
	todo   []task  // the last first
	parts  []NodeID

	// Tie is the smallest text for which nothing has chosen, if Tied. The reader
	// takes one of the readings.
	Tie  [2]Reading
	Tied bool
}

// A Reading is a production with the nodes for its symbols.
type Reading struct {
	Node  NodeID
	Prod  cfg.Prod
	Parts []NodeID
}

// A Step is the shift of a token, or else a reduction before it.
type Step struct {
	Token  NodeID
	Shifts bool
	Prod   cfg.Prod
}

// A task is a node to read or, once its parts have been, to reduce.
type task struct {
	node    NodeID
	prod    cfg.Prod
	reduces bool
	tied    bool // it is within a tie, where Compare is not asked again
}

// Begin makes r read the given nodes, the last first.
func (r *Reader) Begin(g *cfg.Grammar, forest *Forest, nodes []NodeID) {
	r.g = g
	r.forest = forest
	r.Tied = false
	r.scores = r.scores[:0]
	r.todo = r.todo[:0]
	for _, n := range nodes {
		r.todo = append(r.todo, task{node: n})
	}
}

// Next returns the next step, or false after the last. The reduction to S' stands
// for accepting.
func (r *Reader) Next() (Step, bool) {
	for len(r.todo) > 0 {
		t := r.todo[len(r.todo)-1]
		r.todo = r.todo[:len(r.todo)-1]
		n := &r.forest.Nodes[t.node]
		switch {
		case t.reduces:
			return Step{Token: NodeID(n.Tag), Prod: t.prod}, true
		case n.First != 0:
			r.open(t)
		case n.Tag != OnStack:
			return Step{Token: t.node, Shifts: true}, true
		}
	}
	return Step{}, false
}

// open replaces the task for a rule by those for its parts and its reduction.
func (r *Reader) open(t task) {
	reading, sole := r.soleReading(t.node)
	if !sole {
		var tied bool
		reading, tied = r.choose(t.node, !t.tied)
		t.tied = t.tied || tied
	}
	r.todo = append(r.todo, task{node: t.node, prod: reading.Prod, reduces: true})
	for _, part := range slices.Backward(reading.Parts) {
		r.todo = append(r.todo, task{node: part, tied: t.tied})
	}
}

// soleReading returns the reading of a rule's node, if it has only one. The result
// is good until the next call.
func (r *Reader) soleReading(id NodeID) (Reading, bool) {
	f := r.forest
	p := f.Pack(f.Nodes[id].First)
	prod := p.Prod
	r.parts = r.parts[:0]
	for p.Next == 0 && p.Tail != 0 {
		p = f.Pack(f.Nodes[p.Tail].First)
		r.parts = append(r.parts, p.Head)
	}
	return Reading{Node: id, Prod: prod, Parts: r.parts}, p.Next == 0
}

// choose returns the reading of a rule's node that wins, and whether it is only
// one of those that are tied. It settles the production first, and then each part.
func (r *Reader) choose(id NodeID, mayCompare bool) (reading Reading, tied bool) {
	r.score(id)
	settled := Reading{Node: id}
	for node := id; node != 0; {
		var winner PackID
		var tie *[2]Reading
		for _, p := range r.bestPacks(node) {
			if winner == 0 {
				winner = p
				continue
			}
			rivals := r.diverge(r.through(settled, winner), r.through(settled, p))
			verdict := 0
			if mayCompare && r.Compare != nil {
				verdict = r.Compare(rivals[0], rivals[1])
			}
			switch {
			case verdict > 0:
				winner = p
				tie = nil
			case verdict == 0 && tie == nil:
				tie = &rivals
			}
			if tie != nil && (!mayCompare || r.Compare == nil) {
				break
			}
		}
		if tie != nil {
			tied = true
			r.noteTie(*tie)
		}
		settled = settled.with(*r.forest.Pack(winner))
		node = r.forest.Pack(winner).Tail
	}
	return settled, tied
}

// with returns the beginning of a reading, extended by a pack.
func (reading Reading) with(p Pack) Reading {
	if p.Head == 0 {
		reading.Prod = p.Prod
	} else {
		reading.Parts = append(slices.Clip(reading.Parts), p.Head)
	}
	return reading
}

// through returns a best reading that begins as given and goes on with a pack.
func (r *Reader) through(begun Reading, p PackID) Reading {
	for {
		pack := *r.forest.Pack(p)
		begun = begun.with(pack)
		if pack.Tail == 0 {
			return begun
		}
		p = r.scores[pack.Tail].best
	}
}

// diverge returns the outermost parts of two readings that differ in their
// production or in the text of a part. Readings that were made before different
// tokens have different nodes even for what they read alike.
func (r *Reader) diverge(a, b Reading) [2]Reading {
	var pairs [][2]NodeID
	for x, y := a, b; ; {
		if x.Prod != y.Prod || !slices.EqualFunc(x.Parts, y.Parts, r.sameText) {
			return [2]Reading{x, y}
		}
		for i, part := range slices.Backward(x.Parts) {
			other := y.Parts[i]
			if part != other && r.forest.Nodes[part].First != 0 && r.forest.Nodes[other].First != 0 {
				pairs = append(pairs, [2]NodeID{part, other})
			}
		}
		if len(pairs) == 0 {
			return [2]Reading{a, b}
		}
		pair := pairs[len(pairs)-1]
		pairs = pairs[:len(pairs)-1]
		x = r.through(Reading{Node: pair[0]}, r.scores[pair[0]].best)
		y = r.through(Reading{Node: pair[1]}, r.scores[pair[1]].best)
	}
}

func (r *Reader) sameText(a, b NodeID) bool {
	x, y := &r.forest.Nodes[a], &r.forest.Nodes[b]
	return min(x.Start, x.End) == min(y.Start, y.End) && x.End == y.End
}

// noteTie keeps a tie unless an earlier one is over no more text.
func (r *Reader) noteTie(tie [2]Reading) {
	if !r.Tied || r.length(tie[0].Node) < r.length(r.Tie[0].Node) {
		r.Tie = tie
		r.Tied = true
	}
}

func (r *Reader) length(id NodeID) int32 {
	n := &r.forest.Nodes[id]
	return max(0, n.End-n.Start)
}

// SmallestTie replaces Tie by the smallest that any of the tied readings holds.
// Those that r has not taken may hold a smaller one than that which it has.
func (r *Reader) SmallestTie(nodes []NodeID) {
	seen := make([]bool, len(r.forest.Nodes))
	todo := slices.Clone(nodes)
	for len(todo) > 0 {
		id := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if id == 0 || seen[id] {
			continue
		}
		seen[id] = true
		r.score(id)
		if n := &r.forest.Nodes[id]; n.First != 0 && n.Symbol != cfg.None && r.length(id) < r.length(r.Tie[0].Node) {
			r.choose(id, true)
		}
		for _, p := range r.bestPacks(id) {
			todo = append(todo, r.forest.Pack(p).Tail, r.forest.Pack(p).Head)
		}
	}
}
