package lexer

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/prose"
)

// This file calls the users' Match functions, and checks what they return.

// callMatch asks the Match function of c's rule where the token ends.
func (s *Scanner) callMatch(start int, c candidate) (candidate, *Fault) {
	t := s.text()
	match := s.rules[c.rule].Match
	rest := s.folded.rest(t, start)
	supplied := false
	n, err := match(rest)
	if errors.Is(err, io.ErrUnexpectedEOF) && t.lacksNewline() && !s.Unfinished {
		more, failed := match(rest + "\n")
		if failed == nil && more >= len(rest) {
			n = len(rest)
			err = nil
			supplied = more > len(rest)
		}
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || n < 0 || n >= len(rest) {
		s.sight.seeAll(t)
	} else {
		s.seeMatch(s.folded.unfold(t, len(rest)-n), err == nil && n > 0)
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		fault := s.unterminated(start, c.rule)
		fault.Meant = s.meant(c.rule)
		fault.Err = err
		return candidate{rule: c.rule, end: len(t.bytes)}, fault
	case err != nil:
		return c, &Fault{Offset: start, Message: prose.Printable(err.Error()), Err: err}
	case n < 0 || n > len(rest):
		const format = "the Match function for %s returned the length %d with %d bytes left"
		return c, &Fault{Offset: start, Message: fmt.Sprintf(format, s.describe(c.rule), n, len(rest))}
	}
	matched := candidate{rule: c.rule, end: s.folded.unfold(t, len(rest)-n), supplied: supplied}
	if i := indexInvalid(rest[:n]); i >= 0 && !t.verbatim {
		offset := s.folded.unfold(t, len(rest)-i)
		return matched, &Fault{Offset: offset, Message: badByte(t.bytes[offset])}
	}
	return matched, nil
}

// indexInvalid returns the offset of the first byte of s that is not valid UTF-8, or -1.
func indexInvalid(s string) int {
	if utf8.ValidString(s) { // much quicker than the loop
		return -1
	}
	for i, c := range s {
		if c == utf8.RuneError && !strings.HasPrefix(s[i:], "\uFFFD") {
			return i
		}
	}
	return -1
}
