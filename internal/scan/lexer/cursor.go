package lexer

// A Cursor is a place just after a token, with all that the lexer knows there. It
// is a value: scanning can go on from it any number of times.
//
// Two cursors of one Scanner are equal if they have the same offset, modes,
// brackets and blocks, and owe the same layout tokens, however each was reached.
// The lexer goes on alike from equal cursors. To keep that so, a field is zero
// while it has no meaning, and what a cursor points to comes from a table that
// holds each value once.
type Cursor struct {
	Offset int
	modes  *modeStack // nil for the main mode
	lineState
	pending
	suspects
	supplied bool // the newline that the text lacks at its end has been supplied
}

func (c *Cursor) mode() int {
	if c.modes == nil {
		return 0
	}
	return c.modes.mode
}

// Depth returns how many modes have been entered and not left.
func (c *Cursor) Depth() int { return c.modes.size() }

// isAdjacent reports whether nothing has been skipped since the last token.
func (c *Cursor) isAdjacent() bool { return int(c.lastEnd) == c.Offset }

// Extent returns the bounds of the text that c refers to.
func (c *Cursor) Extent() (start, end int) {
	start = c.Offset
	if c.broken {
		start = min(start, int(c.lineStart))
	}
	if c.lineEnd != 0 {
		start = min(start, int(c.lineEnd)-1)
	}
	if c.overrun.stop != 0 {
		start = min(start, int(c.overrun.start))
	}
	if c.openComment != 0 {
		start = min(start, int(c.openComment)-1)
	}
	return start, max(c.Offset, int(c.bodiesEnd), int(c.overrun.stop))
}

// Move adjusts c to a text that has lost n bytes at its start, all before its Extent.
func (c *Cursor) Move(n int) {
	c.Offset -= n
	for _, offset := range [...]*int32{
		&c.lastEnd, &c.lineEnd, &c.lineStart, &c.bodiesStart, &c.bodiesEnd,
		&c.overrun.start, &c.overrun.end, &c.overrun.stop, &c.openComment,
	} {
		*offset = max(0, *offset-int32(n))
	}
}
