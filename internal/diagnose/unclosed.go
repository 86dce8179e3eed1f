package diagnose

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
)

const (
	openers = "([{\"'`"
	closers = ")]}\"'`"
)

// unclosed returns the innermost open bracket, or keyword that another must
// close, if it is likely to be the cause of the error.
func (s *Scene) unclosed() (Hint, bool) {
	reach := 1000 // symbols of the stack
	if s.Hurried {
		reach = 32
	}
	var above []cfg.Symbol
	top := s.View.Current()
	for range reach {
		below, ok := s.View.Pop(top)
		if !ok {
			break
		}
		state := s.View.State(top)
		symbol := s.Automaton.Symbol[state]
		due := s.closersDue(state)
		closed := -1
		if due != nil {
			closed = slices.IndexFunc(above, func(x cfg.Symbol) bool { return slices.Contains(due, x) })
		}
		switch {
		case due == nil:
			above = append(above, symbol)
		case closed >= 0:
			above = slices.Delete(above, closed, closed+1)
		default:
			hint := Hint{Cause: Unclosed, Symbol: symbol, Start: s.View.Start(top)}
			return hint, s.isToBlame(hint, due)
		}
		top = below
	}
	return Hint{}, false
}

// closersDue returns what may close the symbol by which state was entered, or nil
// if it need not be closed. Which item the parser is in is not known yet, so all
// must need a closer.
func (s *Scene) closersDue(state automaton.State) []cfg.Symbol {
	var due []cfg.Symbol
	for _, item := range s.Automaton.States[state].Kernel {
		closer := closerOf(s.Automaton.G, item)
		if closer == cfg.None {
			return nil
		}
		due = append(due, closer)
	}
	return due
}

// isToBlame reports whether the lack of one of the closers that are due explains
// the error.
func (s *Scene) isToBlame(open Hint, due []cfg.Symbol) bool {
	g := s.Automaton.G
	isBracket := !cfg.IsWord(g.Symbols[open.Symbol].Text)
	fits := slices.ContainsFunc(due, s.expects)
	if s.Found.Symbol == cfg.End {
		return fits || isBracket
	}
	found := g.Symbols[s.Found.Symbol].Text
	foundCloser := found != "" && strings.Contains(closers, found)
	return fits && isBracket && (foundCloser || s.Text.Line(open.Start) != s.Found.Line)
}

// closerOf returns the literal that closes the one before the dot of item, or
// None: a matching bracket or quote or, after the first keyword of a
// production, the keyword that it ends in.
func closerOf(g *cfg.Grammar, item cfg.Item) cfg.Symbol {
	before := g.RHS(g.ProdOf[item])[:g.Dot(item)-1]
	rest := g.Rest(item)
	text := g.Symbols[g.After[item-1]].Text
	if text == "" || len(rest) == 0 {
		return cfg.None
	}
	if n := strings.IndexByte(openers, text[len(text)-1]); n >= 0 {
		for _, x := range rest {
			if strings.HasPrefix(g.Symbols[x].Text, closers[n:n+1]) {
				return x
			}
		}
	}
	isWord := func(x cfg.Symbol) bool { return x != cfg.None && cfg.IsWord(g.Symbols[x].Text) }
	isFirstKeyword := cfg.IsWord(text) && !slices.ContainsFunc(before, isWord)
	last := lastSymbol(g, rest[len(rest)-1])
	if isFirstKeyword && isWord(last) && slices.ContainsFunc(rest, g.IsNonterminal) {
		return last
	}
	return cfg.None
}

// lastSymbol returns x, or for a rule the symbol that all its productions end
// in, or None.
func lastSymbol(g *cfg.Grammar, x cfg.Symbol) cfg.Symbol {
	last := x
	for n, p := range g.Symbols[x].Prods {
		if g.Prods[p].Len == 0 || n > 0 && g.After[g.Last(p)-1] != last {
			return cfg.None
		}
		last = g.After[g.Last(p)-1]
	}
	return last
}
