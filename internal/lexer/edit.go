package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/cfg"
)

// This file keeps the lexer's brackets, blocks and modes in step with a parser that
// recovers from an error. Otherwise one unclosed bracket would suppress every
// NEWLINE in the rest of the text.

// Inserted returns the cursor as it would be had t just been read.
func (s *Scanner) Inserted(at Cursor, t cfg.Symbol) Cursor {
	switch lexicon := &s.g.Lexicon; {
	case !s.indents:
	case t == lexicon.Newline:
		at.lineOpen = false
	case t == lexicon.Indent:
		at.blocks = &block{indent: at.blocks.text(), outer: at.blocks, madeUp: int32(at.Offset) + 1}
	case t == lexicon.Dedent:
		at.blocks = at.blocks.closed()
	}
	for _, r := range s.effects[t] {
		if slices.Contains(s.rules[r].Modes, at.mode()) {
			s.advance(&at, candidate{r, at.Offset, at.supplied})
			break
		}
	}
	return at
}

// closed returns the blocks as they are once the innermost that awaits a DEDENT
// has had one early.
func (b *block) closed() *block {
	switch {
	case b == nil:
		return nil
	case b.madeUp > 0:
		return b.outer
	}
	c := *b
	c.stray = true
	if b.stray {
		c.outer = b.outer.closed()
	}
	return &c
}

// Deleted returns the cursor after c, had that not been there.
func (s *Scanner) Deleted(c Choice) Cursor {
	after := s.Skipped(c)
	after.modes = c.At.modes
	return after
}

// Skipped is like Deleted, but follows c into a mode: the rest of a string that
// is being skipped is still a string.
func (s *Scanner) Skipped(c Choice) Cursor {
	after := c.After
	after.brackets = c.At.brackets
	if s.indents && c.Symbol == s.g.Lexicon.Indent {
		after.blocks = after.blocks.closed()
	}
	return after
}

// Popped returns the cursor as it would be had the given symbols, the latest
// first, never been read.
func (s *Scanner) Popped(at Cursor, symbols []cfg.Symbol) Cursor {
	closed := 0 // modes that were entered and left among them
	for _, x := range symbols {
		pushes := false
		pops := false
		for i, r := range s.effects[x] {
			rule := &s.rules[r]
			pushes = pushes || rule.Push == at.mode() || rule.Push >= 0 && closed > 0
			pops = pops || rule.Pop
			if i == 0 {
				at.brackets = max(0, at.brackets-int32(rule.Bracket))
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
