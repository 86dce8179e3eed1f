package cst

import (
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/parse/machine"
)

// A reparser parses the part of a text that a splice can have changed.
type reparser struct {
	splice

	// The new text is parsed in a window, which starts a little before a mark.
	part   machine.Part
	window strings.Builder
	origin int32 // of the window
	unread place // the first old chunk that is not in it yet
	last   int32 // the offset in it of the latest mark

	// rejoin is the next old chunk at whose end the parse may be as it was.
	rejoin   place
	rejoined bool
}

// reparse returns the new tree, if the new text is valid.
func (s splice) reparse() (*Tree, bool) {
	r := &reparser{splice: s}
	old := r.old.chunks
	first := r.open()
	r.rejoin = old.around(r.end)
	r.aim()
	r.part.Size = int(old.size + r.growth())
	r.part.More = r
	chunks, ok := r.old.parser.parsePart(&r.part, r.old.options, r.mark)
	if !ok {
		return nil, false
	}
	for _, c := range chunks {
		c.text = strings.Clone(c.text) // or it would hold on to the window
	}
	var rest *rope
	if r.rejoined {
		rest = old.slice(r.rejoin.number+1, old.count)
	}
	now := &Tree{parser: r.old.parser, options: r.old.options, parsed: true, resumable: true}
	now.chunks = join(join(old.slice(0, first), ropeOf(chunks)), rest)
	if now.chunks.lines == 0 && !now.parser.hasLocalMeaning(now.Source()) {
		return nil, false
	}
	now.changed = []Range{r.changed(now, first, rest.total().count)}
	return now, true
}

// open starts the part at the last mark before which nothing has depended on the edited
// bytes, and returns the number of the chunk after that.
func (r *reparser) open() int32 {
	t := r.old
	first := t.chunks.reaching(r.start)
	for before := t.chunks.number(first.number - 1); before.chunk != nil; {
		if before.chunk.state != "" {
			r.part.Key = before.chunk.state
			break
		}
		first = before
		before = t.chunks.number(first.number - 1)
	}
	r.origin = max(0, first.offset-utf8.UTFMax) // the lexer may look at the character before
	r.last = first.offset - r.origin
	around := t.chunks.around(r.end)
	r.unread = t.chunks.number(around.number + 1)
	r.window.Grow(int(around.end()-r.origin+r.growth()) + 2*chunkSize)
	r.window.WriteString(t.text(r.origin, r.start))
	r.window.WriteString(r.text)
	r.window.WriteString(around.chunk.text[r.end-around.offset:])
	r.part.Text, _ = r.More(0)
	r.part.Offset = int(r.last)
	return first.number
}

// More returns the window with more of the text after the edit, if there is any.
func (r *reparser) More(int) (string, bool) {
	size := r.window.Len()
	for r.unread.chunk != nil && r.window.Len() <= size+size/4 {
		r.window.WriteString(r.unread.chunk.text)
		r.unread = r.old.chunks.number(r.unread.number + 1)
	}
	return r.window.String(), r.window.Len() > size
}

// inWindow returns where an offset of the old text, after the edit, is in the window.
func (r *reparser) inWindow(offset int32) int { return int(offset + r.growth() - r.origin) }

// aim says where the next mark is wanted: at an old one, unless that is far. It passes
// over those that would make a small chunk, or that are too near the edit to count.
func (r *reparser) aim() {
	isUseless := func(p place) bool {
		return p.chunk.state == "" || p.end() < r.end+utf8.UTFMax || r.inWindow(p.end()) < int(r.last)+chunkSize/4
	}
	for r.rejoin.chunk != nil && isUseless(r.rejoin) {
		r.rejoin = r.old.chunks.number(r.rejoin.number + 1)
	}
	r.part.Next = int(r.last) + chunkSize
	if r.rejoin.chunk != nil && r.inWindow(r.rejoin.end()) < r.part.Next+chunkSize/2 {
		r.part.Next = r.inWindow(r.rejoin.end())
	}
}

// mark ends a chunk, and the parse too if it is as it was there.
func (r *reparser) mark(b *builder, m machine.Mark) bool {
	b.cutAt(m)
	r.last = int32(m.Offset)
	if r.rejoin.chunk != nil && m.Offset == r.inWindow(r.rejoin.end()) && string(m.Key) == r.rejoin.chunk.state {
		r.rejoined = true
		b.stopped = true
		return false
	}
	r.aim()
	return true
}
