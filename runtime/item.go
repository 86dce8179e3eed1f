package runtime

import (
	"io"
	"math"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/parse/window"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file parses a part of an input: its prefix, or an item of a stream.

// items is what lasts from one item to the next.
type items struct {
	window *window.Window
	isList bool // another item may follow this one
	over   bool

	// Where the next item starts, in the window.
	at      lexer.Cursor
	lastEnd int // of the item before

	length   int          // of that item
	expected []cfg.Symbol // after it, if what follows is wrong
	complete stack.Shape  // of the last item that nothing could extend; the next is likely to end alike
}

// An item is the part of a parse that reads one.
type item struct {
	*items
	p *parse
	*lexer.Scanner
	more    func(*lexer.Choice) bool // grow, bound once
	fitting func(cfg.Symbol) bool    // and fits

	initial  stack.Copy // the stack before the first token
	first    int32      // where that starts
	skipping bool       // it has not been found yet
	ended    bool       // the item has been given End in place of a token
	starved  error      // why there is no more text, unless it is the end
}

// maxSkipped is how much skipped text before an item may stay in memory.
const maxSkipped = 1 << 13

// readItem parses the next item of s.
func (p *parse) readItem(s *items) {
	if p.spareItem == nil {
		p.spareItem = &item{p: p, Scanner: &p.driver.Scanner}
		p.spareItem.more = p.spareItem.grow
		p.spareItem.fitting = p.spareItem.fits
	}
	it := p.spareItem
	it.items = s
	it.initial = p.driver.Probe().Current()
	it.ended = false
	p.item = it
	it.open()
	start := s.at
	p.checkState()
	p.read(it)
	if p.accepted && int(p.driver.End()-it.first) > p.settings.maxBytes {
		p.accepted = false
		p.log.errs = append(p.log.errs, it.tooLong())
	}
	s.over = !p.accepted || !it.ended || s.at == start
	s.lastEnd = int(p.driver.End())
	s.length = max(0, s.lastEnd-int(it.first)) // it may end before it starts, if it is an error and a line break
}

// open moves the window to the item, past any long text that is skipped before it.
func (it *item) open() {
	if it.at.Offset == 0 && !it.p.cancelled() {
		it.begin()
	}
	for {
		it.move()
		it.p.source.resume(it)
		if token, ok := it.Scanner.Peek(it.Scanner.Offset); ok {
			it.first = token.Start
			return
		}
		it.skipping = true
		it.first = int32(it.at.Offset)
		choice := it.Scanner.Choose(it.Scanner.Cursor(), nil)
		if it.skipping {
			it.skipping = false
			it.first = choice.Start
			return
		}
		it.at = it.Scanner.Sure()
	}
}

func (it *item) move() {
	if it.at.Offset == 0 {
		return
	}
	needed, end := it.at.Extent()
	if it.p.settings.trivia {
		needed = min(needed, it.lastEnd)
	}
	dropped := it.window.Move(it.at.Offset, needed, it.length)
	it.at = it.at.Moved(dropped)
	it.lastEnd -= dropped
	for len(it.window.Text()) < end-dropped {
		it.window.Grow()
	}
}

// grow gives the scanner more text, for a choice that may need it.
func (it *item) grow(choice *lexer.Choice) bool {
	p := it.p
	size := len(it.Scanner.Source)
	switch {
	case it.skipping && !p.settings.trivia && it.Scanner.Sure().Offset > maxSkipped:
		it.skipping = false // and open starts again from there
		return false
	case !it.isList && p.accepts(cfg.End) && !it.Scanner.MayBecome(choice, p.accepts):
		return false
	case p.cancelled():
		return false
	case it.isTooLong(size):
		it.starved = it.tooLong()
		return false
	case len(it.window.Text()) == size && !it.window.Grow():
		if err := it.window.Err(); err != io.EOF {
			it.starved = err
		}
		return false
	}
	p.source.extend(it.window.Text())
	return true
}

// isTooLong reports whether a window of some size holds more than an item and the
// first token of the next can need, or than offsets can count.
func (it *item) isTooLong(size int) bool {
	if size > maxOffset/2 || it.window.Base.Offset > math.MaxInt-2*size {
		return true
	}
	return (size-int(it.first)-2*maxSkipped)/2 > it.p.settings.maxBytes
}

func (it *item) tooLong() error {
	start := it.p.source.span(it.first, it.first).Pos()
	return &LimitError{Pos: start, Limit: "MaxBytes", Max: it.p.settings.maxBytes}
}

// An item is the input of its parse. It is the scanner, but ends the parse where a
// token is not certain and there is no more text to be had. Recovery looks ahead with
// the scanner itself, so that no item is lost for what lies beyond it.

func (it *item) Next() lexer.Token {
	it.p.catchUp()
	it.Scanner.Starved = false
	token := it.Scanner.Next()
	it.checkStarved()
	return token
}

func (it *item) Choose(at lexer.Cursor, viable func(cfg.Symbol) bool) lexer.Choice {
	it.Scanner.Starved = false
	choice := it.Scanner.Choose(at, viable)
	it.checkStarved()
	return choice
}

func (it *item) checkStarved() {
	if it.starved != nil && it.Scanner.Starved {
		it.p.log.fail(it.starved)
	}
}

// hasBegun reports whether the parse has shifted a token that has text.
func (p *parse) hasBegun() bool { return p.end() > 0 }

// isComplete reports whether the parse reads an item that nothing could extend.
func (p *parse) isComplete() bool {
	if p.item == nil || !p.hasBegun() {
		return false
	}
	if p.forking.isOpen() || !p.item.isList {
		return p.acceptsOnlyEnd()
	}
	probe := p.driver.Probe()
	if probe.Has(&p.item.complete) {
		return true
	}
	if !p.acceptsOnlyEnd() {
		return false
	}
	probe.Record(&p.item.complete)
	return true
}

func (p *parse) acceptsOnlyEnd() bool {
	if !p.accepts(cfg.End) {
		return false
	}
	for t := cfg.Error + 1; p.lang.g.IsTerminal(t); t++ {
		if t != p.lang.g.EndAlias && p.accepts(t) {
			return false
		}
	}
	return true
}

// fits reports whether t can come next, if only as the start of the next item.
func (it *item) fits(t cfg.Symbol) bool {
	return it.p.accepts(t) || it.isList && stack.Accepts(it.p.view(), t)
}

// endsBefore ends the item before a token at a cursor that cannot come next, and
// reports whether it could.
func (it *item) endsBefore(at lexer.Cursor, wrong lexer.Token) bool {
	p := it.p
	if it.isList && !p.hasBegun() {
		p.log.over = wrong.Symbol == cfg.End // there are no more items
		return p.log.over
	}
	if !p.accepts(cfg.End) {
		return false
	}
	var expected []cfg.Symbol
	if it.isList && !it.fits(wrong.Symbol) {
		expected = stack.Expected(p.view(), p.lang.g)
	}
	it.end(at)
	it.expected = expected
	return true
}

// pastSkipped moves a cursor over the plain skipped text before a choice. How much of
// that the scanner has passed depends on where reads end, and a repair that changes
// the mode would read the rest again.
func pastSkipped(at lexer.Cursor, choice *lexer.Choice) lexer.Cursor {
	moved := at
	moved.Offset = choice.At.Offset
	if moved == choice.At {
		return moved
	}
	return at
}

// end gives the parse End, and leaves the text from a cursor to the next item.
func (it *item) end(at lexer.Cursor) {
	end := it.p.end()
	it.p.shift(lexer.Token{Symbol: cfg.End, Start: end, End: end})
	it.ended = true
	it.at = at
	it.expected = nil
}
