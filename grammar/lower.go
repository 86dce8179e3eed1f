package grammar

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/internal/cfg"
)

// This file turns alternatives into plain productions.
//
// The obvious way, a nonterminal for each operator with an empty production
// for ? and *, makes the parser decide that something is absent before it has
// seen what follows, and so gives 'a'? 'a' 'b' a conflict. It also hides the
// operators of e ('+' | '-') e from precedence. So options and choices are
// multiplied out into the alternative, x* is read as (x+)?, and only x+ gets a
// nonterminal, shared by all that read alike.

const (
	// maxOptions is how many parts of one sequence are multiplied out. Past
	// it, the tail of the sequence gets a nonterminal. That is reduced only
	// when the whole would be, so it adds no conflict.
	maxOptions = 8
	// maxSpellings bounds the product of their sizes. Past it, the largest
	// part gets a nonterminal.
	maxSpellings = 1 << maxOptions
	// A part with precedence would lose it that way, so it stays, up to this.
	maxWithPrecedence = 1 << 12
)

// A spelling is one sequence of symbols that an expression stands for.
type spelling struct {
	symbols []cfg.Symbol
	pick    *cfg.Pick
	prec    string
}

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
	c.Prods = make([]cfg.Production, 0, len(c.Alts)+1)
	c.After = make([]cfg.Symbol, 0, 4*len(c.Alts))
	c.ProdOf = make([]cfg.Prod, 0, 4*len(c.Alts))
	c.addStarts(c.starts[:min(1, len(c.starts))])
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
			c.addProduction(lhs, i, spelling{symbols: buffer, prec: alt.Expr.Prec})
		default:
			for _, s := range c.distinct(c.spell(alt.Expr)) {
				c.addProduction(lhs, i, s)
			}
		}
	}
	for _, h := range c.pending {
		c.addProduction(h.lhs, h.alt, h.spelling)
	}
	c.addStarts(c.starts[min(1, len(c.starts)):])
	c.groupProductions()
}

func (c *checker) addStarts(starts []cfg.Symbol) {
	for _, s := range starts {
		name := c.Name(s) + "'"
		for c.ByName[name] != 0 {
			name += "'"
		}
		c.Starts = append(c.Starts, cfg.Prod(len(c.Prods)))
		c.addProduction(c.addSymbol(name, c.Symbols[s].Site), -1, spelling{symbols: []cfg.Symbol{s}})
		delete(c.ByName, name) // no rule may use it
	}
}

func (c *checker) addProduction(lhs cfg.Symbol, alt int, s spelling) {
	p := cfg.Prod(len(c.Prods))
	prod := cfg.Production{LHS: lhs, First: cfg.Item(len(c.After)), Len: int32(len(s.symbols)), Prec: s.prec, Alt: alt, Pick: s.pick}
	for _, x := range s.symbols {
		c.After = append(c.After, x)
		c.ProdOf = append(c.ProdOf, p)
	}
	c.After = append(c.After, cfg.None)
	c.ProdOf = append(c.ProdOf, p)
	c.Prods = append(c.Prods, prod)
	if s.prec != "" {
		c.Prods[p].Level = c.levelOf(s.prec, c.Alts[alt].Site)
	} else {
		c.Prods[p].Level = c.Symbols[c.LastTerminal(p)].Level
	}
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
	return e.Op == cfg.Ref || e.Op == cfg.Seq && !slices.ContainsFunc(e.Kids, func(kid *cfg.Expr) bool {
		return kid.Prec != "" || !isPlain(kid)
	})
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

// spell returns the spellings of e, the greedier first.
func (c *checker) spell(e *cfg.Expr) []spelling {
	var list []spelling
	switch {
	case isPlain(e):
		list = []spelling{{symbols: c.appendPlain(nil, e)}}
	case e.Op == cfg.Seq:
		list = c.spellSequence(e.Kids)
	case e.Op == cfg.Choice, e.Op == cfg.Opt:
		for i, kid := range e.Kids {
			for _, s := range c.spell(kid) {
				s.pick = &cfg.Pick{Branch: i, Kids: []*cfg.Pick{s.pick}}
				list = append(list, s)
			}
		}
		if e.Op == cfg.Opt {
			list = append(list, spelling{pick: &cfg.Pick{}})
		}
	default:
		list = c.spellList(e)
	}
	for i := range list {
		list[i].prec = cmp.Or(e.Prec, list[i].prec)
	}
	return list
}

func (c *checker) spellSequence(terms []*cfg.Expr) []spelling {
	// Work from the right, so that folding a long tail takes one pass. Only
	// the notation has sequences long enough, so no Pick is misaligned by it.
	var parts [][]spelling // in reverse
	var exprs []*cfg.Expr
	options := 0
	spelled := make([][]spelling, len(terms))
	for i, term := range terms {
		spelled[i] = c.spell(term)
	}
	long := len(slices.DeleteFunc(slices.Clone(spelled), func(part []spelling) bool { return len(part) == 1 })) > maxOptions
	for i, part := range slices.Backward(spelled) {
		if len(part) > 1 {
			options++
			if long && options > maxOptions/2 {
				tail := &cfg.Expr{Op: cfg.Seq, Kids: terms[i+1:]}
				parts = [][]spelling{c.outline(tail, c.multiply(exprs, parts))}
				exprs = []*cfg.Expr{tail}
				options = 2
			}
		}
		parts = append(parts, part)
		exprs = append(exprs, terms[i])
	}
	return c.multiply(exprs, parts)
}

// multiply returns every concatenation of one spelling of each part. The
// parts, and the expressions that they spell, are given from last to first.
func (c *checker) multiply(exprs []*cfg.Expr, parts [][]spelling) []spelling {
	for {
		product := 1
		largest := -1
		for i, part := range parts {
			product = min(product*len(part), maxWithPrecedence+1)
			if len(part) > 2 && (largest < 0 || len(part) > len(parts[largest])) && !c.hasPrecedence(part) {
				largest = i
			}
		}
		if product > maxWithPrecedence && largest < 0 {
			c.mistake(c.Alts[c.alt].Site, "rule %s has more than %d combinations of operators that have precedence; make some of its choices rules",
				c.Alts[c.alt].Rule, maxWithPrecedence)
			return parts[0]
		}
		if product <= maxSpellings || largest < 0 {
			break
		}
		parts[largest] = c.outline(exprs[largest], parts[largest])
	}
	list := []spelling{{pick: &cfg.Pick{}}}
	for _, part := range slices.Backward(parts) {
		longer := make([]spelling, 0, len(list)*len(part))
		for _, head := range list {
			if len(part) > 1 { // they will branch, so none may append in place
				head.symbols, head.pick.Kids = slices.Clip(head.symbols), slices.Clip(head.pick.Kids)
			}
			for _, s := range part {
				pick := &cfg.Pick{Kids: append(head.pick.Kids, s.pick)}
				longer = append(longer, spelling{append(head.symbols, s.symbols...), pick, cmp.Or(s.prec, head.prec)})
			}
		}
		list = longer
	}
	return list
}

func (c *checker) hasPrecedence(list []spelling) bool {
	return slices.ContainsFunc(list, func(s spelling) bool {
		return s.prec != "" || slices.ContainsFunc(s.symbols, func(x cfg.Symbol) bool { return c.Symbols[x].Level != 0 })
	})
}

// outline moves the spellings of e into a nonterminal, but for an empty one,
// and returns the one or two that remain.
func (c *checker) outline(e *cfg.Expr, list []spelling) []spelling {
	full, empty := splitEmpty(c.distinct(list))
	if len(full) == 0 {
		return empty
	}
	// What ends an alternative is reduced in its stead, and so needs its Prec.
	prec := c.Alts[c.alt].Expr.Prec
	h, isNew := c.helper(&cfg.Expr{Op: cfg.Seq, Kids: []*cfg.Expr{e}, Prec: prec}, e.Operand)
	if isNew {
		for _, s := range full {
			s.prec = cmp.Or(prec, s.prec)
			c.pending = append(c.pending, helperProduction{h, c.alt, s})
		}
	}
	return append([]spelling{{symbols: []cfg.Symbol{h}, pick: &cfg.Pick{Helper: h, Outlined: true}}}, empty...)
}

// spellList spells x* or x+ with a left-recursive nonterminal, which keeps the
// parser's stack shallow.
func (c *checker) spellList(e *cfg.Expr) []spelling {
	items := c.distinct(c.spell(e.Kids[0]))
	separators := []spelling{{}}
	mayBeEmpty := e.Op == cfg.Star
	if len(e.Kids) == 2 {
		separators = c.spell(e.Kids[1])
	} else {
		var empty []spelling
		items, empty = splitEmpty(items) // (x?)+ is x*
		mayBeEmpty = mayBeEmpty || len(empty) > 0
		if c.spec.Typed && len(empty) > 0 && len(items) > 0 {
			c.mistake(c.Alts[c.alt].Site, "rule %s repeats %s, which may match nothing any number of times; repeat only what is not optional",
				c.Alts[c.alt].Rule, e.Kids[0].Operand())
		}
	}
	if len(items) == 0 {
		c.mistake(c.Alts[c.alt].Site, "rule %s repeats something that matches nothing", c.Alts[c.alt].Rule)
		return []spelling{{}}
	}
	plus := &cfg.Expr{Op: cfg.Plus, Kids: e.Kids}
	h, isNew := c.helper(plus, func() string {
		if len(e.Kids) == 2 {
			return plus.Operand()
		}
		return plus.String()
	})
	if isNew {
		c.Symbols[h].Display = e.String()
		c.Symbols[h].List = true
		prefixes := [][]cfg.Symbol{nil}
		for _, separator := range separators {
			prefixes = append(prefixes, append([]cfg.Symbol{h}, separator.symbols...))
		}
		for _, prefix := range prefixes {
			for _, item := range items {
				pick := &cfg.Pick{Branch: len(prefix), Kids: []*cfg.Pick{item.pick}}
				c.pending = append(c.pending, helperProduction{h, c.alt, spelling{slices.Concat(prefix, item.symbols), pick, item.prec}})
			}
		}
	}
	list := []spelling{{symbols: []cfg.Symbol{h}, pick: &cfg.Pick{Helper: h}}}
	if mayBeEmpty {
		list = append(list, spelling{pick: &cfg.Pick{}})
	}
	return list
}

func splitEmpty(list []spelling) (full, empty []spelling) {
	for _, s := range list {
		if len(s.symbols) == 0 {
			empty = append(empty, s)
		} else {
			full = append(full, s)
		}
	}
	return full, empty
}

// helper returns the nonterminal that stands for e. Its name is e's own text,
// so that messages stay in the user's notation.
func (c *checker) helper(e *cfg.Expr, text func() string) (h cfg.Symbol, isNew bool) {
	key := string(e.AppendKey(nil, c.unique))
	if h, ok := c.helpers[key]; ok {
		return h, false
	}
	base := text()
	name := base
	for n := 2; c.ByName[name] != 0; n++ {
		name = base + "#" + strconv.Itoa(n)
	}
	h = c.addSymbol(name, c.Alts[c.alt].Site)
	c.Symbols[h].Helper = true
	c.helpers[key] = h
	return h, true
}

// distinct drops the spellings that repeat an earlier one, as the two ways of
// reading d d with d? d? d do. They would conflict, yet give the same tree.
func (c *checker) distinct(list []spelling) []spelling {
	if len(list) == 1 {
		return list
	}
	seen := make(map[string]bool, len(list))
	var key []byte
	return slices.DeleteFunc(list, func(s spelling) bool {
		key = key[:0]
		for _, x := range s.symbols {
			key = binary.LittleEndian.AppendUint32(key, uint32(x))
		}
		repeat := seen[string(key)]
		seen[string(key)] = true
		if repeat && c.spec.Typed {
			c.mistake(c.Alts[c.alt].Site, "%s is ambiguous: it matches %s in two ways",
				c.AltString(c.alt), cmp.Or(strings.Join(c.Names(s.symbols), " "), "nothing"))
		}
		return repeat
	})
}
