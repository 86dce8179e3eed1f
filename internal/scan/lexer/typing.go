package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file serves completion, which reads a text that is still being typed.

// A Guess is something that depends on what will be typed next. Guesses can be added up as bits.
type Guess uint8

const (
	LookaheadHolds Guess = 1 << iota // a condition on what follows a token holds
	StatementEnds                    // the last line does not go on with the one before
	AllGuesses     = 1<<iota - 1
)

// Guesses says how a Scanner reads the end of an unfinished text. It takes each Guess to be true,
// unless that is in Denied.
type Guesses struct {
	Denied Guess
	Made   Guess // those that have mattered
}

func (g *Guesses) guess(what Guess) bool {
	g.Made |= what
	return g.Denied&what == 0
}

// endInComment makes c the choice of End, for a text of some size whose rest is an open comment.
func (c *Choice) endInComment(size int) {
	c.At.Offset = size
	c.end()
	c.Sole = true
	c.InComment = true
}

// Typing looks at the end of a Scanner's unfinished text.
type Typing struct{ *Scanner }

// endsInComment reports whether a letter typed at the end of the text would be
// part of skipped text that begins at a cursor.
func (s Typing) endsInComment(at *Cursor, found *run) bool {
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
func (s Typing) funcTakesLetter(start int, m candidate) bool {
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
func (s Typing) Prefixed(at Cursor, viable Viable) (terminals []cfg.Symbol) {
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
	mustGoOn := l.breaks != nil && s.lineBreaks.mayEnd(&at, viable) // or the statement would have ended
	for _, i := range rules {
		r := &l.rules[i]
		if r.skips() || mustGoOn && !l.breaks.goesOn[r.Symbol] {
			continue
		}
		if s.conditions.mayStart(r, &at) && viable(r.Symbol) {
			terminals = append(terminals, r.Symbol)
		}
	}
	return terminals
}
