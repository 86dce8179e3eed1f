package runtime

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/prose"
)

// hint returns the likeliest cause of e, to end its message with, or "".
func (m *machine) hint(e *SyntaxError, expected []cfg.Symbol) string {
	found := cfg.Symbol(e.Found.Symbol)
	info := &m.g.Symbols[found]
	if keyword := m.misspelledKeyword(e.Found, expected); keyword != "" {
		e.meant = m.g.ByName[cfg.Quote(keyword)]
		return fmt.Sprintf("did you mean %q?", keyword)
	}
	if s, _ := m.probe.reduce(m.probe.real(), found); found != cfg.Error && m.a.Conflict(m.stateOf(s.top), found) != nil {
		return info.Display + " does not associate, so this needs brackets"
	}
	if text, span := m.unclosed(e.Found, expected); text != "" {
		e.Unclosed = span
		return fmt.Sprintf("%q at %s is not closed", text, span.Pos().lineColumn())
	}
	// After an operand, a keyword is more likely the start of the next statement.
	if cfg.IsWord(info.Text) && len(expected) <= 2 && slices.ContainsFunc(m.lexer.Matching(e.Found.Text), func(t cfg.Symbol) bool { return slices.Contains(expected, t) }) {
		return fmt.Sprintf("%q is a reserved word", e.Found.Text)
	}
	return ""
}

// misspelledKeyword returns the keyword that was probably meant, by the token
// found or by the word before it, which the parser may have taken for a name.
func (m *machine) misspelledKeyword(found Token, expected []cfg.Symbol) string {
	keywords := func(fits func(cfg.Symbol) bool) (words []string) {
		for t := range cfg.Symbol(m.g.NumTerminals) {
			if text := m.g.Symbols[t].Text; cfg.IsWord(text) && fits(t) {
				words = append(words, text)
			}
		}
		return words
	}
	if cfg.IsWord(found.Text) && m.g.Symbols[found.Symbol].Text == "" {
		if near := prose.Nearest(found.Text, keywords(func(t cfg.Symbol) bool { return slices.Contains(expected, t) })); near != "" {
			return near
		}
	}
	if m.depth == 0 || found.Symbol == grammar.Error {
		return ""
	}
	word := m.Span(m.frames[m.depth-1].start, m.end).Text()
	if _, isKeyword := m.g.ByName[cfg.Quote(word[:min(len(word), 64)])]; isKeyword || !cfg.IsWord(word) {
		return ""
	}
	return prose.Nearest(word, keywords(func(t cfg.Symbol) bool {
		s, ok := m.probe.shift(m.probe.pop(m.probe.real()), t)
		return ok && m.probe.allows(s, cfg.Symbol(found.Symbol))
	}))
}
