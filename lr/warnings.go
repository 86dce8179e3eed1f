package lr

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
	"github.com/viable-go/viable/internal/prose"
)

// Warnings returns the grammar's warnings, followed by those that take an
// automaton to find: precedence that settles no conflict, productions that
// can never be reduced because of how conflicts were decided, and tokens that
// the lexer hides.
func (a *Automaton) Warnings() []grammar.Diagnostic {
	warnings := a.grammar.Warnings()
	warn := func(site cfg.Site, message string) {
		warnings = append(warnings, grammar.Diagnostic{Location: grammar.Location(site.Place()), Message: message})
	}
	d := a.data()
	g := a.data().G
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
	warnOfLexer(d, warn)
	return warnings
}

// warnOfLexer finds white space that is both a literal and skipped, and tokens
// that always lose to another that can stand in the same place.
func warnOfLexer(a *automaton.Automaton, warn func(cfg.Site, string)) {
	g, rules := a.G, a.G.Lexicon.Rules
	d, tooLarge := dfa.Compile(&g.Lexicon)
	if tooLarge != nil {
		return // which is an error once a parser is made
	}
	rivals := make([][]cfg.Symbol, len(rules))
	wins := make([]bool, len(rules))
	for _, accepts := range d.Accepts {
		for i, r := range accepts {
			if winner := &rules[accepts[0]]; i == 0 {
				wins[r] = true
			} else if winner.Symbol != cfg.None && !slices.Contains(rivals[r], winner.Symbol) {
				rivals[r] = append(rivals[r], winner.Symbol)
			}
		}
	}
	for i, r := range rules {
		if r.Symbol == cfg.None || !g.Symbols[r.Symbol].Reachable {
			continue
		}
		if winners := d.Matches(" "+r.Literal, r.Modes[0]); r.Literal != "" && len(winners) > 0 && rules[winners[0]].Symbol == cfg.None {
			warn(rules[winners[0]].Site, "this pattern also skips "+g.Name(r.Symbol)+" after a space, though the rules use it; leave it out of the pattern")
		}
		shadowed := false
		a.EachRow(func(_ int32, shifts []automaton.State) {
			has := func(t cfg.Symbol) bool { _, ok := a.Find(shifts, t); return ok }
			shadowed = shadowed || !wins[i] && rivals[i] != nil && has(r.Symbol) && !slices.ContainsFunc(rivals[i], func(t cfg.Symbol) bool { return !has(t) })
		})
		if shadowed {
			warn(r.Site, "token "+g.Name(r.Symbol)+" is never read where "+prose.List(g.Names(rivals[i]), "and")+" can come too, which matches the same text and wins the tie; declare it first")
		}
	}
}

// usedPrecedence returns the names whose level decides some comparison.
func usedPrecedence(a *automaton.Automaton) map[string]bool {
	g := a.G
	used := map[string]bool{}
	for s := range a.States {
		for _, c := range a.States[s].Conflicts {
			if !c.Compared {
				continue
			}
			used[g.Name(c.Terminal)] = true
			for _, action := range a.AppendActions(nil, automaton.State(s), c.Terminal)[1:] {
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
func reducible(a *automaton.Automaton) []bool {
	reduced := make([]bool, len(a.G.Prods))
	for s, reachable := range a.Reachable() {
		for _, r := range a.States[s].Reductions {
			for t := range r.Lookaheads.All() {
				if !reachable || reduced[r.Prod] {
					break
				}
				reduced[r.Prod] = a.Action(automaton.State(s), cfg.Symbol(t)) == a.ReduceAction(r.Prod)
			}
		}
	}
	return reduced
}
