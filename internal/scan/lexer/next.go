package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A reader is the state of Next, apart from the Scanner's Offset and Starts.
type reader struct {
	at            Cursor                // its Offset does not follow Walk
	guide, offers func(cfg.Symbol) bool // see Guide

	// frontier is how far Walk has read in vain. It reads no byte twice, which
	// keeps it linear: behind the frontier, Choose does the work.
	frontier int

	isChosen bool   // Next, Judge or Stride has moved the cursor
	chosen   Token  // past this token,
	before   Cursor // from here

	held sureMatch // the latest of Stride, which layout tokens may come before
}

// cursor returns the cursor at an offset that Walk has come to or passed.
func (r *reader) cursor(offset int) Cursor {
	at := r.at
	at.Offset = offset
	return at
}

// mayOffer is false if the parser is sure not to want t next.
func (r *reader) mayOffer(t cfg.Symbol) bool { return r.offers == nil || r.offers(t) }

// restart returns the offset from which to read again a token that Walk has come to.
// With indentation that is before the text which Walk has skipped, as it is for the
// first token of a line.
func (s *Scanner) restart(offset int) int {
	if at := &s.reader.at; s.indents {
		return max(at.Offset, int(at.lastEnd))
	}
	return offset
}

// Next returns the next token by longest match, but for what Guide rules out.
func (s *Scanner) Next() Token {
	r := &s.reader
	if s.Offset >= r.frontier {
		t, ok := s.quick()
		switch {
		case !ok:
			if t, ok := s.Stride(Token{Symbol: cfg.None}, int(t.Start), len(s.Source)); ok {
				return t
			}
		case !s.Tracks:
			return t
		case t.Symbol != cfg.End: // which may end a statement first
			r.before = r.cursor(s.restart(int(t.Start)))
			r.isChosen = true
			r.chosen = t
			s.pass(&r.at, t.Symbol, t.End)
			return t
		}
	}
	r.before = r.cursor(s.restart(s.Offset))
	r.isChosen = true
	choice := s.Choose(r.before, r.guide)
	r.chosen = choice.Token
	s.moveTo(choice.After)
	return choice.Token
}

// Passed tells a lexer that Tracks of the last token that was read with Walk, Judge
// or Stride, and where the last that was shifted ends. The symbol does not matter if
// another token follows on its line.
func (s *Scanner) Passed(t Token, end int32) {
	at := &s.reader.at
	if s.indents && !at.lineOpen && int(end) <= at.Offset { // no token of the line has been shifted
		return
	}
	s.passWalked(t, end)
}

// passWalked moves the reader past t, if Walk has read that.
func (s *Scanner) passWalked(t Token, end int32) {
	if r := &s.reader; !r.isChosen || t != r.chosen {
		s.pass(&r.at, t.Symbol, end)
	}
}

// Rejected is Passed for a token that has not been shifted. A repair may delete it,
// and then the token before it says whether a line break counts.
func (s *Scanner) Rejected(t Token, end int32) {
	if r := &s.reader; s.breaks != nil && r.isChosen && t != r.chosen {
		s.pass(&r.at, s.symbolBefore(t), end)
		return
	}
	s.Passed(t, end)
}

// symbolBefore returns the symbol of the token before one that Walk has read. It reads
// again from the last token that was chosen, since the driver does not keep it.
func (s *Scanner) symbolBefore(t Token) cfg.Symbol {
	r := &s.reader
	offset := s.Offset
	symbol := r.chosen.Symbol
	s.Offset = max(r.at.Offset, int(r.chosen.End))
	for next, ok := s.quick(); ok && next.Start < t.Start; next, ok = s.quick() {
		symbol = next.Symbol
	}
	s.Offset = offset
	return symbol
}

// quick returns the next token by longest match. If Walk misses it, quick returns
// false with its Start, and s.Offset is how far Walk has read. Nearly all text goes
// through it, or through the driver's copy: a call would cost more than most tokens do.
func (s *Scanner) quick() (Token, bool) {
	text := s.Walkable
	i := s.Offset
	for ; uint(i) < uint(len(text)); i++ {
		start := s.Starts[text[i]]
		switch {
		case start >= Single:
			s.Offset = i + 1
			return Token{Symbol: cfg.Symbol(start - Single), Start: int32(i), End: int32(i + 1)}, true
		case start < Blank:
			s.Offset = i
			return Token{Start: int32(i)}, false
		case start > Blank:
			end, state, step := s.Fast.Walk(text, i, uint(start))
			s.Offset = end
			if step != EndsSkipped {
				return Token{Symbol: state.Symbol, Start: int32(i), End: int32(end)}, step == EndsToken
			}
			i = end - 1
		}
	}
	s.Offset = i
	return Token{Symbol: cfg.End, Start: int32(i), End: int32(i)}, true
}

// miss leaves to Choose the text from first on, which has been read in vain up to stop.
func (s *Scanner) miss(first, stop int) {
	s.reader.frontier = max(s.reader.frontier, stop+1)
	s.Offset = first
}

// Guide lets Next ask whether a token of l can come next before it calls that
// token's Match function or looks for its body. It may ask offers, which is quicker
// and true of at least the same tokens, to rule out a line break or a body.
func (s *Scanner) Guide(l *Lexer, viable, offers func(cfg.Symbol) bool) {
	s.reader.offers = offers
	var matched []cfg.Symbol
	for _, r := range l.rules {
		if (r.Match != nil || r.BodyBelow) && !r.skips() {
			matched = append(matched, r.Symbol)
		}
	}
	if matched != nil {
		s.reader.guide = func(t cfg.Symbol) bool { return !slices.Contains(matched, t) || viable(t) }
	}
}

// Cursor returns the place of the next token.
func (s *Scanner) Cursor() Cursor { return s.reader.cursor(s.Offset) }

// Before returns the cursor before t, which has just been read.
func (s *Scanner) Before(t Token) Cursor {
	if s.reader.isChosen && t == s.reader.chosen {
		return s.reader.before
	}
	return s.reader.cursor(s.restart(int(t.Start)))
}

// Seek makes the next token the one after the given cursor.
func (s *Scanner) Seek(at Cursor) {
	s.reader.frontier = max(s.reader.frontier, s.Offset)
	s.reader.isChosen = false
	s.moveTo(at)
}

func (s *Scanner) moveTo(at Cursor) {
	s.reader.at = at
	s.reader.held = sureMatch{}
	if int(at.bodiesEnd) > len(s.Source) { // only Choose knows what ends within a body
		s.reader.frontier = max(s.reader.frontier, at.Offset+1)
	}
	s.arrive()
}

// arrive makes s go on from the reader's cursor.
func (s *Scanner) arrive() {
	at := &s.reader.at
	s.Offset = at.Offset
	s.Starts = &noStarts
	betweenLines := at.lineEnd != 0 || s.indents && (at.broken || !at.lineOpen)
	if at.Offset >= s.reader.frontier && !betweenLines && at.bodiesEnd == 0 {
		s.Starts = &s.fastModes[at.mode()].starts
	}
}
