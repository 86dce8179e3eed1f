// Package packed lays out ACTION and GOTO for speed.
package packed

import (
	"math/bits"

	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/fsm"
)

// A Row is a state multiplied by Table.Stride, which saves a multiplication
// in each lookup.
type Row int32

// A Cell is an action or a goto: an fsm.Kind in the low two bits, and above
// them the Row shifted to or the production reduced. A goto is a shift.
type Cell uint32

// ShiftTo returns the cell that goes to r.
func ShiftTo(r Row) Cell { return Cell(r)<<2 | Cell(fsm.Shift) }

func (c Cell) Kind() fsm.Kind { return fsm.Kind(c & 3) }
func (c Cell) Row() Row       { return Row(c >> 2) }
func (c Cell) Prod() cfg.Prod { return cfg.Prod(c >> 2) }

// A Table has a Cell for each state and symbol.
type Table struct {
	A      *fsm.Automaton
	Stride int

	// Dense holds all cells of a small table, row by row. For a large table it
	// is nil, and Stride is 1.
	Dense []Cell

	rows   []sparseRow
	blocks []block
	cells  []Cell
}

// maxDense is the most cells that are stored in full. Beyond this megabyte,
// filling them takes longer than building the automaton, and they no longer
// fit the processor's caches.
const maxDense = 1 << 18

// A sparseRow lists its cells, but for its most frequent reduction, whose
// lookahead set the automaton has already.
type sparseRow struct {
	actions, gotos run
	reduce         Cell
	lookaheads     bitset.Set
}

// A run is the blocks for a range of symbols. States with equal actions share one.
type run struct{ first, low, len int32 }

// A block says which of 64 symbols have a cell. Counting the bits below a
// symbol's finds its cell with no search, and unlike yacc's overlapping rows
// this takes no search to build either.
type block struct {
	has   uint64
	first int32
}

// Row returns the row of s.
func (t *Table) Row(s fsm.State) Row { return Row(int(s) * t.Stride) }

// State returns the state of r.
func (t *Table) State(r Row) fsm.State { return fsm.State(int(r) / t.Stride) }

// At returns the cell of r for x.
func (t *Table) At(r Row, x cfg.Symbol) Cell {
	if t.Dense != nil {
		return t.Dense[int(r)+int(x)]
	}
	return t.Sparse(r, x)
}

// Sparse is At for a table that is not dense.
func (t *Table) Sparse(r Row, x cfg.Symbol) Cell {
	row := &t.rows[r]
	run, terminal := row.gotos, t.A.G.IsTerminal(x)
	if terminal {
		run = row.actions
	}
	if i := int32(x>>6) - run.low; uint32(i) < uint32(run.len) {
		if b, bit := t.blocks[run.first+i], uint64(1)<<(x&63); b.has&bit != 0 {
			return t.cells[int(b.first)+bits.OnesCount64(b.has&(bit-1))]
		}
	}
	if terminal && row.reduce != 0 && row.lookaheads.Has(int(x)) {
		return row.reduce
	}
	return 0
}

// Action unpacks the cell of s for x.
func (t *Table) Action(s fsm.State, x cfg.Symbol) fsm.Action {
	switch c := t.At(t.Row(s), x); c.Kind() {
	case fsm.Shift:
		return fsm.Action{Kind: fsm.Shift, To: t.State(c.Row())}
	case fsm.Reduce:
		return fsm.Action{Kind: fsm.Reduce, Prod: c.Prod()}
	default:
		return fsm.Action{Kind: c.Kind()}
	}
}

// Forced returns the production that s reduces if that is all it can do.
func (t *Table) Forced(s fsm.State) (p cfg.Prod, ok bool) {
	info := &t.A.States[s]
	if len(info.Shifts) > 0 || len(info.Reductions) != 1 {
		return 0, false
	}
	return info.Reductions[0].Prod, !t.A.G.IsStart(info.Reductions[0].Prod)
}
