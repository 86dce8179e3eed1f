package runtime

import (
	"fmt"
	"maps"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
)

// Actions are the callbacks that compute a parser's values. Any may be nil, and
// any may return an error, which is reported as an [*ActionError]. If the parse
// goes on, it is with the zero V.
//
// They are called in the order of a rightmost derivation in reverse, and never
// for a reduction that a wrong token merely suggested. Parses on several
// goroutines call them at the same time.
type Actions[V any] struct {
	// Token returns the value of a token. Without it, that is the zero V. For
	// the error terminal, the token covers the input that recovery gave up.
	Token func(Token) (V, error)

	// Labels has the callbacks for the alternatives with these labels.
	Labels map[string]func(Reduction[V]) (V, error)

	// Reduce is the callback for all other alternatives. Without it, their
	// value is that of their first symbol, as in yacc, or else the zero V.
	Reduce func(Reduction[V]) (V, error)

	planBox
}

// A planBox may hold an event.Plan[V] from another package of this module, which
// stands in for the callbacks, or an event.Watcher. It is not generic, or go doc
// would show it.
type planBox = hidden.Box[any]

// A Reduction is an alternative that has been matched.
type Reduction[V any] struct {
	Production grammar.Production

	// Values has a value for each symbol that was matched. What EBNF operators
	// matched is spliced in: callbacks never see a helper rule. The slice is the
	// parser's own stack; copy it to keep it.
	Values []V

	// Span runs from the first token matched to the last. If there is none, it
	// is empty, at the end of the token before.
	Span Span

	// State is the value given to [WithState].
	State any

	parse evaluation
}

// EndRecovery is yacc's yyerrok, for the callback of an error production: the
// next syntax error is reported even if it comes within three tokens.
func (r Reduction[V]) EndRecovery() { r.parse.EndRecovery() }

// plan returns the way to evaluate a's callbacks on g.
func (a *Actions[V]) plan(g *cfg.Grammar) (event.Plan[V], error) {
	if plan, ok := (*hidden.Open(&a.planBox)).(event.Plan[V]); ok {
		return plan, nil
	}
	if err := a.checkLabels(g); err != nil {
		return event.Plan[V]{}, err
	}
	watch, watched := (*hidden.Open(&a.planBox)).(event.Watcher)
	if a.Token == nil && a.Reduce == nil && len(a.Labels) == 0 && !watched {
		return event.Recognise[V](g), nil
	}
	token := a.Token
	callbacks := make([]func(Reduction[V]) (V, error), len(g.Prods))
	wanted := make([]bool, event.NumKinds(g))
	for t := range cfg.Symbol(g.NumTerminals) {
		wanted[event.Shift(t)] = true
	}
	for p := range cfg.Prod(len(g.Prods)) {
		callbacks[p] = a.Labels[g.Label(p)]
		if callbacks[p] == nil {
			callbacks[p] = a.Reduce
		}
		wanted[event.Reduce(g, p)] = changesValues(g, p, callbacks[p] != nil)
	}
	newEvaluator := func(env *event.Env) event.Evaluator[V] {
		s := &valueStack[V]{g: g, env: env, parse: env.Parse.(evaluation), token: token, callbacks: callbacks}
		s.bind()
		if watched {
			s.watch(watch, wanted)
		}
		return s
	}
	if watched {
		return event.Plan[V]{Wanted: slices.Repeat([]bool{true}, len(wanted)), New: newEvaluator, Watched: true}, nil
	}
	return event.Plan[V]{Wanted: wanted, New: newEvaluator}, nil
}

// checkLabels refuses a callback for a label that g does not have.
func (a *Actions[V]) checkLabels(g *cfg.Grammar) error {
	var labels []string
	for p := range cfg.Prod(len(g.Prods)) {
		if label := g.Label(p); label != "" {
			labels = append(labels, label)
		}
	}
	for _, label := range slices.Sorted(maps.Keys(a.Labels)) {
		if slices.Contains(labels, label) {
			continue
		}
		advice := "label one with As"
		if near := prose.Nearest(label, labels); near != "" {
			advice = fmt.Sprintf("did you mean %q?", near)
		}
		return fmt.Errorf("Actions.Labels has %q, which labels no alternative; %s", label, advice)
	}
	return nil
}

// changesValues reports whether a valueStack has anything to do for p.
func changesValues(g *cfg.Grammar, p cfg.Prod, hasCallback bool) bool {
	rhs := g.RHS(p)
	if event.Splices(g, p) {
		return len(rhs) == 0
	}
	return hasCallback || len(rhs) != 1 || g.Symbols[rhs[0]].Helper
}
