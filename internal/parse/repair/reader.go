package repair

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A reader reads the tokens after an error for all the attempts of one search,
// each token once, and keeps count of the search's steps.
type reader struct {
	*Planner
	spots  []spot
	spotAt map[lexer.Cursor]spotID

	budget int
	before int // the view's steps when the search began
	work   int // other than the view's, in steps
}

// What other work costs, in steps of the view.
const (
	lookupCost   = 4
	cursorCost   = 8
	bytesPerStep = 4
)

// A spotID indexes reader.spots.
type spotID int32

// A spot is a cursor with its longest token.
type spot struct {
	at      lexer.Cursor
	tokens  int32 // how many lie between the error and it
	scanned bool  // the rest is known
	choice  lexer.Choice
	next    spotID
}

// newReader returns a reader whose spot 0 is at the cursor.
func newReader(p *Planner, at lexer.Cursor, budget int) *reader {
	return &reader{
		Planner: p,
		spots:   []spot{{at: at}},
		spotAt:  map[lexer.Cursor]spotID{},
		budget:  budget,
		before:  p.view.Steps(),
	}
}

func (r *reader) steps() int { return r.view.Steps() - r.before + r.work }

func (r *reader) exhausted() bool { return r.steps() > r.budget || r.Cancelled() }

// spot returns the spot at a cursor.
func (r *reader) spot(at lexer.Cursor, tokens int32) spotID {
	r.work += cursorCost
	id, ok := r.spotAt[at]
	if !ok {
		id = spotID(len(r.spots))
		r.spotAt[at] = id
		r.spots = append(r.spots, spot{at: at, tokens: tokens})
	}
	return id
}

// scan returns a spot with its token.
func (r *reader) scan(id spotID) *spot {
	if r.spots[id].scanned {
		return &r.spots[id]
	}
	at := r.spots[id].at
	choice := r.tokens.Choose(at, nil)
	r.work += (choice.After.Offset - at.Offset) / bytesPerStep
	next := r.spot(choice.After, r.spots[id].tokens+1)
	here := &r.spots[id]
	here.scanned = true
	here.choice = choice
	here.next = next
	return here
}

// edited returns the spot at the cursor that an edit leaves, which is mostly
// the usual one.
func (r *reader) edited(at lexer.Cursor, usual spotID) spotID {
	if at == r.spots[usual].at {
		return usual
	}
	return r.spot(at, r.spots[usual].tokens)
}

// insert returns the spot as it is once t has been inserted there.
func (r *reader) insert(id spotID, t cfg.Symbol) spotID {
	return r.edited(r.tokens.Inserted(r.spots[id].at, t), id)
}

// delete returns the terminal at a spot and, unless that is End, the spot that
// deleting it leads to.
func (r *reader) delete(id spotID) (cfg.Symbol, spotID) {
	here := r.scan(id)
	if here.choice.Symbol == cfg.End {
		return cfg.End, id
	}
	return here.choice.Symbol, r.edited(r.tokens.Deleted(here.choice), here.next)
}

// A move is a token that has been shifted, and where that leaves the parser. If
// it is End, the input is accepted.
type move struct {
	symbol cfg.Symbol
	stack  stack.Copy
	spot   spotID
}

// shift shifts the token at a spot, read in the context of s.
func (r *reader) shift(s stack.Copy, id spotID) (move, bool) {
	m, ok := r.shiftToken(s, id)
	if !ok && r.stops(s) {
		return move{cfg.End, s, id}, true
	}
	return m, ok
}

func (r *reader) shiftToken(s stack.Copy, id spotID) (move, bool) {
	here := r.scan(id)
	if here.tokens > 0 && r.completes(s, &here.choice) {
		return move{cfg.End, s, id}, true
	}
	after, ok := r.view.Shift(s, here.choice.Symbol)
	if ok && here.choice.Doubtful != cfg.End {
		return r.doubt(s, move{here.choice.Symbol, after, here.next}, here.choice.Doubtful), true
	}
	if ok || here.choice.Sole {
		return move{here.choice.Symbol, after, here.next}, ok
	}
	r.work += cursorCost
	other := r.tokens.Choose(here.at, r.after(s))
	r.work += (other.After.Offset - here.at.Offset) / bytesPerStep
	if other.Token == here.choice.Token {
		return move{}, false
	}
	after, ok = r.view.Shift(s, other.Symbol)
	return move{other.Symbol, after, r.spot(other.After, here.tokens+1)}, ok
}

// doubt returns m, which shifts a token after s, unless the next token cannot
// follow that and the token can be read as the terminal other. Which it is depends
// on actions that have not run.
func (r *reader) doubt(s stack.Copy, m move, other cfg.Symbol) move {
	if r.view.Allows(m.stack, r.scan(m.spot).choice.Symbol) {
		return m
	}
	if after, ok := r.view.Shift(s, other); ok {
		return move{other, after, m.spot}
	}
	return m
}
