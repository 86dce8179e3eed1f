package diagnose

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/stack"
)

// hint returns a clause that gives the likeliest cause of e, or "". It sets the fields of e
// that are about that cause.
func (s *scene) hint(e *fault.Syntax) string {
	symbols := s.Automaton.G.Symbols
	keyword, ok := s.misspeltHere()
	if !ok {
		keyword, ok = s.misspeltBefore()
		e.Back = ok
	}
	if ok {
		e.Meant = keyword
		return fmt.Sprintf("; did you mean %q?", symbols[keyword].Text)
	}
	if s.nonAssociative() {
		return fmt.Sprintf("; %s does not associate, so this needs brackets", symbols[s.Found.Symbol].Display)
	}
	if open, ok := s.unclosed(); ok {
		text := symbols[open.symbol].Text
		e.Unclosed = s.Span(open.start, open.start+int32(len(text)))
		return fmt.Sprintf("; %q at %s is not closed", text, e.Unclosed.Pos().SeenFrom(e.Pos))
	}
	if s.reserved() {
		return fmt.Sprintf("; %q is a reserved word", s.Found.Text)
	}
	return ""
}

func (s *scene) expects(t cfg.Symbol) bool { return slices.Contains(s.Expected, t) }

// nonAssociative reports whether precedence is what rules the token out.
func (s *scene) nonAssociative() bool {
	if s.Found.Symbol == cfg.Error {
		return false
	}
	for _, state := range s.View.Reduced(s.View.Current(), s.Found.Symbol) {
		if s.Automaton.Conflict(state, s.Found.Symbol) != nil {
			return true
		}
	}
	return false
}

// reserved reports whether the token is a keyword that was probably meant as a name.
func (s *scene) reserved() bool {
	// Where much is expected, as after an operand, a keyword is more likely the
	// start of the next statement.
	g := s.Automaton.G
	if !cfg.IsWord(g.Symbols[s.Found.Symbol].Text) || len(stack.Expected(s.View, g)) > 2 {
		return false
	}
	return slices.ContainsFunc(s.Lexer.Matching(s.Found.Text), s.expects)
}

// misspeltHere returns the keyword that the token found was probably meant to be.
func (s *scene) misspeltHere() (cfg.Symbol, bool) {
	if !cfg.IsWord(s.Found.Text) || s.Automaton.G.Symbols[s.Found.Symbol].Text != "" {
		return 0, false
	}
	return s.nearestKeyword(s.Found.Text, s.expects)
}

// misspeltBefore returns the keyword that the word before the token was probably
// meant to be, if the parser has taken that for a name.
func (s *scene) misspeltBefore() (cfg.Symbol, bool) {
	g := s.Automaton.G
	current := s.View.Current()
	before, ok := s.View.Pop(current)
	if !ok || s.Found.Symbol == cfg.Error {
		return 0, false
	}
	const longest = 64 // no keyword is longer
	word := s.Span(s.View.Start(current), s.View.End()).Text()
	if _, isKeyword := g.ByName[cfg.Quote(word[:min(len(word), longest)])]; isKeyword || !cfg.IsWord(word) {
		return 0, false
	}
	return s.nearestKeyword(word, func(t cfg.Symbol) bool {
		after, ok := s.View.Shift(before, t)
		return ok && s.View.Allows(after, s.Found.Symbol)
	})
}

// nearestKeyword returns the keyword that fits and is spelled most like word, if
// any is near enough.
func (s *scene) nearestKeyword(word string, fits func(cfg.Symbol) bool) (cfg.Symbol, bool) {
	g := s.Automaton.G
	var keywords []string
	for t := range cfg.Symbol(g.NumTerminals) {
		if text := g.Symbols[t].Text; cfg.IsWord(text) && fits(t) {
			keywords = append(keywords, text)
		}
	}
	near := prose.Nearest(word, keywords)
	return g.ByName[cfg.Quote(near)], near != ""
}
