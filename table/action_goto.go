package table

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

// Action returns ACTION[s, terminal]. There are no default reductions: it is
// an error wherever the automaton has no action.
func (t *Table) Action(s lr.State, terminal grammar.Symbol) lr.Action {
	if !t.Grammar().IsTerminal(terminal) {
		return lr.Action{}
	}
	a := t.at(s, terminal)
	return lr.Action{Kind: lr.ActionKind(a.Kind), State: lr.State(a.To), Production: grammar.Production(a.Prod)}
}

// Goto returns GOTO[s, nonterminal], if there is one.
func (t *Table) Goto(s lr.State, nonterminal grammar.Symbol) (to lr.State, ok bool) {
	if t.Grammar().IsTerminal(nonterminal) {
		return 0, false
	}
	a := t.at(s, nonterminal)
	return lr.State(a.To), a.Kind == automaton.Shift
}

func (t *Table) at(s lr.State, x grammar.Symbol) automaton.Action {
	return hidden.Open(&t.compactBox).Action(automaton.State(s), cfg.Symbol(x))
}
