// Package compact lays out ACTION and GOTO in little space, for lookups that
// seldom need a search.
package compact

import (
	"math/bits"

	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
)

// A Table has an action for each state and symbol. A goto is a shift.
type Table struct {
	A      *automaton.Automaton
	rows   []row
	blocks []block
	cells  []cell
}

// A cell has an automaton.Kind in its low two bits, and above them the state shifted
// to or the production reduced.
type cell uint32

func pack(a automaton.Action) cell { return cell(a.To)<<2 | cell(a.Prod)<<2 | cell(a.Kind) }

func (c cell) unpack() automaton.Action {
	if kind := automaton.Kind(c & 3); kind != automaton.Shift {
		return automaton.Action{Kind: kind, Prod: cfg.Prod(c >> 2)}
	}
	return automaton.Action{Kind: automaton.Shift, To: automaton.State(c >> 2)}
}

// A row lists a state's cells, but for those of one reduction, whose lookahead
// set the automaton has already.
type row struct {
	actions, gotos run
	reduction      int32 // its index in the state, if the state has any
}

// A run is the blocks for a range of symbols. States with equal actions share one.
type run struct {
	first, low, len int32

	// searched says that there are no blocks, because they would be mostly
	// empty, and that the automaton's transitions are to be searched instead.
	searched bool
}

// A block says which of 64 symbols have a cell. Counting the bits below a
// symbol's finds its cell with no search, and unlike yacc's overlapping rows
// this takes no search to build either.
type block struct {
	has   uint64
	first int32
}

// Action returns the action of s on x.
func (t *Table) Action(s automaton.State, x cfg.Symbol) automaton.Action {
	row := &t.rows[s]
	run := row.gotos
	terminal := t.A.G.IsTerminal(x)
	if terminal {
		run = row.actions
	}
	if i := int32(x>>6) - run.low; uint32(i) < uint32(run.len) {
		if b, bit := t.blocks[run.first+i], uint64(1)<<(x&63); b.has&bit != 0 {
			return t.cells[int(b.first)+bits.OnesCount64(b.has&(bit-1))].unpack()
		}
	}
	if run.searched {
		if to := t.A.Next(s, x); to != automaton.NoState {
			return automaton.Action{Kind: automaton.Shift, To: to}
		}
	}
	if reductions := t.A.States[s].Reductions; terminal && len(reductions) > 0 && reductions[row.reduction].Lookaheads.Has(int(x)) {
		return t.A.ReduceAction(reductions[row.reduction].Prod)
	}
	return automaton.Action{}
}

// Pack returns the table of a.
func Pack(a *automaton.Automaton) *Table {
	size := 0
	rows := int32(0)
	for s := range a.States {
		info := &a.States[s]
		size += len(info.Gotos)
		if info.Row == rows || len(info.Conflicts) > 0 {
			size = size + len(info.Shifts)
			rows = max(rows, info.Row+1)
		}
	}
	var (
		t       = &Table{a, make([]row, len(a.States)), make([]block, 0, 2*len(a.States)), make([]cell, 0, size+size/8)}
		shared  = make([]run, a.NumRows) // by the automaton's row of shifts
		scratch = make([]cell, a.G.NumTerminals)
		listed  = bitset.New(a.G.NumTerminals)
	)
	for s := range a.States {
		info := &a.States[s]
		row := &t.rows[s]
		row.gotos = t.addTransitions(info.Gotos)
		if len(info.Reductions) <= 1 && len(info.Conflicts) == 0 {
			if shared[info.Row] == (run{}) {
				shared[info.Row] = t.addTransitions(info.Shifts)
			}
			row.actions = shared[info.Row]
			continue
		}
		for i, r := range info.Reductions {
			if i > 0 && r.Lookaheads.Len() > info.Reductions[row.reduction].Lookaheads.Len() {
				row.reduction = int32(i)
			}
		}
		clear(listed)
		a.EachAction(automaton.State(s), int(row.reduction), func(x cfg.Symbol, action automaton.Action) {
			scratch[x] = pack(action)
			listed.Add(int(x))
		})
		for x := range listed.All() {
			t.add(&row.actions, cfg.Symbol(x), scratch[x])
		}
	}
	return t
}

func (t *Table) addTransitions(targets []automaton.State) (r run) {
	if n := len(targets); n > 0 && int(t.A.Symbol[targets[n-1]]-t.A.Symbol[targets[0]])/64 > 2*n {
		return run{searched: true}
	}
	for _, to := range targets {
		t.add(&r, t.A.Symbol[to], pack(automaton.Action{Kind: automaton.Shift, To: to}))
	}
	return r
}

// add appends the cell for x to r, the newest run, whose symbols so far are lower.
func (t *Table) add(r *run, x cfg.Symbol, c cell) {
	if r.len == 0 {
		r.first = int32(len(t.blocks))
		r.low = int32(x >> 6)
	}
	for ; r.low+r.len <= int32(x>>6); r.len++ {
		t.blocks = append(t.blocks, block{first: int32(len(t.cells))})
	}
	t.blocks[len(t.blocks)-1].has |= 1 << (x & 63)
	t.cells = append(t.cells, c)
}
