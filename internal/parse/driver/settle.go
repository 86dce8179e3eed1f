package driver

import (
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// Settle makes the reductions that the next token will call for whatever it
// is, as yacc would have by now. A symbol that covers no token starts where the
// next one does, so its start is event.Unplaced until that is fed.
//
// Before the first token, not even the file is known. An empty reduction then
// waits, unless its rule has no other alternative and so exists to be called.
func (d *Driver) Settle() Outcome {
	for {
		cell := d.table.Forced(d.stack.Top)
		if cell == dense.Error {
			return Done
		}
		length, _, lhs := d.table.Reduction(cell)
		atStart := d.unplaced == d.stack.Depth
		if atStart && length == 0 && len(d.table.G.Symbols[lhs].Prods) > 1 {
			return Done
		}
		unplaced := max(0, d.unplaced-int(length)+1)
		if outcome := d.reduce(cell, event.Unplaced); outcome != Done {
			return outcome
		}
		d.unplaced = unplaced
	}
}

// settleQuickly is Settle just after a shift. It reports whether the tuned loop may go
// on: not if a handler has failed, nor if there is an empty reduction to make.
func (d *Driver) settleQuickly() bool {
	for {
		cell := d.table.Forced(d.stack.Top)
		if cell == dense.Error {
			return true
		}
		length, _, _ := d.table.Reduction(cell)
		if length == 0 || d.reduce(cell, 0) != Done {
			return false
		}
	}
}

// Place gives the symbols that Settle has left unplaced the start of the next token.
func (d *Driver) Place(start int32) {
	for ; d.unplaced > 0; d.unplaced-- {
		d.stack.Frames[d.stack.Depth-d.unplaced].Start = start
	}
}

// placeAndFeed is feed for a stack whose top frames start where token does.
func (d *Driver) placeAndFeed(token lexer.Token) (lexer.Token, Outcome) {
	unplaced := d.unplaced
	d.Place(token.Start)
	token, outcome := d.feed(token, ahead{})
	if outcome == Rejected {
		d.unplaced = unplaced // for the token that comes in its place
	}
	return token, outcome
}
