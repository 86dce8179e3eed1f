package lexer

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file keeps the lexer's brackets, blocks and modes in step with a parser that
// recovers from an error. Otherwise one unclosed bracket would suppress every
// NEWLINE in the rest of the text.

// Inserted returns the cursor as it would be had t just been read. If t changes the mode, it
// stands after the text that is skipped in the old one, which so stays out of a string.
func (s *Scanner) Inserted(at Cursor, t cfg.Symbol) Cursor {
	s.used = true
	at = s.layout.inserted(at, t)
	for _, i := range s.lexer.effects[t] {
		r := &s.lexer.rules[i]
		if !slices.Contains(r.Modes, at.mode()) {
			continue
		}
		if r.Pop || r.Push >= 0 {
			at.Offset = s.endOfSpace(at)
		}
		s.advance(&at, candidate{rule: i, end: at.Offset, supplied: at.supplied})
		break
	}
	return at
}

// endOfSpace returns the end of the plain skipped text at a cursor, up to any line break that
// may have a meaning.
func (s *Scanner) endOfSpace(at Cursor) int {
	for s.Text.Has(at.Offset) && !s.includes.isSeam(at.Offset) {
		found := s.find(&at)
		piece := s.Text.Bytes[at.Offset:found.stop]
		linesCount := s.lexer.hasLayout() || at.bodiesEnd != 0
		if !s.lexer.onlySkips(found.state) || linesCount && strings.Contains(piece, "\n") {
			break
		}
		at.Offset = found.stop
	}
	return at.Offset
}

// Deleted returns the cursor after c, had that not been there.
func (s *Scanner) Deleted(c Choice) Cursor {
	after := s.layout.dropped(c, true)
	after.brackets = c.At.brackets
	after.modes = c.At.modes
	return after
}

// Skipped is like Deleted, but follows c into a mode: the rest of a string that
// is being skipped is still a string.
func (s *Scanner) Skipped(c Choice) Cursor {
	after := s.layout.dropped(c, false)
	after.brackets = c.At.brackets
	return after
}

// Popped returns the cursor as it would be had the given symbols, the latest
// first, never been read.
func (s *Scanner) Popped(at Cursor, symbols []cfg.Symbol) Cursor {
	closed := 0 // modes that were entered and left among them
	for _, x := range symbols {
		effects := s.lexer.effects[x]
		if len(effects) == 0 {
			continue
		}
		at.brackets = max(0, at.brackets-int32(s.lexer.rules[effects[0]].Bracket))
		pushes := false
		pops := false
		for _, r := range effects {
			rule := &s.lexer.rules[r]
			entersClosed := rule.Push >= 0 && closed > 0
			if entersClosed || rule.Push == at.mode() {
				pushes = true
			}
			if rule.Pop {
				pops = true
			}
		}
		switch {
		case pushes && closed > 0:
			closed--
		case pushes && at.modes != nil:
			at.modes = at.modes.below
		case pops:
			closed++
		}
	}
	return at
}

// Shortened returns c cut off at its first line break, if it has one and is in a
// mode other than the main one. If that leaves nothing, the token is End.
func (s *Scanner) Shortened(c Choice) (Choice, bool) {
	if c.At.mode() == 0 || !c.HasText() || c.After.modes != c.At.modes {
		return Choice{}, false
	}
	line, _, broken := strings.Cut(s.Text.Bytes[c.Start:c.End], "\n")
	if !broken {
		return Choice{}, false
	}
	line = strings.TrimSuffix(line, "\r")
	if line == "" {
		short := Choice{At: c.At}
		short.end()
		return short, true
	}
	c.End = c.Start + int32(len(line))
	c.After.Offset = int(c.End)
	if s.lexer.tracks {
		c.After.lastEnd = c.End
	}
	return c, slices.Contains(s.lexer.Matching(line), c.Symbol)
}

// Leniently returns the tokens of s for a reader that runs ahead of the actions on which
// they may depend. A match that only the state of the parse rules out is then taken where
// no other fits.
func (s *Scanner) Leniently() Tokens { return lenient{s} }

type lenient struct{ *Scanner }

func (l lenient) Choose(at Cursor, viable Viable) Choice {
	l.conditions.lenient = true
	c := l.Scanner.Choose(at, viable)
	l.conditions.lenient = false
	return c
}
