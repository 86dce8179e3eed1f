package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/cfg"
)

// A reader is the state of Next, apart from the Scanner's Offset and Starts.
type reader struct {
	at    Cursor                // but for its Offset
	guide func(cfg.Symbol) bool // see Guide

	// frontier is how far Walk has read in vain. It reads no byte twice, which
	// keeps it linear: behind the frontier, Choose does the work.
	frontier int

	isChosen bool   // Next has had to use Choose,
	chosen   Token  // for this token,
	before   Cursor // from here
}

// cursor returns the cursor at an offset that Walk has come to or passed.
func (r *reader) cursor(offset int) Cursor {
	at := r.at
	at.Offset = offset
	return at
}

// Next returns the next token by longest match, but for what Guide rules out.
func (s *Scanner) Next() Token {
	r := &s.reader
	for s.Offset >= r.frontier {
		t, ok := s.quick()
		if !ok {
			continue
		}
		if !s.Tracks {
			return t
		}
		if t.Symbol == cfg.End { // which may end a statement first
			break
		}
		r.before = r.cursor(int(t.Start))
		r.isChosen = true
		r.chosen = t
		s.Passed(t.Symbol, t.End)
		return t
	}
	r.before = s.Cursor()
	r.isChosen = true
	choice := s.Choose(r.before, r.guide)
	r.chosen = choice.Token
	s.moveTo(choice.After)
	return choice.Token
}

// Passed tells a lexer that Tracks of the last token that was read with Fast. The
// symbol does not matter if another token follows on its line.
func (s *Scanner) Passed(t cfg.Symbol, end int32) { s.pass(&s.reader.at, t, end) }

// quick returns the next token by longest match, or false if it has only skipped
// some text or has moved the frontier. Nearly all text goes through it, or
// through the driver's copy: a call would cost more than most tokens do.
func (s *Scanner) quick() (Token, bool) {
	text := s.Source
	i := s.Offset
	for ; uint(i) < uint(len(text)); i++ {
		start := s.Starts[text[i]]
		switch {
		case start >= Single:
			s.Offset = i + 1
			return Token{Symbol: cfg.Symbol(start - Single), Start: int32(i), End: int32(i + 1)}, true
		case start < Blank:
			s.Offset = i
			s.Miss(i, uint(start))
			return Token{}, false
		case start > Blank:
			end, symbol, step := s.Fast.Walk(text, i, uint(start))
			s.Offset = end
			if step != EndsToken {
				s.Miss(i, step)
				return Token{}, false
			}
			return Token{Symbol: symbol, Start: int32(i), End: int32(end)}, true
		}
	}
	s.Offset = i
	return Token{Symbol: cfg.End, Start: int32(i), End: int32(i)}, true
}

// Miss takes note of a reading from first to s.Offset that found no token.
func (s *Scanner) Miss(first int, step uint) {
	if step != uint(endsSkipped) {
		s.reader.frontier = max(s.reader.frontier, s.Offset+1)
		s.Offset = first
	}
}

// Guide lets Next ask whether a token of l can come next before it calls that
// token's Match function or looks for its body.
func (s *Scanner) Guide(l *Lexer, viable func(cfg.Symbol) bool) {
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
	return s.reader.cursor(int(t.Start))
}

// Seek makes the next token the one after the given cursor.
func (s *Scanner) Seek(at Cursor) {
	s.reader.frontier = max(s.reader.frontier, s.Offset)
	s.reader.isChosen = false
	s.moveTo(at)
}

func (s *Scanner) moveTo(at Cursor) {
	s.reader.at = at
	s.Offset = at.Offset
	s.Starts = &noStarts
	if at.bodiesEnd != 0 || at.lineEnd != 0 { // Walk knows nothing of these
		s.reader.frontier = max(s.reader.frontier, at.Offset+1)
	}
	if at.Offset >= s.reader.frontier {
		s.Starts = &s.starts[at.mode()]
	}
}
