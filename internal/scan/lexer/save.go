package lexer

import (
	"encoding/binary"
	"slices"
)

// This file lets one Scanner go on where another was, in a text that has been edited.

// AppendState appends bytes that are equal for two cursors at the end of a token's text, in
// any texts, only if the lexer goes on alike from them. It returns false for a cursor that
// refers to other text, or has so much to say that it is not worth saving.
func (at *Cursor) AppendState(b []byte) ([]byte, bool) {
	const most = 1024 // bytes
	if at.broken || at.lineEnd != 0 || at.pending != (pending{}) || at.suspects != (suspects{}) || at.supplied {
		return b, false
	}
	start := len(b)
	b = binary.AppendUvarint(b, uint64(at.brackets))
	b = appendFlag(b, at.lineOpen)
	b = appendFlag(b, at.spent)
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

// Restore returns the cursor at an offset that has the state which AppendState has put at
// the start of some bytes. It also returns the rest of those.
func (s *Scanner) Restore(offset int, state []byte) (Cursor, []byte) {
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
	if s.lexer.tracks {
		at.lastEnd = int32(offset)
	}
	at.brackets = int32(number())
	at.lineOpen = number() != 0
	at.spent = number() != 0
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
		at.blocks = s.indentation.blocks.intern(block{indent: indent, outer: at.blocks})
	}
	s.used = true
	return at, state
}
