package explain

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

// A clash is a Conflict before it is explained. The second action reduces.
type clash struct {
	state     automaton.State
	lookahead cfg.Symbol
	actions   [2]automaton.Action
}

// need returns the item that must be followed by the lookahead for one action
// of c to be right. A shift needs nothing.
func (c clash) need(g *cfg.Grammar, side int) cfg.Item {
	if c.actions[side].Kind != automaton.Reduce {
		return satisfied
	}
	return g.Last(c.actions[side].Prod)
}

// A finding is a Conflict with what it takes to group it.
type finding struct {
	Conflict
	clash
	prefix []automaton.State // a way to the conflict, unless it is a WeakMethod
	items  [2]cfg.Item
	kind   Kind
	method lr.Method
}

// An analyzer makes a finding of each clash, by choosing which searches to run on it.
type analyzer struct {
	g           *cfg.Grammar
	method      lr.Method
	sets        *terminalSets
	prefixes    prefixFinder
	chains      chainFinder
	ambiguities ambiguityFinder
	tokens      *tokenFinder
	examples    exampleWriter
}

func newAnalyzer(from *lr.Automaton, sets *terminalSets, shortest *cfg.Shortest, tokens *tokenFinder,
	steps int) *analyzer {
	a := hidden.Open(from)
	graph := newReverseGraph(a)
	builder := &derivationBuilder{g: a.G, first: sets.first, shortest: shortest}
	searches := &budget{steps: steps}
	ascents := &ascentFinder{g: a.G, graph: graph, budget: searches, known: map[root][]ascent{}}
	return &analyzer{
		g:           a.G,
		method:      from.Method(),
		sets:        sets,
		prefixes:    prefixFinder{g: a.G, sets: sets, graph: graph, nearest: nearestPredecessors(a)},
		chains:      chainFinder{a: a, sets: sets, graph: graph, shortest: shortest, builder: builder},
		ambiguities: ambiguityFinder{a: a, sets: sets, ascents: ascents, builder: builder, budget: searches},
		tokens:      tokens,
		examples:    exampleWriter{grammar: from.Grammar(), shortest: shortest},
	}
}

// explain finds the examples and the cause of c.
func (an *analyzer) explain(c clash) finding {
	f := finding{clash: c}
	f.State = lr.State(c.state)
	f.Lookahead = grammar.Symbol(c.lookahead)

	prefix, inLR1 := an.prefixes.commonPrefix(c, [2]bool{true, true})
	if !inLR1 {
		ways, follows := an.deriveApart(c)
		an.setExamples(&f, ways)
		f.kind = WeakMethod
		f.method = an.strongerMethod(c, follows)
		return f
	}
	f.prefix = prefix
	ways, unifying := an.ambiguities.unify(c)
	if !unifying {
		for side := range ways {
			ways[side] = an.chains.derive(c, side, prefix, true)
		}
		f.Tokens = an.tokens.decidingTokens(c)
	}
	an.setExamples(&f, ways)
	f.Unifying = unifying
	f.kind = kindOf(an.g, &f)
	return f
}

// deriveApart returns a derivation for each action of c, each after a prefix of
// its own. It reports whether the lookahead comes next in both.
func (an *analyzer) deriveApart(c clash) (ways [2]way, follows bool) {
	follows = true
	for side := range ways {
		var chosen [2]bool
		chosen[side] = true
		prefix, ok := an.prefixes.commonPrefix(c, chosen)
		if !ok {
			prefix, _ = an.prefixes.commonPrefix(c, [2]bool{})
			follows = false
		}
		ways[side] = an.chains.derive(c, side, prefix, ok)
	}
	return ways, follows
}

func (an *analyzer) setExamples(f *finding, ways [2]way) {
	for side, w := range ways {
		f.Examples[side] = an.examples.example(f.actions[side], w)
		f.items[side] = w.item
	}
}

// strongerMethod names the cure for a conflict that canonical LR(1) does not
// have. follows says that each action is right after some prefix.
func (an *analyzer) strongerMethod(c clash, follows bool) lr.Method {
	if follows {
		return lr.IELR1
	}
	if an.method != lr.LR0 {
		return lr.LALR1
	}
	for _, action := range c.actions {
		if action.Kind == automaton.Reduce && !an.sets.canFollow(an.g.Prods[action.Prod].LHS, c.lookahead) {
			return lr.SLR1
		}
	}
	return lr.LALR1
}
