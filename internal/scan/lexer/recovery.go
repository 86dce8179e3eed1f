package lexer

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file keeps the lexer's brackets, blocks and modes in step with a parser that
// recovers from an error. Otherwise one unclosed bracket would suppress every
// NEWLINE in the rest of the text.

// Inserted returns the cursor as it would be had t just been read.
func (s *Scanner) Inserted(at Cursor, t cfg.Symbol) Cursor {
	s.used = true
	if s.indents {
		s.insertLayout(&at, t)
	}
	if s.breaks != nil {
		at.lineOpen = s.breaks.opens[t]
		if !at.lineOpen {
			at.closeLine()
		}
	}
	for _, r := range s.effects[t] {
		if slices.Contains(s.rules[r].Modes, at.mode()) {
			s.advance(&at, candidate{rule: r, end: at.Offset, supplied: at.supplied})
			break
		}
	}
	return at
}

// insertLayout gives at the effect of t, if that is NEWLINE, INDENT or DEDENT.
func (s *Scanner) insertLayout(at *Cursor, t cfg.Symbol) {
	switch t {
	case s.g.Lexicon.Newline:
		at.closeLine()
	case s.g.Lexicon.Indent:
		madeUp := block{indent: at.blocks.indentation(), outer: at.blocks, madeUp: int32(at.Offset) + 1}
		at.blocks = s.blocks.intern(madeUp)
	case s.g.Lexicon.Dedent:
		at.blocks = s.blocks.closeEarly(at.blocks)
	}
}

// Deleted returns the cursor after c, had that not been there.
func (s *Scanner) Deleted(c Choice) Cursor {
	after := s.Skipped(c)
	after.modes = c.At.modes
	if s.breaks != nil && !s.IsLineBreak(c.Token) {
		after.lineOpen = c.At.lineOpen
	}
	return after
}

// Skipped is like Deleted, but follows c into a mode: the rest of a string that
// is being skipped is still a string.
func (s *Scanner) Skipped(c Choice) Cursor {
	after := c.After
	after.brackets = c.At.brackets
	if s.indents && c.Symbol == s.g.Lexicon.Indent {
		after.blocks = s.blocks.closeEarly(after.blocks)
	}
	return after
}

// Popped returns the cursor as it would be had the given symbols, the latest
// first, never been read.
func (s *Scanner) Popped(at Cursor, symbols []cfg.Symbol) Cursor {
	closed := 0 // modes that were entered and left among them
	for _, x := range symbols {
		effects := s.effects[x]
		if len(effects) == 0 {
			continue
		}
		at.brackets = max(0, at.brackets-int32(s.rules[effects[0]].Bracket))
		pushes := false
		pops := false
		for _, r := range effects {
			rule := &s.rules[r]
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
	if c.At.mode() == 0 || c.Start >= c.End || c.After.modes != c.At.modes {
		return Choice{}, false
	}
	line, _, broken := strings.Cut(s.Source[c.Start:c.End], "\n")
	if !broken {
		return Choice{}, false
	}
	line = strings.TrimSuffix(line, "\r")
	if line == "" {
		return endAt(c.At), true
	}
	c.End = c.Start + int32(len(line))
	c.After.Offset = int(c.End)
	if s.Tracks {
		c.After.lastEnd = c.End
	}
	return c, slices.Contains(s.Matching(line), c.Symbol)
}
