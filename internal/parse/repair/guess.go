package repair

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
)

// This file adds to a search the repairs that are likely for a reason, whatever
// they cost. They are tried beside the cheapest.

// A Guess is the token that was probably meant, if that is not End.
type Guess struct {
	Meant cfg.Symbol
	Back  bool // in place of the last token shifted, and not of the wrong one
}

// maxClosing is the most tokens that are inserted to close what is open, and
// maxClosingDepth the deepest stack for which that is tried.
const (
	maxClosing      = 8
	maxClosingDepth = 256
)

// extend adds the attempt that is parent and then e, and returns its number.
func (s *search) extend(parent int32, e Edit, after stack.Copy, spot spotID) int32 {
	s.attempts = append(s.attempts, attempt{Edit: e, parent: parent, stack: after, spot: spot})
	return int32(len(s.attempts) - 1)
}

// insertAfter adds the attempt that is parent and then the insertion of t, if t
// can come there.
func (s *search) insertAfter(parent int32, t cfg.Symbol) (int32, bool) {
	a := s.attempts[parent]
	after, ok := s.view.Shift(a.stack, t)
	if !ok {
		return 0, false
	}
	return s.extend(parent, Edit{Insert, t}, after, s.insert(a.spot, t)), true
}

// replacement returns the attempt that puts the token that was meant in place of
// the one that was written.
func (s *search) replacement(guess Guess) (int32, bool) {
	if guess.Meant == cfg.End {
		return 0, false
	}
	if guess.Back {
		below, _ := s.view.Pop(s.view.Current())
		return s.insertAfter(s.extend(0, Edit{Kind: Unshift}, below, 0), guess.Meant)
	}
	i, ok := s.insertAfter(0, guess.Meant)
	if !ok {
		return 0, false
	}
	symbol, next := s.delete(s.attempts[i].spot)
	if symbol == cfg.End {
		return 0, false
	}
	return s.extend(i, Edit{Delete, symbol}, s.attempts[i].stack, next), true
}

// atBrokenString reports whether the error is a line break in a mode.
func (s *search) atBrokenString() bool {
	short, ok := s.tokens.Shortened(s.scan(0).choice)
	return ok && short.Symbol == cfg.End
}

// closings returns the attempts that go on from attempt i by closing one after
// another of the things that are open, as a line that broke off would have.
func (s *search) closings(i int32) []int32 {
	var attempts []int32
	for _, t := range s.closing(s.attempts[i].stack) {
		var ok bool
		i, ok = s.insertAfter(i, t)
		if !ok {
			break
		}
		attempts = append(attempts, i)
	}
	return attempts
}

// closing returns the first few terminals of the shortest ending of s.
func (p *Planner) closing(s stack.Copy) []cfg.Symbol {
	depth := 0
	for below, ok := p.view.Pop(s); ok; below, ok = p.view.Pop(below) {
		depth++
		if depth > maxClosingDepth {
			return nil
		}
	}
	ending, _ := p.shortestEnding(s)
	return ending[:min(len(ending), maxClosing)]
}

// best returns the attempt that gets furthest, if that is far enough to count
// as a success.
func (s *search) best(attempts ...int32) *trial {
	trials := make([]trial, len(attempts))
	for n, i := range attempts {
		trials[n] = trial{attempt: i, stack: s.attempts[i].stack, spot: s.attempts[i].spot}
	}
	winner := s.furthest(trials)
	if winner == nil || winner.reach-s.spots[s.attempts[winner.attempt].spot].tokens < Echo {
		return nil
	}
	return winner
}
