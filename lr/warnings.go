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
	warnOfIdlePrecedence(a.data(), warn)
	warnOfUnreduced(a.data(), warn)
	warnOfLexer(a.data(), warn)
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

// warnOfLexer finds white space that is both a literal and skipped, and tokens
// that always lose to another that can stand in the same place.
func warnOfLexer(a *automaton.Automaton, warn warnFunc) {
	g := a.G
	rules := g.Lexicon.Rules
	d, tooLarge := dfa.Compile(&g.Lexicon)
	if tooLarge != nil {
		return // which is an error once a parser is made
	}
	wins, rivals := lexerTies(d, rules)
	for i, r := range rules {
		if r.Symbol == cfg.None || !g.Symbols[r.Symbol].Reachable {
			continue
		}
		name := g.Name(r.Symbol)
		if r.Literal != "" {
			winners := d.Matches(" "+r.Literal, r.Modes[0])
			if len(winners) > 0 && rules[winners[0]].Symbol == cfg.None {
				warn(rules[winners[0]].Site, "this pattern also skips "+name+
					" after a space, though the rules use it; leave it out of the pattern")
			}
		}
		if !wins[i] && rivals[i] != nil && shiftedWithAll(a, r.Symbol, rivals[i]) {
			warn(r.Site, "token "+name+" is never read where "+prose.List(g.Names(rivals[i]), "and")+
				" can come too, which matches the same text and wins the tie; declare it first")
		}
	}
}

// lexerTies returns, by rule, whether it is the lexer's first choice for some
// text, and the tokens that are preferred to it for any.
func lexerTies(d *dfa.DFA, rules []cfg.LexRule) (wins []bool, rivals [][]cfg.Symbol) {
	wins = make([]bool, len(rules))
	rivals = make([][]cfg.Symbol, len(rules))
	for _, accepts := range d.Accepts {
		if len(accepts) == 0 {
			continue
		}
		wins[accepts[0]] = true
		winner := rules[accepts[0]].Symbol
		for _, loser := range accepts[1:] {
			if winner != cfg.None && !slices.Contains(rivals[loser], winner) {
				rivals[loser] = append(rivals[loser], winner)
			}
		}
	}
	return wins, rivals
}

// shiftedWithAll reports whether some state shifts t and all of its rivals.
func shiftedWithAll(a *automaton.Automaton, t cfg.Symbol, rivals []cfg.Symbol) bool {
	found := false
	a.EachRow(func(_ int32, shifts []automaton.State) {
		lacks := func(x cfg.Symbol) bool {
			_, ok := a.Find(shifts, x)
			return !ok
		}
		if !lacks(t) && !slices.ContainsFunc(rivals, lacks) {
			found = true
		}
	})
	return found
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
// state that can be reached.
func reducible(a *automaton.Automaton) []bool {
	reduced := make([]bool, len(a.G.Prods))
	for s, reachable := range a.Reachable() {
		if !reachable {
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
