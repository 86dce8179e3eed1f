package lexer

import "fmt"

// Describe spells out the value of c, so that cursors can be compared without
// regard to which pointers they hold.
func Describe(c Cursor) string {
	var stacks []any
	for m := c.modes; m != nil; m = m.below {
		stacks = append(stacks, m.mode, m.delimiter)
	}
	for b := c.blocks; b != nil; b = b.outer {
		stacks = append(stacks, block{indent: b.indent, stray: b.stray, madeUp: b.madeUp})
	}
	c.modes = nil
	c.blocks = nil
	return fmt.Sprintf("%#v %#v", c, stacks)
}

// KeepsText reports whether s, or its reader r, refers to any part of a text.
func KeepsText(s *Scanner, r *Reader) bool {
	if s.Text.Bytes != "" || s.Text.Rest(0) != "" || s.documents.lines.byText != nil || s.modes.delimited != nil {
		return true
	}
	if s.delimiters.count > 0 || s.documents.joined.Cap() > 0 || s.own != (Choice{}) {
		return true
	}
	return s.indentation.blocks.first[0] != nil || r.Bytes != "" || r.before.blocks != nil
}
