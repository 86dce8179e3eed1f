package runtime

import (
	"slices"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/eval"
	"github.com/viable-go/viable/internal/fsm"
	"github.com/viable-go/viable/internal/packed"
	"github.com/viable-go/viable/internal/scan"
)

// A driver is the state stack, and the one loop that runs a table on it.
//
// The loop calls nothing. It logs each step as an event, and the value stack
// catches up afterwards. Every method but LR(1) may reduce before it notices
// that a token is wrong; because nobody has seen those reductions yet, they are
// simply taken back. So errors, expected tokens and recovery are exact, and the
// same for every method, at no cost to valid input.
type driver struct {
	*program
	config

	frames []frame
	events []eval.Event
	undo   []overwritten // by the current token's empty reductions
}

// A config is where a driver stands between two tokens.
type config struct {
	top    packed.Row
	depth  int // frames in use
	logged int // events in use
	end    int32
}

// A frame is a symbol on the stack. It holds the state before the symbol, not
// after, so that a reduction finds both its goto and its start in the frame of
// its first symbol, and writes nothing.
type frame struct {
	under packed.Row
	start int32 // of the first token at or after the symbol
}

type overwritten struct {
	slot  int
	frame frame
}

// An outcome says why the loop stopped.
type outcome uint8

const (
	hungry   outcome = iota // all tokens are shifted
	accepted                // the last token was End, and is accepted
	rejected                // a token cannot come next
	deep                    // a token needs more frames
	busy                    // a token needs more events
)

// run shifts as many tokens as it can and returns their number. It leaves the
// stack as it was after the last of them.
func (d *driver) run(tokens []scan.Token) (int, outcome) {
	dense, frames, events := d.table.Dense, d.frames, d.events
	top, depth, logged := d.top, d.depth, d.logged
	for n := range tokens {
		token := &tokens[n]
		d.undo = d.undo[:0]
		for {
			if uint(logged) >= uint(len(events)) {
				return n, d.takeBack(busy)
			}
			var cell packed.Cell
			if i := uint(top) + uint(token.Symbol); i < uint(len(dense)) {
				cell = dense[i]
			} else {
				cell = d.table.Sparse(top, token.Symbol)
			}
			if cell.Kind() == fsm.Shift {
				if uint(depth) >= uint(len(frames)) {
					return n, d.takeBack(deep)
				}
				frames[depth] = frame{top, token.Start}
				events[logged] = eval.Event{Step: eval.Shift(token.Symbol), Slot: int32(depth), Start: token.Start, End: token.End}
				top, depth, logged = cell.Row(), depth+1, logged+int(d.wanted[token.Symbol])
				break
			}
			if cell.Kind() != fsm.Reduce {
				if cell.Kind() == fsm.Error {
					return n, d.takeBack(rejected)
				}
				d.config = config{top, depth, logged, d.end}
				return n + 1, accepted
			}
			prod := &d.prods[cell.Prod()]
			if depth -= int(prod.len); prod.len == 0 {
				if depth >= len(frames) {
					return n, d.takeBack(deep)
				}
				d.undo = append(d.undo, overwritten{depth, frames[depth]})
				frames[depth] = frame{top, token.Start}
			}
			first := frames[depth]
			// Writing the event and then not counting it is cheaper than a branch.
			events[logged] = eval.Event{Step: prod.step, Slot: int32(depth), Start: first.start, End: d.end}
			depth, logged = depth+1, logged+int(prod.wanted)
			if i := uint(first.under) + uint(prod.lhs); i < uint(len(dense)) {
				top = dense[i].Row()
			} else {
				top = d.table.Sparse(first.under, prod.lhs).Row()
			}
		}
		d.config = config{top, depth, logged, token.End}
	}
	return len(tokens), hungry
}

// takeBack restores the frames that the current token overwrote. The rest of
// its work was only ever in run's variables.
func (d *driver) takeBack(why outcome) outcome {
	for _, o := range slices.Backward(d.undo) {
		d.frames[o.slot] = o.frame
	}
	return why
}

// untouched returns how many frames the last token that run shifted left as
// they were.
func (d *driver) untouched() int {
	n := d.depth - 1
	for _, o := range d.undo {
		n = min(n, o.slot)
	}
	return n
}

// force reduces by p whatever comes next. There must be room for a frame and
// an event.
func (d *driver) force(p cfg.Prod, next int32) {
	prod := &d.prods[p]
	if d.depth -= int(prod.len); prod.len == 0 {
		d.frames[d.depth] = frame{d.top, next}
	}
	first := d.frames[d.depth]
	d.events[d.logged] = eval.Event{Step: prod.step, Slot: int32(d.depth), Start: first.start, End: d.end}
	d.top, d.depth, d.logged = d.table.At(first.under, prod.lhs).Row(), d.depth+1, d.logged+int(prod.wanted)
}
