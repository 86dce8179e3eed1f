package grammar

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file finds which rules can match something, can match the empty text, and are in use.

// checkProductive reports the rules that derive no sentence. It passes over the excused ones, which
// have been reported for another mistake.
func checkProductive(g *cfg.Grammar, excused map[cfg.Symbol]bool, mistakes *mistakeList) {
	productive := g.Derivers(func(s cfg.Symbol) bool {
		return g.IsTerminal(s) || excused[s] || len(g.Symbols[s].Prods) == 0
	})
	neverEnds := func(x cfg.Symbol) bool { return !productive[x] }
	for s := g.NumTerminals; s < len(g.Symbols); s++ {
		info := &g.Symbols[s]
		if info.Helper || excused[cfg.Symbol(s)] {
			continue
		}
		switch {
		case len(info.Prods) == 0:
			mistakes.add(info.Site, "rule %s has no alternatives; give it some with Is", info.Name)
		case !productive[s] && !g.IsStart(info.Prods[0]):
			rhs := g.RHS(info.Prods[0])
			blocker := rhs[slices.IndexFunc(rhs, neverEnds)]
			mistakes.add(info.Site, "rule %s derives no sentence: every alternative needs a rule that never ends, "+
				"such as %s; add one that does not", info.Name, g.Name(blocker))
		}
	}
}

func markNullable(g *cfg.Grammar) {
	for s, nullable := range g.Derivers(func(cfg.Symbol) bool { return false }) {
		g.Symbols[s].Nullable = nullable
	}
}

func markReachable(g *cfg.Grammar) {
	stack := []cfg.Symbol{cfg.End}
	for _, p := range g.Starts {
		stack = append(stack, g.Prods[p].LHS)
	}
	for len(stack) > 0 {
		info := &g.Symbols[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		if !info.Reachable {
			info.Reachable = true
			for _, p := range info.Prods {
				stack = append(stack, g.RHS(p)...)
			}
		}
	}
}

// warnUnused returns a warning for each unused token and unreachable rule.
func warnUnused(g *cfg.Grammar, tokens []cfg.TokenDecl) []cfg.Mistake {
	used := make([]bool, len(g.Symbols))
	used[g.EndAlias] = true
	for _, s := range g.After {
		if s != cfg.None {
			used[s] = true
		}
	}
	for _, d := range tokens {
		if d.Kind == cfg.Literal && cfg.IsWord(g.Symbols[g.ByName[d.Name]].Text) {
			used[g.ByName[d.Name]] = true // reserved on purpose
		}
	}
	var warnings []cfg.Mistake
	for s := int(cfg.Error) + 1; s < len(g.Symbols); s++ {
		info := &g.Symbols[s]
		switch {
		case s < g.NumTerminals && !used[s]:
			message := "token " + info.Name + " is not used in any rule"
			warnings = append(warnings, cfg.Mistake{Site: info.Site, Message: message})
		case s >= g.NumTerminals && !info.Reachable && !info.Helper:
			message := "rule " + info.Name + " cannot be reached from " + g.Name(g.StartSymbol(0))
			warnings = append(warnings, cfg.Mistake{Site: info.Site, Message: message})
		}
	}
	return warnings
}
