package lr

import (
	"cmp"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// Warnings returns the grammar's warnings, followed by those that take an
// automaton to find: precedence that settles no conflict, productions that
// can never be reduced because of how conflicts were decided, and tokens that
// the lexer hides. A token is hidden if a pattern to skip or a reserved word takes
// its text, or if it loses a tie with another token and so a sentence is rejected.
// The search for such a sentence is bounded, and calls no Match function. For
// ties that a soft keyword wins, see [Automaton.HiddenNames].
//
// Asked of a table's automaton, it allows for the kind of table: with GLR it leaves
// out what a second reading may put right, and without, it warns of Prefer.
func (a *Automaton) Warnings() []grammar.Diagnostic {
	warnings := a.grammar.Warnings()
	warn := func(site cfg.Site, message string) {
		warnings = append(warnings, grammar.Diagnostic{Location: grammar.Location(site.Place()), Message: message})
	}
	warnOfIdlePrecedence(a.data(), warn)
	warnOfUnreduced(a.data(), warn)
	warnOfLexer(a.data(), warn)
	warnOfIdlePrefer(a.data(), warn)
	return warnings
}

// A warnFunc records a warning about what was declared at site.
type warnFunc func(site cfg.Site, message string)

func warnOfIdlePrecedence(a *automaton.Automaton, warn warnFunc) {
	used := usedPrecedence(a)
	for _, level := range a.G.Levels {
		var idle []string
		for _, name := range level.Names {
			if !used[name] {
				idle = append(idle, name)
			}
		}
		if len(idle) > 0 {
			warn(level.Site, "the precedence of "+prose.List(idle, "and")+" settles no conflict")
		}
	}
}

// warnOfIdlePrefer warns of the first preference in a table that is not for GLR.
func warnOfIdlePrefer(a *automaton.Automaton, warn warnFunc) {
	if a.Use != automaton.PlainTable {
		return
	}
	for p := range cfg.Prod(len(a.G.Prods)) {
		if !a.G.Preferred(p) {
			continue
		}
		message := "Prefer has no effect, because the table is built without GLR()"
		if !a.G.Site(p).InGo() && !a.G.GLR {
			message = "%dprec has no effect without %glr-parser"
		}
		warn(a.G.Site(p), message)
		return
	}
}

func warnOfUnreduced(a *automaton.Automaton, warn warnFunc) {
	g := a.G
	reduced := reducible(a)
	for p := range cfg.Prod(len(g.Prods)) {
		reachable := g.Symbols[g.Prods[p].LHS].Reachable
		if reachable && !reduced[p] && !g.IsStart(p) {
			warn(g.Site(p), g.ProdString(p)+" can never be reduced, because conflicts are decided against it")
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
			actions := a.AppendActions(nil, automaton.State(s), c.Terminal)
			for _, reduce := range actions[1:] { // the first is the shift
				if prod := &g.Prods[reduce.Prod]; prod.Level != 0 {
					last := g.Name(g.LastTerminal(reduce.Prod))
					used[cmp.Or(prod.Prec, last)] = true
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
// state that can be reached or, with GLR, is left there by precedence.
func reducible(a *automaton.Automaton) []bool {
	reduced := make([]bool, len(a.G.Prods))
	reachable := a.Reachable()
	if a.IsGLR() {
		a.EachUnsettled(func(s automaton.State, _ cfg.Symbol, left []automaton.Action) {
			for _, action := range left {
				if reachable[s] && action.Kind == automaton.Reduce {
					reduced[action.Prod] = true
				}
			}
		})
	}
	for s := range a.States {
		if !reachable[s] {
			continue
		}
		for _, r := range a.States[s].Reductions {
			for t := range r.Lookaheads.All() {
				if reduced[r.Prod] {
					break
				}
				reduced[r.Prod] = a.Action(automaton.State(s), cfg.Symbol(t)) == a.ReduceAction(r.Prod)
			}
		}
	}
	return reduced
}
