package lexer

// A Cursor is a place between tokens, with all that the lexer knows there. It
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
	layout
	pending
	supplied bool // the newline that the text lacks at its end has been supplied
}

func (c *Cursor) mode() int {
	if c.modes == nil {
		return 0
	}
	return c.modes.mode
}

// delimiter returns the one that the mode remembers.
func (c *Cursor) delimiter() string {
	if c.modes == nil {
		return ""
	}
	return c.modes.delimiter
}

// Depth returns how many modes have been entered and not left.
func (c Cursor) Depth() int { return c.modes.size() }

// advance moves at past c, with the effects that its rule has on the lexer.
func (s *Scanner) advance(at *Cursor, c candidate) {
	r := &s.rules[c.rule]
	start := at.Offset
	at.Offset = c.end
	at.supplied = c.supplied
	at.brackets = max(0, at.brackets+int32(r.Bracket))
	if r.Pop && at.modes != nil {
		at.modes = at.modes.below
	}
	switch {
	case r.Push < 0:
	case r.Delimiter == nil:
		at.modes = s.modes.push(at.modes, r.Push)
	default:
		at.modes = s.modes.pushDelimited(at.modes, r.Push, s.delimiter(r, start, c.end))
	}
}
