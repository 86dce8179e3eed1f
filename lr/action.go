package lr

import (
	"fmt"
	"strconv"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/automaton"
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
	return Action{Kind: ActionKind(a.Kind), State: State(a.To), Production: grammar.Production(a.Prod)}
}

func newActions(list []automaton.Action) []Action {
	var actions []Action
	for _, a := range list {
		actions = append(actions, newAction(a))
	}
	return actions
}
