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
	// Env is shared with the evaluator. It is a field, and Reader too, because
	// the tuned loop would notice one more pointer to follow.
	Env event.Env
	// Reader is where Read gets its tokens.
	Reader lexer.Reader
	// Notes, if not nil, is told of each token before the reductions that it calls for.
	Notes interface{ Note(lexer.Token) }

	table    *dense.Table
	stack    stack.Stack
	probe    stack.Probe
	maxDepth int
	unplaced int // how many frames on top start at a token that is yet to be shifted; see Settle

	sink     event.Sink
	silent   event.Sink // stands in for sink while the driver is muted
	muted    bool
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

	// The tuned loop also stops for these, which feed deals with.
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

// EmitTo makes d give its events to sink. It is called before the first parse.
func (d *Driver) EmitTo(sink event.Sink) {
	d.sink = sink
	d.reserve()
}

// Mute makes d emit no events, or emit them again.
func (d *Driver) Mute(muted bool) {
	if d.silent == nil {
		d.silent = event.NewUniform(d.table.G, func(*event.Event) {})
	}
	d.muted = muted
	d.reserve()
}

// listener returns the sink that gets the events.
func (d *Driver) listener() event.Sink {
	if d.muted {
		return d.silent
	}
	return d.sink
}

// reserve has the sink make room for all the frames.
func (d *Driver) reserve() { d.handlers = d.listener().Reserve(len(d.stack.Frames)) }

// Begin starts a parse in the given state, with room for maxDepth symbols. The token
// before its first ends at end.
func (d *Driver) Begin(start automaton.State, end int32, maxDepth int) {
	d.stack.Head = stack.Head{Top: d.table.Row(start), End: end}
	d.last = event.Kind(cfg.None)
	d.stack.Frames = d.stack.Frames[:min(initialFrames, maxDepth)]
	d.maxDepth = maxDepth
	d.unplaced = 0
	if d.handlers == nil {
		d.reserve()
	}
}

// Release drops every reference to the parse, and reports whether d is worth
// keeping for another.
func (d *Driver) Release() bool {
	d.probe.Release()
	d.ahead = ahead{}
	if d.muted || len(d.stack.Frames) != initialFrames {
		d.muted = false
		d.handlers = nil // so that Begin reserves again
	}
	return !event.Oversized(len(d.stack.Frames), cap(d.stack.Frames))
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

// End returns the offset at which the last token ends.
func (d *Driver) End() int32 { return d.stack.End }

// SetEnd moves that offset, before the first token.
func (d *Driver) SetEnd(end int32) { d.stack.End = end }

// Last returns the symbol and end of the last token. The symbol is None if there is none.
func (d *Driver) Last() lexer.Token { return lexer.Token{Symbol: cfg.Symbol(d.last), End: d.stack.End} }

// Feed shifts token, after the reductions that it calls for.
func (d *Driver) Feed(token lexer.Token) Outcome {
	d.note(token)
	_, outcome := d.feed(token, ahead{})
	return outcome
}

func (d *Driver) note(token lexer.Token) {
	if d.Notes != nil {
		d.Notes.Note(token)
	}
}

// feed is Feed for a token that has been noted. It may go on with the tokens that are
// ahead, and returns the last that it took.
func (d *Driver) feed(token lexer.Token, more ahead) (lexer.Token, Outcome) {
	if d.unplaced > 0 {
		return d.placeAndFeed(token)
	}
	for {
		wary := d.probe.Wary()
		if wary {
			if !d.probe.Takes(d.probe.Current(), token.Symbol) {
				return token, Rejected
			}
			more = ahead{}
		}
		d.ahead = more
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
	d.reserve()
	return Done
}

// reduceFor makes the reductions that token calls for, where they are too many
// to be taken back. So the token is tried first.
func (d *Driver) reduceFor(token lexer.Token) Outcome {
	if !d.probe.Takes(d.probe.Current(), token.Symbol) {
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
	d.listener().Drop(depth)
	d.probe.Keep(depth)
	return true
}
