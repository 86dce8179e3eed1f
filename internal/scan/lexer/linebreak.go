package lexer

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/scan/text"
)

// breakRules is a cfg.LineBreaks, ready for use.
type breakRules struct {
	terminal  cfg.Symbol
	opens     []bool // by symbol: a line break after it may end a statement
	goesOn    []bool // by symbol: one before it does not
	byContext bool   // a line break counts only where the parser can take it
	hasGoesOn bool   // goesOn is true of some symbol
}

func newBreakRules(g *cfg.Grammar) *breakRules {
	declared := g.Lexicon.LineBreaks
	b := &breakRules{
		terminal:  declared.Terminal,
		opens:     make([]bool, len(g.Symbols)),
		goesOn:    make([]bool, len(g.Symbols)),
		byContext: len(declared.After) == 0,
		hasGoesOn: len(declared.NotBefore) > 0,
	}
	for x := range cfg.Symbol(len(g.Symbols)) {
		b.opens[x] = b.byContext || slices.Contains(declared.After, x)
		b.goesOn[x] = slices.Contains(declared.NotBefore, x)
	}
	b.opens[b.terminal] = false
	return b
}

// endsAtOnce reports whether a line break that counts ends a statement whatever comes next.
func (b *breakRules) endsAtOnce() bool { return !b.byContext && !b.hasGoesOn }

// awaitsBreak reports whether the next line break after a cursor counts.
func (b *breakRules) awaitsBreak(at *Cursor) bool {
	return at.lineOpen && at.lineEnd == 0 && !at.spent && at.mode() == 0
}

// end returns the terminal for the line break that a cursor has passed, or else for the
// end of the text, and moves the cursor past that terminal.
func (b *breakRules) end(at *Cursor) Token {
	noticed := at.lineEnd
	if noticed == 0 {
		noticed = int32(at.Offset)
	}
	at.closeLine()
	return Token{Symbol: b.terminal, Start: noticed, End: at.lastEnd}
}

// lineBreaks is the layout that reads a line break as the terminal that ends a statement.
type lineBreaks struct {
	*breakRules
	lexer   *Lexer
	text    *text.Text
	guesses *Guesses
}

// beforeText ends a statement whatever comes next, if the rules say so.
//
// A statement that has been typed must not wait for the next, and the skipped text after
// it may still be growing. So the cursor stays before all of that text, and notes that
// its line breaks are spent.
func (b *lineBreaks) beforeText(c *Choice, viable Viable) bool {
	if !b.endsAtOnce() {
		return false
	}
	lineEnd := c.At.lineEnd
	isPassed := lineEnd != 0
	if b.awaitsBreak(&c.At) {
		lineEnd = b.breakAhead(c.At.Offset)
	}
	if lineEnd == 0 {
		return false
	}
	// A terminal that cannot come next is left out at the end of the text, so it is not
	// given until something is known to follow.
	if viable != nil && !viable(b.terminal) && !(isPassed && b.text.Has(c.At.Offset)) {
		return false
	}
	c.At = c.After
	c.After.lineEnd = lineEnd
	c.After.spent = true
	c.Token = b.end(&c.After)
	return true
}

// breakAhead returns the offset of a line end that only blanks precede from start, if it
// is sure to be skipped. Otherwise it returns 0.
func (b *lineBreaks) breakAhead(start int) int32 {
	l := b.lexer
	state := l.dfa.Starts[0]
	for i := start; state != dfa.Dead && b.text.Has(i); i++ {
		c, _ := b.text.Char(i)
		if c != '\n' && c != ' ' && c != '\t' {
			return 0
		}
		state = l.step(state, c)
		if c == '\n' && l.onlySkips(state) {
			return int32(i)
		}
		if c == '\n' || l.winsEarly(state) {
			return 0
		}
	}
	return 0
}

func (b *lineBreaks) beforeToken(c *Choice, found *run, viable Viable) bool {
	return b.comesFirst(&c.At, found, viable) && b.endStatement(c)
}

func (b *lineBreaks) comesFirst(at *Cursor, found *run, viable Viable) bool {
	if len(found.candidates) > 0 && b.continuesLine(found.candidates[0].rule) || !b.mayEnd(at, viable) {
		return false
	}
	isBeingTyped := b.text.Unfinished && found.atEnd
	mayYetContinue := isBeingTyped && slices.ContainsFunc(b.lexer.dfa.Alive[found.state], b.continuesLine)
	return !mayYetContinue || b.guesses.guess(StatementEnds)
}

func (b *lineBreaks) continuesLine(i dfa.Rule) bool {
	r := &b.lexer.rules[i]
	return !r.skips() && b.goesOn[r.Symbol]
}

// mayEnd reports whether a line break before a cursor ends a statement, unless
// what follows goes on with it.
func (b *lineBreaks) mayEnd(at *Cursor, viable Viable) bool {
	return at.lineEnd != 0 && (!b.byContext || viable == nil || viable(b.terminal))
}

func (b *lineBreaks) atEnd(c *Choice, viable Viable) bool {
	var ends bool
	switch {
	case b.text.Unfinished: // as before a token that is typed there
		ends = b.mayEnd(&c.At, viable) && (!b.hasGoesOn || b.guesses.guess(StatementEnds))
	case !c.At.lineOpen || c.At.mode() != 0:
	case viable == nil:
		ends = !b.byContext
	default:
		ends = viable(b.terminal) && !(b.byContext && viable(cfg.End))
	}
	return ends && b.endStatement(c)
}

// endStatement completes c with the terminal, and returns true.
func (b *lineBreaks) endStatement(c *Choice) bool {
	c.After = c.At
	c.Token = b.end(&c.After)
	return true
}

// noteSkipped notes the first line break after a token, unless a backslash precedes it.
func (b *lineBreaks) noteSkipped(at *Cursor, start int) {
	if !b.awaitsBreak(at) {
		return
	}
	skipped := b.text.Bytes[start:at.Offset]
	for from := 0; ; {
		line, _, found := strings.Cut(skipped[from:], "\n")
		if !found {
			return
		}
		if strings.Trim(line, blanks) != `\` {
			at.lineEnd = int32(start + from + len(strings.TrimSuffix(line, "\r")))
			return
		}
		from += len(line) + 1
	}
}

func (b *lineBreaks) inserted(at Cursor, t cfg.Symbol) Cursor {
	at.lineOpen = b.opens[t]
	if !at.lineOpen {
		at.closeLine()
	}
	return at
}

func (b *lineBreaks) dropped(c Choice, deleted bool) Cursor {
	isLineBreak := c.Symbol == b.terminal && !c.HasText()
	if deleted && !isLineBreak {
		c.After.lineOpen = c.At.lineOpen
	}
	return c.After
}
