package lexer

import "strings"

// A block is a level of indentation. Levels are compared as text, so no width
// has to be assumed for a tab. A block is immutable, and nil is the top level.
type block struct {
	indent string
	outer  *block
	stray  bool // it is the result of an error, and ends without a DEDENT

	// A block whose INDENT was made up by a repair is no further indented than
	// its outer one. It holds the line of that repair, and those under that.
	madeUp bool
}

// endsBefore reports whether a line is no longer in b. Opened says that b, if it was made
// up, was made up for this line.
func (b *block) endsBefore(indent string, opened bool) bool {
	if b == nil || !strings.HasPrefix(b.indent, indent) {
		return false
	}
	if len(indent) < len(b.indent) {
		return true
	}
	return b.madeUp && !opened
}

// indentation returns the text that starts each line of b.
func (b *block) indentation() string {
	if b == nil {
		return ""
	}
	return b.indent
}

// A blockTable holds each block once, so that equal blocks are one pointer.
type blockTable struct {
	first [8]*block // most texts have no more, and a search is quicker than a hash
	rest  map[block]*block
}

// intern returns the one block that equals b.
func (t *blockTable) intern(b block) *block {
	for i, shared := range &t.first {
		if shared == nil {
			t.first[i] = b.clone()
			return t.first[i]
		}
		if *shared == b {
			return shared
		}
	}
	if t.rest == nil {
		t.rest = map[block]*block{}
	}
	shared := t.rest[b]
	if shared == nil {
		shared = b.clone()
		t.rest[b] = shared
	}
	return shared
}

// clone lets a caller allocate only when it needs to, which &b would not.
func (b block) clone() *block { return &b }

// closeEarly returns the blocks as they are once the innermost that awaits a
// DEDENT has had one early.
func (t *blockTable) closeEarly(b *block) *block {
	switch {
	case b == nil:
		return nil
	case b.madeUp:
		return b.outer
	}
	outer := b.outer
	if b.stray {
		outer = t.closeEarly(outer)
	}
	return t.intern(block{indent: b.indent, outer: outer, stray: true})
}
