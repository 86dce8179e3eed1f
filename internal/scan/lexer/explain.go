package lexer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/scan/text"
)

// An Explainer says why some text is no token, or a wrong one. It has no state of its own,
// so what it says depends only on the text and the cursor.
type Explainer struct {
	lexer      *Lexer
	text       *text.Text
	conditions *conditions
	scanner    *Scanner // to find the matches at a cursor again
}

// Explainer returns the explainer of the errors in the text of s.
func (s *Scanner) Explainer() Explainer {
	return Explainer{lexer: s.lexer, text: &s.Text, conditions: &s.conditions, scanner: s}
}

// Cause returns the fault that best explains an error at a choice, or nil if its token is
// just in the wrong place. Fits reports whether a terminal could have come at an offset,
// and may say no unless that is the start of this token or the one before.
//
// If a long token that broke off is to blame, Cause changes the cursor before the choice
// so that the rest of that token is read as one. The mistake is then reported once.
func (e Explainer) Cause(before *Cursor, wrong *Choice, fits func(offset int, t cfg.Symbol) bool) *Fault {
	if name := e.text.WideEncoding(); name != "" {
		return &Fault{Message: "the input is " + name + "; save it as UTF-8"}
	}
	fault := wrong.Fault
	if fault == nil || fault.Err == nil {
		if deeper := e.brokenOff(before, wrong, fits); deeper != nil {
			return deeper
		}
	}
	if fault != nil && fault.Message != "" {
		return fault
	}
	if deeper := e.openComment(wrong); deeper != nil {
		return deeper
	}
	return fault
}

// unterminated returns the fault of a text that ends within what starts at an offset.
func unterminated(start int, what string) *Fault {
	return &Fault{Offset: start, Message: "unterminated " + what, Incomplete: true}
}

// badByte returns the fault of a text that is not valid UTF-8 at an offset.
func badByte(t *text.Text, offset int) *Fault {
	const format = "invalid UTF-8 (byte 0x%02X); save the input as UTF-8"
	return &Fault{Offset: offset, Message: fmt.Sprintf(format, t.Bytes[offset])}
}

// pattern returns the first rule that is no literal, may start at a cursor, and might
// match after state.
func (e Explainer) pattern(state dfa.State, at *Cursor) (dfa.Rule, bool) {
	for _, i := range e.lexer.dfa.Alive[state] {
		if r := &e.lexer.rules[i]; r.Literal == "" && e.conditions.mayStart(r, at) {
			return i, true
		}
	}
	return 0, false
}

// noToken says why none of the matches found at a cursor is a token, given those that may
// stand there. It also says how much text is best given up, so that one mistake is not
// reported as many.
func (e Explainer) noToken(at *Cursor, found, standing *run, viable Viable) (end int, fault *Fault) {
	if len(standing.candidates) == 0 && len(found.candidates) > 0 {
		end = found.candidates[0].end
		if _, ok := e.pattern(found.state, at); !ok || found.stop <= end {
			return end, &Fault{Offset: at.Offset, Incomplete: e.mayBeMended(at, found, viable)}
		}
	}
	end, fault = e.noMatch(at, standing)
	e.scanner.steps += max(0, end-found.stop)
	fault.Incomplete = fault.Incomplete && e.conditions.mayGrow(found.state, at, viable)
	return end, fault
}

// mayBeMended reports whether more text could make a token of matches that conditions
// have all ruled out.
func (e Explainer) mayBeMended(at *Cursor, found *run, viable Viable) bool {
	mendable := func(m candidate) bool {
		refused, ok := e.refusalOf(at, m)
		return ok && refused.mendable && e.lexer.rules[m.rule].fits(viable)
	}
	return slices.ContainsFunc(found.candidates, mendable) ||
		found.atEnd && e.conditions.mayGrow(found.state, at, viable)
}

// noMatch is noToken for a run of the DFA that has gone wrong.
func (e Explainer) noMatch(at *Cursor, found *run) (end int, fault *Fault) {
	t := e.text
	start := at.Offset
	stop := found.stop
	if e.cannotStartHere(at, found) {
		return e.endOfNoToken(start, found), &Fault{Offset: start}
	}
	fault = &Fault{Offset: start, Incomplete: found.atEnd}
	r, alive := e.pattern(found.state, at)
	inPattern := alive && stop > start && len(found.candidates) == 0
	if inPattern {
		fault.Meant = e.lexer.rules[r].meant()
	}
	if found.atEnd || !t.Has(stop) {
		if inPattern {
			fault.Message = "unterminated " + e.lexer.describe(r)
		}
		return stop, fault
	}
	quoted := inPattern && strings.IndexByte(quotes, t.Bytes[start]) >= 0
	c, size := t.Char(stop)
	switch {
	case size == 0:
		fault.Offset = stop
		fault.Message = badByte(t, stop).Message
		if !quoted { // it is probably in a comment, whose rest is not code
			end, _ = t.Find("\n", stop, math.MaxInt)
			return end, fault
		}
	case quoted && (c == '\n' || c == '\r'):
		fault.Message = "unterminated " + e.lexer.describe(r)
		return stop, fault
	case inPattern:
		fault.Message = e.malformed(r, c, t.Bytes[start:stop])
	}
	if quoted {
		return e.endOfQuoted(t.Bytes[start], stop), fault
	}
	return e.endOfNoToken(start, found), fault
}

// cannotStartHere reports whether conditions rule out all that a run has begun to read.
func (e Explainer) cannotStartHere(at *Cursor, found *run) bool {
	return e.lexer.conditional && found.stop > at.Offset && !e.conditions.mayGrow(found.state, at, nil)
}

// malformed returns the message for a match of r that went wrong at c, after some text.
func (e Explainer) malformed(r dfa.Rule, c rune, read string) string {
	return fmt.Sprintf("malformed %s: unexpected %q after %s", e.lexer.describe(r), string(c), prose.Excerpt(read))
}

// endOfQuoted returns the end of a string that went wrong at stop: past its
// closing quote, or else at the end of the line.
func (e Explainer) endOfQuoted(quote byte, stop int) int {
	t := e.text
	end := stop + 1
	for (t.Bytes[end-1] != quote || t.Bytes[end-2] == '\\') && t.Has(end) && t.Bytes[end] != '\n' {
		end++
	}
	return end
}

// endOfNoToken returns the first place after start, and outside a word, at which
// a token may begin.
func (e Explainer) endOfNoToken(start int, found *run) int {
	end := start
	if len(found.candidates) > 0 { // a keyword that a letter follows
		end = found.candidates[0].end
	}
	for e.text.Has(end) {
		c, size := e.text.Char(end)
		startsToken := func(s dfa.State) bool { return e.lexer.step(s, c) != dfa.Dead }
		boundary := end > start && size > 0 && !e.text.CutsWord(end)
		if boundary && slices.ContainsFunc(e.lexer.dfa.Starts, startsToken) {
			break
		}
		end += max(size, 1)
	}
	return end
}

// A refusal is a condition on the text around a match that has ruled the match out.
type refusal struct {
	lookahead *cfg.Lookahead // that failed, or nil if the match may not start there
	mendable  bool           // more text might satisfy the lookahead
}

// refusalOf returns why m may not stand at a cursor, if the text around it is to blame.
func (e Explainer) refusalOf(at *Cursor, m candidate) (refusal, bool) {
	r := &e.lexer.rules[m.rule]
	k := e.conditions
	switch {
	case r.ClosesDelimiter() && !k.delimiters.closes(r, at, m.end):
		return refusal{}, false
	case !k.mayStart(r, at):
		return refusal{}, true
	case r.Match != nil:
		return refusal{}, false
	}
	failed, open := k.failedLookahead(r, at, m.end)
	return refusal{lookahead: failed, mendable: open}, failed != nil
}

// Remark returns a clause to add to the message of an error at a choice, or "". It names a
// condition that kept out a viable token there, or a delimiter that is open at the end of
// the text.
func (e Explainer) Remark(wrong *Choice, viable Viable) string {
	at := &wrong.At
	if at.modes != nil && at.modes.delimiter != "" && !e.text.Has(int(wrong.Start)) {
		return "; the delimiter " + prose.Excerpt(at.modes.delimiter) + " is not closed"
	}
	if !e.lexer.conditional || !wrong.HasText() {
		return ""
	}
	found := e.scanner.find(at)
	matches := slices.Clone(found.candidates)
	if wrong.Fault != nil && e.cannotStartHere(at, found) {
		for _, r := range e.lexer.dfa.Alive[found.state] {
			matches = append(matches, candidate{rule: r, end: found.stop})
		}
	}
	for _, m := range matches {
		if refused, ok := e.refusalOf(at, m); ok && m.end >= int(wrong.End) && e.lexer.rules[m.rule].fits(viable) {
			return e.demand(m.rule, refused, at)
		}
	}
	return ""
}

// demand returns the remark that puts into words a condition of r that has failed at a cursor.
func (e Explainer) demand(r dfa.Rule, refused refusal, at *Cursor) string {
	subject := "; " + e.lexer.describe(r)
	switch {
	case refused.lookahead != nil && refused.lookahead.Negated:
		return subject + " must not be followed by `" + prose.Printable(refused.lookahead.Pattern) + "`"
	case refused.lookahead != nil:
		return subject + " must be followed by `" + prose.Printable(refused.lookahead.Pattern) + "`"
	case e.lexer.rules[r].AtLineStart && !e.text.StartsLine(at.Offset):
		return subject + " must start in column 1"
	}
	return subject + " must directly follow the token before"
}

// Standing returns those of the terminals that could stand in the place of a choice, given
// the mode and the conditions on the text before it. If that rules out all of them, it also
// returns a remark that says why.
func (e Explainer) Standing(wrong *Choice, terminals []cfg.Symbol) (standing []cfg.Symbol, remark string) {
	l := e.lexer
	at := wrong.At
	at.Offset = int(wrong.Start)
	ruledOut := make([]bool, len(l.g.Symbols))
	allowed := make([]bool, len(l.g.Symbols))
	if l.breaks != nil {
		allowed[l.breaks.terminal] = true
	}
	for i := range l.rules {
		switch r := &l.rules[i]; {
		case r.skips():
		case !slices.Contains(r.Modes, at.mode()):
			ruledOut[r.Symbol] = true
		case !e.conditions.mayStart(r, &at):
			ruledOut[r.Symbol] = true
			if remark == "" && slices.Contains(terminals, r.Symbol) {
				remark = e.demand(dfa.Rule(i), refusal{}, &at)
			}
		default:
			allowed[r.Symbol] = true
		}
	}
	standing = slices.DeleteFunc(slices.Clone(terminals), func(t cfg.Symbol) bool { return ruledOut[t] && !allowed[t] })
	if len(standing) > 0 {
		remark = ""
	}
	return standing, remark
}
