package cst

import (
	"math"
	"strings"
	"unicode/utf8"
)

// A tree is stored as the parser's own events: a record for each token and each
// rule, in the order in which they were complete. Each has the slot of the parser's
// stack that it went to, and that is all the structure there is:
//
//   - A node's first leaf is the last leaf, up to the node, whose slot is no higher.
//   - So its parent is the first rule after it whose slot is lower than that of every
//     leaf from there back to, but without, its own first.
//
// No record says how large its node is. That is what makes an edit cheap: once the
// parser is in the state that it had before, all later records are as they were, even
// those of the nodes around the edit, however long their lists.
type record struct {
	slot int32
	kind kind

	// What follows from the slots, where it is within the chunk.
	parent uint8 // so many records on, or 0
	first  uint8 // for a rule, its first leaf is so many back, or 0; for a leaf, its index in chunk.leaves
}

// A kind is an event.Kind and some flags.
type kind uint16

const (
	leafFlag     kind = 1 << 15 // a token, or a rule that has no children
	insertedFlag kind = 1 << 14
	maxKinds          = 1 << 14
)

func (r *record) isLeaf() bool { return r.kind&leafFlag != 0 }

// A chunk is some records and their text. It is immutable.
type chunk struct {
	summary
	records []record
	leaves  []bounds // in text
	text    string   // from the end of the last leaf before them to that of their own, or of the input

	// state is that of the parse after the last record, if it can go on from there.
	state string
	// texts has the tokens whose text is not their bytes, by index in leaves.
	texts map[uint8]string
}

// maxRecords is the most that a chunk has, so that a byte can count them.
const maxRecords = math.MaxUint8

type bounds struct{ start, end int32 }

// A summary is what a search needs to know of some chunks in a row.
type summary struct {
	count int32 // of the chunks
	size  int32 // of their text
	reach int32 // from the start of that: how far the lexer looked to make them

	lines   int32 // line breaks
	columns int32 // characters after the last of those

	lowestLeaf int32 // the lowest slot of a leaf, or none
	lowestOpen int32 // and of a rule whose first leaf comes before them
}

const none = math.MaxInt32

// then returns the summary of the chunks of a followed by those of b.
func (a summary) then(b summary) summary {
	s := summary{
		count:      a.count + b.count,
		size:       a.size + b.size,
		reach:      int32(min(max(int64(a.reach), int64(a.size)+int64(b.reach)), math.MaxInt32)),
		lines:      a.lines + b.lines,
		columns:    b.columns,
		lowestLeaf: min(a.lowestLeaf, b.lowestLeaf),
		lowestOpen: a.lowestOpen,
	}
	if b.lines == 0 {
		s.columns += a.columns
	}
	if b.lowestOpen < a.lowestLeaf {
		s.lowestOpen = min(s.lowestOpen, b.lowestOpen)
	}
	return s
}

// nothing is the summary of no chunks.
var nothing = summary{lowestLeaf: none, lowestOpen: none}

// measure returns the summary of a text that has no records.
func measure(text string) summary {
	s := nothing
	s.size = int32(len(text))
	s.lines = int32(strings.Count(text, "\n"))
	for _, c := range []byte(text[strings.LastIndexByte(text, '\n')+1:]) {
		if utf8.RuneStart(c) {
			s.columns++
		}
	}
	return s
}

// link works out the summary of c, and the links among its records.
func (c *chunk) link() {
	c.summary = measure(c.text)
	c.count = 1

	// The nodes that have no parent yet, each with its first leaf. If that is in an
	// earlier chunk, the node is the lowest, and its slot is that of the node.
	type orphan struct {
		slot         int32
		index, first uint8
		open         bool
	}
	var orphans [maxRecords]orphan
	n := 0
	leaves := uint8(0)
	for i := range c.records {
		r := &c.records[i]
		index := uint8(i)
		if r.isLeaf() {
			r.first = leaves
			leaves++
			c.lowestLeaf = min(c.lowestLeaf, r.slot)
			orphans[n] = orphan{slot: r.slot, index: index, first: index}
			n++
			continue
		}
		node := orphan{slot: r.slot, index: index, open: true}
		for n > 0 {
			n--
			child := &orphans[n]
			c.records[child.index].parent = index - child.index
			if !child.open && child.slot <= r.slot {
				node = orphan{slot: child.slot, index: index, first: child.first}
				r.first = index - child.first
				break
			}
			if child.open && child.slot <= r.slot {
				break
			}
		}
		if node.open {
			c.lowestOpen = min(c.lowestOpen, r.slot)
		}
		orphans[n] = node
		n++
	}
}
