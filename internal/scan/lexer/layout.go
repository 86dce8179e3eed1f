package lexer

import (
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file makes the NEWLINE, INDENT and DEDENT of significant indentation.

// layout is what a Cursor knows of significant indentation.
type layout struct {
	blocks    *block // the open ones, innermost first
	brackets  int32  // how many are open
	lastEnd   int32  // of the last token that has text
	lineEnd   int32  // the first line break after it, while lineOpen and broken
	lineStart int32  // just past the latest line break, while broken
	lineOpen  bool   // a NEWLINE is owed
	broken    bool   // the next token is the first of its line
	dedented  bool   // a DEDENT has been produced for that line
}

// breakLine notes that a line starts at offset start.
func (l *layout) breakLine(start int) {
	l.broken = true
	l.lineStart = int32(start)
}

// closeLine notes that the line has had its NEWLINE.
func (l *layout) closeLine() {
	l.lineOpen = false
	l.lineEnd = 0
}

// enterLine notes that the line's indentation has been dealt with.
func (l *layout) enterLine() {
	l.broken = false
	l.dedented = false
	l.lineStart = 0
}

// nested reports whether c is within brackets or a mode, where lines do not count.
func (c *Cursor) nested() bool { return c.brackets > 0 || c.modes != nil }

const blanks = " \t\r"

// isBlank reports whether c is one of blanks. Package strings takes longer to read
// such a set than to trim a line with it.
func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

// trimBlanks returns text without the blanks at its end.
func trimBlanks(text string) string {
	for text != "" && isBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

// startsWithBreak reports whether text starts with a line end, as most that is skipped
// between two lines does.
func startsWithBreak(text string) bool {
	return strings.HasPrefix(text, "\n") || strings.HasPrefix(text, "\r\n")
}

// indentOf returns the spaces and tabs at the start of a line.
func indentOf(line string) string {
	n := 0
	for n < len(line) && (line[n] == ' ' || line[n] == '\t') {
		n++
	}
	return line[:n]
}

// skipBlanks passes over indentation and empty lines.
func (s *Scanner) skipBlanks(at *Cursor) {
	start := at.Offset
	end := start
	for end < len(s.Source) && (isBlank(s.Source[end]) || s.Source[end] == '\n') {
		end++
	}
	if end > start {
		at.Offset = end
		s.noteBreak(at, start)
	}
}

// noteBreak looks for the end of a line in the text skipped from start to at.
// One inside a block comment does not count, nor one after a backslash.
func (s *Scanner) noteBreak(at *Cursor, start int) {
	if !s.indents || at.nested() {
		return
	}
	skipped := trimBlanks(s.Source[start:at.Offset])
	if !strings.HasSuffix(skipped, "\n") {
		skipped = skipped[:s.innerBreak(s.text(), start, start+len(skipped))]
	}
	line := "" // what is skipped of the first
	if !startsWithBreak(skipped) {
		if skipped == "" || strings.TrimLeft(skipped, blanks)[0] == '\\' {
			return
		}
		line, _, _ = strings.Cut(skipped, "\n")
	}
	if at.lineOpen && !at.broken {
		at.lineEnd = int32(start + len(strings.TrimSuffix(line, "\r")))
	}
	at.breakLine(start + len(skipped))
}

// innerBreak serves a pattern that skips a run of spaces and comments as one. It
// returns the length of the skipped text up to the last line break at which the
// pattern could have stopped, or 0.
func (l *Lexer) innerBreak(t text, start, end int) (length int) {
	end = start + strings.LastIndexByte(t.bytes[start:end], '\n') + 1
	state := l.dfa.Starts[0]
	for i := start; i < end && state != dfa.Dead; {
		c, size := t.char(i)
		i += max(size, 1)
		state = l.step(state, c)
		if c == '\n' && l.anySkips(l.dfa.Accepts[state]) {
			length = i - start
		}
	}
	return length
}

// beginLine returns the next of the tokens that come before the first of a
// line, or false when there are no more. It moves at past that token.
func (s *Scanner) beginLine(at *Cursor) (Choice, bool) {
	before := *at
	token, fault, owed := s.layoutToken(at)
	if !owed {
		return Choice{}, false
	}
	return Choice{Token: token, At: before, After: *at, Fault: fault, Sole: true}, true
}

// layoutToken is beginLine without the Choice.
func (s *Scanner) layoutToken(at *Cursor) (t Token, fault *Fault, owed bool) {
	lexicon := &s.g.Lexicon
	if at.lineOpen {
		t = Token{Symbol: lexicon.Newline, Start: at.lineEnd, End: at.lastEnd}
		at.closeLine()
		return t, nil, true
	}
	here := int32(at.Offset)
	indent := indentOf(s.Source[at.lineStart:])
	if s.includes != nil {
		indent = s.partAt(at.Offset).Indent + indent
	}
	for at.blocks.endsBefore(at.lineStart, indent) {
		closed := at.blocks
		at.blocks = closed.outer
		at.dedented = true
		if !closed.stray {
			return Token{Symbol: lexicon.Dedent, Start: here, End: at.lastEnd}, nil, true
		}
	}
	if indent == at.blocks.indentation() {
		at.enterLine()
		return Token{}, nil, false
	}
	symbol, fault := s.openBlock(at, indent)
	at.enterLine()
	return Token{Symbol: symbol, Start: here, End: here}, fault, true
}

// openBlock deals with a line that ends no more blocks, and is not level with the
// innermost. It returns INDENT, or Invalid and why.
func (s *Scanner) openBlock(at *Cursor, indent string) (cfg.Symbol, *Fault) {
	const (
		mixed     = "this line's indentation mixes tabs and spaces differently from the lines before it"
		unmatched = "this line's indentation matches no enclosing block"
	)
	if !strings.HasPrefix(indent, at.blocks.indentation()) {
		return s.Invalid, &Fault{Offset: at.Offset, Message: mixed}
	}
	at.blocks = s.blocks.intern(block{indent: indent, outer: at.blocks, stray: at.dedented})
	if at.dedented {
		return s.Invalid, &Fault{Offset: at.Offset, Message: unmatched}
	}
	return s.g.Lexicon.Indent, nil
}

// afterLayout returns viable, or nil if the parser has yet to shift one of
// beginLine's tokens, and so cannot say what may start the line.
func (s *Scanner) afterLayout(at Cursor, viable func(cfg.Symbol) bool) func(cfg.Symbol) bool {
	choice, owed := s.beginLine(&at)
	if owed && viable(choice.Symbol) {
		return nil
	}
	return viable
}

// endLayout is beginLine for the end of the text.
func (l *Lexer) endLayout(at *Cursor) (Choice, bool) {
	for at.blocks != nil && at.blocks.stray {
		at.blocks = at.blocks.outer
	}
	if !l.indents || at.nested() {
		return Choice{}, false
	}
	here := int32(at.Offset)
	before := *at
	switch {
	case at.lineOpen:
		if at.broken {
			here = at.lineEnd
		}
		at.closeLine()
		return synthetic(l.g.Lexicon.Newline, here, &before, at), true
	case at.blocks != nil:
		at.blocks = at.blocks.outer
		return synthetic(l.g.Lexicon.Dedent, here, &before, at), true
	}
	return Choice{}, false
}

// synthetic returns the choice of a NEWLINE or DEDENT.
func synthetic(symbol cfg.Symbol, noticed int32, before, after *Cursor) Choice {
	token := Token{Symbol: symbol, Start: noticed, End: after.lastEnd}
	return Choice{Token: token, At: *before, After: *after, Sole: true}
}
