package lr

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// LALR(1) lookaheads are computed as in DeRemer and Pennello, "Efficient
// Computation of LALR(1) Look-Ahead Sets" (1982). A goto (p, A) is the
// transition from state p on nonterminal A, and
//
//	(p, A) reads (r, C)           if p -A→ r and C is nullable;
//	(q, B) includes (p, A)        if A → β B γ, γ is nullable and p -β→ q;
//	(q, A → ω) lookback (p, A)    if p -ω→ q.
//
// Read(p, A) is what r shifts, closed over reads; Follow is Read closed over
// includes; and a reduction's lookaheads are the Follow of all that it looks
// back to.
//
// Listing includes and lookback pair by pair means following every production
// from every goto, along the same few paths again and again. So the paths
// themselves are put in the graph: each kernel item is a vertex, related to the
// items that it came from and, with the dot after one symbol, to the gotos on
// its left-hand side. Both relations are then paths in that graph, and one
// pass closes over them. The graph is built in relations.go.
//
// Nothing here needs the states to be those of LR(0): it works as well after
// some have been split.

// setLALRLookaheads makes the LR(0) states the LALR(1) automaton.
func setLALRLookaheads(a *automaton.Automaton) {
	r := newRelations(a)
	r.computeFollow()
	r.setLookaheads()
}

// setLookaheads gives each reduction the lookaheads of its complete item.
func (r *relations) setLookaheads() {
	a := r.Automaton
	for s := range a.States {
		for i := range a.States[s].Reductions {
			reduction := &a.States[s].Reductions[i]
			v := r.vertex(automaton.State(s), a.G.Last(reduction.Prod))
			reduction.Lookaheads = r.lookaheads(v)
		}
	}
}

// computeRead works out Read(p, A) for each state that a goto leads to.
func (r *relations) computeRead() {
	g := r.G
	r.read = make([]bitset.ID, len(r.States))
	reads := bitset.NewRelation(len(r.States))
	ofRow := make([]bitset.ID, r.NumRows)
	for s := range r.States {
		if !g.IsNonterminal(r.Symbol[s]) {
			continue
		}
		info := &r.States[s]
		if ofRow[info.Row] == 0 && len(info.Shifts) > 0 {
			ofRow[info.Row] = r.sets.Make(func(set bitset.Set) {
				for _, to := range info.Shifts {
					set.Add(int(r.Symbol[to]))
				}
			})
		}
		r.read[s] = ofRow[info.Row]
		for _, to := range info.Gotos {
			if g.Symbols[r.Symbol[to]].Nullable {
				reads.Add(s, int(to))
			}
		}
	}
	r.end = r.sets.Make(func(set bitset.Set) { set.Add(int(cfg.End)) })
	for s := range g.Starts {
		accepting := r.Next(automaton.State(s), g.StartSymbol(s))
		r.read[accepting] = r.sets.Union([]bitset.ID{r.read[accepting], r.end})
	}
	reads.PropagateIDs(r.read, r.sets, nil)
}

// readByGoto returns a new list of n sets, whose first are Read for every goto.
func (r *relations) readByGoto(n int) []bitset.ID {
	sets := make([]bitset.ID, 0, n)
	for s := range r.States {
		for _, to := range r.States[s].Gotos {
			sets = append(sets, r.read[to])
		}
	}
	return sets[:n]
}

// computeFollow works out Follow for every goto, and the lookaheads of every kernel item.
func (r *relations) computeFollow() {
	r.followGraph()
	r.followLeaves()
}

// followGraph works out the sets of all vertices but the leaves.
func (r *relations) followGraph() {
	r.follow = r.readByGoto(r.graph.Len())
	for s := range r.G.Starts {
		r.follow[r.firstItem[s]] = r.end
	}
	r.graph.PropagateIDs(r.follow, r.sets, nil)
}

// followLeaves gives the leaves their lookaheads. Nothing depends on those, so
// they need not be in the graph, where SQL's keywords would be most of it. And
// one keyword after another needs the same union.
func (r *relations) followLeaves() {
	gathered := make([]bitset.ID, len(r.G.Symbols))
	var operands [2]bitset.ID
	var union bitset.ID
	r.EachRow(func(row int32, shifts []automaton.State) {
		for _, e := range r.rows[row] {
			gathered[e.lhs] = r.follow[e.vertex]
		}
		for _, to := range shifts {
			entries := r.entriesOf(to)
			if len(entries) == 0 || !entries[0].leaf {
				continue
			}
			leaf := &entries[0]
			next := [2]bitset.ID{r.follow[leaf.vertex], gathered[leaf.lhs]}
			if next != operands {
				operands = next
				union = r.sets.Union(next[:])
			}
			r.follow[leaf.vertex] = union
		}
	})
}
