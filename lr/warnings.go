package lr

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/fsm"
	"github.com/viable-go/viable/internal/prose"
)

// Warnings returns the grammar's warnings, followed by those that take an
// automaton to find: precedence that settles no conflict, and productions that
// can never be reduced because of how conflicts were decided.
func (a *Automaton) Warnings() []grammar.Diagnostic {
	warnings := a.grammar.Warnings()
	warn := func(site cfg.Site, message string) {
		warnings = append(warnings, grammar.Diagnostic{Location: grammar.Location(site.Place()), Message: message})
	}
	d, g := a.data(), a.data().G
	used := usedPrecedence(d)
	for _, level := range g.Levels {
		if idle := slices.DeleteFunc(slices.Clone(level.Names), func(name string) bool { return used[name] }); len(idle) > 0 {
			warn(level.Site, "the precedence of "+prose.List(idle, "and")+" settles no conflict")
		}
	}
	for p, reduced := range reducible(d) {
		if !reduced && g.Symbols[g.Prods[p].LHS].Reachable && !g.IsStart(cfg.Prod(p)) {
			warn(g.Site(cfg.Prod(p)), g.ProdString(cfg.Prod(p))+" can never be reduced, because conflicts are decided against it")
		}
	}
	return warnings
}

// usedPrecedence returns the names whose level decides some comparison.
func usedPrecedence(a *fsm.Automaton) map[string]bool {
	g, used := a.G, map[string]bool{}
	for s := range a.States {
		for _, c := range a.States[s].Conflicts {
			if !c.Compared {
				continue
			}
			used[g.Name(c.Terminal)] = true
			for _, action := range a.AppendActions(nil, fsm.State(s), c.Terminal)[1:] {
				if prod := &g.Prods[action.Prod]; prod.Level != 0 {
					used[cmp.Or(prod.Prec, g.Name(g.LastTerminal(action.Prod)))] = true
				}
			}
		}
	}
	for _, info := range g.Symbols[:g.NumTerminals] {
		if used[info.Name] && info.LevelName != "" {
			used[info.LevelName] = true
		}
	}
	return used
}

// reducible reports for each production whether it wins on some lookahead in a
// state that can be reached.
func reducible(a *fsm.Automaton) []bool {
	reduced := make([]bool, len(a.G.Prods))
	for s, reachable := range a.Reachable() {
		for _, r := range a.States[s].Reductions {
			for t := range r.Lookaheads.All() {
				if !reachable || reduced[r.Prod] {
					break
				}
				reduced[r.Prod] = a.Action(fsm.State(s), cfg.Symbol(t)) == a.ReduceAction(r.Prod)
			}
		}
	}
	return reduced
}
