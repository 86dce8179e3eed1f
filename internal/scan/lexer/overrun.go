package lexer

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file blames an error on a long token that broke off, such as """… or /*…, and not
// on what follows the short one that matched its beginning, such as "" or /.

const quotes = "\"'`"

// suspects is what a Cursor knows of the long tokens that it may be within.
type suspects struct {
	overrun     overrun
	openComment int32 // one more than the start of a comment that never ends, or 0
}

// An overrun is a run of the DFA that went on in vain past the token that was taken.
type overrun struct {
	start, end int32 // of that token
	stop       int32 // 0 if there is no overrun
	state      dfa.State
	adjacent   bool // nothing was skipped before the token
	blamed     bool // it has explained an error, and what is left of it is no code
}

// commentOpener is the usual length of what opens a comment, in bytes. An error within
// it is the comment's doing.
const commentOpener = 2

// forgetBefore drops the suspects that cannot explain an error at or after a token that starts
// at an offset.
func (s *suspects) forgetBefore(start int32) {
	if s.overrun.stop != 0 && (start >= s.overrun.stop || s.overrun.blamed) {
		s.overrun = overrun{}
	}
	if start >= s.openComment+commentOpener {
		s.openComment = 0
	}
}

// noteSuspects gives c.After the long token, if any, that the DFA has tried in vain past the end
// of the token of c.
func (e Explainer) noteSuspects(c *Choice, end int, found *run) {
	start := int32(c.At.Offset)
	known := &c.After.suspects
	if len(e.lexer.dfa.Accepts[found.state]) > 0 {
		return
	}
	if r, ok := e.pattern(found.state, &c.At); ok && found.atEnd && e.lexer.rules[r].skips() {
		known.openComment = start + 1
	}
	o := overrun{start: start, end: int32(end), stop: int32(found.stop), state: found.state}
	o.adjacent = c.At.isAdjacent()
	if c.Fault == nil && o.stop > known.overrun.stop && slices.ContainsFunc(e.lexer.dfa.Alive[o.state], e.isLongToken) {
		known.overrun = o
	}
}

func (e Explainer) isLongToken(r dfa.Rule) bool {
	return e.lexer.rules[r].Literal == "" && !e.lexer.rules[r].skips()
}

// openComment returns a fault if a comment that never ends began so shortly before a wrong
// token that the error is probably its doing, as when /* is read as two operators.
func (e Explainer) openComment(wrong *Choice) *Fault {
	start := wrong.After.openComment - 1
	if start < 0 || wrong.Start < start || wrong.Start > start+commentOpener {
		return nil
	}
	if len(e.text.Bytes) < int(start)+commentOpener {
		return nil
	}
	return unterminated(int(start), "comment")
}

// brokenOff returns the fault of a longer token, if that explains an error. The arguments
// are those of Cause.
func (e Explainer) brokenOff(before *Cursor, wrong *Choice, fits func(offset int, t cfg.Symbol) bool) *Fault {
	o := wrong.After.overrun
	start := wrong.Start
	if o.stop == 0 || start < o.start || start > o.stop || start == o.stop && e.text.Has(int(start)) {
		return nil
	}
	// A token that is tried for a character or two, as 1.5 is on 1.x, says little.
	quoted := strings.ContainsAny(e.text.Bytes[o.start:o.end+1], quotes)
	if !quoted && o.stop <= max(start, wrong.End) {
		return nil
	}
	isTriple := e.tripleQuote(o) != ""
	at := Cursor{Offset: int(o.start)}
	at.lastEnd = -1
	if o.adjacent {
		at.lastEnd = o.start
	}
	for _, i := range e.lexer.dfa.Alive[o.state] {
		r := &e.lexer.rules[i]
		if !e.isLongToken(i) || !e.conditions.mayStart(r, &at) {
			continue
		}
		if isTriple && start > o.start || fits(int(o.start), r.Symbol) {
			before.overrun = overrun{}
			if isTriple {
				before.overrun = o
				before.overrun.blamed = true
			}
			return e.whyBroken(o, i)
		}
	}
	return nil
}

// tripleQuote returns the three quotes of which the short token took two, or "".
func (e Explainer) tripleQuote(o overrun) string {
	last := e.text.Bytes[o.end : o.end+1]
	if !strings.Contains(quotes, last) || !strings.HasSuffix(e.text.Bytes[o.start:o.end], last+last) {
		return ""
	}
	return last + last + last
}

// restOfBlamed is given the match, and its fault, at a cursor that may be within a string in
// triple quotes that has been blamed. The rest of that string is one Invalid token in their place.
func (e Explainer) restOfBlamed(at *Cursor, m candidate, fault *Fault) (candidate, *Fault) {
	if fault == nil && e.lexer.rules[m.rule].skips() {
		return m, fault
	}
	closer := e.tripleQuote(at.overrun)
	end, closed := e.text.Find(closer, int(at.overrun.stop), math.MaxInt)
	if closed {
		end += len(closer)
	}
	if end <= at.Offset {
		return m, fault
	}
	return candidate{end: end}, &Fault{Offset: at.Offset}
}

// whyBroken says what kept o from being a match of r.
func (e Explainer) whyBroken(o overrun, r dfa.Rule) *Fault {
	start, stop := int(o.start), int(o.stop)
	if !e.text.Has(stop) {
		return unterminated(start, e.lexer.describe(r))
	}
	c, size := e.text.Char(stop)
	if size == 0 {
		return badByte(e.text, stop)
	}
	read := e.text.Bytes[start:stop]
	fault := &Fault{Offset: stop}
	inEscape := func(c rune) bool { return c == '{' || unicode.IsLetter(c) || unicode.IsDigit(c) }
	const longestEscape = len(`\U0010FFFF`)
	before, escaped := strings.CutSuffix(strings.TrimRightFunc(read, inEscape), `\`)
	// An escape that is not complete cannot be followed by another.
	escapeEnded := len(before)+1 < len(read) && e.lexer.step(o.state, '\\') != dfa.Dead
	switch {
	case escaped && len(read)-len(before) <= longestEscape && !escapeEnded:
		fault.Offset = start + len(before)
		read = read[len(before):]
	case c == '\n' || c == '\r':
		return &Fault{Offset: start, Message: "unterminated " + e.lexer.describe(r)}
	case strings.Contains(read, "\n"):
		read = read[strings.LastIndexByte(read[:len(read)-1], '\n')+1:]
	}
	fault.Message = e.malformed(r, c, read)
	return fault
}
