package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file has the ways to rewrite rules so that a choice is put off. Each
// keeps every sentence of the grammar, precedence aside.

// A draft is a grammar's alternatives after some rewriting.
type draft struct {
	alts   []cfg.AltDecl
	levels []cfg.LevelDecl // added to the grammar's own
	steps  []string        // what was done, in words
	wider  bool            // it may have sentences that the grammar has not
}

func (d draft) then(alts []cfg.AltDecl, format string, args ...any) draft {
	d.alts = alts
	d.steps = append(slices.Clip(d.steps), fmt.Sprintf(format, args...))
	return d
}

// bodies returns the right-hand sides of a rule.
func (d draft) bodies(rule string) (list []*cfg.Expr) {
	for _, alt := range d.alts {
		if alt.Rule == rule {
			list = append(list, alt.Expr)
		}
	}
	return list
}

// without returns the alternatives of all other rules.
func (d draft) without(rule string) []cfg.AltDecl {
	return slices.DeleteFunc(slices.Clone(d.alts), func(alt cfg.AltDecl) bool { return alt.Rule == rule })
}

// with returns the alternatives, with new right-hand sides in place of number i.
func (d draft) with(i int, bodies ...*cfg.Expr) []cfg.AltDecl {
	var alts []cfg.AltDecl
	for _, body := range bodies {
		e := &cfg.Expr{Op: cfg.Seq, Kids: []*cfg.Expr{body}, Prec: d.alts[i].Expr.Prec}
		alts = append(alts, cfg.AltDecl{Rule: d.alts[i].Rule, Expr: e})
	}
	return slices.Concat(d.alts[:i], alts, d.alts[i+1:])
}

func ref(name string) *cfg.Expr { return &cfg.Expr{Op: cfg.Ref, Name: name} }

func seq(terms ...*cfg.Expr) *cfg.Expr { return &cfg.Expr{Op: cfg.Seq, Kids: terms} }

func isList(e *cfg.Expr) bool { return e.Op == cfg.Star || e.Op == cfg.Plus }

func refersTo(name string) func(*cfg.Expr) bool {
	return func(e *cfg.Expr) bool { return e.Op == cfg.Ref && e.Name == name }
}

// find returns the first part of e that matches, or nil.
func find(e *cfg.Expr, matches func(*cfg.Expr) bool) *cfg.Expr {
	if matches(e) {
		return e
	}
	for _, kid := range e.Kids {
		if found := find(kid, matches); found != nil {
			return found
		}
	}
	return nil
}

// substitute returns e with another expression for each part that matches. What
// has no such part is shared, and so a list in it keeps its helper rule.
func substitute(e *cfg.Expr, matches func(*cfg.Expr) bool, by *cfg.Expr) *cfg.Expr {
	if matches(e) {
		return &cfg.Expr{Op: cfg.Seq, Kids: []*cfg.Expr{by}, Prec: e.Prec}
	}
	changed := *e
	changed.Kids = nil
	for _, kid := range e.Kids {
		changed.Kids = append(changed.Kids, substitute(kid, matches, by))
	}
	if slices.Equal(changed.Kids, e.Kids) {
		return e
	}
	return &changed
}

func substituteAll(alts []cfg.AltDecl, matches func(*cfg.Expr) bool, by *cfg.Expr) []cfg.AltDecl {
	alts = slices.Clone(alts)
	for i := range alts {
		alts[i].Expr = substitute(alts[i].Expr, matches, by)
	}
	return alts
}

// inline writes a rule into the alternatives that use it.
func (d draft) inline(rule string, typed bool) []draft {
	choice := &cfg.Expr{Op: cfg.Choice, Kids: d.bodies(rule)}
	hasPrec := func(e *cfg.Expr) bool { return e.Prec != "" }
	if find(choice, refersTo(rule)) != nil || find(choice, hasPrec) != nil {
		return nil
	}
	alts := substituteAll(d.without(rule), refersTo(rule), choice)
	if typed {
		return []draft{d.then(alts, "inline %s (make it a Choice, or a plain symbol, and not a Rule)", rule)}
	}
	return []draft{d.then(alts, "inline %s", rule)}
}

// leftRecursive turns a rule l → a b*, of one alternative, into l → a | l b.
func (d draft) leftRecursive(i int) []draft {
	rule := d.alts[i].Rule
	terms := d.alts[i].Expr.Terms()
	if len(d.bodies(rule)) > 1 || len(terms) == 0 || !isList(terms[len(terms)-1]) {
		return nil
	}
	list := terms[len(terms)-1]
	head := slices.Clone(terms[:len(terms)-1])
	item, separator := list.Kids[0], seq(list.Kids[1:]...)
	if list.Op == cfg.Plus {
		head = append(head, item)
	} else if len(list.Kids) > 1 {
		return nil
	}
	return []draft{d.then(d.with(i, seq(head...), seq(ref(rule), separator, item)), "make %s left-recursive", rule)}
}

// rightRecursive turns s → a b* c into s → a rest, with rest → c | b rest, for
// each list in alternative i.
func (d draft) rightRecursive(i int, rest string) (drafts []draft) {
	terms := d.alts[i].Expr.Terms()
	for k, list := range terms {
		if !isList(list) {
			continue
		}
		head, tail := seq(terms[:k]...), seq(terms[k+1:]...)
		item, separator := list.Kids[0], seq(list.Kids[1:]...)
		bodies := []*cfg.Expr{seq(head, ref(rest))}
		if list.Op == cfg.Star {
			bodies = append(bodies, seq(head, tail))
		}
		alts := append(d.with(i, bodies...),
			cfg.AltDecl{Rule: rest, Expr: seq(item, tail)},
			cfg.AltDecl{Rule: rest, Expr: seq(item, separator, ref(rest))})
		drafts = append(drafts, d.then(alts, "write %v as a right-recursive rule that includes what follows it", list))
	}
	return drafts
}

// unroll takes the first item out of a separated list in alternative i.
func (d draft) unroll(i int) []draft {
	list := find(d.alts[i].Expr, func(e *cfg.Expr) bool { return isList(e) && len(e.Kids) == 2 })
	if list == nil {
		return nil
	}
	body := substitute(d.alts[i].Expr, func(e *cfg.Expr) bool { return e == list }, list.Unseparated())
	return []draft{d.then(d.with(i, body), "write %v as its first item and a Many of the others, not with SepBy", list)}
}

// share makes one list of all that are written as the given one is.
func (d draft) share(i int, text string) []draft {
	alike := func(e *cfg.Expr) bool { return isList(e) && e.String() == text }
	list := find(d.alts[i].Expr, alike)
	if list == nil {
		return nil
	}
	alts := substituteAll(d.alts, alike, list)
	return []draft{d.then(alts, "declare the list %s once, and use that one symbol in both places", text)}
}

// widen puts a rule in place of a symbol that it derives, in alternative i.
func (d draft) widen(i int, symbol, rule string) []draft {
	body := d.alts[i].Expr
	if len(body.Terms()) == 1 && !isList(body.Terms()[0]) || find(body, refersTo(symbol)) == nil {
		return nil
	}
	d.wider = true
	alts := d.with(i, substitute(body, refersTo(symbol), ref(rule)))
	return []draft{d.then(alts, "accept any %s in place of %s", rule, symbol)}
}

// merge gives rule a the alternatives of rule b, and its uses.
func (d draft) merge(a, b string) []draft {
	var alts []cfg.AltDecl
	sides := map[string]int{} // how many of the two rules have each right-hand side
	for _, alt := range substituteAll(d.alts, refersTo(b), ref(a)) {
		if alt.Rule == a || alt.Rule == b {
			alt.Rule = a
			sides[alt.Expr.String()]++
			if sides[alt.Expr.String()] > 1 {
				continue
			}
		}
		alts = append(alts, alt)
	}
	for _, n := range sides {
		d.wider = d.wider || n == 1
	}
	return []draft{d.then(alts, "merge %s into %s", b, a)}
}

// words says what was done to make d.
func (d draft) words() string {
	text := strings.Join(d.steps, ", then ")
	if d.wider {
		text += " (which accepts more: let an action refuse the excess)"
	}
	return text
}
