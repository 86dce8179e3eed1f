package glr

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Decider settles a fork by the next few tokens, if they suffice. Most forks of a
// real grammar are like that, and a Fork takes ten times as long over them: the
// decider shares nothing and records nothing. Wherever it is unsure it gives up, and
// a test holds it to the results of a Fork.
type Decider struct {
	table  *dense.Table // that stores its cells
	stack  *stack.Stack
	tokens lexer.Peeker

	trials [maxTrials]trial
	count  int // of those in use
	budget int // of reductions
}

const (
	maxTrials     = 8
	maxPeeked     = 32  // tokens
	maxReductions = 512 // of all trials together
)

// A trial is one stack: some of the real frames, and a few states on top of them.
type trial struct {
	real   int32 // frames
	height int32 // of rows
	rows   [13]dense.Row
	first  decision // at its first fork, once it has come to one

	terminal cfg.Symbol // that it reads the current token as
	before   dense.Row  // its top before that token
	next     dense.Cell // its next action
}

// Init makes d a decider for the parses that have a stack and tokens.
func (d *Decider) Init(table *dense.Table, stack *stack.Stack, tokens lexer.Peeker) {
	d.table = table
	d.stack = stack
	d.tokens = tokens
}

// A decision says how to get past a token that leads to a fork.
type decision struct {
	terminal cfg.Symbol // to read the token as

	// action is the one to take at the first fork, or Error if the token is to be
	// read as another terminal.
	action dense.Cell
}

// Decide returns the only way past the first fork that token leads to after which
// the text can go on. The token has just been read. See [driver.Decider].
func (d *Decider) Decide(token lexer.Token, limit int) (cfg.Symbol, dense.Cell, bool) {
	if d.table.Cells == nil {
		return 0, dense.Error, false
	}
	d.trials[0] = trial{real: int32(d.stack.Depth), height: 1}
	d.trials[0].rows[0] = d.stack.Top
	d.count = 1
	d.budget = maxReductions
	offset := d.tokens.Offset()
	for n := range maxPeeked {
		if !d.feed(token, n > 0) || d.count == 0 {
			break
		}
		if d.agree() {
			first := d.trials[0].first
			return first.terminal, first.action, first != decision{}
		}
		if token.Symbol == cfg.End {
			break
		}
		var ok bool
		token, ok = d.tokens.Peek(offset, limit)
		if !ok {
			break
		}
		offset = int(token.End)
	}
	return 0, dense.Error, false
}

// agree reports whether all trials have made the same first choice.
func (d *Decider) agree() bool {
	for i := 1; i < d.count; i++ {
		if d.trials[i].first != d.trials[0].first {
			return false
		}
	}
	return true
}

// feed gives a token to each trial, and drops those that cannot take it. It returns
// false to give up, as it does if mayDiffer and a trial that dies might have read
// another token.
func (d *Decider) feed(token lexer.Token, mayDiffer bool) bool {
	for i := range d.count {
		if !d.present(&d.trials[i], token) {
			return false
		}
	}
	alive := 0
	for i := 0; i < d.count; i++ {
		t := &d.trials[i]
		for d.reduce(t); t.next.IsFork(); d.reduce(t) {
			if !d.split(t) {
				return false
			}
		}
		switch {
		case t.next == dense.Error:
			if mayDiffer && d.mayReadOtherwise(t.before, token) {
				return false
			}
			continue
		case t.next&dense.Reduces != 0 || int(t.height) == len(t.rows): // it has run out of steps or room
			return false
		case t.next != dense.Accept:
			t.rows[t.height] = t.next.Row()
			t.height++
		}
		if alive != i {
			d.trials[alive] = *t
		}
		alive++
	}
	d.count = alive
	return true
}

// present gives t its next token, and adds a trial that reads that as a name if it
// may be one.
func (d *Decider) present(t *trial, token lexer.Token) bool {
	t.before = t.rows[t.height-1]
	t.terminal = token.Symbol
	t.next = d.table.Cells[t.before+dense.Row(t.terminal)]
	if !t.next.IsFork() || !d.table.Fork(t.next).Lexical {
		return true
	}
	name, ok := d.tokens.SoleName(token)
	if !ok || d.count == maxTrials {
		return false
	}
	other := &d.trials[d.count]
	d.count++
	*other = *t
	other.terminal = name
	other.next = d.table.Cells[t.before+dense.Row(name)]
	other.choose(dense.Error)
	return true
}

// split gives t the first action of the fork that it has come to, and adds a trial
// for each of the others.
func (d *Decider) split(t *trial) bool {
	actions := d.table.Fork(t.next).Cells
	if d.count+len(actions)-1 > maxTrials {
		return false
	}
	for _, action := range actions[1:] {
		other := &d.trials[d.count]
		d.count++
		*other = *t
		other.next = action
		other.choose(action)
	}
	t.next = actions[0]
	t.choose(t.next)
	return true
}

// choose records the action that t takes at a fork, if that is its first.
func (t *trial) choose(action dense.Cell) {
	if t.first == (decision{}) {
		t.first = decision{terminal: t.terminal, action: action}
	}
}

// reduce takes the actions of t for as long as they are reductions.
func (d *Decider) reduce(t *trial) {
	cells := d.table.Cells
	for t.next&dense.Reduces != 0 && d.budget > 0 && int(t.height) < len(t.rows) {
		d.budget--
		length, _, lhs := t.next.StoredReduction()
		t.height -= int32(length)
		if t.height <= 0 {
			t.real += t.height - 1
			t.rows[0] = d.stack.Frames[t.real].Under
			t.height = 1
		}
		top := cells[t.rows[t.height-1]+dense.Row(lhs)].Row()
		t.rows[t.height] = top
		t.height++
		t.next = cells[top+dense.Row(t.terminal)]
	}
}

// mayReadOtherwise reports whether a stack with the given top may take another
// token where the longest is token.
func (d *Decider) mayReadOtherwise(top dense.Row, token lexer.Token) bool {
	return d.tokens.HasRival(token, func(t cfg.Symbol) bool { return d.table.At(top, t) != dense.Error })
}
