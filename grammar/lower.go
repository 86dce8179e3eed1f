package grammar

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A helperProduction is a production of a helper rule, which waits for its
// number until the declared productions have theirs.
type helperProduction struct {
	lhs cfg.Symbol
	alt int
	spelling
}

// lower adds the productions in the order of their numbers: S' → S, the
// declared ones, the helpers', and those of the other start symbols.
func (c *checker) lower() {
	c.Alts = slices.Clone(c.spec.Alts)
	c.Typed = c.spec.Typed
	c.EBNF = c.spec.EBNF
	c.GLR = c.spec.GLR
	c.Prods = make([]cfg.Production, 0, len(c.Alts)+1)
	c.After = make([]cfg.Symbol, 0, 4*len(c.Alts))
	c.ProdOf = make([]cfg.Prod, 0, 4*len(c.Alts))
	firstStart := c.starts[:min(1, len(c.starts))]
	c.addStarts(firstStart)
	var buffer []cfg.Symbol
	for i, alt := range c.Alts {
		c.alt = i
		lhs, ok := c.ByName[alt.Rule]
		switch {
		case !ok || c.IsTerminal(lhs): // reported by declareRules
		case alt.Expr == nil:
			c.excused[lhs] = true
		case isPlain(alt.Expr):
			buffer = c.appendPlain(buffer[:0], alt.Expr)
			c.addProduction(lhs, i, spelling{symbols: buffer, prec: alt.Expr.Prec, prefer: c.prefer(alt.Expr)})
		default:
			for _, s := range c.distinct(c.spell(alt.Expr)) {
				c.addProduction(lhs, i, s)
			}
		}
	}
	for _, h := range c.pending {
		c.addProduction(h.lhs, h.alt, h.spelling)
	}
	c.addStarts(c.starts[len(firstStart):])
	c.groupProductions()
}

func (c *checker) addStarts(starts []cfg.Symbol) {
	for _, s := range starts {
		name := c.Name(s) + "'"
		for c.ByName[name] != 0 {
			name += "'"
		}
		c.Starts = append(c.Starts, cfg.Prod(len(c.Prods)))
		lhs := c.addSymbol(name, c.Symbols[s].Site)
		c.addProduction(lhs, -1, spelling{symbols: []cfg.Symbol{s}})
		delete(c.ByName, name) // no rule may use it
	}
}

func (c *checker) addProduction(lhs cfg.Symbol, alt int, s spelling) {
	p := cfg.Prod(len(c.Prods))
	c.Prods = append(c.Prods, cfg.Production{
		LHS:    lhs,
		First:  cfg.Item(len(c.After)),
		Len:    int32(len(s.symbols)),
		Prec:   s.prec,
		Prefer: c.checkPrefer(s.prefer, alt),
		Fields: s.fieldNames(),
		Alt:    alt,
		Pick:   s.pick,
	})
	for _, x := range s.symbols {
		c.After = append(c.After, x)
		c.ProdOf = append(c.ProdOf, p)
	}
	c.After = append(c.After, cfg.None)
	c.ProdOf = append(c.ProdOf, p)
	if s.prec != "" {
		c.Prods[p].Level = c.levelOf(s.prec, c.Alts[alt].Site)
	} else if !c.Symbols[lhs].Keywords { // as a name, a keyword has no precedence
		c.Prods[p].Level = c.Symbols[c.LastTerminal(p)].Level
	}
}

// prefer returns the preference that e itself adds, in the current alternative.
func (c *checker) prefer(e *cfg.Expr) int64 { return int64(c.checkPrefer(int64(e.Prefer), c.alt)) }

// checkPrefer returns a preference in an alternative, or 0 if it is out of range.
func (c *checker) checkPrefer(n int64, alt int) int32 {
	if int64(int32(n)) != n {
		c.mistake(c.Alts[alt].Site, "rule %s has a Prefer of %d, which does not fit in 32 bits", c.Alts[alt].Rule, n)
		return 0
	}
	return int32(n)
}

// groupProductions lists the productions of each nonterminal.
func (c *checker) groupProductions() {
	counts := make([]int32, len(c.Symbols))
	all := make([]cfg.Prod, len(c.Prods))
	for p := range c.Prods {
		counts[c.Prods[p].LHS]++
	}
	for s, n := range counts {
		c.Symbols[s].Prods = all[:0:n]
		all = all[n:]
	}
	for p := range c.Prods {
		info := &c.Symbols[c.Prods[p].LHS]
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

func (c *checker) appendPlain(symbols []cfg.Symbol, e *cfg.Expr) []cfg.Symbol {
	if e.Op == cfg.Ref {
		return append(symbols, c.resolve(e.Name))
	}
	for _, kid := range e.Kids {
		symbols = c.appendPlain(symbols, kid)
	}
	return symbols
}
