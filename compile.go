package viable

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/event"
	"github.com/viable-go/viable/internal/hidden"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A CompileOption changes how the tables are built.
type CompileOption func(*compileSettings)

type compileSettings struct {
	method lr.Method
	lr     []lr.Option
	table  []table.Option
}

// Method sets the method. The default is [lr.IELR1], with which every conflict
// is one that canonical LR(1) would have too.
func Method(m lr.Method) CompileOption { return func(s *compileSettings) { s.method = m } }

// MaxStates sets the number of states past which Compile gives up. The default
// is 100,000.
func MaxStates(n int) CompileOption {
	return func(s *compileSettings) { s.lr = append(s.lr, lr.MaxStates(n)) }
}

// AllowConflicts accepts any number of conflicts. Each goes to the shift, or
// else to the alternative declared first.
func AllowConflicts() CompileOption {
	return func(s *compileSettings) { s.table = append(s.table, table.AllowConflicts()) }
}

// Expect is like [AllowConflicts], but accepts exactly the given numbers.
func Expect(shiftReduce, reduceReduce int) CompileOption {
	return func(s *compileSettings) { s.table = append(s.table, table.Expect(shiftReduce, reduceReduce)) }
}

// Compile returns a parser for inputs that match start as a whole. For several
// entry points into one grammar, call it for each.
//
// Mistakes in the declarations are a [grammar.ErrorList], and conflicts a
// [*table.ConflictError], whose text explains them.
func Compile[T any](start Sym[T], opts ...CompileOption) (*Parser[T], error) {
	return compile(cfg.Caller(), start, opts)
}

// MustCompile is like [Compile] but panics on an error. It is for initialising
// package variables.
func MustCompile[T any](start Sym[T], opts ...CompileOption) *Parser[T] {
	p, err := compile(cfg.Caller(), start, opts)
	if err != nil {
		panic(err)
	}
	return p
}

func compile[T any](site cfg.Site, start Sym[T], opts []CompileOption) (*Parser[T], error) {
	s := compileSettings{method: lr.IELR1}
	for _, opt := range opts {
		opt(&s)
	}
	owner := New() // of a symbol made of literals alone
	if start.n != nil && start.n.g != nil {
		owner = start.n.g
	}
	b, plan := owner.freeze(start.n, site)
	g, err := b.Build()
	if err != nil {
		return nil, err
	}
	a, err := lr.Build(g, s.method, s.lr...)
	if err != nil {
		return nil, err
	}
	t, err := table.Build(a, s.table...)
	if err != nil {
		return nil, err
	}
	plan.g = hidden.Open(g)
	p, err := runtime.NewParser(t, actions[T](plan))
	if err != nil {
		return nil, err
	}
	return &Parser[T]{p, owner}, nil
}

// freeze returns g's declarations, with start as their start symbol.
func (g *Grammar) freeze(start *node, site cfg.Site) (*grammar.Builder, *blueprint) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.compiled = true
	b := grammar.New()
	plan := &blueprint{alts: g.alts, tokens: g.tokens}
	spec := hidden.Open(b)
	*spec = g.spec
	spec.Typed, spec.Mistakes = true, slices.Concat(g.spec.Mistakes, g.late)
	for _, l := range g.levels {
		spec.Levels = append(spec.Levels, l.decl)
	}
	if start == nil || !start.isRule {
		rule := &node{Expr: cfg.Expr{Name: "input"}, g: g}
		for g.uses[rule.Name] > 0 || slices.ContainsFunc(g.tokens, func(t *node) bool { return t.Name == rule.Name }) {
			rule.Name = "whole " + rule.Name
		}
		spec.Rules = append(slices.Clip(spec.Rules), cfg.Mention{Name: rule.Name, Site: site})
		spec.Alts = append(slices.Clip(spec.Alts), alternative(spec, rule, start, site))
		plan.alts = append(slices.Clip(plan.alts), start)
		start = rule
	}
	spec.Starts = []cfg.Mention{{Name: start.Name, Site: site}}
	return b, plan
}

// actions returns plan in the form in which package runtime takes it.
func actions[T any](plan *blueprint) runtime.Actions[T] {
	tasks := newEvaluator[T](plan, new(event.Env)).tasks
	wanted := make([]bool, len(tasks))
	for i, t := range tasks {
		wanted[i] = t != nil
	}
	var a runtime.Actions[T]
	*hidden.Open(&a) = event.Plan[T]{Wanted: wanted, New: func(env *event.Env) event.Evaluator[T] { return newEvaluator[T](plan, env) }}
	return a
}
