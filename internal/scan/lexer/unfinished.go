package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file serves completion, which reads a text that is still being typed.

// chooseUnfinished returns End, after the tokens that would come before a word
// typed there.
func (s *Scanner) chooseUnfinished(at Cursor, viable func(cfg.Symbol) bool) Choice {
	if s.breaks != nil && s.breaks.mayEnd(&at, viable) {
		return s.breaks.endStatement(at)
	}
	if at.broken {
		if owed, ok := s.beginLine(&at); ok {
			return owed
		}
	}
	choice := endAt(at)
	choice.Sole = true
	return choice
}

// chooseInComment returns End, for a text whose rest is an open comment.
func (s *Scanner) chooseInComment(at Cursor) Choice {
	at.Offset = len(s.Source)
	choice := endAt(at)
	choice.Sole = true
	choice.InComment = true
	return choice
}

// endsInComment reports whether a letter typed at the end of the text would be
// part of skipped text that begins at a cursor.
func (s *Scanner) endsInComment(at *Cursor, found *run) bool {
	for _, c := range found.candidates {
		if r := &s.rules[c.rule]; r.Match != nil && r.skips() && s.mayStart(r, at) {
			return s.funcTakesLetter(at.Offset, c)
		}
	}
	if found.stop < len(s.Source) {
		return false
	}
	skipsHere := func(r dfa.Rule) bool { return s.rules[r].skips() && s.mayStart(&s.rules[r], at) }
	return slices.ContainsFunc(s.dfa.Alive[s.step(found.state, 'a')], skipsHere)
}

// funcTakesLetter is endsInComment for a comment with a Match function.
func (s *Scanner) funcTakesLetter(start int, c candidate) bool {
	matched, fault := s.callMatch(start, c)
	if fault != nil {
		return fault.Incomplete
	}
	if matched.end < len(s.Source) {
		return false
	}
	rest := s.folded.rest(s.text(), start)
	n, _ := s.rules[c.rule].Match(rest + "a")
	return n > len(rest)
}

// Prefixed calls visit for each viable terminal that the text from at to its end
// is, or could grow into.
func (s *Scanner) Prefixed(at Cursor, viable func(cfg.Symbol) bool, visit func(cfg.Symbol)) {
	s.used = true
	found := s.match(at.Offset, at.mode())
	var rules []dfa.Rule
	if found.stop == len(s.Source) {
		rules = slices.Clone(s.dfa.Alive[found.state])
	}
	for _, c := range found.candidates {
		if r := &s.rules[c.rule]; r.Match == nil || !r.fits(viable) {
			continue
		}
		_, fault := s.callMatch(at.Offset, c)
		if fault != nil && fault.Incomplete {
			rules = append(rules, c.rule)
		}
	}
	for _, r := range rules {
		if !s.rules[r].skips() && s.mayStart(&s.rules[r], &at) && viable(s.rules[r].Symbol) {
			visit(s.rules[r].Symbol)
		}
	}
}
