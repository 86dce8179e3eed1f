package driver

import (
	"github.com/viable-go/viable/internal/event"
	"github.com/viable-go/viable/internal/lexer"
)

// Settle makes the reductions that the next token will call for whatever it
// is, as yacc would have by now. A symbol that covers no token starts where the
// next one does, so its start is event.Unplaced until that is fed.
//
// Before the first token, not even the file is known. An empty reduction then
// waits, unless its rule has no other alternative and so exists to be called.
func (d *Driver) Settle() Outcome {
	g := d.table.G
	for {
		p, forced := d.table.A.Forced(d.table.State(d.stack.Top))
		if !forced {
			return Done
		}
		length := int(g.Prods[p].Len)
		atStart := d.unplaced == d.stack.Depth
		if atStart && length == 0 && len(g.Symbols[g.Prods[p].LHS].Prods) > 1 {
			return Done
		}
		unplaced := max(0, d.unplaced-length+1)
		if outcome := d.Reduce(p, event.Unplaced); outcome != Done {
			return outcome
		}
		d.unplaced = unplaced
	}
}

// Place gives the symbols that Settle has left unplaced the start of the next token.
func (d *Driver) Place(start int32) {
	for ; d.unplaced > 0; d.unplaced-- {
		d.stack.Frames[d.stack.Depth-d.unplaced].Start = start
	}
}

// placeAndFeed is Feed for a stack whose top frames start where token does.
func (d *Driver) placeAndFeed(token lexer.Token) (lexer.Token, Outcome) {
	unplaced := d.unplaced
	d.Place(token.Start)
	token, outcome := d.Feed(token, "")
	if outcome == Rejected {
		d.unplaced = unplaced // for the token that comes in its place
	}
	return token, outcome
}
