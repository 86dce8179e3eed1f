package lexer

import (
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/scan/text"
)

// indentation is the layout that makes NEWLINE, INDENT and DEDENT.
type indentation struct {
	lexer  *Lexer
	text   *text.Text
	blocks blockTable

	// inherited, if not nil, returns what counts as standing before the line at an offset.
	inherited func(offset int) string

	// The terminal that comesFirst has last worked out, or None, and the line that it is for.
	// To work it out for each of many comments on one line would be quadratic.
	first   cfg.Symbol
	firstOn lineState
}

// nested reports whether c is within brackets or a mode, where lines do not count.
func (c *Cursor) nested() bool { return c.brackets > 0 || c.modes != nil }

// indentOf returns the spaces and tabs at the start of a line.
func indentOf(line string) string {
	n := 0
	for n < len(line) && (line[n] == ' ' || line[n] == '\t') {
		n++
	}
	return line[:n]
}

// beforeText passes over indentation and empty lines.
func (n *indentation) beforeText(c *Choice, _ Viable) bool {
	at := &c.At
	for at.broken && n.text.Has(at.Offset) && isBlankOrBreak(n.text.Bytes[at.Offset]) {
		at.Offset++
		if n.text.Bytes[at.Offset-1] == '\n' && !at.nested() {
			at.breakLine(at.Offset)
		}
	}
	return false
}

func isBlankOrBreak(c byte) bool { return isBlank(c) || c == '\n' }

// noteSkipped looks for the end of a line in the text skipped from start to at.
// One inside a block comment does not count, nor one after a backslash.
func (n *indentation) noteSkipped(at *Cursor, start int) {
	if at.nested() {
		return
	}
	skipped := trimBlanks(n.text.Bytes[start:at.Offset])
	if !strings.HasSuffix(skipped, "\n") {
		skipped = skipped[:n.innerBreak(start, start+len(skipped))]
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
func (n *indentation) innerBreak(start, end int) (length int) {
	l := n.lexer
	end = start + strings.LastIndexByte(n.text.Bytes[start:end], '\n') + 1
	state := l.dfa.Starts[0]
	for i := start; i < end && state != dfa.Dead; {
		c, size := n.text.Char(i)
		i += max(size, 1)
		state = l.step(state, c)
		if c == '\n' && l.anySkips(l.dfa.Accepts[state]) {
			length = i - start
		}
	}
	return length
}

func (n *indentation) comesFirst(at *Cursor, _ *run, viable Viable) bool {
	if !at.broken {
		return false
	}
	if n.firstOn != at.lineState {
		n.firstOn = at.lineState
		n.first = cfg.None
		after := *at
		if token, _, owed := n.owed(&after); owed {
			n.first = token.Symbol
		}
	}
	return n.first != cfg.None && viable(n.first)
}

func (n *indentation) beforeToken(c *Choice, _ *run, _ Viable) bool {
	if !c.At.broken {
		return false
	}
	c.After = c.At
	token, fault, owed := n.owed(&c.After)
	if !owed {
		c.At = c.After
		return false
	}
	c.Token = token
	c.Fault = fault
	c.Sole = true
	return true
}

// owed returns the next of the tokens that come before the first of a line, or false when
// there are no more. It moves at past that token.
func (n *indentation) owed(at *Cursor) (t Token, fault *Fault, owed bool) {
	lexicon := &n.lexer.g.Lexicon
	if at.lineOpen {
		t = Token{Symbol: lexicon.Newline, Start: at.lineEnd, End: at.lastEnd}
		at.closeLine()
		return t, nil, true
	}
	here := int32(at.Offset)
	indent := indentOf(n.text.Bytes[at.lineStart:])
	if n.inherited != nil {
		indent = n.inherited(at.Offset) + indent
	}
	for at.blocks.endsBefore(indent, at.indented) {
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
	symbol, fault := n.openBlock(at, indent)
	at.enterLine()
	return Token{Symbol: symbol, Start: here, End: here}, fault, true
}

// openBlock deals with a line that ends no more blocks, and is not level with the
// innermost. It returns INDENT, or Invalid and why.
func (n *indentation) openBlock(at *Cursor, indent string) (cfg.Symbol, *Fault) {
	const (
		mixed     = "this line's indentation mixes tabs and spaces differently from the lines before it"
		unmatched = "this line's indentation matches no enclosing block"
	)
	if !strings.HasPrefix(indent, at.blocks.indentation()) {
		return n.lexer.Invalid, &Fault{Offset: at.Offset, Message: mixed}
	}
	at.blocks = n.blocks.intern(block{indent: indent, outer: at.blocks, stray: at.dedented})
	if at.dedented {
		return n.lexer.Invalid, &Fault{Offset: at.Offset, Message: unmatched}
	}
	return n.lexer.g.Lexicon.Indent, nil
}

// atEnd ends the last line and closes the blocks. In an unfinished text it gives the tokens
// that would come before a word typed there.
func (n *indentation) atEnd(c *Choice, viable Viable) bool {
	if n.text.Unfinished {
		return n.beforeToken(c, nil, viable)
	}
	at := &c.At
	for at.blocks != nil && at.blocks.stray {
		at.blocks = at.blocks.outer
	}
	if at.nested() || !at.lineOpen && at.blocks == nil {
		return false
	}
	c.After = *at
	c.Token = Token{Symbol: n.lexer.g.Lexicon.Newline, Start: int32(at.Offset), End: at.lastEnd}
	c.Sole = true
	if !at.lineOpen {
		c.Symbol = n.lexer.g.Lexicon.Dedent
		c.After.blocks = at.blocks.outer
		return true
	}
	if at.broken {
		c.Start = at.lineEnd
	}
	c.After.closeLine()
	return true
}

func (n *indentation) inserted(at Cursor, t cfg.Symbol) Cursor {
	switch lexicon := &n.lexer.g.Lexicon; t {
	case lexicon.Newline:
		at.closeLine()
	case lexicon.Indent:
		at.blocks = n.blocks.intern(block{indent: at.blocks.indentation(), outer: at.blocks, madeUp: true})
		at.indented = at.broken
	case lexicon.Dedent:
		at.blocks = n.blocks.closeEarly(at.blocks)
	}
	return at
}

func (n *indentation) dropped(c Choice, _ bool) Cursor {
	if c.Symbol == n.lexer.g.Lexicon.Indent {
		c.After.blocks = n.blocks.closeEarly(c.After.blocks)
	}
	return c.After
}
