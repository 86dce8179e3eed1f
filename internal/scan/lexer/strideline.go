package lexer

import "unicode/utf8"

// This file is what Stride does between two lines.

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

// oweBeforeToken is owe for a layout token on a line that is known to start with a token.
// If no other is owed, Walk may read that; the reader enters the line once told of it.
func (s *Scanner) oweBeforeToken(t Token) Token {
	r := &s.reader
	r.isChosen = true
	r.chosen = t
	s.Offset = r.at.Offset
	s.Starts = &noStarts
	if !r.at.broken || s.isLevel(&r.at) {
		s.Starts = &s.fastModes[r.at.mode()].starts
	}
	return t
}

// isLevel is a quick test that the line which starts before a cursor owes no INDENT or DEDENT.
func (s *Scanner) isLevel(at *Cursor) bool {
	isMadeUp := at.blocks != nil && at.blocks.madeUp > 0
	return !isMadeUp && s.includes == nil && s.Source[at.lineStart:at.Offset] == at.blocks.indentation()
}

// mayBreak is false if a line break is optional, and the parser is sure not to want it.
// In a stream it may also end the item.
func (s *Scanner) mayBreak() bool {
	return !s.breaks.byContext() || s.partial || s.reader.mayOffer(s.breaks.Terminal)
}

// skipBreak is skip for the commonest text that lies between two lines: a line end,
// and then only blanks and more of them. It does nothing at any other.
func (s *Scanner) skipBreak(at *Cursor) {
	start := at.Offset
	if !startsWithBreak(s.Walkable[start:]) {
		return
	}
	space := s.fastModes[at.mode()].afterBreak
	if space == nil {
		return
	}
	lineStart := start
	text := s.Walkable[:max(0, len(s.Walkable)-utf8.UTFMax)]
	for end := start; uint(end) < uint(len(text)); end++ {
		switch c := text[end]; {
		case isBlank(c):
		case c == '\n':
			lineStart = end + 1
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
