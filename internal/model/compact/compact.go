// Package compact lays out ACTION and GOTO in little space, for lookups that
// seldom need a search.
package compact

import (
	"math/bits"
	"sync/atomic"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Table has an action for each state and symbol. A goto is a shift.
type Table struct {
	A   *automaton.Automaton
	GLR bool // a parser takes every action that precedence leaves, and not only that in the table

	rows   []row
	blocks []block
	cells  []cell

	// ForestParser is where package forest keeps the parser that it has compiled.
	ForestParser *atomic.Value
}

// A cell has an automaton.Kind in its low bits, and above them the state
// shifted to or the production reduced.
type cell uint32

const (
	kindBits = 2
	kindMask = 1<<kindBits - 1
)

func pack(a automaton.Action) cell {
	operand := cell(a.To) | cell(a.Prod) // at most one is not zero
	return operand<<kindBits | cell(a.Kind)
}

func (c cell) unpack() automaton.Action {
	kind := automaton.Kind(c & kindMask)
	if kind == automaton.Shift {
		return automaton.Action{Kind: kind, To: automaton.State(c >> kindBits)}
	}
	return automaton.Action{Kind: kind, Prod: cfg.Prod(c >> kindBits)}
}

// A row lists a state's cells, but for those of one reduction, whose lookahead
// set the automaton has already.
type row struct {
	actions, gotos run
	lookaheads     bitset.Set // nil if the state has no reduction
	reduction      cell
}

// A run is the blocks for a range of symbols. States with equal actions share one.
type run struct {
	first int32 // the index of its first block in the table
	low   int32 // the symbols of that block, divided by 64
	len   int32

	// searched says that there are no blocks, because they would be mostly
	// empty, and that the automaton's transitions are to be searched instead.
	searched bool
}

// A block says which of 64 symbols have a cell. Counting the bits below a
// symbol's finds its cell with no search, and unlike yacc's overlapping rows
// this takes no search to build either.
type block struct {
	has   uint64
	first int32 // the index of its first cell in the table
}

// Action returns the action of s on x.
func (t *Table) Action(s automaton.State, x cfg.Symbol) automaton.Action {
	row := &t.rows[s]
	run := row.gotos
	terminal := t.A.G.IsTerminal(x)
	if terminal {
		run = row.actions
	}
	i := int32(x>>6) - run.low
	if 0 <= i && i < run.len {
		b := t.blocks[run.first+i]
		bit := uint64(1) << (x & 63)
		if b.has&bit != 0 {
			before := bits.OnesCount64(b.has & (bit - 1))
			return t.cells[int(b.first)+before].unpack()
		}
	}
	if run.searched {
		if to := t.A.Next(s, x); to != automaton.NoState {
			return automaton.Action{Kind: automaton.Shift, To: to}
		}
	}
	if terminal && row.lookaheads != nil && row.lookaheads.Has(int(x)) {
		return row.reduction.unpack()
	}
	return automaton.Action{}
}
