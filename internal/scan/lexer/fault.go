package lexer

import (
	"fmt"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// A Fault says why some text is no token.
type Fault struct {
	Offset     int
	Message    string     // "" if the text is just not the start of anything
	Incomplete bool       // more text might mend it
	Meant      cfg.Symbol // the token that the text was probably meant to be, or End
	Err        error      // from a Match function
}

// Encoding returns a fault if the text is plainly in a wider encoding than
// UTF-8. It explains any error in the text better than the error itself does.
func (s *Scanner) Encoding() *Fault {
	name := wideEncoding(s.Source)
	if name == "" || s.g.Lexicon.Verbatim || s.partial {
		return nil
	}
	return &Fault{Message: "the input is " + name + "; save it as UTF-8"}
}

// wideEncoding returns "UTF-16" or "UTF-32" if text is plainly in that, or else "".
func wideEncoding(text string) string {
	switch {
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"), strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		return "UTF-32"
	case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"):
		return "UTF-16"
	case len(text) < 4 || len(text)%2 != 0:
		return ""
	}
	// Without a byte order mark, every other byte of ASCII is zero.
	for i := range 3 {
		if (text[i] == 0) == (text[i+1] == 0) {
			return ""
		}
	}
	return "UTF-16"
}

// Runaway returns a fault if a token that never ends began so shortly before
// offset that an error there is probably its doing, as when an unclosed /* is
// read as two operators.
func (s *Scanner) Runaway(offset int) *Fault {
	const opener = 2 // bytes: the usual length of what opens a comment
	start := int(s.matcher.runaway.offset)
	if offset < start || offset > start+opener || len(s.Source) < start+opener {
		return nil
	}
	at := Cursor{Offset: start, layout: layout{lastEnd: s.sieve.beforeRunaway}}
	r, ok := s.pattern(s.matcher.runaway.state, &at)
	if !ok || !s.rules[r].skips() {
		return nil
	}
	return s.unterminated(start, r)
}

// unterminated returns the fault of a text that ends within a match of r.
func (l *Lexer) unterminated(start int, r dfa.Rule) *Fault {
	return &Fault{Offset: start, Message: "unterminated " + l.describe(r), Incomplete: true}
}

func badByte(b byte) string {
	return fmt.Sprintf("invalid UTF-8 (byte 0x%02X); save the input as UTF-8", b)
}

// describe returns what to call the text of a rule.
func (l *Lexer) describe(r dfa.Rule) string {
	if l.rules[r].skips() {
		return "comment"
	}
	return l.g.Symbols[l.rules[r].Symbol].Display
}

// meant returns the Meant of a fault within a match of r.
func (l *Lexer) meant(r dfa.Rule) cfg.Symbol {
	if l.rules[r].skips() {
		return cfg.End
	}
	return l.rules[r].Symbol
}

// pattern returns the first rule that is no literal, may start at a cursor, and might
// match after state.
func (s *Scanner) pattern(state dfa.State, at *Cursor) (dfa.Rule, bool) {
	for _, r := range s.dfa.Alive[state] {
		if s.rules[r].Literal == "" && s.mayStart(&s.rules[r], at) {
			return r, true
		}
	}
	return 0, false
}

// diagnose explains a run that found no token, and says how much text is best
// given up so that one mistake is not reported as many. It looks no further than
// the characters at the run's stop and at end.
func (s *Scanner) diagnose(at *Cursor, found *run) (end int, fault *Fault) {
	t := s.text()
	start := at.Offset
	stop := found.stop
	fault = &Fault{Offset: start, Incomplete: stop == len(t.bytes)}
	r, alive := s.pattern(found.state, at)
	inPattern := alive && stop > start && len(found.candidates) == 0
	if s.sifts && stop > start && !s.mayGrow(found.state, at, nil) { // what was read cannot start here
		for _, r := range s.dfa.Alive[found.state] {
			s.refuse(at, candidate{rule: r, end: stop})
		}
		return s.endOfJunk(t, start, found), &Fault{Offset: start}
	}
	if inPattern {
		fault.Meant = s.meant(r)
	}
	if fault.Incomplete {
		if inPattern {
			fault.Message = "unterminated " + s.describe(r)
		}
		return stop, fault
	}
	quoted := inPattern && strings.IndexByte("\"'`", t.bytes[start]) >= 0
	c, size := t.char(stop)
	switch {
	case size == 0:
		fault.Offset = stop
		fault.Message = badByte(t.bytes[stop])
		if !quoted { // it is probably in a comment, whose rest is not code
			line, _, _ := strings.Cut(t.bytes[stop:], "\n")
			return stop + len(line), fault
		}
	case quoted && (c == '\n' || c == '\r'):
		fault.Message = "unterminated " + s.describe(r)
		return stop, fault
	case inPattern:
		read := prose.Excerpt(t.bytes[start:stop])
		fault.Message = fmt.Sprintf("malformed %s: unexpected %q after %s", s.describe(r), string(c), read)
	}
	if quoted {
		return endOfQuoted(t.bytes, t.bytes[start], stop), fault
	}
	return s.endOfJunk(t, start, found), fault
}

// endOfQuoted returns the end of a string that went wrong at stop: past its
// closing quote, or else at the end of the line.
func endOfQuoted(source string, quote byte, stop int) int {
	end := stop + 1
	for end < len(source) && source[end] != '\n' {
		if source[end-1] == quote && source[end-2] != '\\' {
			break
		}
		end++
	}
	return end
}

// endOfJunk returns the first place after start, and outside a word, at which
// a token may begin.
func (l *Lexer) endOfJunk(t text, start int, found *run) int {
	end := start
	if len(found.candidates) > 0 { // a keyword that a letter follows
		end = found.candidates[0].end
	}
	for end < len(t.bytes) {
		c, size := t.char(end)
		boundary := end > start && size > 0 && !t.cutsWord(end)
		if boundary && l.startsToken(c) {
			break
		}
		end += max(size, 1)
	}
	return end
}

// startsToken reports whether a match can begin with c in some mode.
func (l *Lexer) startsToken(c rune) bool {
	for _, start := range l.dfa.Starts {
		if l.step(start, c) != dfa.Dead {
			return true
		}
	}
	return false
}
