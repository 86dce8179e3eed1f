package repair

import (
	"iter"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file finds mistakes that a parser notices only long after it has passed
// them. A block that lacks its closer takes that of the block around it, and so on
// to the end of the file; a string that lacks its quote takes the next string's.
// How the text is laid out in lines shows where the closer belongs.
//
// By then actions would have run on the wrong reading. So the parse is first
// rehearsed without them, and a mistake that the rehearsal finds is mended when
// the real parse comes to it.

// A Rehearsal is a parse that runs no action, and can go back to where it began.
type Rehearsal interface {
	View() stack.View
	// RunToError parses up to a token that cannot come next, and returns it with the Reach of all
	// tokens so far. It returns false if there is none, or if the parse has become too large.
	RunToError() (lexer.Choice, bool)
	// Rewind goes back to the beginning.
	Rewind()
	// Next returns the next token, which is good until Step.
	Next() *lexer.Choice
	// Step shifts that token and returns the cursor after it, or false if it cannot come next.
	Step() (lexer.Cursor, bool)
}

// A Closer is a repair to make where the parse could still go on.
type Closer struct {
	At lexer.Cursor

	// Shortened, unless it is the zero Choice, is the token at At cut off at the end of its
	// line. It is shifted first, or just passed if nothing is left of it and so it is End.
	Shortened lexer.Choice

	Edits []Edit // insertions, of which the first is the closer
	Start int32  // where that which it closes starts
	AtEnd bool   // without it, the error would be at the end of the input

	SameLine bool // the closer goes on the line of that which it closes
}

const (
	maxClosers = 8    // in one parse, since each has the rest of the text rehearsed again
	maxTrials  = 8    // of closers for one error
	longLine   = 1024 // bytes, past which a line's start is not looked for
	tabStop    = 8
)

// A closerSearch steps a rehearsal up to an error, and looks for the place of a missing closer.
type closerSearch struct {
	*Planner
	rehearsal Rehearsal
	text      string
	wrong     lexer.Token // at which the error was noticed
	trials    int

	indent   int   // of the latest line
	previous int   // of the line before it
	lineFrom int32 // where the first token of the line before it starts
}

// placeCloser rehearses a parse from a cursor up to its next error, and returns a repair
// before that error which lets the parse get past it.
func (p *Planner) placeCloser(r Rehearsal, text string, at lexer.Cursor) (Closer, bool) {
	if p.closers == maxClosers {
		return Closer{}, false
	}
	wrong, found := r.RunToError()
	p.tokens.reach = len(text) + 1
	if !found {
		return Closer{}, false
	}
	p.tokens.reach = wrong.Reach
	if !p.mayLackCloser(r.View(), text, wrong.Token) {
		return Closer{}, false
	}
	r.Rewind()
	p.conventions = p.Conventions()
	s := closerSearch{Planner: p, rehearsal: r, text: text, wrong: wrong.Token}
	closer, found := s.find(at)
	if found {
		p.closers++
	}
	return closer, found
}

// mayLackCloser is a quick test, on a rehearsal that has just been rejected at the wrong
// token, of whether to look for a missing closer. If a closer is missing, the one that has
// been taken for it is missing in turn, and so some literal on the stack is on an
// earlier line that is indented no less than the wrong token's.
func (p *Planner) mayLackCloser(view stack.View, text string, wrong lexer.Token) bool {
	g := p.Automaton.G
	if wrong.Symbol == cfg.End || len(g.Lexicon.Modes) > 1 {
		return true
	}
	here := lineAround(text, wrong.Start)
	line := here
	top := view.Current()
	for below, ok := view.Pop(top); ok; below, ok = view.Pop(top) {
		if start := view.Start(top); start < line.start {
			line = lineAround(text, start)
		}
		if line != here && line.indent >= here.indent && g.IsTerminal(p.Automaton.Symbol[view.State(top)]) {
			return true
		}
		top = below
	}
	return false
}

// find steps the rehearsal, which is at a cursor, and tries each place on the way.
func (s *closerSearch) find(at lexer.Cursor) (Closer, bool) {
	lineFrom := int32(0)
	for moved := true; moved && s.trials < maxTrials && !s.Cancelled(); at, moved = s.rehearsal.Step() {
		next := s.rehearsal.Next()
		if next.Start >= s.wrong.Start {
			break
		}
		if indent, first := s.indentBefore(next.Start); first && next.Start < next.End {
			s.previous, s.indent = s.indent, indent
			s.lineFrom, lineFrom = lineFrom, next.Start
			if closer, ok := s.closeBlock(at, next); ok {
				return closer, true
			}
		}
		if closer, ok := s.closeString(at, next); ok {
			return closer, true
		}
		if closer, ok := s.closeItem(at, next); ok {
			return closer, true
		}
	}
	return Closer{}, false
}

// indentBefore returns the width of the blanks before an offset, and whether
// nothing else is before it on its line.
func (s *closerSearch) indentBefore(offset int32) (width int, first bool) {
	before := strings.TrimRight(s.text[:offset], " \t")
	if before != "" && !strings.HasSuffix(before, "\n") {
		return 0, false
	}
	return widthOf(s.text[len(before):offset]), true
}

// A line is where a line starts and how far it is indented. For one that is too
// long to tell, the indent is -1.
type line struct {
	start  int32
	indent int
}

// lineAround returns the line that has an offset.
func lineAround(text string, offset int32) line {
	from := max(0, int(offset)-longLine)
	start := from + strings.LastIndexByte(text[from:offset], '\n') + 1
	if start == from && from > 0 {
		return line{start: int32(start), indent: -1}
	}
	before := text[start:offset]
	return line{start: int32(start), indent: widthOf(before[:len(before)-len(strings.TrimLeft(before, " \t"))])}
}

func widthOf(blanks string) int {
	width := 0
	for _, c := range blanks {
		width++
		if c == '\t' {
			width += (tabStop - width%tabStop) % tabStop
		}
	}
	return width
}

// closeBlock tries to close, before a line, what is indented no less than it.
func (s *closerSearch) closeBlock(at lexer.Cursor, first *lexer.Choice) (Closer, bool) {
	s.view = s.rehearsal.View()
	current := s.view.Current()
	for closer, closed := range s.viableClosers() {
		if start := s.startOf(closed); s.isOver(start, closed, first.Symbol) {
			return s.try(Closer{At: at, Start: start}, current, at, closer)
		}
	}
	return Closer{}, false
}

// viableClosers yields each closer that can come next, with the stack after it.
func (s *closerSearch) viableClosers() iter.Seq2[cfg.Symbol, stack.Copy] {
	return func(yield func(cfg.Symbol, stack.Copy) bool) {
		current := s.view.Current()
		for _, closer := range s.conventions.closers {
			if !s.view.Offers(current, closer) {
				continue
			}
			if closed, ok := s.view.Shift(current, closer); ok && !yield(closer, closed) {
				return
			}
		}
	}
}

// startOf returns where that starts which the top symbol of a copy closes.
func (s *closerSearch) startOf(closed stack.Copy) int32 {
	item := s.Automaton.States[s.view.State(closed)].Kernel[0]
	for range s.Automaton.G.Dot(item) - 1 {
		closed, _ = s.view.Pop(closed)
	}
	return s.view.Start(closed)
}

// isOver reports whether the latest line, which begins with the terminal first, is
// by its indentation no part of what begins at start and ends as closed.
func (s *closerSearch) isOver(start int32, closed stack.Copy, first cfg.Symbol) bool {
	indent := lineAround(s.text, start).indent
	if s.indent != indent {
		return s.indent < indent
	}
	// In line with the opener there may stand its else, its closer or its next case,
	// or the whole text may lack indentation.
	body, _ := s.view.Pop(closed)
	item := s.Automaton.States[s.view.State(closed)].Kernel[0]
	followsOpener := s.Automaton.G.CloserOf(item-1) == s.Automaton.Symbol[s.view.State(closed)]
	isEmpty := followsOpener || s.view.Start(body) >= s.view.End()
	isOneLine := start >= s.lineFrom && !isEmpty
	mayBeOver := s.conventions.starters.Has(int(first)) && (s.previous > indent || isOneLine)
	return mayBeOver && !s.isClause(closed, first)
}

// isClause reports whether the latest line, which begins with the terminal first, is
// like the first line of the block that ends as closed, as are the cases of a switch.
func (s *closerSearch) isClause(closed stack.Copy, first cfg.Symbol) bool {
	g := s.Automaton.G
	closer := s.Automaton.Symbol[s.view.State(closed)]
	item := s.Automaton.States[s.view.State(closed)].Kernel[0]
	body := closed
	for item--; g.Dot(item) > 0; item-- {
		below, _ := s.view.Pop(body)
		if g.CloserOf(item) == closer && body != closed {
			indent, startsLine := s.indentBefore(s.view.Start(body))
			return startsLine && indent == s.indent && s.view.Allows(below, first)
		}
		body = below
	}
	return false
}

// closeItem tries to close, before a comma that ends a line, what that line has
// opened, if the next line is not indented under it.
func (s *closerSearch) closeItem(at lexer.Cursor, last *lexer.Choice) (Closer, bool) {
	if last.Start >= last.End || s.text[last.Start:last.End] != "," {
		return Closer{}, false
	}
	following := s.tokens.Choose(last.After, nil).Start
	if following <= last.End || !strings.Contains(s.text[last.End:following], "\n") {
		return Closer{}, false
	}
	here := lineAround(s.text, last.Start)
	if here.indent < 0 || lineAround(s.text, following).indent > here.indent {
		return Closer{}, false
	}
	s.view = s.rehearsal.View()
	current := s.view.Current()
	for closer, closed := range s.viableClosers() {
		start := s.startOf(closed)
		if start >= here.start && s.view.Allows(closed, last.Symbol) {
			return s.try(Closer{At: at, Start: start, SameLine: true}, current, at, closer)
		}
	}
	return Closer{}, false
}

// closeString tries to end a token at the end of its line, and to close there the
// mode that it is in, if that was entered on the same line.
func (s *closerSearch) closeString(at lexer.Cursor, next *lexer.Choice) (Closer, bool) {
	if next.At.Depth() == 0 {
		return Closer{}, false
	}
	short, ok := s.tokens.Shortened(*next)
	if !ok {
		return Closer{}, false
	}
	s.view = s.rehearsal.View()
	after := s.view.Current()
	if short.Symbol != cfg.End {
		after, ok = s.view.Shift(after, short.Symbol)
	}
	ending := s.closing(after)
	if !ok || len(ending) == 0 {
		return Closer{}, false
	}
	if outside := s.tokens.Inserted(short.After, ending[0]); outside.Depth() >= short.After.Depth() {
		return Closer{}, false
	}
	closed, _ := s.view.Shift(after, ending[0])
	start := s.startOf(closed)
	if start > next.Start || next.Start-start > longLine || strings.Contains(s.text[start:next.Start], "\n") {
		return Closer{}, false
	}
	return s.try(Closer{At: at, Shortened: short, Start: start, SameLine: true}, after, short.After, ending[0])
}

// try inserts closer after the stack from, and as little else as it takes for the
// parse to get past the error.
func (s *closerSearch) try(d Closer, from stack.Copy, at lexer.Cursor, closer cfg.Symbol) (Closer, bool) {
	s.trials++
	d.AtEnd = s.wrong.Symbol == cfg.End
	for _, t := range s.insertions(from, closer) {
		var ok bool
		from, ok = s.view.Shift(from, t)
		if !ok {
			break
		}
		at = s.tokens.Inserted(at, t)
		d.Edits = append(d.Edits, Edit{Insert, t})
		shifted, passes := s.passes(from, at)
		if passes {
			return d, true
		}
		if shifted >= Echo { // the insertions fit, and are not the answer
			break
		}
	}
	return Closer{}, false
}

// insertions returns closer and the first terminals of an ending after it. Where line
// breaks end statements, that begins with the one which the closer's line would have had.
func (s *closerSearch) insertions(from stack.Copy, closer cfg.Symbol) []cfg.Symbol {
	closed, _ := s.view.Shift(from, closer)
	if breaks := s.Automaton.G.Lexicon.LineBreaks; breaks != nil {
		if ended, ok := s.view.Shift(closed, breaks.Terminal); ok {
			return slices.Insert(s.closing(ended), 0, closer, breaks.Terminal)
		}
	}
	return slices.Insert(s.closing(closed), 0, closer)
}

// passes parses on, and reports whether that gets well past the error. To come to
// an error at the end of the input with one thing less open is to pass it.
func (s *closerSearch) passes(from stack.Copy, at lexer.Cursor) (shifted int, passes bool) {
	const margin = 4 * Echo // tokens
	viable := func(t cfg.Symbol) bool { return s.view.Allows(from, t) }
	for beyond := 0; beyond < margin; shifted++ {
		next := s.tokens.Choose(at, viable)
		if next.Symbol == cfg.End {
			return shifted, viable(cfg.End) || s.wrong.Symbol == cfg.End
		}
		var ok bool
		from, ok = s.view.Shift(from, next.Symbol)
		if !ok || s.Cancelled() {
			return shifted, false
		}
		if next.Start >= s.wrong.Start {
			beyond++
		}
		at = next.After
	}
	return shifted, true
}
