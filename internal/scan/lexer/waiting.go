package lexer

import (
	"slices"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file tells the source of a text, while Choose waits for it, what more text is needed for.

// Progress returns how far the Choose that is waiting has skipped text for certain.
func (s *Scanner) Progress() Cursor {
	at := s.choice.At
	start := at.Offset
	l := s.lexer
	if l.table == nil || at.bodiesEnd != 0 {
		return at
	}
	for at.Offset < len(s.Text.Bytes) && l.table.modes[at.mode()].isSpace[s.Text.Bytes[at.Offset]] {
		at.Offset++
	}
	s.layout.noteSkipped(&at, start)
	return at
}

// MayFind reports whether the Choose that is waiting may yet come to a viable token.
func (s *Scanner) MayFind(viable Viable) bool {
	l := s.lexer
	at := &s.choice.At
	if at.lineEnd != 0 || at.broken { // a layout token may come first, whatever the text is
		return true
	}
	mayFit := func(i dfa.Rule) bool {
		r := &l.rules[i]
		return r.fits(viable) || r.Whole || r.Match != nil || !r.isPlain()
	}
	state := l.dfa.Starts[at.mode()]
	for rest := s.Text.Rest(at.Offset); utf8.FullRuneInString(rest) && state != dfa.Dead; {
		c, size := utf8.DecodeRuneInString(rest)
		rest = rest[size:]
		state = l.step(state, c)
		if slices.ContainsFunc(l.dfa.Accepts[state], mayFit) || c == '\r' || c == '\n' && l.spellsCR {
			return true
		}
	}
	return at.Offset == len(s.Text.Bytes) || slices.ContainsFunc(l.dfa.Alive[state], mayFit)
}
