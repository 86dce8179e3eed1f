package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
)

// liveStates reports which states some path of transitions leads to.
func liveStates(a *automaton.Automaton) []bool {
	live := make([]bool, len(a.States))
	followed := make([]bool, a.NumRows)
	var queue []automaton.State
	reach := func(targets ...automaton.State) {
		for _, to := range targets {
			if !live[to] {
				live[to] = true
				queue = append(queue, to)
			}
		}
	}
	for start := range a.G.Starts {
		reach(automaton.State(start))
	}
	for n := 0; n < len(queue); n++ {
		info := &a.States[queue[n]]
		reach(info.Gotos...)
		if !followed[info.Row] {
			followed[info.Row] = true
			reach(info.Shifts...)
		}
	}
	return live
}

// dropUnreachable removes any copy that all its predecessors have left for
// others, and numbers the rows in order again.
func dropUnreachable(a *automaton.Automaton) {
	live := liveStates(a)
	number := make([]automaton.State, len(a.States))
	count := automaton.State(0)
	for s := range a.States {
		number[s] = count
		if live[s] {
			a.States[count] = a.States[s]
			a.Symbol[count] = a.Symbol[s]
			count++
		}
	}
	renumber := func(targets []automaton.State) []automaton.State {
		if int(count) < len(number) {
			targets = slices.Clone(targets)
			for i, to := range targets {
				targets[i] = number[to]
			}
		}
		return targets
	}
	first := make([]*automaton.StateInfo, a.NumRows) // by old row
	a.States = a.States[:count]
	a.Symbol = a.Symbol[:count]
	a.NumRows = 0
	for s := range a.States {
		info := &a.States[s]
		info.Gotos = renumber(info.Gotos)
		if first[info.Row] != nil {
			same := first[info.Row]
			info.Row = same.Row
			info.Shifts = same.Shifts
			continue
		}
		first[info.Row] = info
		info.Row = int32(a.NumRows)
		info.Shifts = renumber(info.Shifts)
		a.NumRows++
	}
}
