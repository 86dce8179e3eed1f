package lr

import (
	"math"
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
)

// splitInadequate makes a the IELR(1) automaton, with its conflicts, or reports
// that it would be too large. It follows Denny and Malloy, "The IELR(1)
// algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars
// with conflict resolution" (2010).
//
// Merging LR(1) states can change what a parser does only where LALR(1) has a
// conflict. So each conflict is traced back to the kernel lookaheads that
// decide its winner, and states are split only where those differ enough to
// change the winner.
func splitInadequate(a *automaton.Automaton, maxStates int) bool {
	r := newRelations(a)
	r.followGraph() // a leaf has no conflict, so its lookaheads can wait
	r.setLookaheads()
	findConflicts(a)
	split, ok := splitStates(r, maxStates)
	switch {
	case split:
		r.relate()
		r.computeFollow()
		r.setLookaheads()
		findConflicts(a)
	case ok:
		r.followLeaves()
		r.setLookaheads()
	}
	return ok
}

// There can be an annotation for every subset of a kernel, so the work on them
// is counted in steps, which are about the cost of an operation on a set.
const (
	stepsToCarry  = 4   // the lookaheads of one item over one transition
	stepsToDecide = 12  // whether an action is present, for two kernels
	stepsToTrace  = 16  // one item of an annotation to one predecessor
	stepsToKeep   = 256 // an annotation

	// The first try has steps in proportion to the work of LALR(1), and enough for a small grammar.
	stepsPerVertex = 500
	leastSteps     = 1_000_000

	// The last try has this many for each state that MaxStates allows.
	stepsPerState = 1000
)

// splitStates reports whether it has split any states, and whether it has kept
// within the limit. If annotations prove costly it merges LR(1) states instead,
// which is as exact but may leave more of them, and it comes back to annotations
// only if there are too many LR(1) states.
func splitStates(r *relations, maxStates int) (split, ok bool) {
	if !hasConflicts(r.Automaton) {
		return false, true
	}
	an := newAnnotator(newFlow(r))
	if len(an.ofConflicts) == 0 {
		return false, true
	}
	copies, ok := splitByAnnotations(an, leastSteps+stepsPerVertex*int64(r.graph.Len()), maxStates)
	if !ok {
		copies, ok = splitByMerging(an, maxStates)
	}
	if !ok {
		copies, ok = splitByAnnotations(an, stepsPerState*int64(min(maxStates, math.MaxInt32)), maxStates)
	}
	if !ok || len(copies) == len(r.States) {
		return false, ok
	}
	install(r.Automaton, copies)
	dropUnreachable(r.Automaton)
	return true, true
}

// A stateCopy is a state of the split automaton. In a list of them, the first
// copy of each core has the core's number.
type stateCopy struct {
	core          automaton.State
	shifts, gotos []automaton.State
	ownShifts     bool // shifts is not the core's row
}

// install makes the copies the states of a.
func install(a *automaton.Automaton, copies []stateCopy) {
	for _, c := range copies[len(a.States):] {
		info := a.States[c.core]
		info.Reductions = slices.Clone(info.Reductions)
		a.States = append(a.States, info)
		a.Symbol = append(a.Symbol, a.Symbol[c.core])
	}
	for n, c := range copies {
		info := &a.States[n]
		info.Gotos = c.gotos
		if c.ownShifts {
			info.Shifts = c.shifts
			info.Row = int32(a.NumRows)
			a.NumRows++
		}
	}
}
