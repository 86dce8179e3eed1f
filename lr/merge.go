package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// splitByMerging returns states that act as those of canonical LR(1), or false if
// it needs more than maxStates states on the way. It builds the LR(1) states for
// the terminals of the annotated conflicts alone, and merges them as a finite
// automaton is minimised. So it traces no annotation, and its cost follows that
// of canonical LR(1).
func splitByMerging(an *annotator, maxStates int) ([]stateCopy, bool) {
	contested := bitset.New(an.G.NumTerminals)
	for _, note := range an.ofConflicts {
		contested.Union(note.terminals)
	}
	b := newCanonicalBuilder(an.restrictedTo(contested))
	if !b.build(maxStates) {
		return nil, false
	}
	class := classesByWinners(an, b.states.Lists)
	refine(b.result, class)
	return copiesOfClasses(b, class), true
}

// restrictedTo returns a flow in which only the given terminals arise.
func (f *flow) restrictedTo(terminals bitset.Set) *flow {
	restricted := *f
	restricted.always = make([]bitset.ID, len(f.always))
	for v, id := range f.always {
		restricted.always[v] = f.sets.Make(func(set bitset.Set) {
			copy(set, f.sets.Set(id))
			set.Intersect(terminals)
		})
	}
	return &restricted
}

// classesByWinners numbers LR(1) states, given as a canonicalBuilder lists them,
// by their core and the winners of its conflicts. Where a conflict has no winner
// any will do, and that of LALR(1) is the likeliest to be shared.
func classesByWinners(an *annotator, states [][]int32) []int32 {
	notes := make([][]*annotation, len(an.States))
	for i, note := range an.ofConflicts {
		notes[note.state] = append(notes[note.state], &an.ofConflicts[i])
	}
	var classes intern.Table[int32]
	var key []int32
	class := make([]int32, len(states))
	for s, state := range states {
		core := state[0]
		kernel := func(k int) bitset.Set { return an.sets.Set(bitset.ID(state[1+k])) }
		key = append(key[:0], core)
		for _, note := range notes[core] {
			for t := range note.terminals.All() {
				an.terminal = cfg.Symbol(t)
				winner := an.winnerGiven(note, kernel)
				if winner == noWinner {
					winner = outcomeOf(note.contributions[0].action)
				}
				key = append(key, int32(winner))
			}
		}
		n, _ := classes.Add(key)
		class[s] = int32(n)
	}
	return class
}

// refine divides the classes of a's states until the members of each go to the
// same classes. This is Moore's algorithm.
func refine(a *automaton.Automaton, class []int32) {
	var key []int32
	number := func(table *intern.Table[int32], targets []automaton.State, prefix ...int32) int32 {
		key = append(key[:0], prefix...)
		for _, to := range targets {
			key = append(key, class[to])
		}
		n, _ := table.Add(key)
		return int32(n)
	}
	ofRow := make([]int32, a.NumRows)
	next := make([]int32, len(class))
	for {
		var rows, classes intern.Table[int32]
		a.EachRow(func(row int32, shifts []automaton.State) { ofRow[row] = number(&rows, shifts) })
		for s := range a.States {
			next[s] = number(&classes, a.States[s].Gotos, class[s], ofRow[a.States[s].Row])
		}
		if slices.Equal(next, class) { // both are numbered in order of their first members
			return
		}
		copy(class, next)
	}
}

// copiesOfClasses returns a copy for each class of the states that b has built.
func copiesOfClasses(b *canonicalBuilder, class []int32) []stateCopy {
	var (
		number  []automaton.State             // of each class's copy
		members = make([]int, len(b.States))  // one for each copy
		copied  = make([]bool, len(b.States)) // by core
	)
	for s, state := range b.states.Lists {
		core := state[0]
		switch {
		case int(class[s]) < len(number): // not the first of its class
		case copied[core]:
			number = append(number, automaton.State(len(members)))
			members = append(members, s)
		default:
			number = append(number, automaton.State(core))
			members[core] = s
			copied[core] = true
		}
	}
	renumber := func(targets []automaton.State) []automaton.State {
		targets = slices.Clone(targets)
		for i, to := range targets {
			targets[i] = number[class[to]]
		}
		return targets
	}
	copies := make([]stateCopy, len(members))
	for n, s := range members {
		info := &b.result.States[s]
		core := automaton.State(b.states.Lists[s][0])
		c := stateCopy{core: core, shifts: renumber(info.Shifts), gotos: renumber(info.Gotos)}
		c.ownShifts = !slices.Equal(c.shifts, b.States[core].Shifts)
		copies[n] = c
	}
	return copies
}
