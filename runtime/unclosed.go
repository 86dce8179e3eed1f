package runtime

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
)

const openers, closers = "([{\"'`", ")]}\"'`"

// unclosed returns the innermost open bracket, or keyword that another must
// close, if it is likely to be the cause of the error.
func (m *machine) unclosed(found Token, expected []cfg.Symbol) (text string, span Span) {
	const reach = 1000 // symbols of the stack
	g := m.g
	var above []cfg.Symbol
	for depth, top := m.depth, m.top; depth > max(0, m.depth-reach); depth, top = depth-1, m.frames[depth-1].under {
		// Which item the parser is in is not known yet, so all must need a closer.
		var due []cfg.Symbol
		for _, i := range m.info(top).Kernel {
			due = append(due, closerOf(g, i))
		}
		symbol := m.entered(top)
		if slices.Contains(due, cfg.None) {
			above = append(above, symbol)
			continue
		}
		if i := slices.IndexFunc(above, func(x cfg.Symbol) bool { return slices.Contains(due, x) }); i >= 0 {
			above = slices.Delete(above, i, i+1)
			continue
		}
		text := g.Symbols[symbol].Text
		start := m.frames[depth-1].start
		span := m.Span(start, start+int32(len(text)))
		bracket := !cfg.IsWord(text)
		fits := slices.ContainsFunc(due, func(t cfg.Symbol) bool { return slices.Contains(expected, t) })
		other := g.Symbols[found.Symbol].Text
		if found.Symbol == grammar.End && (fits || bracket) ||
			fits && bracket && (other != "" && strings.Contains(closers, other) || span.Pos().Line != found.Span.Pos().Line) {
			return text, span
		}
		break
	}
	return "", Span{}
}

// closerOf returns the literal that closes the one before the dot of i, or
// None: a matching bracket or quote or, after the first keyword of a
// production, the keyword that it ends in.
func closerOf(g *cfg.Grammar, i cfg.Item) cfg.Symbol {
	before := g.RHS(g.ProdOf[i])[:g.Dot(i)-1]
	rest := g.Rest(i)
	text := g.Symbols[g.After[i-1]].Text
	if text == "" || len(rest) == 0 {
		return cfg.None
	}
	if n := strings.IndexByte(openers, text[len(text)-1]); n >= 0 {
		if j := slices.IndexFunc(rest, func(x cfg.Symbol) bool { return strings.HasPrefix(g.Symbols[x].Text, closers[n:n+1]) }); j >= 0 {
			return rest[j]
		}
	}
	isWord := func(x cfg.Symbol) bool { return x != cfg.None && cfg.IsWord(g.Symbols[x].Text) }
	if last := lastSymbol(g, rest[len(rest)-1]); cfg.IsWord(text) && isWord(last) && !slices.ContainsFunc(before, isWord) && slices.ContainsFunc(rest, g.IsNonterminal) {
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
