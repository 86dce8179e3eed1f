package runtime

import (
	"slices"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/event"
	"github.com/viable-go/viable/internal/lexer"
)

// A driver is the two stacks, and the one loop that runs a table on them.
//
// Every method but LR(1) may reduce before it notices that a token is wrong. So
// the reductions that a token calls for are made on the states alone and logged,
// and the values catch up once the token is known to be shifted. If it is not,
// nobody has seen those reductions, and they are simply taken back. That makes
// errors, expected tokens, contextual lexing and recovery exact, and the same
// for every method.
type driver struct {
	*program
	config
	frames []frame

	scanner lexer.Scanner
	env     event.Env
	values  event.Sink
	tasks   []event.Handler
	survive func(*event.Event) bool // takes env.Err, and reports whether the parse goes on

	ops     []op        // program.dense, one load nearer
	token   event.Event // the current one, ready to be shifted
	allowed string      // the start of the text, within which more may be read

	undone uint             // how much of undo is in use
	undo   [16]overwritten  // by the token's empty reductions
	events [256]event.Event // its reductions
}

// A config is where a driver stands between two tokens.
type config struct {
	top   row
	end   int32 // of the last token
	depth int   // frames in use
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
	shifted  outcome = iota // the token is shifted, and no more are at hand
	failed                  // a callback has ended the parse
	accepted                // the token is End, and is accepted
	rejected                // the token cannot come next
	deep                    // the token needs more frames
	busy                    // the token calls for more reductions than can be logged
)

// The two kinds of table. They are types so that the compiler makes a loop for
// each: a call for the sparse kind, even if never taken, would have the dense
// kind's variables spilled from their registers.
type (
	denseTable  [1]struct{}
	sparseTable [0]struct{}
)

// run shifts d.token, and then the tokens that start in d.allowed and that the
// scanner can give it quickly. It leaves the last that it looked at in d.token.
func (d *driver) run() (why outcome) {
	if d.ops != nil {
		why = run[denseTable](d)
	} else {
		why = run[sparseTable](d)
	}
	if why >= rejected {
		d.takeBack()
	}
	return why
}

// Go keeps nothing in a register across a call, so whatever outlives a callback
// here is a field of d: one load, where a variable would also take a store.
func run[Kind denseTable | sparseTable](d *driver) outcome {
	var kind Kind
	for token, top, symbol := &d.token, d.top, row(d.token.Kind); ; {
		var o op
		if len(kind) == 1 {
			o = d.ops[top+symbol]
		} else {
			o = d.sparse(top, cfg.Symbol(token.Kind))
		}
		if o&opShift == 0 {
			depth := uint(d.depth)
			logged := uint(0)
			for d.undone = 0; o&opReduce != 0; {
				length, step, lhs := o.denseReduction()
				if len(kind) == 0 {
					length, step, lhs = d.sparseReduction(o)
				}
				depth -= length
				if depth >= uint(len(d.frames)) {
					return deep
				}
				first := &d.frames[depth]
				if length == 0 {
					if d.undone >= uint(len(d.undo)) {
						return busy
					}
					d.undo[d.undone] = overwritten{int(depth), *first}
					d.undone++
					*first = frame{top, token.Start}
				}
				if logged >= uint(len(d.events)) {
					return busy
				}
				// To write an event and then not count it is cheaper than a branch.
				d.events[logged] = event.Event{Kind: step, Slot: uint32(depth), Start: first.start, End: d.end}
				depth = depth + 1
				logged = logged + uint(o&opWanted)
				if len(kind) == 1 {
					top = d.ops[first.under+row(lhs)].row()
					o = d.ops[top+symbol]
				} else {
					top = d.sparse(first.under, lhs).row()
					o = d.sparse(top, cfg.Symbol(token.Kind))
				}
			}
			if o == opError {
				return rejected
			}
			if o != opAccept && depth >= uint(len(d.frames)) {
				return deep
			}
			d.top = top
			d.depth = int(depth)
			for i := range logged {
				e := &d.events[uint8(i)]
				d.tasks[e.Kind](e)
				if d.env.Err != nil && !d.survive(&d.events[uint8(i)]) {
					return failed
				}
			}
			if o == opAccept {
				return accepted
			}
		}
		depth := uint(d.depth)
		if depth >= uint(len(d.frames)) {
			d.undone = 0
			return deep
		}
		d.frames[depth] = frame{d.top, token.Start}
		top = o.row()
		d.config = config{top, token.End, int(depth + 1)}
		if o&opWanted != 0 {
			token.Slot = uint32(depth)
			d.tasks[token.Kind](token)
			if d.env.Err != nil && !d.survive(token) {
				return failed
			}
		}

		s := &d.scanner
		text := d.allowed
		starts := s.Starts
		i := s.Offset
		for ; ; i++ {
			if uint(i) >= uint(len(text)) {
				if i != len(s.Source) || len(text) != i || i == 0 {
					return shifted
				}
				s.Offset, token.Kind, token.Start, token.End, symbol = i, event.Shift(cfg.End), int32(i), int32(i), row(cfg.End)
				break
			}
			start := starts[text[i]]
			if start >= lexer.Single {
				s.Offset, token.Kind, token.Start, token.End = i+1, event.Kind(start-lexer.Single), int32(i), int32(i+1)
				symbol = row(start - lexer.Single)
				break
			}
			if start < lexer.Blank {
				return shifted
			}
			if start > lexer.Blank {
				end, terminal, step := s.Fast.Walk(s.Source, i, uint(start))
				s.Offset = end
				if step != lexer.EndsToken {
					s.Miss(i, step)
					return shifted
				}
				token.Kind, token.Start, token.End, symbol = event.Shift(terminal), int32(i), int32(end), row(terminal)
				break
			}
		}
	}
}

// takeBack restores the frames that the current token overwrote. The rest of
// its work was only ever in run's variables.
func (d *driver) takeBack() {
	for _, o := range slices.Backward(d.undo[:d.undone]) {
		d.frames[o.slot] = o.frame
	}
}

// untouched returns how many frames the last token that run shifted is sure to
// have left as they were.
func (d *driver) untouched() int {
	n := d.depth - 1
	for _, o := range d.undo[:d.undone] {
		n = min(n, o.slot)
	}
	d.undone = 0
	return n
}

// force makes a reduction for good. There must be room for a frame.
func (d *driver) force(o op, next int32) {
	length, step, lhs := d.reduction(o)
	d.depth -= int(length)
	if length == 0 {
		d.frames[d.depth] = frame{d.top, next}
	}
	first := d.frames[d.depth]
	e := &d.events[0]
	*e = event.Event{Kind: step, Slot: uint32(d.depth), Start: first.start, End: d.end}
	d.top = d.at(first.under, lhs).row()
	d.depth = d.depth + 1
	if o&opWanted != 0 {
		d.tasks[step](e)
		if d.env.Err != nil {
			d.survive(e)
		}
	}
}
