package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file serves completion, which reads a text that is still being typed.

// endInComment makes c the choice of End, for a text of some size whose rest is an open comment.
func (c *Choice) endInComment(size int) {
	c.At.Offset = size
	c.end()
	c.Sole = true
	c.InComment = true
}

// typing looks at the end of a Scanner's unfinished text.
type typing struct{ *Scanner }

// endsInComment reports whether a letter typed at the end of the text would be
// part of skipped text that begins at a cursor.
func (s typing) endsInComment(at *Cursor, found *run) bool {
	l := s.lexer
	skipsHere := func(r dfa.Rule) bool { return l.rules[r].skips() && s.conditions.mayStart(&l.rules[r], at) }
	for _, m := range found.candidates {
		if l.rules[m.rule].Match != nil && skipsHere(m.rule) {
			return s.funcTakesLetter(at.Offset, m)
		}
	}
	return found.stop == len(s.Text.Bytes) && slices.ContainsFunc(l.dfa.Alive[l.step(found.state, 'a')], skipsHere)
}

// funcTakesLetter is endsInComment for a comment with a Match function.
func (s typing) funcTakesLetter(start int, m candidate) bool {
	matched, fault := s.lexer.callMatch(&s.Text, start, m)
	if fault != nil {
		return fault.Incomplete
	}
	if matched.end < len(s.Text.Bytes) {
		return false
	}
	rest := s.Text.Rest(start)
	n, _ := s.lexer.rules[m.rule].Match(rest + "a")
	return n > len(rest)
}

// Prefixed returns each viable terminal that the text from at to its end is, or could
// grow into. Some may be listed twice.
func (s *Scanner) Prefixed(at Cursor, viable Viable) (terminals []cfg.Symbol) {
	s.used = true
	l := s.lexer
	found := s.find(&at)
	var rules []dfa.Rule
	if found.stop == len(s.Text.Bytes) {
		rules = slices.Clone(l.dfa.Alive[found.state])
	}
	for _, m := range found.candidates {
		if r := &l.rules[m.rule]; r.Match == nil || !r.fits(viable) {
			continue
		}
		if _, fault := l.callMatch(&s.Text, at.Offset, m); fault != nil && fault.Incomplete {
			rules = append(rules, m.rule)
		}
	}
	for _, i := range rules {
		if r := &l.rules[i]; !r.skips() && s.conditions.mayStart(r, &at) && viable(r.Symbol) {
			terminals = append(terminals, r.Symbol)
		}
	}
	return terminals
}
