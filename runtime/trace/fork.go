package trace

import (
	"iter"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/compact"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/lr"
)

// Choices returns the action at each step where a GLR parser forked, for report.GLR.
func (t *Trace) Choices() []lr.Action {
	var choices []lr.Action
	route := t.newRoute()
	for s := range route.steps() {
		if len(route.others) > 0 {
			choices = append(choices, publicAction(s.Action))
		}
	}
	return choices
}

// A route is a table for one run of the textbook's loop. At a fork it gives the
// action that the parse took.
type route struct {
	trace  *Trace
	table  *compact.Table
	taken  int         // steps
	others []lr.Action // of the last
}

func (t *Trace) newRoute() *route { return &route{trace: t, table: hidden.Open(t.table)} }

func (r *route) steps() iter.Seq[driver.Step] {
	return driver.Textbook(r.table.A.G, r, r.trace.start, r.trace.terminals())
}

// Action returns the action of s on x. Each call for a terminal is a step.
func (r *route) Action(s automaton.State, x cfg.Symbol) automaton.Action {
	a := r.table.A
	if !r.table.GLR || !a.G.IsTerminal(x) {
		return r.table.Action(s, x)
	}
	step := r.taken
	r.taken++
	r.others = nil
	if c := a.Conflict(s, x); c == nil || c.Settled {
		return r.table.Action(s, x)
	}
	var chosen automaton.Action
	for _, action := range a.Left(s, x) {
		if r.took(step, action) {
			chosen = action
		} else {
			r.others = append(r.others, publicAction(action))
		}
	}
	return chosen
}

// took reports whether the parse took an action at a step.
func (r *route) took(step int, action automaton.Action) bool {
	if step >= len(r.trace.events) {
		return action.Kind == automaton.Accept && r.trace.accepted
	}
	prod, reduces := r.trace.events[step].Production(r.table.A.G)
	if reduces {
		return action.Kind == automaton.Reduce && action.Prod == prod
	}
	return action.Kind == automaton.Shift
}

func publicAction(a automaton.Action) lr.Action {
	return lr.Action{Kind: lr.ActionKind(a.Kind), State: lr.State(a.To), Production: grammar.Production(a.Prod)}
}
