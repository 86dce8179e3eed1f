package lexer

import (
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file is match and pickAt, as far as Stride and Judge need them.

// A sureMatch is a match that ends where the DFA stops, and wins there.
type sureMatch struct {
	symbol     cfg.Symbol
	rule       dfa.Rule // or noEffect
	start, end int      // end is 0 for no match
}

// noEffect stands for the rule of a match that only moves a cursor on.
const noEffect dfa.Rule = -1

// matchSurely sets m to the match at a cursor, or reports that there is no sure one.
func (s *Scanner) matchSurely(m *sureMatch, at *Cursor) bool {
	*m = sureMatch{rule: noEffect, start: at.Offset, end: at.Offset + 1}
	var state dfa.State
	switch start := s.fastModes[at.mode()].starts[s.Walkable[m.start]]; {
	case start >= Single:
		m.symbol = cfg.Symbol(start - Single)
		return true
	case start > Blank:
		end, stopped, step := s.Fast.Walk(s.Walkable, m.start, uint(start))
		m.end = end
		if step == EndsToken || step == EndsSkipped {
			m.symbol = stopped.Symbol
			return true
		}
		state = stopped.self.target()
		if step != EndsMatch {
			state, m.end = s.runSurely(state, end)
		}
	default:
		state, m.end = s.runSurely(s.dfa.Starts[at.mode()], m.start)
	}
	s.matcher.steps += m.end - m.start
	if s.winner(m, state, at) {
		return true
	}
	s.reader.frontier = max(s.reader.frontier, m.end+1)
	return false
}

// runSurely runs the DFA from an offset until it stops, by Walk wherever that can go on.
// The state is Dead if it has met one that Walk may not enter, or a fence, or has come
// near the end of the text.
func (s *Scanner) runSurely(state dfa.State, i int) (dfa.State, int) {
	text := s.Walkable
	for i < len(text)-utf8.UTFMax && text[i] != fence {
		c := rune(text[i])
		size := 1
		if c >= utf8.RuneSelf || c == '\r' {
			c, size = s.text().char(i)
			if size == 0 {
				break
			}
		}
		next := s.step(state, c)
		if next == dfa.Dead {
			return state, i
		}
		if s.entries[next] == needsChoose {
			break
		}
		end, stopped, _ := s.Fast.Walk(text, i+size-1, uint(s.entries[next]))
		state = stopped.self.target()
		i = end
	}
	return dfa.Dead, i
}

// winner gives m the first rule that a state accepts and whose conditions hold, or
// reports that it takes Choose to tell.
func (s *Scanner) winner(m *sureMatch, state dfa.State, at *Cursor) bool {
	for _, i := range s.dfa.Accepts[state] {
		r := &s.rules[i]
		if r.needsChoose || r.keyword && s.text().letterAt(m.end) {
			return false
		}
		if r.looksAround {
			s.sight.end = m.end
			holds := s.mayStart(r, at) && s.mayEnd(r, at, m.end)
			if s.sight.end > len(s.Source) {
				return false
			}
			s.furthest = max(s.furthest, s.sight.end)
			if !holds {
				continue
			}
		}
		if r.When != nil && !s.stateAllows(r, m.start, m.end) {
			if s.Lenient {
				return false
			}
			continue
		}
		s.furthest = max(s.furthest, s.sight.crSettled)
		m.symbol = r.Symbol
		m.rule = i
		if !r.hasEffect && !r.skips() {
			m.rule = noEffect
		}
		return true
	}
	return false
}

// sureBody is winner for a match that opens a here-document. It returns the body.
func (s *Scanner) sureBody(m *sureMatch, state dfa.State) (body, bool) {
	m.rule = s.dfa.Accepts[state][0]
	r := &s.rules[m.rule]
	opensSurely := r.BodyBelow && !r.Conditional() && !r.keyword && !s.partial && s.includes == nil
	if !opensSurely || !s.reader.mayOffer(r.Symbol) {
		return body{}, false
	}
	m.symbol = r.Symbol
	b := s.findBody(Token{Symbol: r.Symbol, Start: int32(m.start), End: int32(m.end)}, r, s.reader.at.pending)
	return b, b.closed
}
