package cfg

import (
	"slices"
	"strings"
)

// The brackets and quotes, each closer at the index of its opener.
const (
	Openers = "([{\"'`"
	Closers = ")]}\"'`"
)

// CloserOf returns the literal that closes the one before the dot of item, or
// None: a matching bracket or quote or, after the first keyword of a
// production, the keyword that it ends in.
func (g *Grammar) CloserOf(item Item) Symbol {
	dot := g.Dot(item)
	rest := g.Rest(item)
	if dot == 0 || len(rest) == 0 {
		return None
	}
	text := g.Symbols[g.After[item-1]].Text
	if text == "" {
		return None
	}
	if n := strings.IndexByte(Openers, text[len(text)-1]); n >= 0 {
		for _, x := range rest {
			if strings.HasPrefix(g.Symbols[x].Text, Closers[n:n+1]) {
				return x
			}
		}
	}
	isWord := func(x Symbol) bool { return x != None && IsWord(g.Symbols[x].Text) }
	before := g.RHS(g.ProdOf[item])[:dot-1]
	isFirstKeyword := IsWord(text) && !slices.ContainsFunc(before, isWord)
	last := g.lastSymbol(rest[len(rest)-1])
	if isFirstKeyword && isWord(last) && last != g.After[item-1] && slices.ContainsFunc(rest, g.IsNonterminal) {
		return last
	}
	return None
}

// lastSymbol returns x, or for a rule the symbol that all its productions end
// in, or None.
func (g *Grammar) lastSymbol(x Symbol) Symbol {
	last := x
	for n, p := range g.Symbols[x].Prods {
		if g.Prods[p].Len == 0 || n > 0 && g.After[g.Last(p)-1] != last {
			return None
		}
		last = g.After[g.Last(p)-1]
	}
	return last
}
