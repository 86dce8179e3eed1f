package cst

import (
	"fmt"
	"math"
	"slices"
)

// Edit returns the tree of the text that has the given one in place of the bytes from
// start up to end. That tree and its errors are just what [Parser.Parse] returns for
// the new text, with the options that t was parsed with. The two trees share what has
// not changed, and t stays valid.
//
// If the new text is valid, Edit parses only from a little before what has changed
// since the last valid text, until the parser is again as it was. It parses all of a
// text that has an error, since a repair and its message may depend on any of it. It
// does so too for a grammar with the token option When, for a parse with
// [runtime.Disambiguate], and for a text in UTF-16 or whose lines end in a lone CR.
//
// If start and end are not a range of the text, the tree is nil.
func (t *Tree) Edit(start, end int, text string) (*Tree, error) {
	if start < 0 || end < start || end > t.Len() {
		return nil, fmt.Errorf("cst: bytes %d to %d cannot be edited in a text of %d", start, end, t.Len())
	}
	asked := splice{old: t, start: int32(start), end: int32(end), text: text}
	if len(text) >= math.MaxInt32/2-t.Len() { // offsets could overflow
		return asked.compare(t.parser.Parse(asked.apply(), t.options...))
	}
	if t.resumable {
		if now, ok := asked.reparse(); ok {
			return now, nil
		}
	}
	whole := asked.apply()
	if !t.parser.hasLocalMeaning(whole) || !t.resumable && t.draft == nil {
		return asked.compare(t.parser.Parse(whole, t.options...))
	}
	draft := asked
	if t.draft != nil {
		draft = t.draft.then(asked, whole)
		if now, ok := draft.reparse(); ok {
			return asked.compare(now, nil)
		}
	}
	draft.text = whole[draft.start:][:len(draft.text)] // to hold on to no other string
	now := &Tree{parser: t.parser, options: t.options, whole: whole, draft: &draft}
	return asked.compare(now, now.parseAfresh())
}

// Changed returns, for a tree that [Tree.Edit] has made, the ranges of its text in
// which it may differ from the tree before, in order. They hold the new text. Each
// token outside them is as it was, and so are the names of its ancestors.
func (t *Tree) Changed() []Range { return slices.Clone(t.changed) }

// A splice puts a text in place of a range of an old tree's.
type splice struct {
	old        *Tree
	start, end int32
	text       string
}

// growth returns how much longer the new text is.
func (s splice) growth() int32 { return int32(len(s.text)) - (s.end - s.start) }

// apply returns the whole new text.
func (s splice) apply() string {
	return s.old.text(0, s.start) + s.text + s.old.text(s.end, s.old.chunks.size)
}

// then returns the one splice that does what s and the next do, which is to make whole.
func (s splice) then(next splice, whole string) splice {
	end := max(s.end+s.growth(), next.end) // in the text between the two
	both := splice{old: s.old, start: min(s.start, next.start), end: end - s.growth()}
	both.text = whole[both.start : end+next.growth()]
	return both
}

// compare sets the changed ranges of the new tree, by looking at all of both trees, and
// returns its arguments.
func (s splice) compare(now *Tree, err error) (*Tree, error) {
	now.changed = []Range{{0, now.Len()}}
	wasDecoded := now.Len() != s.old.Len()+int(s.growth())
	if s.old.parsed && now.parsed && !wasDecoded {
		now.changed = []Range{s.changed(now, 0, 0)}
	}
	return now, err
}
