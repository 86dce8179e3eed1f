package lexer

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/scan/text"
)

// This file calls the users' Match functions, and checks what they return.

// callMatch asks the Match function of c's rule where the token at start ends.
func (l *Lexer) callMatch(t *text.Text, start int, c candidate) (candidate, *Fault) {
	r := &l.rules[c.rule]
	rest, n, err := askUntilSure(r.Match, t, start)
	supplied := false
	if ranOut(err) && t.LacksNewline() && !t.Unfinished {
		more, failed := r.Match(rest + "\n")
		if failed == nil && more >= len(rest) {
			n = len(rest)
			err = nil
			supplied = more > len(rest)
		}
	}
	switch {
	case ranOut(err):
		fault := unterminated(start, l.describe(c.rule))
		fault.Meant = r.meant()
		fault.Err = err
		return candidate{rule: c.rule, end: len(t.Bytes)}, fault
	case err != nil:
		return c, &Fault{Offset: start, Message: prose.Printable(err.Error()), Err: err}
	case n < 0 || n > len(rest):
		const format = "the Match function for %s returned the length %d with %d bytes left"
		return c, &Fault{Offset: start, Message: fmt.Sprintf(format, l.describe(c.rule), n, len(rest))}
	}
	matched := candidate{rule: c.rule, end: t.After(start, n), supplied: supplied}
	if i := indexInvalid(rest[:n]); i >= 0 && !t.Verbatim {
		return matched, badByte(t, t.After(start, i))
	}
	return matched, nil
}

// ranOut reports whether a Match function has said that its token is not closed.
func ranOut(err error) bool { return err != nil && errors.Is(err, io.ErrUnexpectedEOF) }

// matchReach is how far past its token, at most, a Match function is taken to look.
const matchReach = 4096

// askUntilSure calls match until more text could not change its answer, and returns that
// with the text that it was given.
//
// There is no knowing what the function has read. One that matches is taken to have seen
// the rest of its token's last line. One that does not may have seen everything, but an
// endless text cannot wait for all of itself, and so gives it only that line too.
func askUntilSure(match func(string) (int, error), t *text.Text, start int) (rest string, n int, err error) {
	for {
		size := len(t.Bytes)
		ended := t.Ended()
		rest = t.Rest(start)
		n, err = match(rest)
		switch {
		case ranOut(err) || n < 0 || n >= len(rest):
			t.Grow(len(rest))
		case err == nil && n > 0 || t.Endless:
			end := t.After(start, n)
			t.Find("\n", end, end+matchReach)
		default:
			for t.Grow(0) {
			}
		}
		lastCRWasKeptBack := ended != t.Ended() && strings.HasSuffix(t.Bytes, "\r")
		if len(t.Bytes) == size && !lastCRWasKeptBack {
			return rest, n, err
		}
	}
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
