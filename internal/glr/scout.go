package glr

import (
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/lexer"
	"github.com/viable-go/viable/internal/stack"
	"github.com/viable-go/viable/internal/table/dense"
)

// A Scout settles a fork by the next few tokens, if they suffice. Most forks of a
// real grammar are like that, and a Fork takes ten times as long over them: the
// scout shares nothing and records nothing. Wherever it is unsure it gives up, and
// a test holds it to the results of a Fork.
type Scout struct {
	table   *dense.Table // that stores its cells
	stack   *stack.Stack
	scanner *lexer.Scanner

	trials [maxTrials]trial
	count  int // of those in use
	budget int // of reductions
}

const (
	maxTrials     = 8
	maxScouted    = 32  // tokens
	maxReductions = 512 // of all trials together
)

// A trial is one stack: some of the real frames, and a few states on top of them.
type trial struct {
	real   int32 // frames
	height int32 // of rows
	first  int32 // its choice at the first fork, or -1 before that
	rows   [13]dense.Row
}

// Init makes s a scout for the parses that have a stack and a scanner.
func (s *Scout) Init(table *dense.Table, stack *stack.Stack, scanner *lexer.Scanner) {
	s.table = table
	s.stack = stack
	s.scanner = scanner
}

// Decide returns the only action, at the first fork that token leads to, after
// which the text can go on. The scanner has just read the token.
func (s *Scout) Decide(token lexer.Token) (dense.Cell, bool) {
	if s.table.Cells == nil {
		return 0, false
	}
	s.trials[0] = trial{real: int32(s.stack.Depth), height: 1, first: -1}
	s.trials[0].rows[0] = s.stack.Top
	s.count = 1
	s.budget = maxReductions
	var fork *dense.Fork
	offset := s.scanner.Offset
	for n := range maxScouted {
		if !s.feed(token, n > 0, &fork) || s.count == 0 || fork == nil {
			break
		}
		if s.agree() {
			return fork.Cells[s.trials[0].first], true
		}
		var ok bool
		token, ok = s.scanner.Peek(offset)
		if !ok {
			break
		}
		offset = int(token.End)
	}
	return 0, false
}

// agree reports whether all trials have made the same first choice.
func (s *Scout) agree() bool {
	for i := 1; i < s.count; i++ {
		if s.trials[i].first != s.trials[0].first {
			return false
		}
	}
	return true
}

// An outcome is what a token does to a trial.
type outcome uint8

const (
	shifted outcome = iota
	died
	unsure
)

// feed gives a token to each trial, and drops those that cannot take it. It sets
// first to the first fork that it meets. It returns false to give up, as it does if
// the token is one of several that a trial which dies might have read.
func (s *Scout) feed(token lexer.Token, mayDiffer bool, first **dense.Fork) bool {
	cells := s.table.Cells
	var next [maxTrials]dense.Cell // by trial, the action to take
	var tops [maxTrials]dense.Row  // and its top before the token
	for i := range s.count {
		t := &s.trials[i]
		tops[i] = t.rows[t.height-1]
		next[i] = cells[int(tops[i])+int(token.Symbol)]
	}
	alive := 0
	for i := 0; i < s.count; i++ {
		t := &s.trials[i]
		cell := s.reduce(t, next[i], token.Symbol)
		for cell.IsFork() {
			fork := s.table.Fork(cell)
			if fork.Lexical || s.count+len(fork.Cells) > maxTrials {
				return false
			}
			for choice, other := range fork.Cells[1:] {
				s.trials[s.count] = *t
				next[s.count] = other
				tops[s.count] = tops[i]
				if t.first < 0 {
					s.trials[s.count].first = int32(choice + 1)
				}
				s.count++
			}
			if t.first < 0 {
				t.first = 0
				*first = fork
			}
			cell = s.reduce(t, fork.Cells[0], token.Symbol)
		}
		switch {
		case cell == dense.Error:
			if mayDiffer && s.mayReadOtherwise(tops[i], token) {
				return false
			}
			continue
		case cell&dense.Reduces != 0 || int(t.height) == len(t.rows): // it has run out of steps or room
			return false
		case cell != dense.Accept:
			t.rows[t.height] = cell.Row()
			t.height++
		}
		if alive != i {
			s.trials[alive] = *t
		}
		alive++
	}
	s.count = alive
	return token.Symbol != cfg.End || s.agree()
}

// reduce takes the action of cell, and those after it, for as long as they are
// reductions. It returns the first that it does not take.
func (s *Scout) reduce(t *trial, cell dense.Cell, terminal cfg.Symbol) dense.Cell {
	cells := s.table.Cells
	for cell&dense.Reduces != 0 && s.budget > 0 && int(t.height) < len(t.rows) {
		s.budget--
		length, _, lhs := cell.StoredReduction()
		t.height -= int32(length)
		if t.height <= 0 {
			t.real += t.height - 1
			t.rows[0] = s.stack.Frames[t.real].Under
			t.height = 1
		}
		top := cells[t.rows[t.height-1]+dense.Row(lhs)].Row()
		t.rows[t.height] = top
		t.height++
		cell = cells[top+dense.Row(terminal)]
	}
	return cell
}

// mayReadOtherwise reports whether a stack with the given top may take another
// token where the longest is token.
func (s *Scout) mayReadOtherwise(top dense.Row, token lexer.Token) bool {
	return s.scanner.HasRival(token, func(t cfg.Symbol) bool { return s.table.At(top, t) != dense.Error })
}
