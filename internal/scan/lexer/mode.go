package lexer

// A modeStack is the modes that have been entered and not left, the latest first.
type modeStack struct {
	mode      int
	below     *modeStack
	depth     int
	delimiter string // that the mode remembers

	// These links are the modeTable's, and no part of the stack's value.
	above   *modeStack // the first of the stacks that are this with one more mode
	sibling *modeStack // the next with the same below
}

// size returns the number of modes on a stack, which may be nil.
func (m *modeStack) size() int {
	if m == nil {
		return 0
	}
	return m.depth
}

// A modeTable holds each mode stack once, so that equal stacks are one pointer.
// It is a trie, in which a stack has at most one child for each mode.
type modeTable struct {
	bottom *modeStack // the first of the stacks of one mode
	size   int

	delimited map[modeStack]*modeStack // those whose top has a delimiter, by their value
}

// maxKept is the most stacks that a table keeps between texts.
const maxKept = 256

// push returns the stack that has mode on top of below.
func (t *modeTable) push(below *modeStack, mode int) *modeStack {
	first := &t.bottom
	if below != nil {
		first = &below.above
	}
	for stack := *first; stack != nil; stack = stack.sibling {
		if stack.mode == mode {
			return stack
		}
	}
	*first = &modeStack{mode: mode, below: below, depth: below.size() + 1, sibling: *first}
	t.size++
	return *first
}

// pushDelimited is push for a mode that remembers a delimiter.
func (t *modeTable) pushDelimited(below *modeStack, mode int, delimiter string) *modeStack {
	value := modeStack{mode: mode, below: below, depth: below.size() + 1, delimiter: delimiter}
	if t.delimited[value] == nil {
		if t.delimited == nil {
			t.delimited = map[modeStack]*modeStack{}
		}
		stack := value
		t.delimited[value] = &stack
	}
	return t.delimited[value]
}

// recycled returns a table for the next text. Stacks without delimiters refer to no
// text, so they can serve again.
func (t *modeTable) recycled() modeTable {
	if t.size > maxKept {
		return modeTable{}
	}
	return modeTable{bottom: t.bottom, size: t.size}
}
