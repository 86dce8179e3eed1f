package runtime

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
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
//
// If text is UTF-16, the cursor too is an offset in the decoded text.
func (p *Parser[V]) Complete(text string, cursor int, opts ...Option) ([]Completion, error) {
	if !p.shared.lang.g.Lexicon.Verbatim {
		text, _ = utf16text.Decode(text)
		if utf16text.Marked(text) { // it is invalid, and load says where
			cursor = len(text)
		}
	}
	if cursor < 0 || cursor > len(text) || cursor < len(text) && !utf8.RuneStart(text[cursor]) {
		return nil, fmt.Errorf("the cursor %d is not between two characters of the text", cursor)
	}
	run := p.begin(opts)
	run.driver.EmitTo(event.NewUniform(run.lang.g, func(*event.Event) {}))
	run.load(text[:cursor])
	run.driver.Scanner.Unfinished = true
	run.driver.Scanner.Lenient = true // no action keeps the state up to date
	c := completer{
		p:       &run.parse,
		text:    typing{&run.driver.Scanner},
		wordEnd: len(text) - len(strings.TrimLeftFunc(text[cursor:], cfg.IsWordRune)),
	}
	run.forking.beCareless(true)
	completions := c.complete()
	run.forking.beCareless(false)
	run.driver.Scanner.Lenient = false
	run.driver.EmitTo(run.evaluator)
	_, err := p.end(run)
	return completions, err
}

// typing is a text that is still being typed, with the cursor at its end.
type typing struct{ *lexer.Scanner }

// isNear reports whether c may be, or grow into, a token at the cursor.
func (text typing) isNear(c *lexer.Choice) bool {
	return c.Reach > len(text.Source) || int(c.End) == len(text.Source)
}

// touches reports whether t has text that ends at the cursor and, if so, whether
// that ends in a word.
func (text typing) touches(t lexer.Token) (touches, word bool) {
	if t.Start >= t.End || int(t.End) != len(text.Source) {
		return false, false
	}
	last, _ := utf8.DecodeLastRuneInString(text.Source)
	return true, cfg.IsWordRune(last)
}

// completes reports whether c is still being typed or yet to be, and could
// become a token that is viable.
func (text typing) completes(c *lexer.Choice, viable func(cfg.Symbol) bool) bool {
	_, word := text.touches(c.Token)
	if c.Symbol != cfg.End && !word {
		return false
	}
	fits := false
	text.Prefixed(c.At, viable, func(cfg.Symbol) { fits = true })
	return fits
}

// A completer parses up to the cursor, and collects the tokens that fit there.
type completer struct {
	p       *parse
	text    typing
	wordEnd int          // where the word that goes on from the cursor ends
	list    []Completion // in order of Start
}

func (c *completer) complete() []Completion {
	p := c.p
	at := c.text.Cursor()
	for !p.cancelled() {
		if p.forking != nil {
			var decided bool
			at, decided = p.forking.read(c.text.Scanner, at, c.text.isNear)
			if decided {
				continue
			}
		}
		next := c.text.Choose(at, p.accepts)
		if next.InComment {
			return nil
		}
		if c.offerAt(next) {
			return c.list
		}
		switch {
		case p.shift(next.Token):
			at = next.After
		case len(c.list) > 0: // the text that is wrong as it stands may be the start of one of these
			return c.list
		case !p.log.over:
			at = p.recover(c.text.Scanner, at, next)
		}
	}
	return nil
}

// offerAt offers the tokens that the text from next onwards could grow into, and
// reports whether no later token could add to them.
func (c *completer) offerAt(next lexer.Choice) (last bool) {
	before := len(c.list)
	if next.Symbol == cfg.End || next.Start < next.End {
		c.text.Prefixed(next.At, c.p.accepts, func(t cfg.Symbol) { c.offer(int(next.Start), t) })
	}
	touches, word := c.text.touches(next.Token)
	if next.Symbol == cfg.End || word {
		return true
	}
	if !touches {
		return false
	}
	unfinished := next.Fault != nil && next.Fault.Incomplete
	if !c.p.accepts(next.Symbol) && (len(c.list) > 0 || unfinished) {
		return true
	}
	// The token is whole, so it is not offered itself.
	isNext := func(offered Completion) bool { return offered.Symbol == grammar.Symbol(next.Symbol) }
	c.list = append(c.list[:before], slices.DeleteFunc(c.list[before:], isNext)...)
	return false
}

// offer adds t in place of the text from start.
func (c *completer) offer(start int, t cfg.Symbol) {
	view := c.p.view()
	if stack.OnlyAsName(c.p.lang.table.A, view, view.Current(), t) {
		return
	}
	if c.p.source.whole != nil {
		start = c.p.source.span(int32(start), int32(start)).Start
	}
	info := &c.p.lang.g.Symbols[t]
	completion := Completion{Symbol: grammar.Symbol(t), Name: info.Name, Text: info.Text, Start: start, End: c.wordEnd}
	same, _ := slices.BinarySearchFunc(c.list, start, func(c Completion, start int) int { return c.Start - start })
	if !slices.Contains(c.list[same:], completion) {
		c.list = append(c.list, completion)
	}
}
