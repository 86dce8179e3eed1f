package grammar

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file spells out the operators of an alternative as sequences of symbols.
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
	prefer  int64
	fields  []string // of the first so many symbols
}

// A speller finds the sequences of symbols that one alternative, or a part of it, stands for.
type speller struct {
	g        *cfg.Grammar
	alt      int // This is the index of the alternative in g.Alts.
	names    *resolver
	helpers  *helperSet
	mistakes *mistakeList
}

// spell returns the spellings of e, the greedier first.
func (sp *speller) spell(e *cfg.Expr) []spelling {
	var list []spelling
	switch {
	case isPlain(e):
		list = []spelling{{symbols: sp.names.appendPlain(nil, e, &sp.g.Alts[sp.alt])}}
	case e.OrKeyword:
		list = sp.spellOrKeyword(e)
	case e.Op == cfg.Seq:
		list = sp.spellSequence(e.Kids)
	case e.Op == cfg.Choice, e.Op == cfg.Opt:
		for i, kid := range e.Kids {
			for _, s := range sp.spell(kid) {
				s.pick = &cfg.Pick{Branch: i, Kids: []*cfg.Pick{s.pick}}
				list = append(list, s)
			}
		}
		if e.Op == cfg.Opt {
			list = append(list, spelling{pick: &cfg.Pick{}})
		}
	default:
		list = sp.spellList(e)
	}
	prefer := checkPrefer(sp.g, int64(e.Prefer), sp.alt, sp.mistakes)
	for i := range list {
		list[i].prec = cmp.Or(e.Prec, list[i].prec)
		list[i].prefer += int64(prefer)
		list[i].nameAs(e.Field)
	}
	return list
}

func (sp *speller) spellSequence(terms []*cfg.Expr) []spelling {
	spelled := make([][]spelling, len(terms))
	totalOptions := 0
	named := false
	for i, term := range terms {
		spelled[i] = sp.spell(term)
		if len(spelled[i]) != 1 {
			totalOptions++
		}
		named = named || hasFields(spelled[i])
	}
	long := totalOptions > maxOptions && !named // a nonterminal would lose the names

	// Work from the right, so that folding a long tail takes one pass. Only
	// the notation has sequences long enough, so no Pick is misaligned by it.
	var parts [][]spelling // in reverse
	var exprs []*cfg.Expr
	options := 0
	for i, part := range slices.Backward(spelled) {
		if len(part) > 1 {
			options++
			if long && options > maxOptions/2 {
				tail := &cfg.Expr{Op: cfg.Seq, Kids: terms[i+1:]}
				parts = [][]spelling{sp.outline(tail, sp.multiply(exprs, parts))}
				exprs = []*cfg.Expr{tail}
				options = 2
			}
		}
		parts = append(parts, part)
		exprs = append(exprs, terms[i])
	}
	return sp.multiply(exprs, parts)
}

// multiply returns every concatenation of one spelling of each part. The
// parts, and the expressions that they spell, are given from last to first.
func (sp *speller) multiply(exprs []*cfg.Expr, parts [][]spelling) []spelling {
	for countSpellings(parts) > maxSpellings {
		i := partToOutline(sp.g, parts)
		if i < 0 {
			break
		}
		parts[i] = sp.outline(exprs[i], parts[i])
	}
	if countSpellings(parts) > maxWithPrecedence {
		alt := &sp.g.Alts[sp.alt]
		what := "operators that have precedence"
		if slices.ContainsFunc(parts, hasFields) {
			what = "options and choices beside its fields"
		}
		sp.mistakes.add(alt.Site, "rule %s has more than %d combinations of %s; make some of its choices rules",
			alt.Rule, maxWithPrecedence, what)
		return parts[0]
	}
	list := []spelling{{pick: &cfg.Pick{}}}
	for _, part := range slices.Backward(parts) {
		list = extend(list, part)
	}
	return list
}

// countSpellings returns the product of the sizes of the parts, but at most
// maxWithPrecedence+1.
func countSpellings(parts [][]spelling) int {
	product := 1
	for _, part := range parts {
		product = min(product*len(part), maxWithPrecedence+1)
	}
	return product
}

// partToOutline returns the index of the largest part that a nonterminal would
// make smaller without hiding its precedence or fields, or -1 if there is none.
func partToOutline(g *cfg.Grammar, parts [][]spelling) int {
	largest := -1
	size := 2 // what outline may leave
	for i, part := range parts {
		if len(part) > size && !hasPrecedence(g, part) && !hasFields(part) {
			largest = i
			size = len(part)
		}
	}
	return largest
}

// extend returns each of the heads followed by each spelling of part. It may
// reuse the heads' memory.
func extend(heads, part []spelling) []spelling {
	longer := heads[:0]
	if len(part) > 1 {
		longer = make([]spelling, 0, len(heads)*len(part))
	}
	for _, head := range heads {
		if len(part) > 1 { // they will branch, so none may append in place
			head.symbols = slices.Clip(head.symbols)
			head.pick.Kids = slices.Clip(head.pick.Kids)
		}
		for _, s := range part {
			longer = append(longer, spelling{
				symbols: append(head.symbols, s.symbols...),
				pick:    &cfg.Pick{Kids: append(head.pick.Kids, s.pick)},
				prec:    cmp.Or(s.prec, head.prec),
				prefer:  head.prefer + s.prefer,
				fields:  joinFields(head, s),
			})
		}
	}
	return longer
}

// hasPrecedence reports whether any spelling has a precedence or a preference.
func hasPrecedence(g *cfg.Grammar, list []spelling) bool {
	hasLevel := func(x cfg.Symbol) bool { return g.Symbols[x].Level != 0 }
	for _, s := range list {
		if s.prec != "" || s.prefer != 0 || slices.ContainsFunc(s.symbols, hasLevel) {
			return true
		}
	}
	return false
}

// outline moves the spellings of e into a nonterminal, but for an empty one,
// and returns the one or two that remain.
func (sp *speller) outline(e *cfg.Expr, list []spelling) []spelling {
	full, empty := splitEmpty(sp.distinct(list))
	if len(full) == 0 {
		return empty
	}
	// What ends an alternative is reduced in its stead, and so needs its Prec.
	prec := sp.g.Alts[sp.alt].Expr.Prec
	key := &cfg.Expr{Op: cfg.Seq, Kids: []*cfg.Expr{e}, Prec: prec}
	h, isNew := sp.helpers.ruleFor(key, sp.alt, e.Operand)
	if isNew {
		for _, s := range full {
			s.prec = cmp.Or(prec, s.prec)
			sp.helpers.define(h, sp.alt, s)
		}
	}
	outlined := spelling{symbols: []cfg.Symbol{h}, pick: &cfg.Pick{Helper: h, Outlined: true}}
	return append([]spelling{outlined}, empty...)
}

// spellList spells x* or x+ with a left-recursive nonterminal, which keeps the
// parser's stack shallow.
func (sp *speller) spellList(e *cfg.Expr) []spelling {
	alt := &sp.g.Alts[sp.alt]
	items := sp.distinct(sp.spell(e.Kids[0]))
	separators := []spelling{{}}
	mayBeEmpty := e.Op == cfg.Star
	if len(e.Kids) == 2 {
		separators = sp.spell(e.Kids[1])
	} else {
		var empty []spelling
		items, empty = splitEmpty(items) // (x?)+ is x*
		mayBeEmpty = mayBeEmpty || len(empty) > 0
		if sp.g.Typed && len(empty) > 0 && len(items) > 0 {
			sp.mistakes.add(alt.Site, "rule %s repeats %s, which may match nothing any number of times; "+
				"repeat only what is not optional", alt.Rule, e.Kids[0].Operand())
		}
	}
	if len(items) == 0 {
		sp.mistakes.add(alt.Site, "rule %s repeats something that matches nothing", alt.Rule)
		return []spelling{{}}
	}
	refuseFields(alt, e, slices.Concat(items, separators), sp.mistakes)
	plus := &cfg.Expr{Op: cfg.Plus, Kids: e.Kids}
	h, isNew := sp.helpers.ruleFor(plus, sp.alt, func() string {
		if len(e.Kids) == 2 {
			return plus.Operand()
		}
		return plus.String()
	})
	if isNew {
		sp.g.Symbols[h].Display = e.String()
		sp.g.Symbols[h].List = true
		sp.helpers.defineList(h, sp.alt, items, separators)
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

// distinct drops the spellings that repeat an earlier one, as the two ways of
// reading d d with d? d? d do. They would conflict, yet give the same tree.
func (sp *speller) distinct(list []spelling) []spelling {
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
		if repeat && sp.g.Typed {
			text := cmp.Or(strings.Join(sp.g.Names(s.symbols), " "), "nothing")
			sp.mistakes.add(sp.g.Alts[sp.alt].Site, "%s is ambiguous: it matches %s in two ways",
				sp.g.AltString(sp.alt), text)
		}
		return repeat
	})
}
