package grammar

import (
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// addSymbol gives the next number in g to a terminal or rule.
func addSymbol(g *cfg.Grammar, name string, site cfg.Site) cfg.Symbol {
	s := cfg.Symbol(len(g.Symbols))
	info := cfg.SymbolInfo{Name: name, Display: name, Site: site}
	if g.Typed { // which numbers rules of the same name
		info.Display, _, _ = strings.Cut(name, "#")
	}
	g.Symbols = append(g.Symbols, info)
	g.ByName[name] = s
	return s
}

// declareRules numbers the declared nonterminals.
func declareRules(g *cfg.Grammar, spec *cfg.Spec, mistakes *mistakeList) {
	for _, r := range spec.Rules {
		s, exists := g.ByName[r.Name]
		switch {
		case cfg.IsLiteral(r.Name):
			mistakes.add(r.Site, "literal %s cannot be a rule; leave out the quotes", r.Name)
		case !exists:
			addSymbol(g, r.Name, r.Site)
		case s <= cfg.Error:
			mistakes.add(r.Site, "the name %s is reserved", r.Name)
		case g.IsTerminal(s):
			mistakes.add(r.Site, "%s is declared twice: as a rule here, and as a token at %v",
				r.Name, locate(g.Symbols[s].Site))
		}
	}
	for _, name := range spec.Hidden {
		if s, ok := g.ByName[name]; ok {
			g.Symbols[s].Hidden = true
		}
	}
	for _, d := range spec.Displays {
		if s, ok := g.ByName[d.Rule]; ok {
			g.Symbols[s].Called = prose.Printable(d.Display)
			g.HasCalled = true
		}
	}
}
