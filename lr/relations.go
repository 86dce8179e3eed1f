package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// relations holds the graph that lalr.go describes, and its sets. The vertices
// are the gotos, then the kernel items, then one for each row of shifts and
// nonterminal, which gathers the gotos of all states that share the row.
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

func newRelations(a *automaton.Automaton) *relations {
	r := &relations{
		Automaton:    a,
		nullableRest: a.G.NullableRests(),
		sets:         bitset.NewFamily(a.G.NumTerminals),
	}
	r.relate()
	return r
}

// relate builds the graph, or builds it again after the states have changed.
func (r *relations) relate() {
	r.numberVertices()
	r.computeRead()
	gotos := r.numGotos()
	items := int(r.firstItem[len(r.States)]) - gotos
	r.graph.Reset(gotos+items, gotos, 2*items+4*gotos)
	r.within.Reset(gotos, 0, gotos)
	r.relateItems()
	r.relateGotos()
}

func (r *relations) numberVertices() {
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

// relateItems relates each kernel item to those that it leads to, and lists
// the entries.
func (r *relations) relateItems() {
	g := r.G
	r.firstEntry = make([]int32, len(r.States)+1)
	r.entries = slices.Grow(r.entries[:0], len(r.States))
	latest := make([]int32, len(g.Symbols)) // the last entry for each nonterminal, plus one
	for s := range automaton.State(len(r.States)) {
		for k, i := range r.States[s].Kernel {
			v := int(r.firstItem[s]) + k
			x := g.After[i]
			if x != cfg.None {
				r.graph.Add(r.vertex(r.Next(s, x), i+1), v)
			}
			if r.inherits(i) {
				r.graph.Add(r.gotoOf(s, x), v)
			}
			if g.Dot(i) == 1 && !g.IsStart(g.ProdOf[i]) {
				r.addToEntry(s, i, v, latest)
			}
		}
		r.firstEntry[s+1] = int32(len(r.entries))
	}
}

// addToEntry adds item i of s, which is A → X • γ and has vertex v, to the
// state's entry for A. It makes the entry if there is none.
func (r *relations) addToEntry(s automaton.State, i cfg.Item, v int, latest []int32) {
	g := r.G
	lhs := g.LHS(i)
	if latest[lhs] > r.firstEntry[s] {
		e := &r.entries[latest[lhs]-1]
		e.inherits = e.inherits || r.inherits(i-1)
		r.graph.Add(v, int(e.vertex))
		return
	}
	onlyReduces := len(r.States[s].Kernel) == 1 && g.After[i] == cfg.None
	r.entries = append(r.entries, entry{
		lhs:      lhs,
		vertex:   int32(v),
		leaf:     onlyReduces && g.IsTerminal(g.After[i-1]),
		inherits: r.inherits(i - 1),
	})
	latest[lhs] = int32(len(r.entries))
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
			from := int(r.firstGoto[s]) + i
			for _, e := range r.entriesOf(to) {
				onLHS := int(gotos[e.lhs])
				r.graph.Add(int(e.vertex), onLHS)
				if e.inherits {
					r.graph.Add(from, onLHS)
					r.within.Add(from, onLHS)
				}
			}
		}
		if r.rows[info.Row] == nil {
			list = r.appendGatherers(list[:0], info.Shifts, gatherer)
			r.rows[info.Row] = lists.Clone(list)
		}
		for _, e := range r.rows[info.Row] {
			r.graph.Add(int(e.vertex), int(gotos[e.lhs]))
		}
	}
}

// appendGatherers makes a vertex for each nonterminal that has an entry among
// the targets of a row of shifts, relates those entries to it, and appends it to list.
func (r *relations) appendGatherers(list []entry, shifts []automaton.State, gatherer []int32) []entry {
	firstNew := int32(r.graph.Len())
	for _, to := range shifts {
		for _, e := range r.entriesOf(to) {
			if gatherer[e.lhs] < firstNew {
				gatherer[e.lhs] = int32(r.graph.Extend())
				list = append(list, entry{lhs: e.lhs, vertex: gatherer[e.lhs]})
			}
			if !e.leaf {
				r.graph.Add(int(e.vertex), int(gatherer[e.lhs]))
			}
		}
	}
	return list
}
