package automaton

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// Resolve chooses among actions as Bison does. Each reduction in turn is
// compared with the shift, for as long as the shift stands; reductions are
// never compared with one another. It appends to left the actions that
// precedence leaves.
func (a *Automaton) Resolve(t cfg.Symbol, actions, left []Action) (Conflict, []Action) {
	g := a.G
	c := Conflict{Terminal: t}
	level := g.Symbols[t].Level
	shiftStands := actions[0].Kind == Shift && level != 0
	forbidden := false
	for _, action := range actions {
		if !shiftStands || action.Kind != Reduce || g.Prods[action.Prod].Level == 0 {
			left = append(left, action)
			continue
		}
		prodLevel := g.Prods[action.Prod].Level
		assoc := grouping(g, prodLevel, level)
		if prodLevel == level && assoc != cfg.Unordered {
			c.ByAssoc = true
		}
		switch assoc {
		case cfg.Right: // the shift wins
		case cfg.Left: // the reduction wins
			left = slices.Delete(left, 0, 1)
			left = append(left, action)
			shiftStands = false
		case cfg.NonAssoc: // both lose
			left = slices.Delete(left, 0, 1)
			shiftStands = false
			forbidden = true
		case cfg.Unordered: // both stay
			left = append(left, action)
		}
	}
	c.Settled = len(left) < 2
	c.Compared = len(left) < len(actions)
	if !forbidden {
		c.Chosen = left[0]
	}
	return c, left
}

// grouping says how a production and a lookahead with the given levels group:
// to the left if the production is tighter, to the right if the lookahead is,
// and otherwise by the associativity of their level.
func grouping(g *cfg.Grammar, production, lookahead int) cfg.Assoc {
	switch {
	case production > lookahead:
		return cfg.Left
	case production < lookahead:
		return cfg.Right
	}
	return g.Levels[lookahead-1].Assoc
}
