package grammar

import "github.com/viable-go/viable/internal/model/cfg"

// lower turns the alternatives of g into productions. It adds them in the order of their numbers:
// S' → S, the declared ones, the helpers', and those of the other start symbols.
func lower(g *cfg.Grammar, starts []cfg.Symbol, names *resolver, levels *levelTable, mistakes *mistakeList) {
	g.Prods = make([]cfg.Production, 0, len(g.Alts)+1)
	g.After = make([]cfg.Symbol, 0, 4*len(g.Alts))
	g.ProdOf = make([]cfg.Prod, 0, 4*len(g.Alts))
	w := productionWriter{g: g, levels: levels, mistakes: mistakes}
	helpers := newHelperSet(g)
	firstStart := starts[:min(1, len(starts))]
	w.addStarts(firstStart)
	var buffer []cfg.Symbol
	for i := range g.Alts {
		alt := &g.Alts[i]
		lhs, ok := g.ByName[alt.Rule]
		switch {
		case !ok || g.IsTerminal(lhs): // reported by declareRules
		case alt.Expr == nil:
			names.excuse(alt)
		case isPlain(alt.Expr):
			buffer = names.appendPlain(buffer[:0], alt.Expr, alt)
			w.add(lhs, i, spelling{symbols: buffer, prec: alt.Expr.Prec, prefer: int64(alt.Expr.Prefer)})
		default:
			sp := speller{g: g, alt: i, names: names, helpers: helpers, mistakes: mistakes}
			for _, s := range sp.distinct(sp.spell(alt.Expr)) {
				w.add(lhs, i, s)
			}
		}
	}
	for _, h := range helpers.pending {
		w.add(h.lhs, h.alt, h.spelling)
	}
	w.addStarts(starts[len(firstStart):])
	groupProductions(g)
}

// A productionWriter appends productions to a grammar, and gives each its precedence.
type productionWriter struct {
	g        *cfg.Grammar
	levels   *levelTable
	mistakes *mistakeList
}

// addStarts adds a rule S' and its production S' → S for each start symbol S.
func (w *productionWriter) addStarts(starts []cfg.Symbol) {
	g := w.g
	for _, s := range starts {
		name := g.Name(s) + "'"
		for g.ByName[name] != 0 {
			name += "'"
		}
		g.Starts = append(g.Starts, cfg.Prod(len(g.Prods)))
		lhs := addSymbol(g, name, g.Symbols[s].Site)
		w.add(lhs, -1, spelling{symbols: []cfg.Symbol{s}})
		delete(g.ByName, name) // no rule may use it
	}
}

// add adds the production lhs → s. It comes from alternative number alt, which is -1 for S' → S.
func (w *productionWriter) add(lhs cfg.Symbol, alt int, s spelling) {
	g := w.g
	p := cfg.Prod(len(g.Prods))
	g.Prods = append(g.Prods, cfg.Production{
		LHS:    lhs,
		First:  cfg.Item(len(g.After)),
		Len:    int32(len(s.symbols)),
		Prec:   s.prec,
		Prefer: checkPrefer(g, s.prefer, alt, w.mistakes),
		Fields: s.fieldNames(),
		Alt:    alt,
		Pick:   s.pick,
	})
	for _, x := range s.symbols {
		g.After = append(g.After, x)
		g.ProdOf = append(g.ProdOf, p)
	}
	g.After = append(g.After, cfg.None)
	g.ProdOf = append(g.ProdOf, p)
	if s.prec != "" {
		g.Prods[p].Level = w.levels.levelOf(s.prec, g.Alts[alt].Site)
	} else if !g.Symbols[lhs].Keywords { // as a name, a keyword has no precedence
		g.Prods[p].Level = g.Symbols[g.LastTerminal(p)].Level
	}
}

// checkPrefer returns a preference in alternative number alt, or 0 if it is out of range.
func checkPrefer(g *cfg.Grammar, n int64, alt int, mistakes *mistakeList) int32 {
	if int64(int32(n)) != n {
		mistakes.add(g.Alts[alt].Site, "rule %s has a Prefer of %d, which does not fit in 32 bits",
			g.Alts[alt].Rule, n)
		return 0
	}
	return int32(n)
}

// groupProductions lists the productions of each nonterminal.
func groupProductions(g *cfg.Grammar) {
	counts := make([]int32, len(g.Symbols))
	all := make([]cfg.Prod, len(g.Prods))
	for p := range g.Prods {
		counts[g.Prods[p].LHS]++
	}
	for s, n := range counts {
		g.Symbols[s].Prods = all[:0:n]
		all = all[n:]
	}
	for p := range g.Prods {
		info := &g.Symbols[g.Prods[p].LHS]
		info.Prods = append(info.Prods, cfg.Prod(p))
	}
}

// isPlain reports whether e is just symbols, as nearly all of a large grammar is.
func isPlain(e *cfg.Expr) bool {
	if e.Op != cfg.Seq {
		return e.Op == cfg.Ref && !e.OrKeyword
	}
	if e.Field != "" {
		return false
	}
	for _, kid := range e.Kids {
		if kid.Prec != "" || kid.Prefer != 0 || !isPlain(kid) {
			return false
		}
	}
	return true
}
