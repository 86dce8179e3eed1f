package grammar

import (
	"slices"
	"strconv"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A helperSet holds the helper rules: the nonterminals that stand for parts of alternatives, such as x+.
// Parts that are alike share one helper rule.
type helperSet struct {
	g       *cfg.Grammar
	byKey   map[string]cfg.Symbol // The keys come from Expr.AppendKey.
	unique  map[*cfg.Expr]int     // Expr.AppendKey numbers the Unique expressions here.
	pending []helperProduction
}

// A helperProduction is a production of a helper rule, which waits for its
// number until the declared productions have theirs.
type helperProduction struct {
	lhs cfg.Symbol
	alt int
	spelling
}

func newHelperSet(g *cfg.Grammar) *helperSet {
	return &helperSet{g: g, byKey: map[string]cfg.Symbol{}, unique: map[*cfg.Expr]int{}}
}

// ruleFor returns the nonterminal that stands for e, a part of alternative number alt.
// Its name is e's own text, so that messages stay in the user's notation.
func (hs *helperSet) ruleFor(e *cfg.Expr, alt int, text func() string) (h cfg.Symbol, isNew bool) {
	key := string(e.AppendKey(nil, hs.unique))
	if h, ok := hs.byKey[key]; ok {
		return h, false
	}
	base := text()
	name := base
	for n := 2; hs.g.ByName[name] != 0; n++ {
		name = base + "#" + strconv.Itoa(n)
	}
	h = addSymbol(hs.g, name, hs.g.Alts[alt].Site)
	hs.g.Symbols[h].Helper = true
	hs.byKey[key] = h
	return h, true
}

// define gives the helper rule h the production h → s, for the sake of alternative number alt.
func (hs *helperSet) define(h cfg.Symbol, alt int, s spelling) {
	hs.pending = append(hs.pending, helperProduction{lhs: h, alt: alt, spelling: s})
}

// defineList gives h the productions h → item and h → h separator item.
func (hs *helperSet) defineList(h cfg.Symbol, alt int, items, separators []spelling) {
	prefixes := [][]cfg.Symbol{nil}
	for _, separator := range separators {
		prefixes = append(prefixes, append([]cfg.Symbol{h}, separator.symbols...))
	}
	for _, prefix := range prefixes {
		for _, item := range items {
			s := spelling{
				symbols: slices.Concat(prefix, item.symbols),
				pick:    &cfg.Pick{Branch: len(prefix), Kids: []*cfg.Pick{item.pick}},
				prec:    item.prec,
				prefer:  item.prefer,
			}
			hs.define(h, alt, s)
		}
	}
}
