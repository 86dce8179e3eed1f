package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// This file finds the cause of each conflict, and groups conflicts by it.

// kindOf returns the cause of a conflict that canonical LR(1) has too.
func kindOf(g *cfg.Grammar, f *finding) Kind {
	if !f.Unifying {
		return MoreLookahead
	}
	if f.actions[0].Kind != automaton.Shift {
		return Ambiguity
	}
	shift, reduce := f.items[0], f.items[1]
	reduced := g.RHS(g.ProdOf[reduce])
	switch {
	case dangles(g, f):
		return DanglingElse
	case len(reduced) < 2 || g.IsTerminal(reduced[len(reduced)-1]) || g.Symbols[g.LHS(reduce)].Helper:
		return Ambiguity
	case g.Dot(shift) == 1 && !g.Symbols[g.LHS(shift)].Helper:
		return MissingPrecedence
	case g.IsTerminal(reduced[0]) && slices.Equal(reduced, g.RHS(g.ProdOf[shift])[:g.Dot(shift)]):
		return DanglingElse
	}
	return Ambiguity
}

// dangles recognises a dangling else by its derivations, where the ending or its
// keyword is a rule of its own.
func dangles(g *cfg.Grammar, f *finding) bool {
	shifting := cfg.Prod(f.Examples[0].Derivation.Production)
	reducing := cfg.Prod(f.Examples[1].Derivation.Production)
	short, long := g.RHS(shifting), g.RHS(reducing)
	p := f.actions[1].Prod
	lhs := g.Prods[reducing].LHS
	n := len(long)
	if n < 3 || long[0] == lhs || g.Dot(f.items[0]) > 0 {
		return false
	}
	if g.Prods[p].Len == 0 { // s → if s ending
		ending := g.Prods[p].LHS
		return shifting == reducing && long[n-2] == lhs && long[n-1] == ending && ending != lhs
	}
	// s → if s | if s else s
	isPrefix := len(short) < n && slices.Equal(short, long[:len(short)])
	return shifting == p && isPrefix && short[len(short)-1] == lhs
}

// A cause is what the findings of one group have in common.
type cause struct {
	kind   Kind
	detail [2]int
}

func causeOf(g *cfg.Grammar, f *finding) cause {
	c := cause{kind: f.kind}
	switch {
	case f.kind == MissingPrecedence: // all operators are declared together
	case f.kind == WeakMethod:
		c.detail[0] = int(f.method)
	case f.kind == DanglingElse:
		c.detail[0] = int(f.lookahead)
	case f.actions[0].Kind == automaton.Reduce:
		c.detail = [2]int{int(g.LHS(f.items[0])), int(g.LHS(f.items[1]))}
	default:
		c.detail = [2]int{int(f.actions[0].Kind), f.Examples[1].alt}
	}
	return c
}

// groupByCause gathers the findings by cause, in order of first appearance, and asks ad for each remedy.
func groupByCause(g *cfg.Grammar, findings []finding, ad *adviser) []Group {
	var causes []cause
	members := map[cause][]finding{}
	for _, f := range findings {
		c := causeOf(g, &f)
		members[c] = append(members[c], f)
		if len(members[c]) == 1 {
			causes = append(causes, c)
		}
	}
	var groups []Group
	for _, c := range causes {
		group := Group{Kind: c.kind}
		for _, f := range members[c] {
			group.Conflicts = append(group.Conflicts, f.Conflict)
		}
		group.Remedy = ad.remedy(members[c], group.shortest())
		groups = append(groups, group)
	}
	return groups
}
