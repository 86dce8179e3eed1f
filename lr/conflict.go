package lr

import (
	"fmt"
	"strconv"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
)

// An ActionKind is a kind of [Action].
type ActionKind int

const (
	Error  ActionKind = iota // the terminal cannot come next
	Shift                    // read the terminal
	Reduce                   // replace a production's right-hand side by its left
	Accept                   // the input is a sentence
)

// String returns "error", "shift", "reduce" or "accept".
func (k ActionKind) String() string {
	if k < Error || k > Accept {
		return fmt.Sprintf("ActionKind(%d)", int(k))
	}
	return [...]string{"error", "shift", "reduce", "accept"}[k]
}

// An Action is what a parser does in a state on a terminal. The zero Action is
// an error.
type Action struct {
	Kind       ActionKind
	State      State              // where a Shift goes
	Production grammar.Production // what a Reduce reduces
}

// String returns the classroom form: "s5", "r2", "acc" or "err".
func (a Action) String() string {
	switch a.Kind {
	case Shift:
		return "s" + strconv.Itoa(int(a.State))
	case Reduce:
		return "r" + strconv.Itoa(int(a.Production))
	case Accept:
		return "acc"
	}
	return "err"
}

func newAction(a automaton.Action) Action {
	return Action{ActionKind(a.Kind), State(a.To), grammar.Production(a.Prod)}
}

func newActions(list []automaton.Action) []Action {
	var actions []Action
	for _, a := range list {
		actions = append(actions, newAction(a))
	}
	return actions
}

// A Resolution says how a conflict was decided.
type Resolution int

const (
	// Unresolved means that precedence left more than one action, and the
	// default chose: the shift, or else the earliest production.
	Unresolved Resolution = iota
	ByPrecedence
	ByAssociativity
)

// String returns "unresolved", "precedence" or "associativity".
func (r Resolution) String() string {
	switch r {
	case ByPrecedence:
		return "precedence"
	case ByAssociativity:
		return "associativity"
	}
	return "unresolved"
}

// A Conflict is a state and lookahead with more than one action.
type Conflict struct {
	State      State
	Lookahead  grammar.Symbol
	Items      []Item   // those that call for the actions, without lookaheads
	Actions    []Action // as [Automaton.Actions] returns them
	Chosen     Action   // an Error if NonAssoc forbids the lookahead
	Resolution Resolution
}

// Conflicts returns every conflict, in order of state and lookahead, including
// those that precedence settled.
func (a *Automaton) Conflicts() []Conflict {
	var list []Conflict
	d := a.data()
	for s := range d.States {
		for _, c := range d.States[s].Conflicts {
			actions := d.AppendActions(nil, automaton.State(s), c.Terminal)
			conflict := Conflict{State: State(s), Lookahead: grammar.Symbol(c.Terminal), Actions: newActions(actions), Chosen: newAction(c.Chosen)}
			for _, action := range actions {
				for _, i := range d.Items(automaton.State(s), action) {
					conflict.Items = append(conflict.Items, newItem(d.G, i, nil))
				}
			}
			if c.Settled {
				conflict.Resolution = ByPrecedence
				if c.ByAssoc {
					conflict.Resolution = ByAssociativity
				}
			}
			list = append(list, conflict)
		}
	}
	return list
}

// ConflictCounts counts the conflicts that precedence did not settle, as Bison
// does: for each state and lookahead, one shift/reduce if a shift meets any
// reduction, and one reduce/reduce for each reduction past the first.
// Accepting counts as shifting $end.
func (a *Automaton) ConflictCounts() (shiftReduce, reduceReduce int) {
	a.data().EachUnsettled(func(_ automaton.State, _ cfg.Symbol, left []automaton.Action) {
		if left[0].Kind != automaton.Reduce {
			shiftReduce = shiftReduce + 1
			left = left[1:]
		}
		reduceReduce += len(left) - 1
	})
	return shiftReduce, reduceReduce
}
