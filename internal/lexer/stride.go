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
	rule       dfa.Rule // or noRule
	start, end int      // both 0 for no match
}

// noRule stands for the rule of a match that Walk has read, which only moves a cursor on.
const noRule dfa.Rule = -1

// Stride is Next for a token that Walk has missed at an offset, having read as far as
// s.Offset. Last is the token before. If it takes Choose to find the token, or that
// does not start before limit, Stride returns false and leaves it to Next.
func (s *Scanner) Stride(last Token, offset, limit int) (Token, bool) {
	if s.Tracks {
		s.Passed(last, last.End)
	}
	return s.stride(offset, limit)
}

// stride is Stride for a scanner that knows of the token before.
func (s *Scanner) stride(offset, limit int) (Token, bool) {
	r := &s.reader
	walked := max(s.Offset, offset)
	if offset >= r.frontier && s.mayStride(offset) {
		s.used = true
		r.before = r.at
		r.before.Offset = s.restart(offset)
		r.at.Offset = offset
		if t, ok := s.strideFrom(&r.at, limit); ok {
			r.isChosen = true
			r.chosen = t
			s.arrive()
			return t, true
		}
		r.at = r.before
		r.held = sureMatch{}
	}
	s.miss(offset, walked)
	return Token{}, false
}

// mayStride reports whether the text from an offset on is free of all that only
// Choose knows of.
func (s *Scanner) mayStride(offset int) bool {
	hidesCR := s.crlf && (s.wantsCRLF || s.raw.given != "")
	return !hidesCR && !s.Unfinished && offset >= s.junk.end
}

// strideFrom moves at past the next token. It takes the steps of choose.
func (s *Scanner) strideFrom(at *Cursor, limit int) (Token, bool) {
	m := &s.reader.held
	for {
		if at.broken {
			s.skipBlanks(at)
		} else if s.Tracks {
			s.skipBreak(at)
		}
		if at.Offset >= limit {
			return Token{}, false
		}
		if s.breaks != nil && s.breaks.endsAtOnce(at) {
			return s.breaks.end(at), true
		}
		isHeld := m.end != 0 && m.start == at.Offset && !s.HearsParser()
		if !isHeld && !s.matchSurely(m, at) {
			return Token{}, false
		}
		if m.symbol != cfg.None {
			break
		}
		if m.rule == noRule {
			at.Offset = m.end
		} else {
			s.skip(at, candidate{rule: m.rule, end: m.end})
		}
	}
	if s.breaks != nil && at.lineEnd != 0 && !s.breaks.goesOn[m.symbol] && s.mayBreak() {
		return s.breaks.end(at), true
	}
	if at.broken {
		if t, fault, owed := s.layoutToken(at); owed {
			return t, fault == nil
		}
	}
	if m.rule == noRule {
		at.Offset = m.end
		at.supplied = false
	} else {
		s.advance(at, candidate{rule: m.rule, end: m.end})
	}
	if s.Tracks {
		s.pass(at, m.symbol, int32(m.end))
	}
	return Token{Symbol: m.symbol, Start: int32(m.start), End: int32(m.end)}, true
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
	mode := &s.fastModes[at.mode()]
	c := s.Walkable[at.Offset]
	*m = sureMatch{rule: noRule, start: at.Offset, end: at.Offset + 1}
	var state dfa.State
	switch start := mode.starts[c]; {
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
		state, m.end = s.runSurely(stopped.self.target(), end)
	case c < utf8.RuneSelf && mode.singles[c] != noRule && m.end < len(s.Walkable)-utf8.UTFMax:
		m.rule = mode.singles[c]
		m.symbol = s.rules[m.rule].Symbol
		return true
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
		if r.needsChoose() || r.When != nil && s.Lenient || r.keyword && s.text().letterAt(m.end) {
			return false
		}
		s.sight.end = m.end
		holds := !s.sifts || s.mayStart(r, at) && s.mayEnd(r, at, m.end)
		if s.sight.end > len(s.Source) {
			return false
		}
		s.furthest = max(s.furthest, s.sight.end, s.sight.crSettled)
		if holds && s.stateAllows(r, m.start, m.end) {
			m.symbol = r.Symbol
			m.rule = i
			return true
		}
	}
	return false
}
