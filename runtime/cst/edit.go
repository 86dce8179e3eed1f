package cst

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/event"
	"github.com/viable-go/viable/internal/resume"
)

// Edit returns the tree of the text that has the given one in place of the bytes from
// start up to end. That tree and its errors are just what [Parser.Parse] returns for
// the new text, with the options that t was parsed with. The two trees share what has
// not changed, and t stays valid.
//
// If both texts are valid, Edit parses only from a little before the edit until the
// parser is again as it was. It parses all the new text if either has an error, since
// a repair and its message may depend on any of it. It does so too for a grammar with
// the token option When, and a parse with [runtime.Disambiguate].
//
// If start and end are not a range of the text, the tree is nil.
func (t *Tree) Edit(start, end int, text string) (*Tree, error) {
	if start < 0 || end < start || end > t.Len() {
		return nil, fmt.Errorf("cst: bytes %d to %d cannot be edited in a text of %d", start, end, t.Len())
	}
	e := edit{old: t, start: int32(start), end: int32(end), text: text}
	if t.resumable && len(text) < math.MaxInt32/2-t.Len() {
		if now, ok := e.reparse(); ok {
			return now, nil
		}
	}
	whole := t.text(0, e.start) + text + t.text(e.end, t.chunks.size)
	now, err := t.parser.Parse(whole, t.options...)
	now.changed = []Range{{0, now.Len()}}
	if t.parsed && now.parsed && now.Len() == len(whole) {
		now.changed = []Range{e.changed(now, 0, 0)}
	}
	return now, err
}

// Changed returns, for a tree that [Tree.Edit] has made, the ranges of its text in
// which it may differ from the tree before, in order. They hold the new text. Each
// token outside them is as it was, and so are the names of its ancestors.
func (t *Tree) Changed() []Range { return slices.Clone(t.changed) }

// An edit is a call of Edit.
type edit struct {
	old        *Tree
	start, end int32
	text       string

	// The new text is parsed in a window, which starts a little before a mark.
	job    resume.Job[[]*chunk]
	window strings.Builder
	origin int32 // of the window
	unread place // the first old chunk that is not in it yet
	last   int32 // the offset in it of the latest mark

	// rejoin is the next old chunk at whose end the parse may be as it was.
	rejoin   place
	rejoined bool
}

// growth returns how much longer the new text is.
func (e *edit) growth() int32 { return int32(len(e.text)) - (e.end - e.start) }

// reparse returns the new tree, if the new text is valid.
func (e *edit) reparse() (*Tree, bool) {
	old := e.old.chunks
	first := e.open()
	e.rejoin = old.around(e.end)
	e.aim()
	e.job.Size = int(old.size + e.growth())
	e.job.More = e.more
	e.job.Mark = e.mark
	e.job.Begin = func(b event.Evaluator[[]*chunk]) { b.(*builder).start = int32(e.job.Offset) }
	chunks, ok := e.old.parser.resume(&e.job, e.old.options)
	if !ok {
		return nil, false
	}
	for _, c := range chunks {
		c.text = strings.Clone(c.text) // or it would hold on to the window
	}
	var rest *rope
	if e.rejoined {
		rest = old.slice(e.rejoin.number+1, old.count)
	}
	now := &Tree{parser: e.old.parser, options: e.old.options, parsed: true, resumable: true}
	now.chunks = join(join(old.slice(0, first), ropeOf(chunks)), rest)
	if now.chunks.lines == 0 && !now.parser.hasLocalMeaning(now.Source()) {
		return nil, false
	}
	now.changed = []Range{e.changed(now, first, rest.total().count)}
	return now, true
}

// open starts the job at the last mark before which nothing has depended on the edited
// bytes, and returns the number of the chunk after that.
func (e *edit) open() int32 {
	t := e.old
	first := t.chunks.reaching(e.start)
	for before := t.chunks.number(first.number - 1); before.chunk != nil; {
		if before.chunk.state != "" {
			e.job.State = before.chunk.state
			break
		}
		first = before
		before = t.chunks.number(first.number - 1)
	}
	e.origin = max(0, first.offset-utf8.UTFMax) // the lexer may look at the character before
	e.last = first.offset - e.origin
	around := t.chunks.around(e.end)
	e.unread = t.chunks.number(around.number + 1)
	e.window.Grow(int(around.end()-e.origin+e.growth()) + 2*chunkSize)
	e.window.WriteString(t.text(e.origin, e.start))
	e.window.WriteString(e.text)
	e.window.WriteString(around.chunk.text[e.end-around.offset:])
	e.job.Text, _ = e.more()
	e.job.Offset = int(e.last)
	return first.number
}

// more returns the window with more of the text after the edit, if there is any.
func (e *edit) more() (string, bool) {
	size := e.window.Len()
	for e.unread.chunk != nil && e.window.Len() <= size+size/4 {
		e.window.WriteString(e.unread.chunk.text)
		e.unread = e.old.chunks.number(e.unread.number + 1)
	}
	return e.window.String(), e.window.Len() > size
}

// inWindow returns where an offset of the old text, after the edit, is in the window.
func (e *edit) inWindow(offset int32) int { return int(offset + e.growth() - e.origin) }

// aim says where the next mark is wanted: at an old one, unless that is far. It passes
// over those that would make a small chunk, or that are too near the edit to count.
func (e *edit) aim() {
	isUseless := func(p place) bool {
		return p.chunk.state == "" || p.end() < e.end+utf8.UTFMax || e.inWindow(p.end()) < int(e.last)+chunkSize/4
	}
	for e.rejoin.chunk != nil && isUseless(e.rejoin) {
		e.rejoin = e.old.chunks.number(e.rejoin.number + 1)
	}
	e.job.Next = int(e.last) + chunkSize
	if e.rejoin.chunk != nil && e.inWindow(e.rejoin.end()) < e.job.Next+chunkSize/2 {
		e.job.Next = e.inWindow(e.rejoin.end())
	}
}

// mark ends a chunk, and the parse too if it is as it was there.
func (e *edit) mark(evaluator event.Evaluator[[]*chunk], m resume.Mark) bool {
	b := evaluator.(*builder)
	b.cutAt(m)
	e.last = int32(m.Offset)
	if e.rejoin.chunk != nil && m.Offset == e.inWindow(e.rejoin.end()) && string(m.State) == e.rejoin.chunk.state {
		e.rejoined = true
		b.stopped = true
		return false
	}
	e.aim()
	return true
}
