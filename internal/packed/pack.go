package packed

import (
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/fsm"
)

// Pack returns the table of a.
func Pack(a *fsm.Automaton) *Table {
	if int64(len(a.States))*int64(len(a.G.Symbols)) <= maxDense {
		return packDense(a)
	}
	return packSparse(a)
}

func (t *Table) cell(a fsm.Action) Cell {
	if a.Kind == fsm.Shift {
		return ShiftTo(t.Row(a.To))
	}
	return Cell(a.Prod)<<2 | Cell(a.Kind)
}

// eachAction calls set for the actions of s, but for those of reduction number
// except. For a conflict the last call is the one that holds.
func (t *Table) eachAction(s, except int, set func(cfg.Symbol, Cell)) {
	info := &t.A.States[s]
	for _, to := range info.Shifts {
		set(t.A.Symbol[to], ShiftTo(t.Row(to)))
	}
	for i, r := range info.Reductions {
		if i != except {
			c := t.cell(t.A.ReduceAction(r.Prod))
			for x := range r.Lookaheads.All() {
				set(cfg.Symbol(x), c)
			}
		}
	}
	for _, c := range info.Conflicts {
		set(c.Terminal, t.cell(c.Chosen))
	}
}

func packDense(a *fsm.Automaton) *Table {
	t := &Table{A: a, Stride: len(a.G.Symbols), Dense: make([]Cell, len(a.States)*len(a.G.Symbols))}
	for s := range a.States {
		row := t.Dense[s*t.Stride:]
		t.eachAction(s, -1, func(x cfg.Symbol, c Cell) { row[x] = c })
		for _, to := range a.States[s].Gotos {
			row[a.Symbol[to]] = ShiftTo(t.Row(to))
		}
	}
	return t
}

func packSparse(a *fsm.Automaton) *Table {
	t := &Table{A: a, Stride: 1, rows: make([]sparseRow, len(a.States))}
	var (
		scratch = make([]Cell, len(a.G.Symbols))
		sorter  = bitset.NewSorter(len(a.G.Symbols))
		symbols []cfg.Symbol
		shared  = make([]run, a.NumRows) // by the automaton's row of shifts
	)
	set := func(x cfg.Symbol, c Cell) {
		scratch[x] = c
		sorter.Add(int(x))
	}
	flush := func() (r run) {
		symbols = bitset.Drain(symbols[:0], sorter)
		for _, x := range symbols {
			t.add(&r, x, scratch[x])
		}
		return r
	}
	size, rows := 0, int32(0)
	for s := range a.States {
		info := &a.States[s]
		if size += len(info.Gotos); info.Row == rows || len(info.Conflicts) > 0 {
			size, rows = size+len(info.Shifts), max(rows, info.Row+1)
		}
	}
	t.cells, t.blocks = make([]Cell, 0, size+size/8), make([]block, 0, 2*len(a.States))
	for s := range a.States {
		info, row := &a.States[s], &t.rows[s]
		widest := -1
		for i, r := range info.Reductions {
			if widest < 0 || r.Lookaheads.Len() > row.lookaheads.Len() {
				widest, row.reduce, row.lookaheads = i, t.cell(a.ReduceAction(r.Prod)), r.Lookaheads
			}
		}
		if len(info.Reductions) > 1 || len(info.Conflicts) > 0 {
			t.eachAction(s, widest, set)
			row.actions = flush()
		} else {
			if shared[info.Row].len == 0 {
				shared[info.Row] = t.addTransitions(info.Shifts)
			}
			row.actions = shared[info.Row]
		}
		row.gotos = t.addTransitions(info.Gotos)
	}
	return t
}

func (t *Table) addTransitions(targets []fsm.State) run {
	var r run
	for _, to := range targets {
		t.add(&r, t.A.Symbol[to], ShiftTo(Row(to)))
	}
	return r
}

// add appends the cell for x to r, the newest run, whose symbols so far are lower.
func (t *Table) add(r *run, x cfg.Symbol, c Cell) {
	if r.len == 0 {
		r.first, r.low = int32(len(t.blocks)), int32(x>>6)
	}
	for ; r.low+r.len <= int32(x>>6); r.len++ {
		t.blocks = append(t.blocks, block{first: int32(len(t.cells))})
	}
	t.blocks[len(t.blocks)-1].has |= 1 << (x & 63)
	t.cells = append(t.cells, c)
}
