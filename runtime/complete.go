package runtime

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/event"
	"github.com/viable-go/viable/internal/lexer"
)

// A Completion is a token that fits at a cursor.
type Completion struct {
	Symbol grammar.Symbol
	Name   string // as in the grammar
	Text   string // of a literal, or else ""

	// Start and End bound the bytes that the token would replace: what has been
	// typed of it, and the rest of a word that the cursor is in.
	Start, End int
}

// Complete returns the tokens that fit at a cursor, which is a byte offset in
// text. What follows the cursor has no say in that, and no callback is run.
//
// If the cursor is in or just after a word, or in an unfinished token, they are
// the tokens that can come there and begin with what has been typed. After other
// tokens, they are those that can come next, and the longer ones that the last
// could become. In a comment there are none.
//
// A syntax error before the cursor is returned. If the parser recovers from it,
// so are the completions.
func (p *Parser[V]) Complete(text string, cursor int, opts ...Option) ([]Completion, error) {
	if cursor < 0 || cursor > len(text) || cursor < len(text) && !utf8.RuneStart(text[cursor]) {
		return nil, fmt.Errorf("the cursor %d is not between two characters of the text", cursor)
	}
	s := p.begin(opts)
	s.values = event.NewUniform(s.g, func(*event.Event) {})
	s.tasks = s.values.Reserve(0)
	s.load(text[:cursor])
	completions := s.completions(len(text) - len(strings.TrimLeftFunc(text[cursor:], cfg.IsWordRune)))
	s.values = s.evaluator
	s.tasks = nil
	s.complete = false
	_, err := p.end(s)
	return completions, err
}

// typing reports whether the input is that of Complete, and so not meant to be whole.
func (m *machine) typing() bool { return !m.fed && m.scanner.Unfinished }

// touchesCursor reports whether t has text that ends at the cursor and, if so,
// whether that ends in a word.
func (m *machine) touchesCursor(t lexer.Token) (touches, word bool) {
	if t.Start >= t.End || int(t.End) != len(m.env.Source) {
		return false, false
	}
	last, _ := utf8.DecodeLastRuneInString(m.env.Source)
	return true, cfg.IsWordRune(last)
}

// completes reports whether c is still being typed or yet to be, and could
// become a token that fits on s. Recovery that gets so far has done all it can.
func (m *machine) completes(s stack, c *lexer.Choice) (fits bool) {
	if !m.typing() {
		return false
	}
	if _, word := m.touchesCursor(c.Token); c.Symbol == cfg.End || word {
		m.scanner.Prefixed(c.At, func(t cfg.Symbol) { fits = fits || m.probe.allows(s, t) })
	}
	return fits
}

// completions returns the tokens that fit at the end of the input. wordEnd is
// where the word that goes on from there ends.
func (m *machine) completions(wordEnd int) []Completion {
	s := &m.scanner
	text := m.env.Source
	s.Unfinished = true
	var list []Completion
	offer := func(start int, t cfg.Symbol) {
		c := Completion{grammar.Symbol(t), m.g.Name(t), m.g.Symbols[t].Text, start, wordEnd}
		same, _ := slices.BinarySearchFunc(list, start, func(c Completion, start int) int { return c.Start - start })
		if !slices.Contains(list[same:], c) && m.probe.accepts(t) {
			list = append(list, c)
		}
	}
	for at := s.Cursor(); !m.cancelled(); {
		next := s.Choose(at, m.probe.accepts)
		if next.Symbol == cfg.End {
			if next.InComment {
				return nil
			}
			// Every terminal of the current mode begins with nothing.
			s.Prefixed(next.At, func(t cfg.Symbol) { offer(len(text), t) })
			return list
		}
		offered := len(list)
		if next.Start < next.End {
			s.Prefixed(next.At, func(t cfg.Symbol) { offer(int(next.Start), t) })
		}
		if touches, word := m.touchesCursor(next.Token); touches {
			if word || !m.probe.accepts(next.Symbol) && (len(list) > 0 || next.Fault != nil && next.Fault.Incomplete) {
				return list
			}
			list = append(list[:offered], slices.DeleteFunc(list[offered:], func(c Completion) bool { return c.Symbol == grammar.Symbol(next.Symbol) })...)
		}
		if m.consumeOne(next.Token) {
			at = next.After
		} else if len(list) > 0 { // the text that is wrong as it stands may be the start of one of these
			return list
		} else if !m.done {
			at = m.recover(s, at, next)
		}
	}
	return nil
}
