package driver

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file is the loop of textbook.go, tuned. Nearly all the time of a parse is
// spent in its one long function, where a call would cost more than most tokens
// do. So it also has a copy of the lexer's first few lines.

// loop holds the variables of run. Go keeps nothing in a register across a call,
// so whatever outlives a handler is a field: one load, where a local variable
// would also take a store.
type loop struct {
	cells []dense.Cell // the table's, one load nearer
	made  *dense.Cache // if it has none
	token event.Event  // the current one, ready to be shifted
	last  event.Kind   // the shift of the one before
	ahead ahead

	undone uint             // how much of undo is in use
	undo   [16]overwritten  // by the token's empty reductions
	log    [256]event.Event // its reductions
}

type overwritten struct {
	slot  int
	frame stack.Frame
}

// The kinds of loop. They are types so that the compiler makes one of each: a call
// to make a cell or to note a token, even if never taken, would have the variables
// of the loop over stored cells spilled from their registers.
type (
	storedCells [1]struct{}
	notedCells  [2]struct{} // stored, for a driver that has Notes
	madeCells   [0]struct{}
)

// run shifts d.token, and then the tokens of d.ahead that it can have
// quickly. It leaves the last that it looked at in d.token.
func (d *Driver) run() (outcome Outcome) {
	switch {
	case d.cells == nil:
		outcome = run[madeCells](d)
	case d.Notes != nil:
		outcome = run[notedCells](d)
	default:
		outcome = run[storedCells](d)
	}
	if outcome >= Rejected {
		d.takeBack()
	}
	return outcome
}

func run[Cells storedCells | notedCells | madeCells](d *Driver) Outcome {
	var cells Cells
	stored := len(cells) != len(madeCells{}) // constants in each of the loops
	mayNote := len(cells) != len(storedCells{})
	column := dense.Row(d.token.Kind)
	for {
		top := d.stack.Top
		var cell dense.Cell
		if stored {
			cell = d.cells[top+column]
		} else {
			cell = d.made.Find(top, cfg.Symbol(column))
			if cell == dense.Error {
				cell = d.made.Make(d.table, top, cfg.Symbol(column))
			}
		}

		if cell&dense.Shifts == 0 {
			// Reduce on the states alone, and log the events.
			depth := uint(d.stack.Depth)
			logged := uint(0)
			d.undone = 0
			for cell&dense.Reduces != 0 {
				length, kind, lhs := cell.StoredReduction()
				if !stored {
					length, kind, lhs = d.table.MadeReduction(cell)
				}
				depth -= length
				if depth >= uint(len(d.stack.Frames)) {
					return full
				}
				first := &d.stack.Frames[depth]
				if length == 0 {
					if d.undone >= uint(len(d.undo)) {
						return busy
					}
					d.undo[d.undone] = overwritten{int(depth), *first}
					d.undone++
					*first = stack.Frame{Under: top, Start: d.token.Start}
				}
				if logged >= uint(len(d.log)) {
					return busy
				}
				// To write an event and then not count it is cheaper than a branch.
				d.log[logged] = event.Event{Kind: kind, Slot: uint32(depth), Start: first.Start, End: d.stack.End}
				logged += uint(cell & dense.Wanted)
				depth++
				if stored {
					top = d.cells[first.Under+dense.Row(lhs)].Row()
					cell = d.cells[top+column]
				} else {
					cell = d.made.Find(first.Under, lhs)
					if cell == dense.Error {
						cell = d.made.Make(d.table, first.Under, lhs)
					}
					top = cell.Row()
					cell = d.made.Find(top, cfg.Symbol(column))
					if cell == dense.Error {
						cell = d.made.Make(d.table, top, cfg.Symbol(column))
					}
				}
			}
			if cell&dense.Shifts == 0 {
				if cell != dense.Accept {
					return Rejected
				}
			} else if depth >= uint(len(d.stack.Frames)) {
				return full
			}

			// The token fits, so let the values catch up.
			d.stack.Top = top
			d.stack.Depth = int(depth)
			for i := range logged {
				e := &d.log[uint8(i)]
				d.handlers[e.Kind](e)
				if d.Env.Err != nil && !d.survive(&d.log[uint8(i)]) {
					return Failed
				}
			}
			if cell == dense.Accept {
				return Accepted
			}
		}

		// Shift.
		depth := uint(d.stack.Depth)
		if depth >= uint(len(d.stack.Frames)) {
			d.undone = 0
			return full
		}
		d.stack.Frames[depth] = stack.Frame{Under: d.stack.Top, Start: d.token.Start}
		d.stack.Head = stack.Head{Top: cell.Row(), End: d.token.End, Depth: int(depth + 1)}
		d.last = d.token.Kind
		if cell&dense.Wanted != 0 {
			d.token.Slot = uint32(depth)
			d.handlers[d.token.Kind](&d.token)
			if d.Env.Err != nil && !d.survive(&d.token) {
				return Failed
			}
		}

		// Read the next token, if that is quick.
		s := &d.Reader
		text := d.ahead.text
		starts := s.Starts
		for i := s.Offset; ; i++ {
			if uint(i) >= uint(len(text)) {
				if !d.ahead.readsEnd {
					if d.ahead.pull == nil || !d.pull() {
						return Done
					}
					column = dense.Row(d.token.Kind)
					break
				}
				s.Offset = i
				d.setToken(cfg.End, i, i)
				column = dense.Row(cfg.End)
				break
			}
			start := starts[text[i]]
			if start >= lexer.Single {
				s.Offset = i + 1
				d.setToken(cfg.Symbol(start-lexer.Single), i, i+1)
				column = dense.Row(start - lexer.Single)
				break
			}
			if start == lexer.Blank {
				continue
			}
			if start > lexer.Blank {
				end, state, step := s.States.Match(s.Bytes, i, uint(start))
				s.Offset = end
				if step == lexer.EndsToken {
					d.setToken(state.Symbol, i, end)
					column = dense.Row(state.Symbol)
					break
				}
				if step == lexer.EndsSkipped {
					i = end - 1
					continue
				}
				if step == lexer.EndsMatch {
					if !d.checkMatch(i, state) {
						return Done
					}
					column = dense.Row(d.token.Kind)
					break
				}
			}
			if !d.readOn(i) {
				return Done
			}
			column = dense.Row(d.token.Kind)
			break
		}
		if mayNote && d.Notes != nil {
			d.Notes.Note(d.current())
		}
	}
}

// current returns the token that the loop is at.
func (d *Driver) current() lexer.Token {
	return lexer.Token{Symbol: cfg.Symbol(d.token.Kind), Start: d.token.Start, End: d.token.End}
}

// readOn makes d.token the one at an offset that the lexer's table cannot tell, if that is quick.
func (d *Driver) readOn(offset int) bool {
	if d.Reader.UsesState() && !d.settleQuickly() {
		d.Reader.Offset = offset
		return false
	}
	next, ok := d.Reader.ReadOn(d.current(), offset, len(d.ahead.text))
	if ok {
		d.setToken(next.Symbol, int(next.Start), int(next.End))
	}
	return ok
}

// checkMatch is readOn for a match that has been read up to its end.
func (d *Driver) checkMatch(offset int, state *lexer.State) bool {
	if d.Reader.UsesState() && !d.settleQuickly() {
		d.Reader.Offset = offset
		return false
	}
	next, ok := d.Reader.CheckMatch(d.current(), offset, state)
	if ok {
		d.setToken(next.Symbol, int(next.Start), int(next.End))
	}
	return ok
}

// pull makes d.token the next that is pulled, if that is quick.
func (d *Driver) pull() bool {
	if !d.settleQuickly() {
		return false
	}
	next, ok := d.ahead.pull()
	if ok {
		d.setToken(next.Symbol, int(next.Start), int(next.End))
	}
	return ok
}

func (d *Driver) setToken(terminal cfg.Symbol, start, end int) {
	d.token.Kind = event.Shift(terminal)
	d.token.Start = int32(start)
	d.token.End = int32(end)
}

// takeBack restores the frames that the current token overwrote. The rest of
// its work was only ever in run's variables.
func (d *Driver) takeBack() {
	for _, o := range slices.Backward(d.undo[:d.undone]) {
		d.stack.Frames[o.slot] = o.frame
	}
}

// untouched returns how many frames the last token that run shifted is sure to
// have left as they were.
func (d *Driver) untouched() int {
	n := d.stack.Depth - 1
	for _, o := range d.undo[:d.undone] {
		n = min(n, o.slot)
	}
	d.undone = 0
	return n
}
