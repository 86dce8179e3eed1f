package compact

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// Pack returns the table of a.
func Pack(a *automaton.Automaton) *Table {
	t := &Table{
		A:      a,
		rows:   make([]row, len(a.States)),
		blocks: make([]block, 0, 2*len(a.States)),
		cells:  make([]cell, 0, likelyCells(a)),
	}
	var (
		shared  = make([]run, a.NumRows) // by the automaton's row of shifts
		scratch = make([]cell, a.G.NumTerminals)
		listed  = bitset.New(a.G.NumTerminals)
	)
	for s := range a.States {
		info := &a.States[s]
		row := &t.rows[s]
		row.gotos = t.addTransitions(info.Gotos)
		unlisted := widest(info.Reductions)
		if len(info.Reductions) > 0 {
			row.lookaheads = info.Reductions[unlisted].Lookaheads
			row.reduction = pack(a.ReduceAction(info.Reductions[unlisted].Prod))
		}
		if len(info.Reductions) <= 1 && len(info.Conflicts) == 0 {
			if shared[info.Row] == (run{}) {
				shared[info.Row] = t.addTransitions(info.Shifts)
			}
			row.actions = shared[info.Row]
			continue
		}
		clear(listed)
		a.EachAction(automaton.State(s), unlisted, func(x cfg.Symbol, action automaton.Action) {
			scratch[x] = pack(action)
			listed.Add(int(x))
		})
		for x := range listed.All() {
			t.add(&row.actions, cfg.Symbol(x), scratch[x])
		}
	}
	return t
}

// likelyCells estimates how many cells the table of a has.
func likelyCells(a *automaton.Automaton) int {
	n := 0
	nextRow := int32(0)
	for s := range a.States {
		info := &a.States[s]
		n += len(info.Gotos)
		if info.Row == nextRow || len(info.Conflicts) > 0 {
			n += len(info.Shifts)
			nextRow = max(nextRow, info.Row+1)
		}
	}
	return n + n/8
}

// widest returns the index of the first reduction with the most lookaheads.
func widest(reductions []automaton.Reduction) int {
	best := 0
	for i := 1; i < len(reductions); i++ {
		if reductions[i].Lookaheads.Len() > reductions[best].Lookaheads.Len() {
			best = i
		}
	}
	return best
}

// addTransitions returns a new run for a state's shifts or gotos.
func (t *Table) addTransitions(targets []automaton.State) run {
	if len(targets) == 0 {
		return run{}
	}
	lowest := t.A.Symbol[targets[0]]
	highest := t.A.Symbol[targets[len(targets)-1]]
	if int(highest-lowest)/64 > 2*len(targets) {
		return run{searched: true}
	}
	var r run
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
