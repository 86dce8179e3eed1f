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

// A Rehearsal is a copy of a parse that runs no action.
type Rehearsal interface {
	View() stack.View
	// Shift shifts a token, or returns false if it cannot come next.
	Shift(lexer.Token) bool
}

// A Detour is a repair to make where the parse could still go on.
type Detour struct {
	At lexer.Cursor

	// Shortened, unless it is End, is the token at At cut off at the end of its line.
	// It is shifted first.
	Shortened lexer.Choice

	Edits []Edit // insertions, of which the first is a closer
	Start int32  // where that which it closes starts
	AtEnd bool   // without it, the error would be at the end of the input

	SameLine bool // the closer goes on the line of that which it closes
}

const (
	maxTrials = 8    // of detours for one error
	longLine  = 1024 // bytes, past which a line's start is not looked for
	tabStop   = 8
)

// A scout walks a rehearsal up to an error, and looks for a detour.
type scout struct {
	*Mender
	text   string
	wrong  lexer.Token // at which the error was noticed
	trials int

	indent   int   // of the latest line
	previous int   // of the line before it
	lineFrom int32 // where the first token of the line before it starts
}

// MayDetour is a quick test, on a rehearsal that has just been rejected at the wrong
// token, of whether a detour could help. If a closer is missing, the one that has
// been taken for it is missing in turn, and so some literal on the stack is on an
// earlier line that is indented no less than the wrong token's.
func (m *Mender) MayDetour(r Rehearsal, text string, wrong lexer.Token) bool {
	g := m.Automaton.G
	if wrong.Symbol == cfg.End || len(g.Lexicon.Modes) > 1 {
		return true
	}
	view := r.View()
	here := lineAround(text, wrong.Start)
	line := here
	top := view.Current()
	for below, ok := view.Pop(top); ok; below, ok = view.Pop(top) {
		if start := view.Start(top); start < line.start {
			line = lineAround(text, start)
		}
		if line != here && line.indent >= here.indent && g.IsTerminal(m.Automaton.Symbol[view.State(top)]) {
			return true
		}
		top = below
	}
	return false
}

// FindDetour returns a repair before the wrong token, at which a rehearsal from
// the cursor was rejected, that lets the parse get past it. The rehearsal has
// been put back to the cursor.
func (m *Mender) FindDetour(r Rehearsal, text string, at lexer.Cursor, wrong lexer.Token) (Detour, bool) {
	s := scout{Mender: m, text: text, wrong: wrong}
	m.View = r.View()
	accepts := func(t cfg.Symbol) bool { return stack.Accepts(m.View, t) }
	lineFrom := int32(0)
	for s.trials < maxTrials && !m.Cancelled() {
		next := m.Input.Choose(at, accepts)
		if next.Start >= wrong.Start {
			break
		}
		if indent, first := s.indentBefore(next.Start); first && next.Start < next.End {
			s.previous, s.indent = s.indent, indent
			s.lineFrom, lineFrom = lineFrom, next.Start
			if detour, ok := s.closeBlock(at, next); ok {
				return detour, true
			}
		}
		if detour, ok := s.closeString(at, next); ok {
			return detour, true
		}
		if detour, ok := s.closeItem(at, next); ok {
			return detour, true
		}
		if !r.Shift(next.Token) {
			break
		}
		m.View = r.View()
		at = next.After
	}
	return Detour{}, false
}

// indentBefore returns the width of the blanks before an offset, and whether
// nothing else is before it on its line.
func (s *scout) indentBefore(offset int32) (width int, first bool) {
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
func (s *scout) closeBlock(at lexer.Cursor, first lexer.Choice) (Detour, bool) {
	current := s.View.Current()
	for closer, closed := range s.closers() {
		if start := s.startOf(closed); s.isOver(start, closed, first.Symbol) {
			return s.try(Detour{At: at, Start: start}, current, at, closer)
		}
	}
	return Detour{}, false
}

// closers yields each closer that can come next, with the stack after it.
func (s *scout) closers() iter.Seq2[cfg.Symbol, stack.Copy] {
	return func(yield func(cfg.Symbol, stack.Copy) bool) {
		current := s.View.Current()
		for _, closer := range s.Habits.closers {
			if !s.View.Offers(current, closer) {
				continue
			}
			if closed, ok := s.View.Shift(current, closer); ok && !yield(closer, closed) {
				return
			}
		}
	}
}

// startOf returns where that starts which the top symbol of a copy closes.
func (s *scout) startOf(closed stack.Copy) int32 {
	item := s.Automaton.States[s.View.State(closed)].Kernel[0]
	for range s.Automaton.G.Dot(item) - 1 {
		closed, _ = s.View.Pop(closed)
	}
	return s.View.Start(closed)
}

// isOver reports whether the latest line, which begins with the terminal first, is
// by its indentation no part of what begins at start and ends as closed.
func (s *scout) isOver(start int32, closed stack.Copy, first cfg.Symbol) bool {
	indent := lineAround(s.text, start).indent
	if s.indent != indent {
		return s.indent < indent
	}
	// In line with the opener there may stand its else, its closer or its next case,
	// or the whole text may lack indentation.
	body, _ := s.View.Pop(closed)
	isEmpty := s.View.Start(body) >= s.View.End()
	isOneLine := start >= s.lineFrom && !isEmpty
	mayBeOver := s.Habits.starters.Has(int(first)) && (s.previous > indent || isOneLine)
	return mayBeOver && !s.isClause(closed, first)
}

// isClause reports whether the latest line, which begins with the terminal first, is
// like the first line of the block that ends as closed, as are the cases of a switch.
func (s *scout) isClause(closed stack.Copy, first cfg.Symbol) bool {
	g := s.Automaton.G
	closer := s.Automaton.Symbol[s.View.State(closed)]
	item := s.Automaton.States[s.View.State(closed)].Kernel[0]
	body := closed
	for item--; g.Dot(item) > 0; item-- {
		below, _ := s.View.Pop(body)
		if g.CloserOf(item) == closer && body != closed {
			indent, startsLine := s.indentBefore(s.View.Start(body))
			return startsLine && indent == s.indent && s.View.Allows(below, first)
		}
		body = below
	}
	return false
}

// closeItem tries to close, before a comma that ends a line, what that line has
// opened, if the next line is not indented under it.
func (s *scout) closeItem(at lexer.Cursor, last lexer.Choice) (Detour, bool) {
	if last.Start >= last.End || s.text[last.Start:last.End] != "," {
		return Detour{}, false
	}
	following := s.Input.Choose(last.After, nil).Start
	if following <= last.End || !strings.Contains(s.text[last.End:following], "\n") {
		return Detour{}, false
	}
	here := lineAround(s.text, last.Start)
	if here.indent < 0 || lineAround(s.text, following).indent > here.indent {
		return Detour{}, false
	}
	current := s.View.Current()
	for closer, closed := range s.closers() {
		start := s.startOf(closed)
		if start >= here.start && s.View.Allows(closed, last.Symbol) {
			return s.try(Detour{At: at, Start: start, SameLine: true}, current, at, closer)
		}
	}
	return Detour{}, false
}

// closeString tries to end a token at the end of its line, and to close there the
// mode that it is in, if that was entered on the same line.
func (s *scout) closeString(at lexer.Cursor, next lexer.Choice) (Detour, bool) {
	short, ok := s.Input.Shortened(next)
	if !ok {
		return Detour{}, false
	}
	after := s.View.Current()
	if short.Symbol != cfg.End {
		after, ok = s.View.Shift(after, short.Symbol)
	}
	ending := s.closing(after)
	if !ok || len(ending) == 0 || s.Input.Inserted(short.After, ending[0]).Depth() >= short.After.Depth() {
		return Detour{}, false
	}
	closed, _ := s.View.Shift(after, ending[0])
	start := s.startOf(closed)
	if start > next.Start || next.Start-start > longLine || strings.Contains(s.text[start:next.Start], "\n") {
		return Detour{}, false
	}
	return s.try(Detour{At: at, Shortened: short, Start: start, SameLine: true}, after, short.After, ending[0])
}

// try inserts closer after the stack from, and as little else as it takes for the
// parse to get past the error.
func (s *scout) try(d Detour, from stack.Copy, at lexer.Cursor, closer cfg.Symbol) (Detour, bool) {
	s.trials++
	d.AtEnd = s.wrong.Symbol == cfg.End
	for _, t := range s.insertions(from, closer) {
		var ok bool
		from, ok = s.View.Shift(from, t)
		if !ok {
			break
		}
		at = s.Input.Inserted(at, t)
		d.Edits = append(d.Edits, Edit{Insert, t})
		shifted, passes := s.passes(from, at)
		if passes {
			return d, true
		}
		if shifted >= Echo { // the insertions fit, and are not the answer
			break
		}
	}
	return Detour{}, false
}

// insertions returns closer and the first terminals of an ending after it. Where line
// breaks end statements, that begins with the one which the closer's line would have had.
func (s *scout) insertions(from stack.Copy, closer cfg.Symbol) []cfg.Symbol {
	closed, _ := s.View.Shift(from, closer)
	if breaks := s.Automaton.G.Lexicon.LineBreaks; breaks != nil {
		if ended, ok := s.View.Shift(closed, breaks.Terminal); ok {
			return slices.Insert(s.closing(ended), 0, closer, breaks.Terminal)
		}
	}
	return slices.Insert(s.closing(closed), 0, closer)
}

// passes parses on, and reports whether that gets well past the error. To come to
// an error at the end of the input with one thing less open is to pass it.
func (s *scout) passes(from stack.Copy, at lexer.Cursor) (shifted int, passes bool) {
	const margin = 4 * Echo // tokens
	viable := func(t cfg.Symbol) bool { return s.View.Allows(from, t) }
	for beyond := 0; beyond < margin; shifted++ {
		next := s.Input.Choose(at, viable)
		if next.Symbol == cfg.End {
			return shifted, viable(cfg.End) || s.wrong.Symbol == cfg.End
		}
		var ok bool
		from, ok = s.View.Shift(from, next.Symbol)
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
