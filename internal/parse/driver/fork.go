package driver

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file lets package glr read the stack, and have the driver take the actions
// that have won at a fork of the table.

// Stack returns the stack, to be read only.
func (d *Driver) Stack() *stack.Stack { return &d.stack }

// Probe returns the view of the stack that stops at a fork.
func (d *Driver) Probe() *stack.Probe { return &d.probe }

// takeAction makes the reductions that token calls for up to a fork, and takes one of
// its actions. It reports whether that has shifted the token.
func (d *Driver) takeAction(token lexer.Token, chosen dense.Cell) (shifted bool, outcome Outcome) {
	for {
		cell := d.table.At(d.stack.Top, token.Symbol)
		if cell&dense.Reduces == 0 {
			break
		}
		if outcome := d.reduce(cell, token.Start); outcome != Done {
			return false, outcome
		}
	}
	if chosen&dense.Reduces != 0 {
		return false, d.reduce(chosen, token.Start)
	}
	return true, d.shift(token, chosen)
}

// Shift shifts token with no reduction before it.
func (d *Driver) Shift(token lexer.Token) Outcome {
	cell := d.table.At(d.stack.Top, token.Symbol)
	if cell&dense.Shifts == 0 {
		to := d.table.A.Next(d.table.State(d.stack.Top), token.Symbol)
		cell = d.table.Encode(token.Symbol, automaton.Action{Kind: automaton.Shift, To: to})
	}
	return d.shift(token, cell)
}

func (d *Driver) shift(token lexer.Token, cell dense.Cell) Outcome {
	s := &d.stack
	slot := s.Depth
	if slot == len(s.Frames) && d.grow() == TooDeep {
		return TooDeep
	}
	s.Frames[slot] = stack.Frame{Under: s.Top, Start: token.Start}
	s.Head = stack.Head{Top: cell.Row(), End: token.End, Depth: slot + 1}
	d.last = event.Shift(token.Symbol)
	d.probe.Keep(slot)
	if cell&dense.Wanted == 0 {
		return Done
	}
	return d.emit(event.Event{Kind: event.Shift(token.Symbol), Slot: uint32(slot), Start: token.Start, End: token.End})
}
