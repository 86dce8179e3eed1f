package driver

import (
	"iter"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Step is one turn of the textbook's loop: the two stacks, and what the table
// says to do. The stacks are good until the next.
type Step struct {
	Read    int // how many tokens have been shifted
	States  []automaton.State
	Symbols []cfg.Symbol
	Action  automaton.Action
}

// A Table is ACTION and GOTO. A goto is a shift.
type Table interface {
	Action(automaton.State, cfg.Symbol) automaton.Action
}

// Textbook is the LR parsing algorithm as it is taught. It yields the steps of
// parsing tokens, which end in End, up to one that accepts or is an error.
//
// Traces are made by it. The tuned loop does the same, and a test holds it to that.
func Textbook(g *cfg.Grammar, t Table, start automaton.State, tokens []cfg.Symbol) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		states := []automaton.State{start}
		symbols := []cfg.Symbol{}
		read := 0
		for {
			top := states[len(states)-1]
			action := t.Action(top, tokens[read]) // ACTION[top, token]
			if !yield(Step{Read: read, States: states, Symbols: symbols, Action: action}) {
				return
			}
			switch action.Kind {
			case automaton.Shift:
				states = append(states, action.To)
				symbols = append(symbols, tokens[read])
				read++
			case automaton.Reduce:
				p := g.Prods[action.Prod]
				states = states[:len(states)-int(p.Len)]
				symbols = symbols[:len(symbols)-int(p.Len)]
				exposed := states[len(states)-1]
				states = append(states, t.Action(exposed, p.LHS).To) // GOTO[exposed, LHS]
				symbols = append(symbols, p.LHS)
			case automaton.Accept, automaton.Error:
				return
			}
		}
	}
}
