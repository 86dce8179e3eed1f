package lexer

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file blames an error on a long token that broke off, such as """…, and not
// on what follows the short one that matched its beginning, such as "".

const quotes = "\"'`"

// An overrun is a run of the DFA that went on in vain past the token that was taken.
type overrun struct {
	start, end int // of that token
	stop       int
	state      dfa.State
	lastEnd    int32 // of the token before
}

// Junk is the rest of a long token that has been blamed. It is read
// as one Invalid token, so that the mistake is reported once.
type junk struct{ start, end int }

// noteOverrun remembers a run from a cursor that went past the end of its token,
// unless it is within one that went further.
func (s *Scanner) noteOverrun(at *Cursor, end int, found *run) {
	start := at.Offset
	within := s.overrun.start < start && found.stop <= s.overrun.stop
	if !within && len(s.dfa.Accepts[found.state]) == 0 {
		s.overrun = overrun{start: start, end: end, stop: found.stop, state: found.state, lastEnd: at.lastEnd}
	}
}

// BrokenOff returns the fault of a longer token, if that explains an error at the
// text from start to end. Fits reports whether a terminal could have come at an
// offset, and may say no unless that is the start of this token or the one before.
func (s *Scanner) BrokenOff(start, end int, fits func(offset int, t cfg.Symbol) bool) *Fault {
	o := s.overrun
	within := o.start <= start && (start < o.stop || start == len(s.Source) && start == o.stop)
	if o.stop == 0 || !within {
		return nil
	}
	// A token that is tried for a character or two, as 1.5 is on 1.x, says little.
	quoted := strings.ContainsAny(s.Source[o.start:o.end+1], quotes)
	if !quoted && o.stop <= end {
		return nil
	}
	opener := s.tripleQuote(o)
	at := Cursor{Offset: o.start, layout: layout{lastEnd: o.lastEnd}}
	for _, r := range s.dfa.Alive[o.state] {
		rule := &s.rules[r]
		if rule.Literal != "" || rule.skips() || !s.mayStart(rule, &at) {
			continue
		}
		if opener != "" && start > o.start || fits(o.start, rule.Symbol) {
			s.giveUp(o, start, opener)
			return s.brokenOff(o, r)
		}
	}
	return nil
}

// tripleQuote returns the three quotes of which the short token took two, or "".
func (s *Scanner) tripleQuote(o overrun) string {
	last := s.Source[o.end : o.end+1]
	if !strings.Contains(quotes, last) || !strings.HasSuffix(s.Source[o.start:o.end], last+last) {
		return ""
	}
	return last + last + last
}

// giveUp forgets o. If it has triple quotes, its text from start on is junk.
func (s *Scanner) giveUp(o overrun, start int, closer string) {
	s.overrun = overrun{}
	if closer == "" {
		return
	}
	s.junk = junk{start: start, end: len(s.Source)}
	if i := strings.Index(s.Source[o.stop:], closer); i >= 0 {
		s.junk.end = o.stop + i + len(closer)
	}
}

// brokenOff says what kept o from being a match of r.
func (s *Scanner) brokenOff(o overrun, r dfa.Rule) *Fault {
	if o.stop == len(s.Source) {
		return s.unterminated(o.start, r)
	}
	c, size := s.text().char(o.stop)
	if size == 0 {
		return &Fault{Offset: o.stop, Message: badByte(s.Source[o.stop])}
	}
	read := s.Source[o.start:o.stop]
	fault := &Fault{Offset: o.stop}
	inEscape := func(c rune) bool { return c == '{' || unicode.IsLetter(c) || unicode.IsDigit(c) }
	const longestEscape = len(`\U0010FFFF`)
	before, escaped := strings.CutSuffix(strings.TrimRightFunc(read, inEscape), `\`)
	switch {
	case escaped && len(read)-len(before) <= longestEscape && !s.escapeEnded(o, len(before)):
		fault.Offset = o.start + len(before)
		read = read[len(before):]
	case c == '\n' || c == '\r':
		return &Fault{Offset: o.start, Message: "unterminated " + s.describe(r)}
	case strings.Contains(read, "\n"):
		read = read[strings.LastIndexByte(read[:len(read)-1], '\n')+1:]
	}
	fault.Message = fmt.Sprintf("malformed %s: unexpected %q after %s", s.describe(r), string(c), prose.Excerpt(read))
	return fault
}

// escapeEnded reports whether the escape that is n bytes into o was complete when o
// stopped. An escape that is not cannot be followed by another.
func (s *Scanner) escapeEnded(o overrun, n int) bool {
	return o.start+n+1 < o.stop && s.step(o.state, '\\') != dfa.Dead
}
