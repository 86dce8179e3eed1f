package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/cfg"
)

// A reader is the state of Next.
type reader struct {
	Offset int     // of the cursor
	Starts *Starts // of its mode, or noStarts behind the frontier
	at     Cursor  // the rest of it

	// frontier is how far Walk has read in vain. It reads no byte twice, which
	// keeps it linear: behind the frontier, Choose does the work.
	frontier int

	isChosen bool   // Next has had to use Choose,
	chosen   Token  // for this token,
	before   Cursor // from here
}

// quick returns the next token by longest match, or false if it has only skipped
// some text or has moved the frontier. Nearly all text goes through it, or
// through the driver's copy: a call would cost more than most tokens do.
func (s *Scanner) quick() (Token, bool) {
	text, i := s.Source, s.Offset
	for ; uint(i) < uint(len(text)); i++ {
		if start := s.Starts[text[i]]; start >= Single {
			s.Offset = i + 1
			return Token{cfg.Symbol(start - Single), int32(i), int32(i + 1)}, true
		} else if start < Blank {
			s.Offset = i
			s.Miss(i, uint(start))
			return Token{}, false
		} else if start > Blank {
			end, symbol, step := s.Fast.Walk(text, i, uint(start))
			s.Offset = end
			if step != EndsToken {
				s.Miss(i, step)
			}
			return Token{symbol, int32(i), int32(end)}, step == EndsToken
		}
	}
	s.Offset = i
	return Token{cfg.End, int32(i), int32(i)}, true
}

// Miss takes note of a reading from first to s.Offset that found no token.
func (s *Scanner) Miss(first int, step uint) {
	if step != uint(endsSkipped) {
		s.Offset, s.frontier = first, max(s.frontier, s.Offset+1)
	}
}

// noStarts leaves every token to Choose.
var noStarts Starts

// Guide lets Next ask whether a token of l can come next before it calls that
// token's Match function.
func (s *Scanner) Guide(l *Lexer, viable func(cfg.Symbol) bool) {
	var matched []cfg.Symbol
	for _, r := range l.rules {
		if r.Match != nil && r.Symbol != cfg.None {
			matched = append(matched, r.Symbol)
		}
	}
	if matched != nil {
		s.guide = func(t cfg.Symbol) bool { return !slices.Contains(matched, t) || viable(t) }
	}
}

// Next returns the next token by longest match, but for what Guide rules out.
func (s *Scanner) Next() Token {
	for s.Offset >= s.frontier {
		if t, ok := s.quick(); ok {
			return t
		}
	}
	s.before = s.Cursor()
	s.isChosen = true
	choice := s.Choose(s.before, s.guide)
	s.chosen = choice.Token
	s.moveTo(choice.After)
	return choice.Token
}

// Cursor returns the place of the next token.
func (s *Scanner) Cursor() Cursor {
	at := s.at
	at.Offset = s.Offset
	return at
}

// Before returns the cursor before t, which has just been read.
func (s *Scanner) Before(t Token) Cursor {
	if s.isChosen && t == s.chosen {
		return s.before
	}
	at := s.at
	at.Offset = int(t.Start)
	return at
}

// Seek makes the next token the one after the given cursor.
func (s *Scanner) Seek(at Cursor) {
	s.frontier = max(s.frontier, s.Offset)
	s.isChosen = false
	s.moveTo(at)
}

func (s *Scanner) moveTo(at Cursor) {
	s.at, s.Offset, s.Starts = at, at.Offset, &noStarts
	if at.Offset >= s.frontier {
		s.Starts = &s.starts[at.mode()]
	}
}
