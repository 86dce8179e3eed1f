package typed

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
)

// A Snapshot is a frozen Grammar with a start symbol.
type Snapshot struct {
	Owner   *Grammar
	Builder *grammar.Builder // holds the declarations and their mistakes

	alts   []*Node // parallel to the Builder's alternatives
	tokens []*Node
}

// Freeze ends the declaring of the grammar that start belongs to, and returns
// its declarations with start as their start symbol. A grammar may be frozen
// again, with another.
func Freeze(site cfg.Site, start *Node) *Snapshot {
	g := ownerOf(start)
	if g == nil {
		g = new(Grammar)
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.frozen = true

	s := &Snapshot{Owner: g, Builder: grammar.New(), alts: g.alts, tokens: g.tokens}
	spec := hidden.Open(s.Builder)
	*spec = g.spec
	spec.Typed = true
	spec.Mistakes = slices.Concat(g.spec.Mistakes, g.late)
	for _, l := range g.levels {
		spec.Levels = append(spec.Levels, l.decl)
	}
	if start == nil || !start.isRule {
		start = s.addStartRule(site, start)
	}
	spec.Starts = []cfg.Mention{{Name: start.expr.Name, Site: site}}
	return s
}

// addStartRule returns a new rule whose one alternative is start. It is in this
// snapshot alone, so the slices shared with the Grammar are clipped first.
func (s *Snapshot) addStartRule(site cfg.Site, start *Node) *Node {
	name := "input"
	for s.Owner.hasName(name) {
		name = "whole " + name
	}
	rule := &Node{expr: cfg.Expr{Op: cfg.Ref, Name: name}, owner: s.Owner}
	spec := hidden.Open(s.Builder)
	spec.Rules = append(slices.Clip(spec.Rules), cfg.Mention{Name: name, Site: site})
	spec.Alts = slices.Clip(spec.Alts)
	addAlternative(spec, site, rule, start)
	spec.Alts[len(spec.Alts)-1].Added = cfg.Site{} // to compile a symbol is not to use it in a rule
	s.alts = append(slices.Clip(s.alts), start)
	return rule
}

// hasName reports whether a rule or token has the given name.
func (g *Grammar) hasName(name string) bool {
	isToken := slices.ContainsFunc(g.tokens, func(t *Node) bool { return t.expr.Name == name })
	return isToken || g.uses[name] > 0
}

// NewPlan returns the plan for computing the value of s's start symbol, which
// is a T. The grammar is what s.Builder has built.
func NewPlan[T any](s *Snapshot, built *grammar.Grammar) event.Plan[T] {
	// The plan outlives the Builder, so it must not refer to s.
	source := &blueprint{g: hidden.Open(built), alts: s.alts, tokens: s.tokens}
	handlers := newEvaluator[T](source, new(event.Env)).handlers
	wanted := make([]bool, len(handlers))
	for kind, handler := range handlers {
		wanted[kind] = handler != nil
	}
	return event.Plan[T]{
		Wanted: wanted,
		New:    func(env *event.Env) event.Evaluator[T] { return newEvaluator[T](source, env) },
	}
}

// A blueprint is what it takes to make an evaluator.
type blueprint struct {
	g      *cfg.Grammar
	alts   []*Node // parallel to g.Alts
	tokens []*Node
}
