package lexer

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"
)

// This file lets one Scanner go on where another was, in a text that has been edited.

// Furthest returns how far s has looked: no change to the text from this offset
// onwards could have changed anything that it has read.
func (s *Scanner) Furthest() int {
	return max(s.furthest, max(s.Offset, s.walked(), s.reader.held.end)+utf8.UTFMax)
}

// walked returns how far Walk has read in vain.
func (s *Scanner) walked() int {
	if s.Fast == nil {
		return 0
	}
	return s.reader.frontier
}

// AppendState appends bytes that are equal for two cursors just after a token, in any
// texts, only if the lexer goes on alike from them. It returns false for a cursor that
// refers to other text, or has so much to say that it is not worth saving.
func (l *Lexer) AppendState(b []byte, at Cursor) ([]byte, bool) {
	const most = 1024 // bytes
	if at.broken || at.lineEnd != 0 || at.pending != (pending{}) || at.supplied {
		return b, false
	}
	start := len(b)
	b = binary.AppendUvarint(b, uint64(at.brackets))
	b = appendFlag(b, at.lineOpen)
	for m := at.modes; m != nil && len(b)-start < most; m = m.below {
		b = appendString(binary.AppendUvarint(appendFlag(b, true), uint64(m.mode)), m.delimiter)
	}
	b = appendFlag(b, false)
	for block := at.blocks; block != nil && len(b)-start < most; block = block.outer {
		b = appendString(appendFlag(b, true), block.indent)
	}
	return appendFlag(b, false), len(b)-start < most
}

func appendFlag(b []byte, flag bool) []byte {
	if flag {
		return append(b, 1)
	}
	return append(b, 0)
}

func appendString(b []byte, s string) []byte {
	return append(binary.AppendUvarint(b, uint64(len(s))), s...)
}

// Restore makes s go on at an offset, from the state that AppendState has put at the
// start of some bytes. It returns the rest of those.
func (s *Scanner) Restore(offset int, state []byte) []byte {
	number := func() int {
		n, size := binary.Uvarint(state)
		state = state[size:]
		return int(n)
	}
	text := func() string {
		n := number()
		text := string(state[:n])
		state = state[n:]
		return text
	}
	at := Cursor{Offset: offset}
	at.lastEnd = int32(offset)
	at.brackets = int32(number())
	at.lineOpen = number() != 0
	var modes []modeStack
	for number() != 0 {
		mode := number()
		modes = append(modes, modeStack{mode: mode, delimiter: text()})
	}
	for _, m := range slices.Backward(modes) {
		if m.delimiter == "" {
			at.modes = s.modes.push(at.modes, m.mode)
		} else {
			at.modes = s.modes.pushDelimited(at.modes, m.mode, m.delimiter)
		}
	}
	var indents []string
	for number() != 0 {
		indents = append(indents, text())
	}
	for _, indent := range slices.Backward(indents) {
		at.blocks = s.blocks.intern(block{indent: indent, outer: at.blocks})
	}
	s.used = true
	s.origin = -1
	s.moveTo(at)
	return state
}

// TrustMatches makes s take a Match function that has found a token to have looked no
// further than the line on which that ends, and one that has not to have seen it all.
// It holds until Release.
func (s *Scanner) TrustMatches() {
	s.trusts = true
	s.used = true
}
