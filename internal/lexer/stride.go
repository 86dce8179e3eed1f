package lexer

import (
	"unicode/utf8"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
)

// This file is Choose, tuned for the tokens that Walk cannot read although there is
// nothing to choose: those that follow a line break, change the mode, meet their
// conditions or are not ASCII. It keeps no candidates, and makes no Choice.

// A sureMatch is a match that ends where the DFA stops, and wins there.
type sureMatch struct {
	symbol     cfg.Symbol
	rule       dfa.Rule // or noEffect
	start, end int      // end is 0 for no match
}

// noEffect stands for the rule of a match that only moves a cursor on.
const noEffect dfa.Rule = -1

// Judge is Next for a match that Walk has read from an offset up to s.Offset, and ended
// with EndsMatch. Last is the token before. If it takes Choose to tell what the match
// is, Judge returns false and leaves it to Next.
func (s *Scanner) Judge(last Token, offset int, state *FastState) (Token, bool) {
	r := &s.reader
	if s.Tracks {
		s.Passed(last, last.End)
	}
	m := sureMatch{start: offset, end: s.Offset}
	if s.mayStride(offset) {
		s.leave(offset)
		if s.winner(&m, state.self.target(), &r.at) && m.symbol != cfg.None {
			return s.takeSurely(&m), true
		}
		r.at = r.before
	}
	s.miss(offset, m.end)
	return Token{}, false
}

// Stride is Judge for anything else that Walk has missed at an offset, having read as
// far as s.Offset. It returns no token that starts at limit or later.
func (s *Scanner) Stride(last Token, offset, limit int) (Token, bool) {
	r := &s.reader
	if s.Tracks && last.Symbol != cfg.None {
		s.Passed(last, last.End)
	}
	if !s.mayStride(offset) {
		s.miss(offset, max(s.Offset, offset))
		return Token{}, false
	}
	s.leave(offset)

	// These are the steps of choose.
	at := &r.at
	m := &r.held
	for {
		if at.bodiesEnd != 0 && at.Offset >= int(at.bodiesStart) {
			s.skipBodies(at)
		}
		switch {
		case m.end != 0: // there is nothing to skip
		case at.broken:
			s.skipBlanks(at)
		case s.Tracks && at.bodiesEnd == 0:
			s.skipBreak(at)
		}
		if at.Offset >= limit {
			break
		}
		if at.lineEnd != 0 && s.breaks != nil && s.breaks.endsAtOnce(at) {
			return s.owe(s.breaks.end(at)), true
		}
		if m.end == 0 && !s.matchSurely(m, at) {
			break
		}
		if at.bodiesEnd != 0 && m.end > int(at.bodiesStart) {
			break
		}
		if m.symbol == cfg.None {
			s.skipSurely(m)
			continue
		}
		if at.broken {
			t, fault, owed := s.layoutToken(at)
			if fault != nil {
				break
			}
			if owed {
				return s.owe(t), true
			}
		} else if at.lineEnd != 0 && s.breaks != nil && !s.breaks.goesOn[m.symbol] && s.mayBreak() {
			return s.owe(s.breaks.end(at)), true
		}
		return s.takeSurely(m), true
	}
	r.at = r.before
	*m = sureMatch{}
	s.miss(offset, max(s.Offset, offset))
	return Token{}, false
}

// mayStride reports whether the text from an offset on is free of all that only
// Choose knows of.
func (s *Scanner) mayStride(offset int) bool {
	if s.crlf && (s.wantsCRLF || s.raw.given != "") {
		return false
	}
	return offset >= s.reader.frontier && offset >= s.junk.end && !s.Unfinished
}

// leave notes the cursor before the token at an offset, and moves the reader's there.
func (s *Scanner) leave(offset int) {
	r := &s.reader
	s.used = true
	r.before = r.at
	r.before.Offset = s.restart(offset)
	r.at.Offset = offset
}

// skipSurely moves the reader past m, which is text to skip.
func (s *Scanner) skipSurely(m *sureMatch) {
	if m.rule == noEffect {
		s.reader.at.Offset = m.end
	} else {
		s.skip(&s.reader.at, candidate{rule: m.rule, end: m.end})
	}
	m.end = 0
}

// takeSurely moves the reader past m, and returns its token.
func (s *Scanner) takeSurely(m *sureMatch) Token {
	r := &s.reader
	at := &r.at
	t := Token{Symbol: m.symbol, Start: int32(m.start), End: int32(m.end)}
	if m.rule == noEffect {
		at.Offset = m.end
		at.supplied = false
	} else {
		s.advance(at, candidate{rule: m.rule, end: m.end})
	}
	if s.Tracks {
		s.pass(at, t.Symbol, t.End)
	}
	m.end = 0
	r.isChosen = true
	r.chosen = t
	s.Offset = at.Offset
	if at.bodiesEnd == 0 { // or else it stays noStarts
		s.Starts = &s.fastModes[at.mode()].starts
	}
	return t
}

// owe returns t, a token without text that the reader has passed.
func (s *Scanner) owe(t Token) Token {
	r := &s.reader
	r.isChosen = true
	r.chosen = t
	s.arrive()
	if s.HearsParser() || s.Starts != &noStarts { // the state may change, or Walk will read the match again
		s.furthest = max(s.furthest, r.held.end+utf8.UTFMax)
		r.held.end = 0
	}
	return t
}

// mayBreak is false if a line break is optional, and the parser is sure not to want it.
// In a stream it may also end the item.
func (s *Scanner) mayBreak() bool {
	offers := s.reader.offers
	return offers == nil || s.partial || offers(s.breaks.Terminal)
}

// skipBreak is skip for the commonest text that lies between two lines: a line end,
// and then only blanks and more of them. It does nothing at any other.
func (s *Scanner) skipBreak(at *Cursor) {
	text := s.Walkable
	start := at.Offset
	if !startsWithBreak(text[start:]) {
		return
	}
	space := s.fastModes[at.mode()].afterBreak
	if space == nil {
		return
	}
	lineStart := start
	for end := start; end < len(text)-utf8.UTFMax; end++ {
		switch c := text[end]; {
		case c == '\n':
			lineStart = end + 1
		case isBlank(c):
		case space.next[c] == endsSkipped:
			at.Offset = end
			at.supplied = false
			s.noteBareBreak(at, start, lineStart)
			return
		default:
			return
		}
	}
}

// noteBareBreak is noteBreak and noteLineBreak for a line end at start, where the
// next line that is not blank is known.
func (s *Scanner) noteBareBreak(at *Cursor, start, lineStart int) {
	counts := s.breaks != nil && at.lineEnd == 0 && at.mode() == 0
	if s.indents && !at.nested() {
		at.breakLine(lineStart)
		counts = true
	}
	if counts && at.lineOpen {
		at.lineEnd = int32(start)
	}
}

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
