// Package driver runs an LR table: tokens go in, and events come out.
//
// The algorithm is in textbook.go, as it is taught, and in tuned.go, as a Driver
// runs it.
package driver

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Driver keeps the stack of states of one parse at a time, and tells an
// evaluator, which keeps the stack of values, of each shift and reduction.
//
// Every method but LR(1) may reduce before it notices that a token is wrong. So
// the reductions that a token calls for are made on the states alone and logged,
// and the values catch up once the token is known to be shifted. If it is not,
// nobody has seen those reductions, and they are simply taken back. That makes
// errors, expected tokens, contextual lexing and recovery exact, and the same
// for every method.
type Driver struct {
	// Env is shared with the evaluator. It is a field, and Scanner too, because
	// the tuned loop would notice one more pointer to follow.
	Env event.Env
	// Scanner is where the tuned loop reads on, when Feed lets it.
	Scanner lexer.Scanner
	// Note, if not nil, is told of each token that the loop gets by itself, before
	// the reductions that it calls for.
	Note func(lexer.Token) bool

	table    *dense.Table
	stack    stack.Stack
	probe    stack.Probe
	maxDepth int
	unplaced int // how many frames on top start at a token that is yet to be shifted; see Settle

	sink     event.Sink
	muted    event.Sink // what sink was before Mute
	handlers []event.Handler
	survive  func(*event.Event) bool

	loop // the tuned loop's own variables
}

// An Outcome says what became of a token or a reduction.
type Outcome uint8

const (
	Done     Outcome = iota // it is shifted, or made
	Failed                  // a handler has ended the parse
	Accepted                // the token is End, and is accepted
	Rejected                // the token cannot come next, or leads to a fork; nothing has changed
	TooDeep                 // the stack would hold more symbols than it may

	// The tuned loop also stops for these, which Feed deals with.
	full // the token needs more frames
	busy // the token calls for more reductions than can be logged
)

const initialFrames = 16

// Init makes d a driver of table. When a handler has set Env.Err, d calls survive
// with its event, to learn whether the parse goes on.
func (d *Driver) Init(table *dense.Table, survive func(*event.Event) bool) {
	d.table = table
	d.cells = table.Cells
	if d.cells == nil {
		d.made = new(dense.Cache)
	}
	d.survive = survive
	d.stack.Frames = make([]stack.Frame, initialFrames)
	d.probe.Init(table, &d.stack)
}

// EmitTo makes d give its events to sink. It is called between parses, or
// before the first token of one.
func (d *Driver) EmitTo(sink event.Sink) {
	d.sink = sink
	d.handlers = sink.Reserve(initialFrames)
}

// Begin starts a parse in the given state, with room for maxDepth symbols.
func (d *Driver) Begin(start automaton.State, maxDepth int) {
	d.stack.Head = stack.Head{Top: d.table.Row(start)}
	d.stack.Frames = d.stack.Frames[:min(initialFrames, maxDepth)]
	d.maxDepth = maxDepth
	d.unplaced = 0
	if d.handlers == nil {
		d.EmitTo(d.sink)
	}
}

// Release drops every reference to the parse, and reports whether d is worth
// keeping for another.
func (d *Driver) Release() bool {
	d.probe.Release()
	d.ahead = Ahead{}
	if d.muted != nil {
		d.EmitTo(d.muted)
		d.muted = nil
	}
	if len(d.stack.Frames) > initialFrames {
		d.handlers = nil // so that Begin reserves again
	}
	return !event.Oversized(len(d.stack.Frames), cap(d.stack.Frames))
}

// CopyTo gives the stack of d to another driver of the same table.
func (d *Driver) CopyTo(to *Driver) {
	to.stack.Head = d.stack.Head
	to.probe.Keep(0)
	to.unplaced = d.unplaced
	room := min(len(d.stack.Frames), max(initialFrames, 2*d.stack.Depth))
	to.stack.Frames = append(to.stack.Frames[:0], d.stack.Frames[:room]...)
	to.handlers = to.sink.Reserve(len(to.stack.Frames))
}

// View returns a view of the stack. The copies that it made before are dropped.
func (d *Driver) View() stack.View {
	d.probe.Forget()
	return &d.probe
}

// Accepts reports whether t can come next.
func (d *Driver) Accepts(t cfg.Symbol) bool { return d.probe.Allows(d.probe.Current(), t) }

// Offers is a quick test that t, which is not End, may come next.
func (d *Driver) Offers(t cfg.Symbol) bool { return d.table.At(d.stack.Top, t) != dense.Error }

// takes reports whether t itself can be fed next.
func (d *Driver) takes(t cfg.Symbol) bool { return d.probe.Takes(d.probe.Current(), t) }

// AliasesOwed returns how many of the grammar's EndAlias let End come next, if any do.
func (d *Driver) AliasesOwed() int { return d.probe.AliasesOwed(d.probe.Current()) }

// End returns the offset at which the last token ends.
func (d *Driver) End() int32 { return d.stack.End }

// An Ahead says where the driver may find more tokens by itself. The zero value allows none.
type Ahead struct {
	// Text is a prefix of the Scanner's Walkable, within which they must start.
	Text string
	// Pull, if not nil, is called for each once the driver has settled. It returns
	// false if it has none to give.
	Pull func() (lexer.Token, bool)
}

// Feed shifts token, after the reductions that it calls for. It may go on with
// the tokens that are ahead. It returns the last that it took.
func (d *Driver) Feed(token lexer.Token, ahead Ahead) (lexer.Token, Outcome) {
	if d.unplaced > 0 {
		return d.placeAndFeed(token)
	}
	for {
		wary := d.probe.Wary()
		if wary {
			if !d.takes(token.Symbol) {
				return token, Rejected
			}
			ahead = Ahead{}
		}
		d.ahead = ahead
		d.token = event.Event{Kind: event.Shift(token.Symbol), Start: token.Start, End: token.End}
		outcome := d.run()
		token = d.current()
		switch outcome {
		case full:
			outcome = d.grow()
		case busy:
			outcome = d.reduceFor(token)
		default:
			if wary && outcome == Done {
				d.probe.Keep(d.untouched())
			}
			return token, outcome
		}
		if outcome != Done {
			return token, outcome
		}
	}
}

// grow makes room for more frames.
func (d *Driver) grow() Outcome {
	size := len(d.stack.Frames)
	if size >= d.maxDepth {
		return TooDeep
	}
	more := min(size, d.maxDepth-size)
	d.stack.Frames = slices.Grow(d.stack.Frames, more)[:size+more]
	d.handlers = d.sink.Reserve(size + more)
	return Done
}

// reduceFor makes the reductions that token calls for, where they are too many
// to be taken back. So the token is tried first.
func (d *Driver) reduceFor(token lexer.Token) Outcome {
	if !d.takes(token.Symbol) {
		return Rejected
	}
	for {
		cell := d.table.At(d.stack.Top, token.Symbol)
		if cell&dense.Reduces == 0 {
			return Done
		}
		if outcome := d.reduce(cell, token.Start); outcome != Done {
			return outcome
		}
	}
}

// Reduce reduces by p without a lookahead. The next token starts at next.
func (d *Driver) Reduce(p cfg.Prod, next int32) Outcome {
	d.unplaced = 0
	return d.reduce(d.table.Encode(cfg.End, automaton.Action{Kind: automaton.Reduce, Prod: p}), next)
}

// reduce makes a reduction for good.
func (d *Driver) reduce(cell dense.Cell, next int32) Outcome {
	s := &d.stack
	length, kind, lhs := d.table.Reduction(cell)
	slot := s.Depth - int(length)
	if length == 0 {
		if slot == len(s.Frames) && d.grow() == TooDeep {
			return TooDeep
		}
		s.Frames[slot] = stack.Frame{Under: s.Top, Start: next}
	}
	first := s.Frames[slot]
	s.Top = d.at(first.Under, lhs).Row()
	s.Depth = slot + 1
	d.probe.Keep(slot)
	if cell&dense.Wanted == 0 {
		return Done
	}
	return d.emit(event.Event{Kind: kind, Slot: uint32(slot), Start: first.Start, End: s.End})
}

// at is the table's At, through the cache if there is one.
func (d *Driver) at(r dense.Row, x cfg.Symbol) dense.Cell {
	if d.cells != nil {
		return d.cells[r+dense.Row(x)]
	}
	if cell := d.made.Find(r, x); cell != dense.Error {
		return cell
	}
	return d.made.Make(d.table, r, x)
}

// emit runs the handler for e.
func (d *Driver) emit(e event.Event) Outcome {
	d.log[0] = e // a variable would escape to the heap
	d.handlers[e.Kind](&d.log[0])
	if d.Env.Err != nil && !d.survive(&d.log[0]) {
		return Failed
	}
	return Done
}

// Depth returns the number of symbols on the stack.
func (d *Driver) Depth() int { return d.stack.Depth }

// Cut pops the stack down to keep, which is what View.Pop has left of it, and
// reports whether that took anything off.
func (d *Driver) Cut(keep stack.Copy) bool {
	top, depth := d.probe.Head(keep)
	if depth == d.stack.Depth {
		return false
	}
	d.stack.Top = top
	d.stack.Depth = depth
	d.unplaced = 0
	d.sink.Drop(depth)
	d.probe.Keep(depth)
	return true
}
