package diagnose

import (
	"slices"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
)

// A Hint is the likeliest cause of an error.
type Hint struct {
	Cause  Cause
	Symbol cfg.Symbol // the keyword that was meant, or the literal that is not closed
	Start  int32      // where that literal is
	Back   bool       // the keyword was meant by the word before the token found
}

// A Cause is a kind of mistake.
type Cause uint8

const (
	Unknown        Cause = iota
	Misspelt             // a keyword
	NonAssociative       // the token found is an operator that needs brackets
	Unclosed             // a bracket, or a keyword that another must close
	Reserved             // the token found is a keyword, where a name could come
)

// Hint returns the likeliest cause of the error.
func (s *Scene) Hint() Hint {
	if keyword, ok := s.misspeltHere(); ok {
		return Hint{Cause: Misspelt, Symbol: keyword}
	}
	if keyword, ok := s.misspeltBefore(); ok {
		return Hint{Cause: Misspelt, Symbol: keyword, Back: true}
	}
	if s.nonAssociative() {
		return Hint{Cause: NonAssociative}
	}
	if hint, ok := s.unclosed(); ok {
		return hint
	}
	if s.reserved() {
		return Hint{Cause: Reserved}
	}
	return Hint{}
}

func (s *Scene) expects(t cfg.Symbol) bool { return slices.Contains(s.Expected, t) }

// nonAssociative reports whether precedence is what rules the token out.
func (s *Scene) nonAssociative() bool {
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
func (s *Scene) reserved() bool {
	// Where much is expected, as after an operand, a keyword is more likely the
	// start of the next statement.
	g := s.Automaton.G
	if !cfg.IsWord(g.Symbols[s.Found.Symbol].Text) || len(stack.Expected(s.View, g)) > 2 {
		return false
	}
	return slices.ContainsFunc(s.Lexer.Matching(s.Found.Text), s.expects)
}

// misspeltHere returns the keyword that the token found was probably meant to be.
func (s *Scene) misspeltHere() (cfg.Symbol, bool) {
	if !cfg.IsWord(s.Found.Text) || s.Automaton.G.Symbols[s.Found.Symbol].Text != "" {
		return 0, false
	}
	return s.nearestKeyword(s.Found.Text, s.expects)
}

// misspeltBefore returns the keyword that the word before the token was probably
// meant to be, if the parser has taken that for a name.
func (s *Scene) misspeltBefore() (cfg.Symbol, bool) {
	g := s.Automaton.G
	current := s.View.Current()
	before, ok := s.View.Pop(current)
	if !ok || s.Found.Symbol == cfg.Error {
		return 0, false
	}
	const longest = 64 // no keyword is longer
	word := s.Text.Slice(s.View.Start(current), s.View.End())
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
func (s *Scene) nearestKeyword(word string, fits func(cfg.Symbol) bool) (cfg.Symbol, bool) {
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
