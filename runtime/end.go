package runtime

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// feedEnd gives a rejected token a second chance, in a grammar whose rules have a
// name for the end of the input. As in Bison, that name and End are one token,
// which is read again and again. It reports whether the token was taken.
func (p *parse) feedEnd(token lexer.Token) bool {
	alias := p.lang.g.EndAlias
	isEnd := token.Symbol == cfg.End || token.Symbol == alias
	if p.log.over || !isEnd || !p.accepts(cfg.End) {
		return false
	}
	if token.Symbol == cfg.End {
		p.source.current.Symbol = grammar.Symbol(alias)
		for range p.aliasesOwed() {
			p.shift(lexer.Token{Symbol: alias, Start: token.Start, End: token.End})
		}
	}
	token.Symbol = cfg.End
	return p.shift(token)
}

func (p *parse) aliasesOwed() int {
	if p.forking != nil {
		return p.forking.fork.AliasesOwed()
	}
	return p.driver.AliasesOwed()
}

// withoutEndAlias returns the expected terminals, with the end of the input only once.
func withoutEndAlias(g *cfg.Grammar, expected []cfg.Symbol) []cfg.Symbol {
	if g.EndAlias == cfg.End || !slices.Contains(expected, cfg.End) {
		return expected
	}
	return slices.DeleteFunc(slices.Clone(expected), func(t cfg.Symbol) bool { return t == g.EndAlias })
}
