package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/fsm"
)

// splitInadequate returns the IELR(1) automaton, with its conflicts, as in
// Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
// tables for non-LR(1) grammars with conflict resolution" (2010).
//
// Merging LR(1) states can change what a parser does only where LALR(1) has a
// conflict. So each conflict is traced back to the kernel lookaheads that
// decide its winner, and states are split only where those differ enough to
// change the winner.
func splitInadequate(a *fsm.Automaton, maxStates int) (*fsm.Automaton, bool) {
	r := lookAhead(a)
	findConflicts(a)
	if !hasConflicts(a) {
		return a, true
	}
	an := &annotator{flow: newFlow(r), budget: annotationsPerState * int64(maxStates)}
	if !an.annotate() {
		return nil, false
	}
	if an.annotations == nil {
		return a, true
	}
	s := newSplitter(an)
	if !s.split(maxStates) {
		return nil, false
	}
	if len(s.copies) > len(a.States) {
		a = s.automaton()
		lookAhead(a)
		findConflicts(a)
	}
	return a, true
}

// A splitter walks the automaton, carrying the lookaheads that annotations ask
// about, and copies a state whenever they cannot be merged into it.
type splitter struct {
	*annotator
	copies   []*stateCopy    // the first of each core has the core's number
	byCore   [][]fsm.State   // the copies of each annotated core
	relevant []bitset.Matrix // by annotated core, the lookaheads of each kernel item that matter
	queue    []fsm.State
}

type stateCopy struct {
	core          fsm.State
	shifts, gotos []fsm.State
	owned         bool          // shifts and gotos are no longer the core's
	lookaheads    bitset.Matrix // by kernel item, if the core is annotated and the copy reached
	reached       bool
	queued        bool
}

func newSplitter(an *annotator) *splitter {
	s := &splitter{
		annotator: an,
		copies:    make([]*stateCopy, len(an.States)),
		byCore:    make([][]fsm.State, len(an.States)),
		relevant:  make([]bitset.Matrix, len(an.States)),
	}
	originals := make([]stateCopy, len(an.States))
	for core, info := range an.States {
		originals[core] = stateCopy{core: fsm.State(core), shifts: info.Shifts, gotos: info.Gotos, queued: true}
		s.copies[core], s.queue = &originals[core], append(s.queue, fsm.State(core))
		if len(an.annotations[core]) == 0 {
			continue
		}
		s.byCore[core], s.relevant[core] = []fsm.State{fsm.State(core)}, s.newLookaheads(fsm.State(core))
		originals[core].lookaheads = s.newLookaheads(fsm.State(core))
		for _, note := range an.annotations[core] {
			for _, c := range note.contributions {
				for k := range c.items.All() {
					s.relevant[core].Row(k).Add(int(note.terminal))
				}
			}
		}
	}
	return s
}

func (s *splitter) newLookaheads(core fsm.State) bitset.Matrix {
	return bitset.NewMatrix(len(s.States[core].Kernel), s.G.NumTerminals)
}

func (s *splitter) split(maxStates int) bool {
	for n := 0; n < len(s.queue); n++ {
		if len(s.copies) > maxStates {
			return false
		}
		from := s.copies[s.queue[n]]
		from.queued = false
		for _, targets := range [...]*[]fsm.State{&from.shifts, &from.gotos} {
			cores := s.States[from.core].Shifts
			if targets == &from.gotos {
				cores = s.States[from.core].Gotos
			}
			for i, core := range cores {
				if s.byCore[core] == nil {
					continue // nothing can split it
				}
				if to := s.place(core, s.carry(from, core)); to != (*targets)[i] {
					if !from.owned {
						from.shifts, from.gotos, from.owned = slices.Clone(from.shifts), slices.Clone(from.gotos), true
					}
					(*targets)[i] = to
				}
			}
		}
	}
	return true
}

// carry returns the relevant lookaheads that from gives the kernel of its
// successor core.
func (s *splitter) carry(from *stateCopy, core fsm.State) bitset.Matrix {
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
		if n, inKernel := s.source(from.core, i-1); inKernel {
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
func (s *splitter) place(core fsm.State, lookaheads bitset.Matrix) fsm.State {
	i := slices.IndexFunc(s.byCore[core], func(n fsm.State) bool {
		return !s.copies[n].reached || s.compatible(core, s.copies[n].lookaheads, lookaheads)
	})
	if i < 0 {
		i, s.byCore[core] = len(s.byCore[core]), append(s.byCore[core], fsm.State(len(s.copies)))
		info := &s.States[core]
		s.copies = append(s.copies, &stateCopy{core: core, shifts: info.Shifts, gotos: info.Gotos, lookaheads: s.newLookaheads(core)})
	}
	n := s.byCore[core][i]
	to := s.copies[n]
	grew := !to.reached
	for k := range s.States[core].Kernel {
		grew = grew || !to.lookaheads.Row(k).Contains(lookaheads.Row(k))
		to.lookaheads.Row(k).Union(lookaheads.Row(k))
	}
	if to.reached = true; grew && !to.queued {
		to.queued, s.queue = true, append(s.queue, n)
	}
	return n
}

func (s *splitter) compatible(core fsm.State, a, b bitset.Matrix) bool {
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
		if x, y := winner(a), winner(b); x.exists && y.exists && x != y {
			return false
		}
	}
	return true
}

// automaton returns the copies as states, without lookaheads. A copy that all
// its predecessors have left for others is dropped.
func (s *splitter) automaton() *fsm.Automaton {
	live := make([]bool, len(s.copies))
	var stack []fsm.State
	for start := range s.G.Starts {
		live[start], stack = true, append(stack, fsm.State(start))
	}
	for len(stack) > 0 {
		c := s.copies[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		for _, targets := range [...][]fsm.State{c.shifts, c.gotos} {
			for _, to := range targets {
				if !live[to] {
					live[to], stack = true, append(stack, to)
				}
			}
		}
	}
	number, count := make([]fsm.State, len(s.copies)), fsm.State(0)
	for n := range s.copies {
		if number[n] = count; live[n] {
			count++
		}
	}
	renumber := func(targets []fsm.State) []fsm.State {
		if int(count) < len(s.copies) {
			targets = slices.Clone(targets)
			for i, to := range targets {
				targets[i] = number[to]
			}
		}
		return targets
	}
	a := &fsm.Automaton{G: s.G, States: make([]fsm.StateInfo, 0, count), Symbol: make([]cfg.Symbol, 0, count)}
	var reductions arena.Of[fsm.Reduction]
	kept := make([]*fsm.StateInfo, s.NumRows) // for each old row, the first state to keep it
	for n, c := range s.copies {
		if !live[n] {
			continue
		}
		core := &s.States[c.core]
		a.Symbol = append(a.Symbol, s.Symbol[c.core])
		a.States = append(a.States, fsm.StateInfo{Kernel: core.Kernel, Gotos: renumber(c.gotos), Reductions: reductions.Clone(core.Reductions)})
		info := &a.States[len(a.States)-1]
		if like := kept[core.Row]; like != nil && !c.owned {
			info.Row, info.Shifts = like.Row, like.Shifts
			continue
		}
		info.Row, info.Shifts = int32(a.NumRows), renumber(c.shifts)
		if a.NumRows++; !c.owned {
			kept[core.Row] = info
		}
	}
	return a
}
