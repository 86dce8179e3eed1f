package lexer

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
	"github.com/viable-go/viable/internal/prose"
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
	text, name := s.Source, "UTF-16"
	switch {
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"), strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		name = "UTF-32"
	case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"):
	case len(text) >= 4 && len(text)%2 == 0 && (text[0] == 0) != (text[1] == 0) && (text[0] == 0) == (text[2] == 0) && (text[1] == 0) == (text[3] == 0):
	default:
		return nil
	}
	return &Fault{Message: "the input is " + name + "; save it as UTF-8"}
}

func (s *Scanner) badByte(offset int) *Fault {
	return &Fault{Offset: offset, Message: fmt.Sprintf("invalid UTF-8 (byte 0x%02X); save the input as UTF-8", s.Source[offset])}
}

// describe returns what to call the text of a rule.
func (s *Scanner) describe(r dfa.Rule) string {
	if symbol := s.rules[r].Symbol; symbol != cfg.None {
		return s.g.Symbols[symbol].Display
	}
	return "comment"
}

// pattern returns the first rule that is no literal and might match after state.
func (s *Scanner) pattern(state dfa.State) (dfa.Rule, bool) {
	for _, r := range s.dfa.Alive[state] {
		if s.rules[r].Literal == "" {
			return r, true
		}
	}
	return 0, false
}

// diagnose explains a run that found no token, and says how much text is best
// given up so that one mistake is not reported as many.
func (s *Scanner) diagnose(start int, found *run) (end int, fault *Fault) {
	fault = &Fault{Offset: start, Incomplete: found.stop == len(s.Source)}
	r, inPattern := s.pattern(found.state)
	inPattern = inPattern && found.stop > start && len(found.candidates) == 0
	quoted := inPattern && strings.IndexByte("\"'`", s.Source[start]) >= 0
	if inPattern {
		fault.Meant = max(cfg.End, s.rules[r].Symbol)
	}
	if fault.Incomplete {
		if inPattern {
			fault.Message = "unterminated " + s.describe(r)
		}
		return found.stop, fault
	}
	c, size := s.char(found.stop)
	switch {
	case size == 0:
		fault.Offset, fault.Message = found.stop, s.badByte(found.stop).Message
		if !quoted { // it is probably in a comment, whose rest is not code
			line, _, _ := strings.Cut(s.Source[found.stop:], "\n")
			return found.stop + len(line), fault
		}
	case quoted && (c == '\n' || c == '\r'):
		fault.Message = "unterminated " + s.describe(r)
		return found.stop, fault
	case inPattern:
		fault.Message = fmt.Sprintf("malformed %s: unexpected %q after %s", s.describe(r), string(c), prose.Excerpt(s.Source[start:found.stop]))
	}
	if quoted {
		for end = found.stop + 1; end < len(s.Source) && s.Source[end] != '\n' && (s.Source[end-1] != s.Source[start] || s.Source[end-2] == '\\'); {
			end++
		}
		return end, fault
	}
	end = start
	if len(found.candidates) > 0 { // a keyword that a letter follows
		end = found.candidates[0].end
	}
	for end < len(s.Source) {
		c, size := s.char(end)
		if end > start && size > 0 && !s.cutsWord(end) && s.startsToken(c) {
			break
		}
		end += max(size, 1)
	}
	return end, fault
}

func (s *Scanner) startsToken(c rune) bool {
	for _, start := range s.dfa.Starts {
		if s.dfa.Next(start, s.dfa.Class(c)) != dfa.Dead {
			return true
		}
	}
	return false
}

// callMatch asks the Match function of c's rule where the token ends.
func (s *Scanner) callMatch(start int, c candidate) (candidate, *Fault) {
	rest := s.rest(start)
	what := s.describe(c.rule)
	supplied := false
	n, err := s.rules[c.rule].Match(rest)
	if errors.Is(err, io.ErrUnexpectedEOF) && s.lacksNewline() && !s.Unfinished {
		if more, failed := s.rules[c.rule].Match(rest + "\n"); failed == nil && more >= len(rest) {
			n = len(rest)
			err = nil
			supplied = more > len(rest)
		}
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return candidate{rule: c.rule, end: len(s.Source)}, &Fault{start, "unterminated " + what, true, max(cfg.End, s.rules[c.rule].Symbol), err}
	case err != nil:
		return c, &Fault{Offset: start, Message: prose.Printable(err.Error()), Err: err}
	case n < 0 || n > len(rest):
		return c, &Fault{Offset: start, Message: fmt.Sprintf("the Match function for %s returned the length %d with %d bytes left", what, n, len(rest))}
	}
	c = candidate{c.rule, s.unfold(len(rest) - n), supplied}
	if !utf8.ValidString(rest[:n]) {
		for i, r := range rest[:n] {
			if r == utf8.RuneError && !strings.HasPrefix(rest[i:n], "\uFFFD") {
				return c, s.badByte(s.unfold(len(rest) - i))
			}
		}
	}
	return c, nil
}

// Runaway returns a fault if a token that never ends began so shortly before
// offset that an error there is probably its doing, as when an unclosed /* is
// read as two operators.
func (s *Scanner) Runaway(offset int) *Fault {
	const reach = 2 // bytes: the usual length of what opens a comment
	start := s.runaway.start
	r, ok := s.pattern(s.runaway.state)
	if !ok || offset < start || offset > start+reach || len(s.Source) < start+reach || s.rules[r].Symbol != cfg.None {
		return nil
	}
	return &Fault{Offset: start, Message: "unterminated " + s.describe(r), Incomplete: true}
}
