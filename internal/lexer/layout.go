package lexer

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
)

// layout is what a Cursor knows of significant indentation.
type layout struct {
	blocks    *block // the open ones, innermost first
	brackets  int32  // how many are open
	lastEnd   int32  // of the last token that has text
	lineEnd   int32  // the first line break after it
	lineStart int32  // just past the latest line break
	lineOpen  bool   // a NEWLINE is owed
	broken    bool   // the next token is the first of its line
	dedented  bool   // a DEDENT has been produced for that line
}

// A block is a level of indentation. Levels are compared as text, so no width
// has to be assumed for a tab.
type block struct {
	indent string
	outer  *block
	stray  bool // it is the result of an error, and ends without a DEDENT

	// A block whose INDENT was made up by a repair is no further indented than
	// its outer one. It holds the line with offset madeUp-1, and those under that.
	madeUp int32
}

// endsBefore reports whether a line is no longer in b.
func (b *block) endsBefore(lineStart int32, indent string) bool {
	return b != nil && strings.HasPrefix(b.indent, indent) && (len(indent) < len(b.indent) || b.madeUp > 0 && lineStart >= b.madeUp)
}

func (b *block) text() string {
	if b == nil {
		return ""
	}
	return b.indent
}

const blanks = " \t\r"

// skipBlanks passes over indentation and empty lines.
func (s *Scanner) skipBlanks(at *Cursor) {
	start := at.Offset
	at.Offset = len(s.Source) - len(strings.TrimLeft(s.Source[start:], blanks+"\n"))
	s.noteBreak(at, start)
}

// noteBreak looks for the end of a line in the text skipped from start to at.
// One inside a block comment does not count, nor one after a backslash.
func (s *Scanner) noteBreak(at *Cursor, start int) {
	if !s.indents || at.brackets > 0 || at.modes != nil {
		return
	}
	skipped := strings.TrimRight(s.Source[start:at.Offset], blanks)
	if !strings.HasSuffix(skipped, "\n") {
		skipped = skipped[:s.innerBreak(start, start+len(skipped))]
	}
	if skipped == "" || strings.TrimLeft(skipped, blanks)[0] == '\\' {
		return
	}
	if !at.broken {
		line, _, _ := strings.Cut(skipped, "\n")
		at.lineEnd = int32(start + len(strings.TrimSuffix(line, "\r")))
	}
	at.broken = true
	at.lineStart = int32(start + len(skipped))
}

// innerBreak serves a pattern that skips a run of spaces and comments as one. It
// returns the length of the skipped text up to the last line break at which the
// pattern could have stopped, or 0.
func (s *Scanner) innerBreak(start, end int) (length int) {
	end = start + strings.LastIndexByte(s.Source[start:end], '\n') + 1
	for i, state := start, s.dfa.Starts[0]; i < end && state != dfa.Dead; {
		c, size := s.char(i)
		i = i + max(size, 1)
		state = s.dfa.Next(state, s.dfa.Class(c))
		if c == '\n' && slices.ContainsFunc(s.dfa.Accepts[state], func(r dfa.Rule) bool { return s.rules[r].Symbol == cfg.None }) {
			length = i - start
		}
	}
	return length
}

// beginLine returns the next of the tokens that come before the first of a
// line, or false when there are no more.
func (s *Scanner) beginLine(at *Cursor) (Choice, bool) {
	lexicon := &s.g.Lexicon
	here := int32(at.Offset)
	before := *at
	if at.lineOpen {
		at.lineOpen = false
		return synthetic(lexicon.Newline, at.lineEnd, before, at), true
	}
	line := s.Source[at.lineStart:]
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	current := at.blocks.text()
	for at.blocks.endsBefore(at.lineStart, indent) {
		closed := at.blocks
		at.blocks = closed.outer
		at.dedented = true
		if !closed.stray {
			return synthetic(lexicon.Dedent, here, before, at), true
		}
		current = at.blocks.text()
	}
	dedented := at.dedented
	at.broken = false
	at.dedented = false
	choice := Choice{Token: Token{s.Invalid, here, here}, Sole: true}
	switch {
	case indent == current:
		return Choice{}, false
	case !strings.HasPrefix(indent, current):
		choice.Fault = &Fault{Offset: at.Offset, Message: "this line's indentation mixes tabs and spaces differently from the lines before it"}
	case dedented:
		choice.Fault = &Fault{Offset: at.Offset, Message: "this line's indentation matches no enclosing block"}
		at.blocks = &block{indent: indent, outer: at.blocks, stray: true}
	default:
		choice.Symbol = lexicon.Indent
		at.blocks = &block{indent: indent, outer: at.blocks}
	}
	choice.At = before
	choice.After = *at
	return choice, true
}

// afterLayout returns viable, or nil if the parser has yet to shift one of
// beginLine's tokens, and so cannot say what may start the line.
func (s *Scanner) afterLayout(at Cursor, viable func(cfg.Symbol) bool) func(cfg.Symbol) bool {
	if choice, owed := s.beginLine(&at); owed && viable(choice.Symbol) {
		return nil
	}
	return viable
}

// endLayout is beginLine for the end of the text.
func (s *Scanner) endLayout(at *Cursor) (Choice, bool) {
	for at.blocks != nil && at.blocks.stray {
		at.blocks = at.blocks.outer
	}
	here := int32(at.Offset)
	before := *at
	switch {
	case at.brackets > 0 || at.modes != nil:
	case at.lineOpen:
		at.lineOpen = false
		if at.broken {
			here = at.lineEnd
		}
		return synthetic(s.g.Lexicon.Newline, here, before, at), true
	case at.blocks != nil:
		at.blocks = at.blocks.outer
		return synthetic(s.g.Lexicon.Dedent, here, before, at), true
	}
	return Choice{}, false
}

func synthetic(symbol cfg.Symbol, noticed int32, before Cursor, after *Cursor) Choice {
	return Choice{Token: Token{symbol, noticed, after.lastEnd}, At: before, After: *after, Sole: true}
}
