package testkit

import (
	"slices"

	"github.com/viable-go/viable/grammar"
)

// An Earley is a naive general recogniser that has read some terminals. It
// knows nothing of LR parsing or precedence.
type Earley struct {
	g    *grammar.Grammar
	sets [][]earleyItem
}

type earleyItem struct {
	prod        grammar.Production
	dot, origin int
}

// NewEarley returns a recogniser for g that has read nothing.
func NewEarley(g *grammar.Grammar) Earley { return Earley{g: g}.close([]earleyItem{{}}) }

func (e Earley) next(i earleyItem) (grammar.Symbol, bool) {
	if rhs := e.g.RHS(i.prod); i.dot < len(rhs) {
		return rhs[i.dot], true
	}
	return 0, false
}

// advance returns the items of set that expect x, with the dot moved over it.
func (e Earley) advance(set []earleyItem, x grammar.Symbol) []earleyItem {
	var moved []earleyItem
	for _, i := range set {
		if next, ok := e.next(i); ok && next == x {
			moved = append(moved, earleyItem{prod: i.prod, dot: i.dot + 1, origin: i.origin})
		}
	}
	return moved
}

// close adds a set, predicting and completing until nothing changes.
func (e Earley) close(set []earleyItem) Earley {
	here := len(e.sets)
	e.sets = append(slices.Clip(e.sets), set)
	for size := -1; size != len(e.sets[here]); {
		size = len(e.sets[here])
		for n := 0; n < len(e.sets[here]); n++ {
			var found []earleyItem
			i := e.sets[here][n]
			if x, ok := e.next(i); ok {
				for _, p := range e.g.Productions(x) {
					found = append(found, earleyItem{prod: p, origin: here})
				}
			} else {
				found = e.advance(e.sets[i.origin], e.g.LHS(i.prod))
			}
			for _, i := range found {
				if !slices.Contains(e.sets[here], i) {
					e.sets[here] = append(e.sets[here], i)
				}
			}
		}
	}
	return e
}

// Read returns the recogniser after one more terminal.
func (e Earley) Read(t grammar.Symbol) Earley { return e.close(e.advance(e.sets[len(e.sets)-1], t)) }

// Expected returns the terminals that can come next, in order but with End last.
func (e Earley) Expected() []grammar.Symbol {
	var list []grammar.Symbol
	set := e.sets[len(e.sets)-1]
	for t := grammar.Error + 1; e.g.IsTerminal(t); t++ {
		if len(e.advance(set, t)) > 0 {
			list = append(list, t)
		}
	}
	if slices.Contains(set, earleyItem{dot: 1}) {
		list = append(list, grammar.End)
	}
	return list
}
