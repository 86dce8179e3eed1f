package lexer

import "github.com/viable-go/viable/internal/scan/text"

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
	latest    *modeStack               // of those: it is mostly wanted again, and a hash takes long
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
	if last := t.latest; last != nil && last.below == below && last.mode == mode && last.delimiter == delimiter {
		return last
	}
	value := modeStack{mode: mode, below: below, depth: below.size() + 1, delimiter: delimiter}
	if t.delimited[value] == nil {
		if t.delimited == nil {
			t.delimited = map[modeStack]*modeStack{}
		}
		stack := value
		t.delimited[value] = &stack
	}
	t.latest = t.delimited[value]
	return t.latest
}

// reset readies t for another text. Stacks without delimiters refer to no text, so they
// can serve again.
func (t *modeTable) reset() {
	t.delimited = nil
	t.latest = nil
	if t.size > maxKept {
		*t = modeTable{}
	}
}

// delimiters finds the delimiters in the texts of tokens. It remembers the latest: a text
// mostly has the same again and again, and a search takes as long as to parse ten tokens.
type delimiters struct {
	text  *text.Text
	found [4]foundDelimiter
	count int
	steps int // bytes searched for closing tokens
}

type foundDelimiter struct {
	rule            *rule
	text, delimiter string
}

// of returns the delimiter in a match of r.
func (d *delimiters) of(r *rule, start, end int) string {
	matched := d.text.Slice(start, end)
	for i := range d.found {
		if known := &d.found[i]; known.rule == r && known.text == matched {
			return known.delimiter
		}
	}
	delimiter := r.Delimiter.FindString(matched)
	d.found[d.count%len(d.found)] = foundDelimiter{r, matched, delimiter}
	d.count++
	return delimiter
}

// maxAroundDelimiter is how much longer than its delimiter a closing token may be.
// Without a bound, each of a million backquotes would search all the others.
const maxAroundDelimiter = 256

// closes reports whether the match of r from a cursor up to end has the delimiter
// that the mode remembers.
func (d *delimiters) closes(r *rule, at *Cursor, end int) bool {
	if at.modes == nil {
		return false
	}
	around := end - at.Offset - len(at.modes.delimiter)
	if around < 0 || around > maxAroundDelimiter {
		return false
	}
	d.steps += end - at.Offset
	return d.of(r, at.Offset, end) == at.modes.delimiter
}
