package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file drops the matches whose conditions fail.

// A lookahead is a condition on what follows a token.
type lookahead struct {
	mode    int // of the Lexer's lookaheads
	negated bool
}

// compileLookaheads makes a second lexer, with a mode for each condition on what
// follows a token. Its matcher keeps them linear, however far they read. If that
// is too large, the error blames a rule of l.
func (l *Lexer) compileLookaheads() *dfa.LimitError {
	var lexicon cfg.Lexicon
	var owners []dfa.Rule
	for i := range l.rules {
		r := &l.rules[i]
		for _, next := range r.Next {
			mode := len(lexicon.Modes)
			r.lookaheads = append(r.lookaheads, lookahead{mode: mode, negated: next.Negated})
			lexicon.Modes = append(lexicon.Modes, next.Pattern)
			lexicon.Rules = append(lexicon.Rules, cfg.LexRule{Regexp: next.Regexp, Modes: []int{mode}})
			owners = append(owners, dfa.Rule(i))
		}
	}
	if owners == nil {
		return nil
	}
	d, limit := dfa.Compile(&lexicon)
	if limit != nil {
		limit.Rule = owners[limit.Rule]
		return limit
	}
	l.lookaheads = &Lexer{dfa: d, rules: make([]rule, len(owners)), final: finalStates(d)}
	return nil
}

// A sieve is the storage of sift.
type sieve struct {
	sifted  run
	matcher matcher // for lookaheads

	beforeRunaway int32     // the end of the token before the runaway of the Scanner's matcher
	refusals      []refusal // of the latest sift
	unclosed      string    // the delimiter that was remembered when the text last ended
}

// sift returns found without the matches that may not stand at the cursor. The
// result is good until the next call.
func (s *Scanner) sift(at *Cursor, found *run) *run {
	sifted := &s.sieve.sifted
	*sifted = run{candidates: sifted.candidates[:0], stop: found.stop, state: found.state}
	s.sieve.refusals = s.sieve.refusals[:0]
	var doubtful []candidate
	for _, c := range found.candidates {
		r := &s.rules[c.rule]
		switch {
		case !s.mayStart(r, at):
			s.refuse(at, c)
		case r.Match != nil: // its end is not known yet
			sifted.candidates = append(sifted.candidates, c)
		case !s.mayEnd(r, at, c.end):
			s.refuse(at, c)
		case r.ClosesDelimiter():
			sifted.candidates = append(sifted.candidates[:0], c)
			return sifted
		case s.stateAllows(r, at.Offset, c.end):
			sifted.candidates = append(sifted.candidates, c)
		case s.Lenient:
			doubtful = append(doubtful, c)
		}
	}
	for _, c := range doubtful {
		// It comes after the others of its length.
		shorter := slices.IndexFunc(sifted.candidates, func(other candidate) bool { return other.end < c.end })
		if shorter < 0 {
			shorter = len(sifted.candidates)
		}
		sifted.candidates = slices.Insert(sifted.candidates, shorter, c)
		if c.end == sifted.candidates[0].end && !s.rules[c.rule].skips() {
			sifted.doubtful = s.rules[c.rule].Symbol
		}
	}
	return sifted
}

// mayStart reports whether the conditions of r on what precedes it hold at a cursor.
func (s *Scanner) mayStart(r *rule, at *Cursor) bool {
	if r.Adjacent && int(at.lastEnd) != at.Offset {
		return false
	}
	return !r.AtLineStart || s.startsLine(at.Offset)
}

func (s *Scanner) startsLine(offset int) bool {
	return offset == s.origin || s.Source[offset-1] == '\n'
}

// mayEnd reports whether the conditions of r on its text and what follows hold
// for a match from a cursor up to end.
func (s *Scanner) mayEnd(r *rule, at *Cursor, end int) bool {
	if r.ClosesDelimiter() && !s.closes(r, at, end) {
		return false
	}
	failed, _ := s.failedLookahead(r, at, end)
	return failed == nil
}

// failedLookahead returns the first condition of r that the text after end fails, if
// any, and whether that depends on the text ending where it does.
func (s *Scanner) failedLookahead(r *rule, at *Cursor, end int) (failed *cfg.Lookahead, open bool) {
	for i, l := range r.lookaheads {
		matches, open := s.isFollowed(l.mode, at, end)
		if matches == l.negated && !(open && s.Unfinished) {
			return &r.Next[i], open
		}
	}
	return nil, false
}

// isFollowed reports whether the lookahead of a mode matches after the text from a
// cursor up to end, and whether that depends on the text ending where it does.
func (s *Scanner) isFollowed(mode int, at *Cursor, end int) (matches, open bool) {
	l := s.lookaheads
	s.sieve.matcher.remember(at.Offset) // the next match may end before this one
	found := s.sieve.matcher.run(l, s.text(), end, mode)
	s.sight.seeRun(s.text(), found.stop, l.final[found.state])
	if len(found.candidates) > 0 || found.stop < len(s.Source) {
		return len(found.candidates) > 0, false
	}
	return len(l.dfa.Accepts[l.step(found.state, cfg.EndOfText)]) > 0, true
}

// stateAllows reports whether the conditions of r on the parse's state hold for a
// match from start up to end.
func (s *Scanner) stateAllows(r *rule, start, end int) bool {
	for _, f := range r.When {
		if !s.ask(question{condition: f, start: start, end: end}) {
			return false
		}
	}
	return true
}

// slice returns a part of the text, with its line ends as LF.
func (s *Scanner) slice(start, end int) string {
	if s.crlf {
		return s.fold(s.Source[start:end], end)
	}
	return s.Source[start:end]
}

// WrongState returns the type of state that a condition needs, if state is not one.
func (l *Lexer) WrongState(state any) (needed string, wrong bool) {
	for _, f := range l.feedback {
		if !f.Takes(state) {
			return f.Type, true
		}
	}
	return "", false
}

// HearsParser reports whether some token depends on the state of the parse.
func (l *Lexer) HearsParser() bool { return l.feedback != nil }
