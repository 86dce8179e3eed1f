package lexer

import "github.com/viable-go/viable/internal/model/cfg"

// This file is Choose, tuned for the tokens that Walk cannot read although there is
// nothing to choose: those that follow a line break, change the mode, meet their
// conditions or are not ASCII. It keeps no candidates, and makes no Choice.

// Judge is Next for a match that Walk has read from an offset up to s.Offset, and ended
// with EndsMatch. Last is the token before. If it takes Choose to tell what the match
// is, Judge returns false and leaves it to Next.
func (s *Scanner) Judge(last Token, offset int, state *FastState) (Token, bool) {
	r := &s.reader
	known := &s.cases[state.self]
	if known.byState != nil && s.mayStride(offset) && !s.Lenient {
		return s.askState(known.byState, offset)
	}
	if s.Tracks {
		s.passWalked(last, last.End)
	}
	m := sureMatch{symbol: known.symbol, rule: known.rule, start: offset, end: s.Offset}
	if s.mayStride(offset) {
		s.leave(offset)
		if known.isSettled || s.winner(&m, state.self.target(), &r.at) && m.symbol != cfg.None {
			return s.takeSurely(&m), true
		}
		if b, ok := s.sureBody(&m, state.self.target()); ok {
			r.at.await(b)
			s.Starts = &noStarts
			return s.takeSurely(&m), true
		}
		r.at = r.before
	}
	s.miss(offset, m.end)
	return Token{}, false
}

// askState is Judge where only the state of the parse decides among some rules. The
// token is then as one that Walk has read.
func (s *Scanner) askState(rules []*rule, start int) (Token, bool) {
	end := s.Offset
	for _, r := range rules {
		if r.When == nil || s.stateAllows(r, start, end) {
			return Token{Symbol: r.Symbol, Start: int32(start), End: int32(end)}, true
		}
	}
	s.miss(start, end)
	return Token{}, false
}

// Stride is Judge for anything else that Walk has missed at an offset, having read as
// far as s.Offset. It returns no token that starts at limit or later.
func (s *Scanner) Stride(last Token, offset, limit int) (Token, bool) {
	r := &s.reader
	if s.Tracks && last.Symbol != cfg.None {
		s.passWalked(last, last.End)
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
		if at.bodiesReached(at.Offset) {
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
		// A line's layout tokens are owed once it is known to hold a token. Its first byte
		// mostly tells; otherwise that waits for the match.
		if at.broken && s.fastModes[at.mode()].neverSkipped[s.Walkable[at.Offset]] {
			t, fault, owed := s.layoutToken(at)
			if fault != nil {
				break
			}
			if owed {
				return s.oweBeforeToken(t), true
			}
		}
		if m.end == 0 && !s.matchSurely(m, at) {
			break
		}
		if at.bodiesEntered(m.end) {
			r.frontier = max(r.frontier, m.end+1) // Choose cuts it off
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
