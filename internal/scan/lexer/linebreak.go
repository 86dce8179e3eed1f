package lexer

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file reads a line break as the terminal that ends a statement. It uses the
// fields lastEnd, lineOpen and lineEnd of a cursor's layout.

// lineBreaks is a cfg.LineBreaks, ready for use.
type lineBreaks struct {
	*cfg.LineBreaks
	opens  []bool // by symbol: a line break after it may end a statement
	goesOn []bool // by symbol: one before it does not
}

func newLineBreaks(g *cfg.Grammar) *lineBreaks {
	b := &lineBreaks{LineBreaks: g.Lexicon.LineBreaks, opens: make([]bool, len(g.Symbols))}
	b.goesOn = make([]bool, len(g.Symbols))
	for x := range cfg.Symbol(len(g.Symbols)) {
		b.opens[x] = b.byContext() || slices.Contains(b.After, x)
		b.goesOn[x] = slices.Contains(b.NotBefore, x)
	}
	b.opens[b.Terminal] = false
	return b
}

// byContext reports whether a line break counts only where the parser can take it.
func (b *lineBreaks) byContext() bool { return len(b.After) == 0 }

// IsLineBreak reports whether t is a line break or the end of the text, read as
// the terminal that ends a statement.
func (l *Lexer) IsLineBreak(t Token) bool {
	return l.breaks != nil && t.Symbol == l.breaks.Terminal && t.Start >= t.End
}

// IsOptionalBreak reports whether t is a line break that is skipped where it cannot come next.
func (l *Lexer) IsOptionalBreak(t Token) bool { return l.IsLineBreak(t) && l.breaks.byContext() }

// pass moves at past a token that has text, for a lexer that Tracks. If Walk has read the
// first of a line, that is only now entered.
func (l *Lexer) pass(at *Cursor, t cfg.Symbol, end int32) {
	at.lastEnd = end
	at.lineOpen = l.indents
	if at.broken {
		at.enterLine()
	}
	if l.breaks != nil {
		at.lineOpen = l.breaks.opens[t]
		at.lineEnd = 0
	}
}

// noteLineBreak looks for the first line break after a token in the text that has
// been skipped from start to at.
func (s *Scanner) noteLineBreak(at *Cursor, start int) {
	if !at.lineOpen || at.lineEnd != 0 || at.mode() != 0 {
		return
	}
	skipped := s.Source[start:at.Offset]
	if startsWithBreak(skipped) {
		at.lineEnd = int32(start)
		return
	}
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

// endsAtOnce reports whether a statement ends at a cursor whatever comes next.
func (b *lineBreaks) endsAtOnce(at *Cursor) bool {
	return at.lineEnd != 0 && !b.byContext() && len(b.NotBefore) == 0
}

// mayEnd reports whether a line break before a cursor ends a statement, unless
// what follows goes on with it.
func (b *lineBreaks) mayEnd(at *Cursor, viable func(cfg.Symbol) bool) bool {
	return at.lineEnd != 0 && (!b.byContext() || viable == nil || viable(b.Terminal))
}

// continues reports whether the longest match goes on with the line before.
func (s *Scanner) continues(found *run) bool {
	return len(found.candidates) > 0 && slices.Contains(s.breaks.NotBefore, s.rules[found.candidates[0].rule].Symbol)
}

// endsWithText reports whether a statement ends at a cursor at the end of the text.
func (b *lineBreaks) endsWithText(at *Cursor, viable func(cfg.Symbol) bool) bool {
	switch {
	case !at.lineOpen || at.mode() != 0:
		return false
	case viable == nil:
		return !b.byContext()
	}
	return viable(b.Terminal) && !(b.byContext() && viable(cfg.End))
}

// endStatement returns the choice of the terminal, at a cursor past its line break.
func (b *lineBreaks) endStatement(at Cursor) Choice {
	after := at
	token := b.end(&after)
	return Choice{Token: token, At: at, After: after}
}

// end returns the terminal at such a cursor, and moves at past it.
func (b *lineBreaks) end(at *Cursor) Token {
	noticed := at.lineEnd
	if noticed == 0 {
		noticed = int32(at.Offset)
	}
	at.closeLine()
	return Token{Symbol: b.Terminal, Start: noticed, End: at.lastEnd}
}
