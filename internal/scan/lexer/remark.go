package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file explains the errors that conditions and delimiters cause.

// A refusal is a match that a condition on the text around it has ruled out.
type refusal struct {
	candidate
	start     int
	lookahead *cfg.Lookahead // that failed, or nil if it may not start there
	mendable  bool           // more text might satisfy that
}

// refuse notes why c may not stand at a cursor, if the text around it is to blame.
func (s *Scanner) refuse(at *Cursor, c candidate) {
	r := &s.rules[c.rule]
	if r.ClosesDelimiter() && !s.closes(r, at, c.end) {
		return
	}
	refused := refusal{candidate: c, start: at.Offset}
	if s.mayStart(r, at) {
		refused.lookahead, refused.mendable = s.failedLookahead(r, at, c.end)
	}
	s.sieve.refusals = append(s.sieve.refusals, refused)
}

// pickRefused is pickInvalid for a place where all the matches have been ruled out.
func (s *Scanner) pickRefused(at *Cursor, all, sifted *run, viable func(cfg.Symbol) bool) (candidate, *Fault) {
	end := all.candidates[0].end
	if _, ok := s.pattern(all.state, at); ok && all.stop > end {
		return s.pickInvalid(at, sifted, viable)
	}
	s.sight.seeChar(s.text(), all.stop)
	mendable := func(r refusal) bool { return r.mendable && s.rules[r.rule].fits(viable) }
	incomplete := slices.ContainsFunc(s.sieve.refusals, mendable) ||
		all.stop == len(s.Source) && !s.final[all.state] && s.mayGrow(all.state, at, viable)
	return candidate{end: end}, &Fault{Offset: at.Offset, Incomplete: incomplete}
}

// mayGrow reports whether text that leads from a cursor to state can begin a token that fits.
func (s *Scanner) mayGrow(state dfa.State, at *Cursor, viable func(cfg.Symbol) bool) bool {
	return slices.ContainsFunc(s.dfa.Alive[state], func(r dfa.Rule) bool {
		return s.rules[r].fits(viable) && s.mayStart(&s.rules[r], at)
	})
}

// Remark returns a clause to add to the message of an error at the text from start
// to end, which has just been chosen, or "". It names a condition that kept out a
// viable token there, or a delimiter that is open at the end of the text.
func (s *Scanner) Remark(start, end int, viable func(cfg.Symbol) bool) string {
	if start == len(s.Source) && s.sieve.unclosed != "" {
		return "; the delimiter " + prose.Excerpt(s.sieve.unclosed) + " is not closed"
	}
	for _, refused := range s.sieve.refusals {
		if refused.start == start && refused.end >= end && s.rules[refused.rule].fits(viable) {
			return "; " + s.describe(refused.rule) + " " + s.demand(refused)
		}
	}
	return ""
}

// demand puts into words the condition that has failed.
func (s *Scanner) demand(r refusal) string {
	switch {
	case r.lookahead != nil && r.lookahead.Negated:
		return "must not be followed by `" + prose.Printable(r.lookahead.Pattern) + "`"
	case r.lookahead != nil:
		return "must be followed by `" + prose.Printable(r.lookahead.Pattern) + "`"
	case s.rules[r.rule].AtLineStart && !s.startsLine(r.start):
		return "must start in column 1"
	}
	return "must directly follow the token before"
}
