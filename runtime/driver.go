package runtime

import (
	"slices"

	"github.com/viable-go/viable/internal/eval"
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
	events [256]eval.Event
	undo   [16]overwritten // by the current token's empty reductions
	undone uint            // how many of those there are
}

// A config is where a driver stands between two tokens.
type config struct {
	top    row
	end    int32 // of the last token
	depth  int   // frames in use
	logged int   // events in use
}

// A frame is a symbol on the stack. It holds the state before the symbol, not
// after, so that a reduction finds both its goto and its start in the frame of
// its first symbol, and writes nothing.
type frame struct {
	under row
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
	busy                    // a token needs more events, or more undoing
)

// The two kinds of table. They are types so that the compiler makes a loop for
// each: a call for the sparse kind, even if never taken, would have the dense
// kind's variables spilled from their registers.
type (
	denseTable  [1]struct{}
	sparseTable [0]struct{}
)

// run shifts as many tokens as it can and returns their number. It leaves the
// stack as it was after the last of them.
func (d *driver) run(tokens []scan.Token) (n int, why outcome) {
	if d.dense != nil {
		n, why = run[denseTable](d, tokens)
	} else {
		n, why = run[sparseTable](d, tokens)
	}
	if why != hungry && why != accepted {
		// The rest of that token's work was only ever in the loop's variables.
		for _, o := range slices.Backward(d.undo[:d.undone]) {
			d.frames[o.slot] = o.frame
		}
	}
	return n, why
}

func run[Kind denseTable | sparseTable](d *driver, tokens []scan.Token) (int, outcome) {
	var kind Kind
	dense, frames := d.dense, d.frames
	top, depth, logged := d.top, uint(d.depth), uint(d.logged)
	for n := 0; n < len(tokens); n++ {
		token := &tokens[n]
		for d.undone = 0; ; {
			if logged >= uint(len(d.events)) {
				return n, busy
			}
			var o op
			if len(kind) == 1 {
				o = dense[top+row(token.Symbol)]
			} else {
				o = d.sparse(top, token.Symbol)
			}
			if o&opShift != 0 {
				if depth >= uint(len(frames)) {
					return n, deep
				}
				frames[depth] = frame{top, token.Start}
				// To write an event and then not count it is cheaper than a branch.
				d.events[logged] = eval.Event{Step: eval.Shift(token.Symbol), Slot: uint32(depth), Start: token.Start, End: token.End}
				top, depth, logged = o.row(), depth+1, logged+uint(o&opWanted)
				d.config = config{top, token.End, int(depth), int(logged)}
				break
			}
			if o&opReduce == 0 {
				if o == opError {
					return n, rejected
				}
				d.config = config{top, d.end, int(depth), int(logged)}
				return n + 1, accepted
			}
			length, step, lhs := o.denseReduction()
			if len(kind) == 0 {
				length, step, lhs = d.sparseReduction(o)
			}
			if depth -= length; depth >= uint(len(frames)) {
				return n, deep
			}
			first := &frames[depth]
			if length == 0 {
				if d.undone >= uint(len(d.undo)) {
					return n, busy
				}
				d.undo[d.undone] = overwritten{int(depth), *first}
				d.undone++
				*first = frame{top, token.Start}
			}
			d.events[logged] = eval.Event{Step: step, Slot: uint32(depth), Start: first.start, End: d.end}
			if depth, logged = depth+1, logged+uint(o&opWanted); len(kind) == 1 {
				top = dense[first.under+row(lhs)].row()
			} else {
				top = d.sparse(first.under, lhs).row()
			}
		}
	}
	return len(tokens), hungry
}

// untouched returns how many frames the last token that run shifted left as
// they were.
func (d *driver) untouched() int {
	n := d.depth - 1
	for _, o := range d.undo[:d.undone] {
		n = min(n, o.slot)
	}
	return n
}

// force makes a reduction for good. There must be room for a frame and an event.
func (d *driver) force(o op, next int32) {
	length, step, lhs := d.reduction(o)
	if d.depth -= int(length); length == 0 {
		d.frames[d.depth] = frame{d.top, next}
	}
	first := d.frames[d.depth]
	d.events[d.logged] = eval.Event{Step: step, Slot: uint32(d.depth), Start: first.start, End: d.end}
	d.top, d.depth, d.logged = d.at(first.under, lhs).row(), d.depth+1, d.logged+int(o&opWanted)
}
