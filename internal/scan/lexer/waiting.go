package lexer

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/scan/dfa"
)

// Waiting looks at a Scanner whose Choose is waiting for more text. It tells the source of that
// text what more is needed for.
type Waiting struct{ *Scanner }

// Progress returns how far the Choose that is waiting has skipped text for certain.
//
// That may be within a run of spaces. Each of them leads to the same state of the DFA, whether
// it begins the run or not, so reading can start again at the last.
func (s Waiting) Progress() Cursor {
	l := s.lexer
	at := s.choice.At
	from := at.Offset
	rest := s.Text.Bytes[from:]
	if rest == "" || at.bodiesEnd != 0 {
		return at
	}
	start := l.dfa.Starts[at.mode()]
	space := l.step(start, rune(rest[0]))
	if !l.onlySkips(space) {
		return at
	}
	for i := 0; i < len(rest) && isBlankOrBreak(rest[i]); i++ {
		if l.step(start, rune(rest[i])) != space || l.step(space, rune(rest[i])) != space {
			break
		}
		if !strings.HasSuffix(rest[:i], "\r") {
			at.Offset = from + i
		}
	}
	s.layout.noteSkipped(&at, from)
	return at
}

// MayFind reports whether the Choose that is waiting may yet come to a viable token.
func (s Waiting) MayFind(viable Viable) bool {
	l := s.lexer
	at := &s.choice.At
	if at.lineEnd != 0 || at.broken { // a layout token may come first, whatever the text is
		return true
	}
	mayFit := func(i dfa.Rule) bool {
		r := &l.rules[i]
		return r.fits(viable) || r.Whole || r.Match != nil || !r.isPlain()
	}
	state := l.dfa.Starts[at.mode()]
	for rest := s.Text.Rest(at.Offset); utf8.FullRuneInString(rest) && state != dfa.Dead; {
		c, size := utf8.DecodeRuneInString(rest)
		rest = rest[size:]
		state = l.step(state, c)
		if slices.ContainsFunc(l.dfa.Accepts[state], mayFit) || c == '\r' || c == '\n' && l.spellsCR {
			return true
		}
	}
	return at.Offset == len(s.Text.Bytes) || slices.ContainsFunc(l.dfa.Alive[state], mayFit)
}
