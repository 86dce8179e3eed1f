package lr

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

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
	data := a.data()
	for s := range automaton.State(len(data.States)) {
		for _, c := range data.States[s].Conflicts {
			list = append(list, newConflict(data, s, c))
		}
	}
	return list
}

func newConflict(a *automaton.Automaton, s automaton.State, c automaton.Conflict) Conflict {
	actions := a.AppendActions(nil, s, c.Terminal)
	var items []Item
	for _, action := range actions {
		for _, i := range a.Items(s, action) {
			items = append(items, newItem(a.G, i, nil))
		}
	}
	return Conflict{
		State:      State(s),
		Lookahead:  grammar.Symbol(c.Terminal),
		Items:      items,
		Actions:    newActions(actions),
		Chosen:     newAction(c.Chosen),
		Resolution: resolutionOf(c),
	}
}

func resolutionOf(c automaton.Conflict) Resolution {
	switch {
	case !c.Settled:
		return Unresolved
	case c.ByAssoc:
		return ByAssociativity
	}
	return ByPrecedence
}

// ConflictCounts counts the conflicts that precedence did not settle, as Bison
// does: for each state and lookahead, one shift/reduce if a shift meets any
// reduction, and one reduce/reduce for each reduction past the first.
// Accepting counts as shifting $end.
func (a *Automaton) ConflictCounts() (shiftReduce, reduceReduce int) {
	a.data().EachUnsettled(func(_ automaton.State, _ cfg.Symbol, left []automaton.Action) {
		if left[0].Kind != automaton.Reduce {
			shiftReduce++
			left = left[1:]
		}
		reduceReduce += len(left) - 1
	})
	return shiftReduce, reduceReduce
}

// findConflicts fills in the conflicts of every state, each with the action
// that [automaton.Automaton.Resolve] chooses.
func findConflicts(a *automaton.Automaton) {
	var (
		seen      = bitset.New(a.G.NumTerminals)
		contested = bitset.New(a.G.NumTerminals)
		conflicts arena.Of[automaton.Conflict]
		all, left []automaton.Action
	)
	for s := range automaton.State(len(a.States)) {
		info := &a.States[s]
		info.Conflicts = nil
		onlyShifts := len(info.Reductions) == 0
		onlyOneReduction := len(info.Reductions) == 1 && len(info.Shifts) == 0
		if onlyShifts || onlyOneReduction {
			continue
		}
		findContested(a, info, seen, contested)
		info.Conflicts = conflicts.Make(contested.Len())[:0]
		for t := range contested.All() {
			var c automaton.Conflict
			all = a.AppendActions(all[:0], s, cfg.Symbol(t))
			c, left = a.Resolve(cfg.Symbol(t), all, left[:0])
			info.Conflicts = append(info.Conflicts, c)
		}
	}
}

// findContested sets seen to the terminals on which a state has an action, and
// contested to those on which it has several.
func findContested(a *automaton.Automaton, info *automaton.StateInfo, seen, contested bitset.Set) {
	clear(seen)
	clear(contested)
	for _, to := range info.Shifts {
		seen.Add(int(a.Symbol[to]))
	}
	for _, r := range info.Reductions {
		for i, word := range r.Lookaheads {
			contested[i] |= seen[i] & word
			seen[i] |= word
		}
	}
}

func hasConflicts(a *automaton.Automaton) bool {
	return slices.ContainsFunc(a.States, func(s automaton.StateInfo) bool { return len(s.Conflicts) > 0 })
}
