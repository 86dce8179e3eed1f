package machine

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// An Offer is a terminal that fits at the end of a text, in place of the text from Start.
type Offer struct {
	Symbol cfg.Symbol
	Start  int
}

// Complete parses a text that is still being typed, with no actions, and returns what fits
// at its end.
func Complete(m *Machine, text string) []Offer {
	m.begin(0)
	m.driver.Mute(true)
	m.forks.beCareless(true)
	load(m, text)
	m.scanner.Text.Unfinished = true
	var start snapshot
	start.save(m)
	offers := complete(m)
	log := m.log.state

	// If what is typed next decides how the last tokens are read, the other ways count too.
	guesses := &m.scanner.Guesses
	for denied := lexer.Guess(1); denied <= lexer.AllGuesses; denied++ {
		if denied&^guesses.Made != 0 {
			continue
		}
		guesses.Denied = denied
		start.restore(m)
		m.forget(0)
		m.recovery = nil
		others := complete(m)
		switch cmp.Compare(len(m.log.state.errs), len(log.errs)) {
		case -1:
			offers, log = others, m.log.state
		case 0:
			for _, offer := range others {
				offers = withOffer(offers, offer)
			}
		}
	}
	m.log.state = log
	return offers
}

// withOffer adds an offer to a list that is in order of Start, unless the list has it.
func withOffer(offers []Offer, offer Offer) []Offer {
	i, _ := slices.BinarySearchFunc(offers, offer.Start, func(o Offer, start int) int { return o.Start - start })
	for ; i < len(offers) && offers[i].Start == offer.Start; i++ {
		if offers[i] == offer {
			return offers
		}
	}
	return slices.Insert(offers, i, offer)
}

// complete parses on to the end of the text.
func complete(m *Machine) []Offer {
	c := &completer{m: m, typing: lexer.Typing{Scanner: &m.scanner}, text: m.scanner.Text.Bytes}
	for {
		switch {
		case m.run(c):
			r := m.recovering()
			r.planner.Completes = c.completes
			r.recover(surroundings{})
		case m.log.state.over:
			return nil
		case m.forks.isStaggered(): // other stacks have read the last tokens in another way
			m.at = m.forks.fork.NextLevel()
		default:
			return c.offers
		}
	}
}

// A completer is the goal that collects offers as the parse comes to the end of its text.
type completer struct {
	m      *Machine
	typing lexer.Typing
	text   string
	offers []Offer // in order of Start
}

// limit keeps the last byte from the tuned code, which reads no longer token up to there either.
func (c *completer) limit() int { return max(0, len(c.text)-1) }

// reached offers the tokens that the text from the next one onwards could grow into, and
// reports whether no later token could add to them.
func (c *completer) reached() bool {
	m := c.m
	next := m.scanner.Choose(m.at, m.accepts)
	if next.InComment {
		c.offers = nil
		return true
	}
	before := len(c.offers)
	if next.Symbol == cfg.End || next.HasText() {
		for _, t := range c.typing.Prefixed(next.At, m.accepts) {
			c.offer(next.Start, t)
		}
	}
	touches, word := c.touches(next.Token)
	if next.Symbol == cfg.End || word {
		return true
	}
	if !m.accepts(next.Symbol) { // the text is wrong as it stands, but may be the start of a token
		isUnfinished := touches && next.Fault != nil && next.Fault.Incomplete
		return len(c.offers) > 0 || isUnfinished
	}
	if touches { // the token is whole, so it is not offered itself
		isNext := func(o Offer) bool { return o.Symbol == next.Symbol }
		c.offers = append(c.offers[:before], slices.DeleteFunc(c.offers[before:], isNext)...)
	}
	return false
}

// touches reports whether t has text that ends where all the text does and, if so, whether
// that ends in a word.
func (c *completer) touches(t lexer.Token) (touches, word bool) {
	if !t.HasText() || int(t.End) != len(c.text) {
		return false, false
	}
	last, _ := utf8.DecodeLastRuneInString(c.text)
	return true, cfg.IsWordRune(last)
}

// completes reports whether next is still being typed or yet to be, and could become a
// token that is viable.
func (c *completer) completes(next *lexer.Choice, viable lexer.Viable) bool {
	_, word := c.touches(next.Token)
	return (next.Symbol == cfg.End || word) && len(c.typing.Prefixed(next.At, viable)) > 0
}

// offer adds t in place of the text from start.
func (c *completer) offer(start int32, t cfg.Symbol) {
	view := c.m.view()
	if stack.OnlyAsName(c.m.lang.table.A, view, view.Current(), t) {
		return
	}
	c.offers = withOffer(c.offers, Offer{Symbol: t, Start: c.m.input.Span(start, start).Start})
}
