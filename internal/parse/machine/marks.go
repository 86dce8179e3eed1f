package machine

import "github.com/viable-go/viable/internal/scan/text"

// A Part is a parse of valid text that may start and stop in the middle, as package cst
// needs. It gives up at the first sign of an error.
//
// Now and then it comes to a mark: a place just after a token, at which a few bytes
// say all that the machine knows. Two parses that have the same key at a mark, and the
// same text from a character before it, go on with the same events.
type Part struct {
	// Text is all the input, or a piece of it if More is not nil.
	Text string
	More text.Source
	Size int // of all the input

	// The parse starts at an offset of the text, from the key of a mark there. If that
	// is "", it starts at the beginning.
	Offset int
	Key    string

	// Mark is called for the first mark at or past the offset Next. It sets that anew,
	// or returns false to end the parse with the value so far.
	Next int
	Mark func(Mark) bool
}

// A Mark is a place at which a parse can be resumed.
type Mark struct {
	Offset int
	Key    []byte // good until Part.Mark returns
	Reach  int    // the text from this offset onwards has had no effect so far
}

// ParsePart makes such a parse. It accepts nothing if the outcome could depend on more than
// the text.
func ParsePart(m *Machine, part *Part) {
	s := m.Settings()
	s.Trivia = false
	s.Repair = false
	m.begin(0)
	if m.lang.lexer.UsesState() || s.Disambiguate != nil || part.Size > s.MaxBytes {
		return
	}
	if part.More == nil {
		load(m, part.Text)
	} else {
		m.text.Open(&m.scanner, part.Text, part.More)
		m.scan(&m.text)
	}
	g := &markGoal{m: m, part: part}
	if part.Key != "" {
		m.scanner.Text.Origin = -1
		g.saved.setKey([]byte(part.Key), m, part.Offset)
		g.saved.restore(m)
	}
	for !m.run(g) && !m.log.state.over {
		if !part.Mark(Mark{Offset: m.at.Offset, Key: g.key, Reach: m.driver.Reader.Furthest()}) {
			m.log.accept()
		}
	}
}

// A markGoal is reached at the next mark of a Part.
type markGoal struct {
	m     *Machine
	part  *Part
	later int // an offset before which there is no use in looking for a mark
	saved snapshot
	key   []byte
}

func (g *markGoal) limit() int { return max(g.part.Next, g.later) }

func (g *markGoal) reached() bool {
	const (
		deepest  = 256 // symbols: to save more again and again would not take linear time
		interval = 256 // bytes to read before the depth is looked at again
	)
	m := g.m
	if m.at.Offset < g.limit() || m.at.Offset != int(m.end()) || m.forks.isOpen() {
		return false
	}
	if m.driver.Stack().Depth > deepest {
		g.later = m.at.Offset + interval
		return false
	}
	g.saved.save(m)
	var ok bool
	g.key, ok = g.saved.appendKey(g.key[:0], m.lang)
	return ok
}
