package lexer

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file reads a text of which only a beginning is at hand. Wherever the end of
// that has mattered, Choose asks for more and tries again, so the tokens do not
// depend on where it was cut.

// Partial returns l as it must be to read such a text: it leaves the end of the text
// to Choose.
func (l *Lexer) Partial() *Lexer {
	partial := *l
	partial.partial = true
	partial.Tracks = true
	partial.Fast = slices.Clone(l.Fast)
	for i := range partial.Fast {
		partial.Fast[i].atEnd = needsChoose
	}
	return &partial
}

// Resume is Reset for a Partial lexer, at a cursor from an earlier text or, at the
// start of the input, the zero Cursor. When more text may change a choice, s calls
// more with that, which calls Extend or returns false.
func (s *Scanner) Resume(l *Lexer, text string, at Cursor, more func(*Choice) bool) {
	s.Release()
	s.Reset(l, text)
	s.used = s.used || at.modes != nil || l.indents
	s.more = more
	s.matcher.resumes = true
	if at.Offset > 0 {
		s.origin = -1
		s.moveTo(at)
	}
}

// Extend gives s more of its text, which begins with what it has.
func (s *Scanner) Extend(text string) {
	s.crlf = s.crlf || s.foldCRLF && strings.IndexByte(text[len(s.Source):], '\r') >= 0
	s.Source = text
	s.Walkable = text
	s.completed = Token{}
	s.overrun = overrun{}
	s.folded = foldedText{}
	s.lines = lineFinder{}
	s.matcher.forgetEnd()
	s.raw.matcher.forgetEnd()
	s.sieve.matcher.forgetEnd()
	s.bodies = slices.DeleteFunc(s.bodies, func(b body) bool { return !b.closed || text[b.next-1] != '\n' })
}

// extend reports whether choice may be wrong for want of text, and there is more.
func (s *Scanner) extend(choice *Choice) bool {
	if choice.Reach <= len(s.Source) || !s.trusts && s.endsLineForSure(choice) {
		return false
	}
	s.asked = *choice // choice itself would then always be allocated
	if s.more(&s.asked) {
		return true
	}
	s.Starved = true
	return false
}

// endsLineForSure reports whether choice is a line break that ends a statement
// whatever follows. A statement that has been typed must not wait for the next.
func (s *Scanner) endsLineForSure(choice *Choice) bool {
	if !s.IsLineBreak(choice.Token) || !s.breaks.endsAtOnce(&choice.At) {
		return false
	}
	return strings.Trim(s.Source[choice.Start:], blanks+"\n") == ""
}

// Sure returns how far the choice that more is being asked about has skipped text
// for certain.
func (s *Scanner) Sure() Cursor {
	at := s.sure
	walks := s.Fast != nil && !s.indents
	for walks && at.Offset < len(s.Source) && s.fastModes[at.mode()].starts[s.Source[at.Offset]] == Blank {
		at.Offset++
	}
	return at
}

// MayBecome reports whether more text could put a viable token in the place of choice.
func (s *Scanner) MayBecome(choice *Choice, viable func(cfg.Symbol) bool) bool {
	if choice.Start >= choice.End || viable(choice.Symbol) {
		return true
	}
	found := s.match(int(choice.Start), choice.At.mode())
	isOpen := func(c candidate) bool { return s.rules[c.rule].Match != nil || !s.rules[c.rule].isPlain() }
	if slices.ContainsFunc(found.candidates, isOpen) {
		return true
	}
	matters := func(r dfa.Rule) bool { return s.rules[r].Whole || s.rules[r].fits(viable) }
	return found.stop+utf8.UTFMax > len(s.Source) && slices.ContainsFunc(s.dfa.Alive[found.state], matters)
}

// matchReach is how far past its token, at most, a Match function is taken to look.
const matchReach = 4096

// seeMatch notes what a Match function may have read, if it has come to a verdict on
// the text up to end. There is no knowing, but a stream cannot wait for all of itself,
// and so gives it the rest of the line.
func (s *Scanner) seeMatch(end int, matched bool) {
	if s.trusts && !matched || !s.trusts && !s.partial {
		s.sight.seeAll(s.text())
		return
	}
	ahead := s.Source[end:min(len(s.Source), end+matchReach)]
	if i := strings.IndexByte(ahead, '\n'); i >= 0 {
		s.sight.seeUpTo(end + i + 1)
	} else {
		s.sight.seeUpTo(end + matchReach)
	}
}

// Extent returns the bounds of the text that c refers to.
func (c Cursor) Extent() (start, end int) {
	start = c.Offset
	if c.broken {
		start = min(start, int(c.lineStart))
	}
	if c.lineEnd != 0 {
		start = min(start, int(c.lineEnd)-1)
	}
	return start, max(c.Offset, int(c.bodiesEnd))
}

// Moved returns c for a text that has lost n bytes at its start, none of which c
// refers to.
func (c Cursor) Moved(n int) Cursor {
	c.Offset -= n
	for _, offset := range [...]*int32{&c.lastEnd, &c.lineEnd, &c.lineStart, &c.bodiesStart, &c.bodiesEnd} {
		*offset = max(0, *offset-int32(n))
	}
	return c
}
