package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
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

// splitStates reports whether it has split any states, and whether it has kept
// within the limit.
func splitStates(r *relations, maxStates int) (split, ok bool) {
	if !hasConflicts(r.Automaton) {
		return false, true
	}
	an := &annotator{flow: newFlow(r), budget: annotationsPerState * int64(maxStates)}
	if !an.annotate() {
		return false, false
	}
	if an.annotations == nil {
		return false, true
	}
	s := newSplitter(an)
	if !s.split(maxStates) {
		return false, false
	}
	if len(s.copies) == len(r.States) {
		return false, true
	}
	s.install()
	dropUnreachable(r.Automaton)
	return true, true
}

// A splitter walks the automaton, carrying the lookaheads that annotations ask
// about, and copies a state whenever they cannot be merged into it.
type splitter struct {
	*annotator
	copies       []*stateCopy        // the first of each core has the core's number
	byCore       [][]automaton.State // the copies of each annotated core
	relevant     []bitset.Matrix     // by annotated core, the lookaheads of each kernel item that matter
	annotatedRow []bool              // by row, whether it has a shift to an annotated state
	queue        []automaton.State
}

type stateCopy struct {
	core          automaton.State
	shifts, gotos []automaton.State
	owned         bool          // shifts and gotos are no longer the core's
	lookaheads    bitset.Matrix // by kernel item, if the core is annotated and the copy reached
	reached       bool
	queued        bool
}

func newSplitter(an *annotator) *splitter {
	s := &splitter{
		annotator: an,
		copies:    make([]*stateCopy, len(an.States)),
		byCore:    make([][]automaton.State, len(an.States)),
		relevant:  make([]bitset.Matrix, len(an.States)),
	}
	originals := make([]stateCopy, len(an.States))
	for core := range automaton.State(len(an.States)) {
		info := &an.States[core]
		originals[core] = stateCopy{core: core, shifts: info.Shifts, gotos: info.Gotos, queued: true}
		s.copies[core] = &originals[core]
		s.queue = append(s.queue, core)
		if len(an.annotations[core]) == 0 {
			continue
		}
		s.byCore[core] = []automaton.State{core}
		s.relevant[core] = s.newLookaheads(core)
		originals[core].lookaheads = s.newLookaheads(core)
		for _, note := range an.annotations[core] {
			for _, c := range note.contributions {
				for k := range c.items.All() {
					s.relevant[core].Row(k).Add(int(note.terminal))
				}
			}
		}
	}
	s.annotatedRow = make([]bool, an.NumRows)
	an.EachRow(func(row int32, shifts []automaton.State) {
		s.annotatedRow[row] = slices.ContainsFunc(shifts, func(to automaton.State) bool { return s.byCore[to] != nil })
	})
	return s
}

func (s *splitter) newLookaheads(core automaton.State) bitset.Matrix {
	return bitset.NewMatrix(len(s.States[core].Kernel), s.G.NumTerminals)
}

func (s *splitter) split(maxStates int) bool {
	for n := 0; n < len(s.queue); n++ {
		if len(s.copies) > maxStates {
			return false
		}
		from := s.copies[s.queue[n]]
		from.queued = false
		info := &s.States[from.core]
		if s.annotatedRow[info.Row] {
			s.redirect(from, &from.shifts, info.Shifts)
		}
		s.redirect(from, &from.gotos, info.Gotos)
	}
	return true
}

// redirect points targets, the shifts or the gotos of from, at the copies of
// their cores that can take the lookaheads which from gives them.
func (s *splitter) redirect(from *stateCopy, targets *[]automaton.State, cores []automaton.State) {
	for i, core := range cores {
		if s.byCore[core] == nil {
			continue // nothing can split it
		}
		to := s.place(core, s.carry(from, core))
		if to == (*targets)[i] {
			continue
		}
		if !from.owned {
			from.shifts = slices.Clone(from.shifts)
			from.gotos = slices.Clone(from.gotos)
			from.owned = true
		}
		(*targets)[i] = to
	}
}

// carry returns the relevant lookaheads that from gives the kernel of its
// successor core.
func (s *splitter) carry(from *stateCopy, core automaton.State) bitset.Matrix {
	carried := s.newLookaheads(core)
	kernel := func(k int) bitset.Set {
		if s.byCore[from.core] == nil {
			return nil
		}
		return from.lookaheads.Row(k)
	}
	for k, i := range s.States[core].Kernel {
		if s.relevant[core].Row(k).Len() == 0 {
			continue
		}
		n, inKernel := s.source(from.core, i-1)
		if inKernel {
			copy(carried.Row(k), kernel(n))
		} else {
			s.followOf(carried.Row(k), n, kernel)
		}
		carried.Row(k).Intersect(s.relevant[core].Row(k))
	}
	return carried
}

// place merges lookaheads into the first copy of core in which they change
// the winner of no conflict, or else into a new one, and returns that copy.
func (s *splitter) place(core automaton.State, lookaheads bitset.Matrix) automaton.State {
	i := slices.IndexFunc(s.byCore[core], func(n automaton.State) bool {
		return !s.copies[n].reached || s.compatible(core, s.copies[n].lookaheads, lookaheads)
	})
	if i < 0 {
		i = len(s.byCore[core])
		s.byCore[core] = append(s.byCore[core], automaton.State(len(s.copies)))
		info := &s.States[core]
		s.copies = append(s.copies, &stateCopy{
			core:       core,
			shifts:     info.Shifts,
			gotos:      info.Gotos,
			lookaheads: s.newLookaheads(core),
		})
	}
	n := s.byCore[core][i]
	to := s.copies[n]
	grew := !to.reached
	for k := range s.States[core].Kernel {
		grew = grew || !to.lookaheads.Row(k).Contains(lookaheads.Row(k))
		to.lookaheads.Row(k).Union(lookaheads.Row(k))
	}
	to.reached = true
	if grew && !to.queued {
		to.queued = true
		s.queue = append(s.queue, n)
	}
	return n
}

func (s *splitter) compatible(core automaton.State, a, b bitset.Matrix) bool {
	for _, note := range s.annotations[core] {
		winner := func(lookaheads bitset.Matrix) outcome {
			return s.winner(note, func(c *contribution) bool {
				for k := range c.items.All() {
					if lookaheads.Row(k).Has(int(note.terminal)) {
						return true
					}
				}
				return false
			})
		}
		x, y := winner(a), winner(b)
		if x.exists && y.exists && x != y {
			return false
		}
	}
	return true
}

// install makes the copies the automaton's states.
func (s *splitter) install() {
	for _, c := range s.copies[len(s.States):] {
		info := s.States[c.core]
		info.Reductions = slices.Clone(info.Reductions)
		s.States = append(s.States, info)
		s.Symbol = append(s.Symbol, s.Symbol[c.core])
	}
	for n, c := range s.copies {
		if c.owned {
			info := &s.States[n]
			info.Shifts = c.shifts
			info.Gotos = c.gotos
			info.Row = int32(s.NumRows)
			s.NumRows++
		}
	}
}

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
