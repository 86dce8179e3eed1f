package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
)

// This file computes lookaheads as in DeRemer and Pennello, "Efficient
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
// pass closes over them.
//
// Nothing here needs the states to be those of LR(0): it works as well after
// some have been split.

// relations holds that graph and its sets. The vertices are the gotos, then
// the kernel items, then one for each row of shifts and nonterminal, which
// gathers the gotos of all states that share the row.
type relations struct {
	*automaton.Automaton
	nullableRest []bool
	firstGoto    []int32 // the vertex of each state's first goto; one more at the end
	firstItem    []int32 // the same for kernel items

	entries    []entry
	rows       [][]entry // the gatherers of each row
	firstEntry []int32   // the same for entries

	sets   *bitset.Family
	end    bitset.ID   // of End alone
	read   []bitset.ID // by state r, as Read(p, A) depends on nothing else
	graph  bitset.Relation
	within bitset.Relation // the part of includes that stays in one state
	follow []bitset.ID     // by vertex: a goto's Follow, an item's lookaheads
}

// An entry stands for the kernel items A → X • γ of one state that have the
// same A, and so the same lookaheads.
type entry struct {
	lhs      cfg.Symbol
	vertex   int32
	leaf     bool // X is a terminal, and A → X • is all that the state has
	inherits bool // X is a nonterminal and some γ is nullable
}

// lookAhead sets the lookaheads of the reductions.
func (r *relations) lookAhead() {
	r.computeFollow()
	r.setLookaheads()
}

func (r *relations) setLookaheads() {
	a := r.Automaton
	for s := range a.States {
		for i := range a.States[s].Reductions {
			reduction := &a.States[s].Reductions[i]
			reduction.Lookaheads = r.lookaheads(r.vertex(automaton.State(s), a.G.Last(reduction.Prod)))
		}
	}
}

func newRelations(a *automaton.Automaton) *relations {
	r := &relations{Automaton: a, nullableRest: a.G.NullableRests(), sets: bitset.NewFamily(a.G.NumTerminals)}
	r.relate()
	return r
}

// relate builds the graph, or builds it again after the states have changed.
func (r *relations) relate() {
	a := r.Automaton
	n := len(r.States)
	r.firstGoto = make([]int32, n+1)
	r.firstItem = make([]int32, n+1)
	for s := range n {
		r.firstGoto[s+1] = r.firstGoto[s] + int32(len(a.States[s].Gotos))
	}
	r.firstItem[0] = r.firstGoto[n]
	for s := range n {
		r.firstItem[s+1] = r.firstItem[s] + int32(len(a.States[s].Kernel))
	}
	r.computeRead()
	vertices := int(r.firstItem[n])
	gotos := r.numGotos()
	r.graph.Reset(vertices, gotos, 2*(vertices-gotos)+4*gotos)
	r.within.Reset(gotos, 0, gotos)
	r.relateItems()
	r.relateGotos()
}

func (r *relations) numGotos() int { return int(r.firstItem[0]) }

func (r *relations) lookaheads(vertex int) bitset.Set { return r.sets.Set(r.follow[vertex]) }

// gotoOf returns the vertex of the goto (s, x).
func (r *relations) gotoOf(s automaton.State, x cfg.Symbol) int {
	i, _ := r.Find(r.States[s].Gotos, x)
	return int(r.firstGoto[s]) + i
}

// vertex returns the vertex that has the lookaheads of item i of s: its own if
// it is in the kernel, or else the goto on its left-hand side.
func (r *relations) vertex(s automaton.State, i cfg.Item) int {
	if k, ok := slices.BinarySearch(r.States[s].Kernel, i); ok {
		return int(r.firstItem[s]) + k
	}
	return r.gotoOf(s, r.G.LHS(i))
}

// inherits reports whether the symbol after the dot of i is a nonterminal
// that can be followed by whatever follows i's production.
func (r *relations) inherits(i cfg.Item) bool {
	return r.G.IsNonterminal(r.G.After[i]) && r.nullableRest[i+1]
}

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

// relateItems relates each kernel item to those that it leads to, and lists
// the entries.
func (r *relations) relateItems() {
	g := r.G
	r.firstEntry, r.entries = make([]int32, len(r.States)+1), slices.Grow(r.entries[:0], len(r.States))
	latest := make([]int32, len(g.Symbols)) // the last entry for each nonterminal, plus one
	for s := range automaton.State(len(r.States)) {
		for k, i := range r.States[s].Kernel {
			v := int(r.firstItem[s]) + k
			if x := g.After[i]; x != cfg.None {
				r.graph.Add(r.vertex(r.Next(s, x), i+1), v)
			}
			if r.inherits(i) {
				r.graph.Add(r.gotoOf(s, g.After[i]), v)
			}
			if p := g.ProdOf[i]; i == g.Prods[p].First+1 && !g.IsStart(p) {
				lhs := g.Prods[p].LHS
				if latest[lhs] <= r.firstEntry[s] {
					r.entries = append(r.entries, entry{lhs: lhs, vertex: int32(v), leaf: len(r.States[s].Kernel) == 1 && g.After[i] == cfg.None && g.IsTerminal(g.After[i-1])})
					latest[lhs] = int32(len(r.entries))
				} else {
					r.graph.Add(v, int(r.entries[latest[lhs]-1].vertex))
				}
				e := &r.entries[latest[lhs]-1]
				e.inherits = e.inherits || r.inherits(i-1)
			}
		}
		r.firstEntry[s+1] = int32(len(r.entries))
	}
}

func (r *relations) entriesOf(s automaton.State) []entry {
	return r.entries[r.firstEntry[s]:r.firstEntry[s+1]]
}

// relateGotos relates the entries of each state to the gotos of its predecessors.
func (r *relations) relateGotos() {
	var (
		gotos    = make([]int32, len(r.G.Symbols)) // of the current state, by nonterminal
		gatherer = make([]int32, len(r.G.Symbols)) // the last one made, by nonterminal
		lists    arena.Of[entry]
		list     []entry
	)
	r.rows = make([][]entry, r.NumRows)
	for s := range r.States {
		info := &r.States[s]
		if len(info.Gotos) == 0 {
			continue
		}
		for i, to := range info.Gotos {
			gotos[r.Symbol[to]] = r.firstGoto[s] + int32(i)
		}
		for i, to := range info.Gotos {
			for _, e := range r.entriesOf(to) {
				r.graph.Add(int(e.vertex), int(gotos[e.lhs]))
				if e.inherits {
					r.graph.Add(int(r.firstGoto[s])+i, int(gotos[e.lhs]))
					r.within.Add(int(r.firstGoto[s])+i, int(gotos[e.lhs]))
				}
			}
		}
		if r.rows[info.Row] == nil {
			list = list[:0]
			first := int32(r.graph.Len())
			for _, to := range info.Shifts {
				for _, e := range r.entriesOf(to) {
					if gatherer[e.lhs] < first {
						gatherer[e.lhs] = int32(r.graph.Extend())
						list = append(list, entry{lhs: e.lhs, vertex: gatherer[e.lhs]})
					}
					if !e.leaf {
						r.graph.Add(int(e.vertex), int(gatherer[e.lhs]))
					}
				}
			}
			r.rows[info.Row] = lists.Clone(list)
		}
		for _, e := range r.rows[info.Row] {
			r.graph.Add(int(e.vertex), int(gotos[e.lhs]))
		}
	}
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
			if entries := r.entriesOf(to); len(entries) > 0 && entries[0].leaf {
				e := &entries[0]
				if next := [2]bitset.ID{r.follow[e.vertex], gathered[e.lhs]}; next != operands {
					operands = next
					union = r.sets.Union(next[:])
				}
				r.follow[e.vertex] = union
			}
		}
	})
}
