package first

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
)

// computeFollow returns FOLLOW of every symbol: the least sets for which
//
//	FOLLOW(S') ∋ $end        if S' is an added start symbol;
//	FOLLOW(X) ⊇ FIRST(β)     if A → α X β;
//	FOLLOW(X) ⊇ FOLLOW(A)    if A → α X β and β is nullable.
//
// Rules that are unreachable add nothing: they are in no sentential form.
func (m *matrices) computeFollow() bitset.Matrix {
	g := m.g
	follow := bitset.NewMatrix(len(g.Symbols), g.NumTerminals)
	for _, p := range g.Starts {
		follow.Row(int(g.Prods[p].LHS)).Add(int(cfg.End))
	}
	ends := bitset.NewRelation(len(g.Symbols)) // X ends A
	for p := range g.Prods {
		lhs := g.Prods[p].LHS
		if !g.Symbols[lhs].Reachable {
			continue
		}
		rhs := g.RHS(cfg.Prod(p))
		for i, x := range rhs {
			restNullable := m.AddFirst(follow.Row(int(x)), rhs[i+1:])
			if restNullable {
				ends.Add(int(x), int(lhs))
			}
		}
	}
	ends.Propagate(follow)
	return follow
}
