package explain

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

// A rewriteFinder searches for rewritings that are rid of a group of conflicts. It
// builds each draft, and rewrites further where that still has to choose.
type rewriteFinder struct {
	a      *automaton.Automaton
	method lr.Method
	first  bitset.Matrix
	losses *lossFinder
	budget budget
}

const (
	maxRewrites = 4  // in one draft
	maxDrafts   = 60 // for one group
	maxOffers   = 2  // of drafts that work in one step
	buildCost   = 50 // steps, besides one for each item and state
)

// An offer is a draft that works, and its grammar.
type offer struct {
	draft
	g *cfg.Grammar
}

// offers returns the drafts with fewest steps that do not have the findings,
// have no new conflicts for them, and are not found to lose a sentence.
func (r *rewriteFinder) offers(findings []finding, shown *finding) (offers []offer) {
	openings := r.losses.openings(findings)
	allowed := countConflicts(r.a) - len(findings)
	queue := draft{alts: r.a.G.Alts}.rewritings(r.a, shown.state, shown.lookahead)
	for i := 0; i < min(len(queue), maxDrafts) && !r.budget.exhausted() && len(offers) < maxOffers; i++ {
		d := queue[i]
		if offers != nil && len(d.steps) > 1 {
			break
		}
		a := r.buildDraft(d)
		if a == nil {
			continue
		}
		state, lookahead := firstChoice(a, openings)
		switch {
		case state == automaton.NoState:
			if countConflicts(a) <= allowed && r.losses.lostSentence(a, findings) == nil {
				offers = append(offers, offer{d, a.G})
			}
		case len(d.steps) < maxRewrites:
			queue = append(queue, d.rewritings(a, state, lookahead)...)
		}
	}
	return slices.DeleteFunc(offers, func(o offer) bool { return o.wider && !offers[0].wider })
}

// inliningOperatorsWorks reports whether the findings go, with no sentence found
// lost, once a rule of operators is inlined and each has a level.
func (r *rewriteFinder) inliningOperatorsWorks(rule cfg.Symbol, findings []finding) bool {
	g := r.a.G
	drafts := draft{alts: g.Alts}.inline(g.Name(rule), g.Typed)
	if len(drafts) == 0 || r.budget.exhausted() {
		return false
	}
	level := cfg.LevelDecl{Assoc: cfg.Left}
	for _, p := range g.Symbols[rule].Prods {
		if operator := &g.Symbols[g.RHS(p)[0]]; operator.Level == 0 {
			level.Names = append(level.Names, operator.Name)
		}
	}
	d := drafts[0]
	d.levels = []cfg.LevelDecl{level}
	a := r.buildDraft(d)
	if a == nil {
		return false
	}
	// Operators outside the rule are for the next remedy.
	inRule := slices.DeleteFunc(slices.Clone(findings), func(f finding) bool {
		return operatorRule(g, f.actions[1].Prod) != rule || !r.first.Row(int(rule)).Has(int(f.lookahead))
	})
	state, _ := firstChoice(a, r.losses.openings(inRule))
	return state == automaton.NoState && r.losses.lostSentence(a, findings) == nil
}

func countConflicts(a *automaton.Automaton) (n int) {
	a.EachUnsettled(func(_ automaton.State, _ cfg.Symbol, left []automaton.Action) { n += len(left) - 1 })
	return n
}

// firstChoice returns a conflict that a meets on the last token of an opening, or NoState.
func firstChoice(a *automaton.Automaton, openings []opening) (automaton.State, cfg.Symbol) {
	m := newMachine(a)
	for _, o := range openings {
		m.read(m.begin(o.start), o.tokens...)
		if m.fork != automaton.NoState {
			return m.fork, o.tokens[len(o.tokens)-1]
		}
	}
	return automaton.NoState, cfg.None
}

// rewritings returns what can be made of d, whose automaton a has a conflict in
// state on t. Those that keep the language come first.
func (d draft) rewritings(a *automaton.Automaton, state automaton.State, t cfg.Symbol) []draft {
	g := a.G
	var alts []int
	var reduced []cfg.Prod
	for _, action := range a.Left(state, t) {
		if action.Kind == automaton.Reduce {
			reduced = append(reduced, action.Prod)
		}
		for _, item := range a.Items(state, action) {
			if i := g.Prods[g.ProdOf[item]].Alt; i >= 0 && !slices.Contains(alts, i) {
				alts = append(alts, i)
			}
		}
	}
	var exact, wider []draft
	for n, p := range reduced {
		exact = append(exact, d.putOff(g, p, reduced[:n])...)
		rule := &g.Symbols[g.Prods[p].LHS]
		if rule.Helper {
			continue
		}
		for _, other := range reduced[:n] {
			if first := &g.Symbols[g.Prods[other].LHS]; first != rule && !first.Helper {
				wider = append(wider, d.merge(first.Name, rule.Name)...)
			}
		}
		for _, i := range alts {
			if g.Prods[p].Len == 1 {
				wider = append(wider, d.widen(i, g.Name(g.RHS(p)[0]), rule.Name)...)
			}
		}
	}
	return slices.Concat(exact, wider)
}

// putOff returns the drafts, with the same language, in which p is reduced later
// or not at all. Its rivals are other productions that could be reduced.
func (d draft) putOff(g *cfg.Grammar, p cfg.Prod, rivals []cfg.Prod) (drafts []draft) {
	rule := &g.Symbols[g.Prods[p].LHS]
	alt := g.Prods[p].Alt
	if !rule.Helper {
		return slices.Concat(d.inline(rule.Name, g.Typed), d.leftRecursive(alt))
	}
	for _, rival := range rivals {
		if twins(g, g.Prods[rival].LHS, g.Prods[p].LHS) {
			drafts = append(drafts, d.share(alt, rule.Display)...)
		}
	}
	owner := g.Alts[alt].Rule
	rest := owner + "_rest"
	for g.ByName[rest] != 0 {
		rest += "_"
	}
	return slices.Concat(drafts, d.unroll(alt), d.rightRecursive(alt, rest), d.inline(owner, g.Typed))
}

// buildDraft returns the automaton of d, or nil if it has none. The terminals
// and start states keep their numbers.
func (r *rewriteFinder) buildDraft(d draft) *automaton.Automaton {
	g := r.a.G
	r.budget.spent += buildCost + len(g.After) + len(r.a.States)
	b := grammar.New()
	spec := hidden.Open(b)
	spec.Alts = d.alts
	spec.Levels = slices.Concat(g.Levels, d.levels)
	spec.Typed = g.Typed
	for _, t := range g.Symbols[cfg.Error+1 : g.NumTerminals] {
		spec.Tokens = append(spec.Tokens, cfg.TokenDecl{Mention: cfg.Mention{Name: t.Name}, Level: t.LevelName})
	}
	for _, alt := range d.alts {
		spec.Rules = append(spec.Rules, cfg.Mention{Name: alt.Rule})
	}
	for i := range g.Starts {
		spec.Starts = append(spec.Starts, cfg.Mention{Name: g.Name(g.StartSymbol(i))})
	}
	rewritten, err := b.Build()
	if err != nil {
		return nil
	}
	a := rebuild(rewritten, r.method, len(r.a.States))
	if a != nil {
		r.budget.spent += max(len(a.G.After)-len(g.After), 0)
	}
	return a
}
