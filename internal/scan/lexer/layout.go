package lexer

import (
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A layout adds the tokens that line breaks and indentation stand for. It keeps its state
// in the cursor. The methods that take a Choice may complete it with such a token, and
// report whether they have.
type layout interface {
	// beforeText is called before each piece of text is matched at c.At. It may move c.At
	// over blanks.
	beforeText(c *Choice, viable Viable) bool
	// beforeToken is called when the text at c.At has proved to be a token.
	beforeToken(c *Choice, found *run, viable Viable) bool
	// atEnd is called when c.At is at the end of the text.
	atEnd(c *Choice, viable Viable) bool

	// comesFirst reports whether the parser has to shift a token of beforeToken before
	// it can say which of the matches at a cursor may come next.
	comesFirst(at *Cursor, found *run, viable Viable) bool
	// noteSkipped looks for line breaks in the text that was skipped from start up to at.
	noteSkipped(at *Cursor, start int)
	// inserted returns a cursor with the effect of a token that recovery has made up.
	inserted(at Cursor, t cfg.Symbol) Cursor
	// dropped returns the cursor after a choice without the effect of its token, which recovery
	// has deleted or else skipped.
	dropped(c Choice, deleted bool) Cursor
}

// freeForm is the layout of a language whose lines mean nothing.
type freeForm struct{}

func (freeForm) beforeText(*Choice, Viable) bool         { return false }
func (freeForm) beforeToken(*Choice, *run, Viable) bool  { return false }
func (freeForm) atEnd(*Choice, Viable) bool              { return false }
func (freeForm) comesFirst(*Cursor, *run, Viable) bool   { return false }
func (freeForm) noteSkipped(*Cursor, int)                {}
func (freeForm) inserted(at Cursor, _ cfg.Symbol) Cursor { return at }
func (freeForm) dropped(c Choice, _ bool) Cursor         { return c.After }

// lineState is what a Cursor knows of its line.
type lineState struct {
	blocks    *block // the open levels of indentation, innermost first
	brackets  int32  // how many are open
	lastEnd   int32  // of the last token that has text
	lineEnd   int32  // the first line break after that token, while lineOpen
	lineStart int32  // just past the latest line break, while broken
	lineOpen  bool   // a line break would stand for a token
	spent     bool   // the skipped text that follows has already ended a statement
	broken    bool   // the next token is the first of its line, and indentation counts
	dedented  bool   // a DEDENT has been produced for that line
	indented  bool   // a repair has made up an INDENT for it
}

// pass moves the lineState of a cursor past a token that has text.
func (l *Lexer) pass(at *Cursor, t cfg.Symbol, end int32) {
	if !l.tracks {
		return
	}
	at.lastEnd = end
	at.lineOpen = l.indents
	if at.broken {
		at.enterLine()
	}
	if l.breaks != nil {
		at.lineOpen = l.breaks.opens[t]
		at.lineEnd = 0
		at.spent = false
	}
}

// breakLine notes that a line starts at offset start.
func (l *lineState) breakLine(start int) {
	l.broken = true
	l.lineStart = int32(start)
}

// closeLine notes that the line has had the token that ends it.
func (l *lineState) closeLine() {
	l.lineOpen = false
	l.lineEnd = 0
}

// enterLine notes that the line's indentation has been dealt with.
func (l *lineState) enterLine() {
	l.broken = false
	l.dedented = false
	l.indented = false
	l.lineStart = 0
}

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
