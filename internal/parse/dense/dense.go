// Package dense lays out ACTION and GOTO for a parser to run on: one word for
// each state and symbol, with all that the driver needs in it.
//
// A dense table belongs to one parser, since it is specialised to the events
// that the parser's evaluator wants. For a large grammar no words are stored, and
// each is made when needed from the layout of package compact.
package dense

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/compact"
	"github.com/viable-go/viable/internal/parse/event"
)

// A Table has a Cell for each Row and symbol. It is immutable.
type Table struct {
	G *cfg.Grammar
	A *automaton.Automaton

	// Cells has the cell for a row and a symbol at their sum. It is nil if the
	// grammar is too large.
	Cells []Cell

	stride  int // 1 if Cells is nil
	compact *compact.Table
	wanted  []bool // by event.Kind

	shapes    []shape      // by production, if Cells is nil
	forced    []Cell       // by row; see Forced
	shortcuts []cfg.Symbol // by state: A if it can only reduce A → X and nobody wants to hear of that, else End

	forks   []Fork
	forkAt  map[place]Cell // if Cells is nil
	hasFork []bool         // likewise, by state
}

// A shape is what a reduction needs of a cfg.Production, which would crowd the processor's cache.
type shape struct {
	length int32
	lhs    cfg.Symbol
}

// A Row is a state multiplied by the table's stride, which saves a
// multiplication in each lookup.
type Row uint32

// A Cell is an action. A goto is a shift.
type Cell uint32

// The low bits of a Cell.
const (
	Wanted   Cell = 1 << iota // the evaluator wants the event
	Shifts                    // to the row in the bits above
	Reduces                   // as the bits above say
	flagBits = iota
)

// The cells that neither shift nor reduce, apart from those for a Fork.
const (
	Error  Cell = 0
	Accept Cell = 1 << flagBits
)

// Above its flags, a stored reduction has these fields, from the lowest. One that
// is made when needed has the production instead.
const (
	lengthBits = 5
	kindBits   = 12
	lhsBits    = 12
)

// maxCells is the most cells that are stored. Beyond this megabyte, filling
// them takes longer than building the automaton, and they no longer fit the
// processor's caches.
const maxCells = 1 << 18

// New returns the table with the actions of t, for an evaluator that wants the
// given kinds of event. If t is for GLR, names may say where the lexer forks.
func New(t *compact.Table, wanted []bool, names Names) *Table {
	d := &Table{G: t.A.G, A: t.A, stride: 1, compact: t, wanted: wanted}
	if d.fits() {
		// The last column is for Forced: a token with When would notice a division by the stride.
		d.stride = len(d.G.Symbols) + 1
		d.Cells = make([]Cell, len(d.A.States)*d.stride)
		d.forced = d.Cells[len(d.G.Symbols):]
	} else {
		d.forced = make([]Cell, len(d.A.States))
	}
	d.findForced()
	if d.Cells != nil {
		d.fill()
	} else {
		d.findShapes()
	}
	if t.GLR {
		d.addForks(names)
	}
	return d
}

// fits reports whether t is small enough for its cells to be stored.
func (t *Table) fits() bool {
	tooLong := func(p cfg.Production) bool { return p.Len >= 1<<lengthBits }
	return len(t.G.Symbols) <= 1<<lhsBits &&
		len(t.wanted) <= 1<<kindBits &&
		len(t.A.States) <= maxCells/len(t.G.Symbols) &&
		!slices.ContainsFunc(t.G.Prods, tooLong)
}

func (t *Table) findShapes() {
	t.shapes = make([]shape, len(t.G.Prods))
	for p := range t.shapes {
		t.shapes[p] = shape{length: t.G.Prods[p].Len, lhs: t.G.Prods[p].LHS}
	}
}

// findForced sets t.forced and t.shortcuts.
func (t *Table) findForced() {
	t.shortcuts = make([]cfg.Symbol, len(t.A.States))
	for s := range automaton.State(len(t.A.States)) {
		p, forced := t.A.Forced(s)
		if !forced {
			continue
		}
		cell := t.Encode(cfg.End, automaton.Action{Kind: automaton.Reduce, Prod: p})
		t.forced[t.Row(s)] = cell
		if t.G.Prods[p].Len == 1 && cell&Wanted == 0 {
			t.shortcuts[s] = t.G.Prods[p].LHS
		}
	}
}

// fill stores the cells.
func (t *Table) fill() {
	a := t.A
	for s := range automaton.State(len(a.States)) {
		cells := t.Cells[t.Row(s):]
		set := func(x cfg.Symbol, action automaton.Action) { cells[x] = t.Encode(x, t.shorten(s, action)) }
		a.EachAction(s, -1, set)
		for _, to := range a.States[s].Gotos {
			set(a.Symbol[to], automaton.Action{Kind: automaton.Shift, To: to})
		}
	}
}

// shorten returns an action of s. If that leads to a state with a shortcut, it goes
// straight to where the reduction would lead.
func (t *Table) shorten(s automaton.State, action automaton.Action) automaton.Action {
	for action.Kind == automaton.Shift && t.shortcuts[action.To] != cfg.End {
		action = t.compact.Action(s, t.shortcuts[action.To])
	}
	return action
}

// Forced returns the reduction that is all that r can do, or else Error.
func (t *Table) Forced(r Row) Cell { return t.forced[r] }

// Shortcut returns A if all that r can do is to reduce A → X, and t skips that. Otherwise it
// returns End.
func (t *Table) Shortcut(r Row) cfg.Symbol { return t.shortcuts[t.State(r)] }

// Wants reports whether the evaluator wants events of a kind.
func (t *Table) Wants(kind event.Kind) bool { return t.wanted[kind] }

// Row returns the row of s.
func (t *Table) Row(s automaton.State) Row { return Row(int(s) * t.stride) }

// State returns the state of r.
func (t *Table) State(r Row) automaton.State { return automaton.State(r / Row(t.stride)) }

// At returns the cell of r for x.
func (t *Table) At(r Row, x cfg.Symbol) Cell {
	if t.Cells != nil {
		return t.Cells[int(r)+int(x)]
	}
	return t.Make(r, x)
}

// Make is At for a table that stores no cells.
func (t *Table) Make(r Row, x cfg.Symbol) Cell {
	if t.hasFork != nil && t.hasFork[r] {
		if cell, ok := t.forkAt[place{automaton.State(r), x}]; ok {
			return cell
		}
	}
	s := automaton.State(r)
	return t.Encode(x, t.shorten(s, t.compact.Action(s, x)))
}

// Encode returns the cell for an action on x.
func (t *Table) Encode(x cfg.Symbol, action automaton.Action) Cell {
	switch action.Kind {
	case automaton.Shift:
		cell := Cell(t.Row(action.To))<<flagBits | Shifts
		if t.G.IsTerminal(x) && t.Wants(event.Shift(x)) {
			cell |= Wanted
		}
		return cell
	case automaton.Reduce:
		kind := event.Reduce(t.G, action.Prod)
		fields := Cell(action.Prod)
		if t.Cells != nil {
			p := &t.G.Prods[action.Prod]
			fields = (Cell(p.LHS)<<kindBits|Cell(kind))<<lengthBits | Cell(p.Len)
		}
		cell := fields<<flagBits | Reduces
		if t.Wants(kind) {
			cell |= Wanted
		}
		return cell
	case automaton.Accept:
		return Accept
	}
	return Error
}

// Row returns the row that c shifts to.
func (c Cell) Row() Row { return Row(c >> flagBits) }

// Reduction returns what a cell that reduces says: how many symbols to pop, the
// kind of the event, and the symbol to push.
func (t *Table) Reduction(c Cell) (length uint, kind event.Kind, lhs cfg.Symbol) {
	if t.Cells != nil {
		return c.StoredReduction()
	}
	return t.MadeReduction(c)
}

// StoredReduction is [Table.Reduction] for a table that stores its cells.
func (c Cell) StoredReduction() (length uint, kind event.Kind, lhs cfg.Symbol) {
	length = uint(c >> flagBits & (1<<lengthBits - 1))
	kind = event.Kind(c >> (flagBits + lengthBits) & (1<<kindBits - 1))
	lhs = cfg.Symbol(c >> (flagBits + lengthBits + kindBits))
	return length, kind, lhs
}

// MadeReduction is [Table.Reduction] for a table that does not.
func (t *Table) MadeReduction(c Cell) (length uint, kind event.Kind, lhs cfg.Symbol) {
	p := cfg.Prod(c >> flagBits)
	shape := t.shapes[p]
	return uint(shape.length), event.Reduce(t.G, p), shape.lhs
}
