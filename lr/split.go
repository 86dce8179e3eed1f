package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/automaton"
)

// A splitter walks the automaton, carrying the lookaheads that annotations ask
// about, and copies a state whenever they cannot be merged into it.
type splitter struct {
	*annotator
	relevant    []bitset.Set        // by vertex of a kernel item, the lookaheads that matter; nil if none do
	copies      []*growingCopy      // the first of each core has the core's number
	byCore      [][]automaton.State // the copies of each core that has relevant lookaheads
	relevantRow []bool              // by row, whether it has a shift to such a core
	queue       []automaton.State

	// Most transitions carry what some other has carried, and so go where it went.
	arrivals intern.Table[uint64] // the lookaheads of a kernel, then its core
	placedIn []automaton.State    // by arrival

	arrival             []uint64
	differing, disputed bitset.Set
}

// A growingCopy is a copy into which lookaheads may yet be merged.
type growingCopy struct {
	stateCopy
	ownGotos   bool
	lookaheads bitset.Set // the relevant ones, of one kernel item after another; nil until it is reached
	queued     bool
}

// splitByAnnotations returns the states of IELR(1), or false if that takes more
// than so many steps or states.
func splitByAnnotations(an *annotator, steps int64, maxStates int) ([]stateCopy, bool) {
	an.steps = steps
	if !an.trace() {
		return nil, false
	}
	s := newSplitter(an)
	for n := 0; n < len(s.queue); n++ {
		if len(s.copies) > maxStates || s.steps < 0 {
			return nil, false
		}
		s.visit(s.copies[s.queue[n]])
	}
	copies := make([]stateCopy, len(s.copies))
	for n, c := range s.copies {
		copies[n] = c.stateCopy
	}
	return copies, true
}

func newSplitter(an *annotator) *splitter {
	s := &splitter{
		annotator:   an,
		relevant:    an.relevantLookaheads(),
		copies:      make([]*growingCopy, len(an.States)),
		byCore:      make([][]automaton.State, len(an.States)),
		differing:   bitset.New(an.G.NumTerminals),
		disputed:    bitset.New(an.G.NumTerminals),
		relevantRow: make([]bool, an.NumRows),
	}
	originals := make([]growingCopy, len(an.States))
	for core := range automaton.State(len(an.States)) {
		originals[core] = growingCopy{stateCopy: s.copyOf(core), queued: true}
		s.copies[core] = &originals[core]
		s.queue = append(s.queue, core)
		if slices.ContainsFunc(s.relevantIn(core), func(set bitset.Set) bool { return set != nil }) {
			s.byCore[core] = []automaton.State{core}
		}
	}
	an.EachRow(func(row int32, shifts []automaton.State) {
		s.relevantRow[row] = slices.ContainsFunc(shifts, func(to automaton.State) bool { return s.byCore[to] != nil })
	})
	return s
}

func (s *splitter) copyOf(core automaton.State) stateCopy {
	return stateCopy{core: core, shifts: s.States[core].Shifts, gotos: s.States[core].Gotos}
}

// relevantIn returns the lookaheads that matter for each kernel item of core.
func (s *splitter) relevantIn(core automaton.State) []bitset.Set {
	return s.relevant[s.firstItem[core]:s.firstItem[core+1]]
}

// ofItem returns the part of a kernel's lookaheads that belongs to item k.
func (s *splitter) ofItem(lookaheads bitset.Set, k int) bitset.Set {
	if lookaheads == nil {
		return nil
	}
	width := len(s.differing)
	return lookaheads[k*width : (k+1)*width]
}

// visit passes the lookaheads of from to its successors.
func (s *splitter) visit(from *growingCopy) {
	from.queued = false
	info := &s.States[from.core]
	if s.relevantRow[info.Row] {
		s.redirect(from, info.Shifts, &from.shifts, &from.ownShifts)
	}
	s.redirect(from, info.Gotos, &from.gotos, &from.ownGotos)
}

// redirect points targets, the shifts or the gotos of from, at the copies of
// their cores that can take the lookaheads which from gives them. It clones
// targets before changing them, unless they are from's own.
func (s *splitter) redirect(from *growingCopy, cores []automaton.State, targets *[]automaton.State, own *bool) {
	for i, core := range cores {
		if s.byCore[core] == nil {
			continue // nothing can split it
		}
		lookaheads := s.carry(from, core)
		n, isNew := s.arrivals.Add(append(lookaheads, uint64(core)))
		if isNew {
			s.placedIn = append(s.placedIn, s.place(core, lookaheads))
		}
		if s.placedIn[n] == (*targets)[i] {
			continue
		}
		if !*own {
			*targets = slices.Clone(*targets)
			*own = true
		}
		(*targets)[i] = s.placedIn[n]
	}
}

// carry returns the relevant lookaheads that from gives the kernel of its
// successor core. They are good until the next call.
func (s *splitter) carry(from *growingCopy, core automaton.State) bitset.Set {
	items := s.States[core].Kernel
	size := len(items) * len(s.differing)
	s.arrival = slices.Grow(s.arrival[:0], size+1)[:size] // with room for the core
	clear(s.arrival)
	kernel := func(k int) bitset.Set { return s.ofItem(from.lookaheads, k) }
	for k, relevant := range s.relevantIn(core) {
		if relevant == nil {
			continue
		}
		carried := s.ofItem(s.arrival, k)
		n, inKernel := s.source(from.core, items[k]-1)
		if inKernel {
			copy(carried, kernel(n))
		} else {
			s.followOf(carried, n, kernel)
		}
		carried.Intersect(relevant)
	}
	s.steps -= stepsToCarry * int64(len(items))
	return s.arrival
}

// place merges lookaheads into the first copy of core in which they change
// the winner of no conflict, or else into a new one, and returns that copy.
func (s *splitter) place(core automaton.State, lookaheads bitset.Set) automaton.State {
	i := slices.IndexFunc(s.byCore[core], func(n automaton.State) bool {
		known := s.copies[n].lookaheads
		return known == nil || s.compatible(core, known, lookaheads)
	})
	if i < 0 {
		i = len(s.byCore[core])
		s.byCore[core] = append(s.byCore[core], automaton.State(len(s.copies)))
		s.copies = append(s.copies, &growingCopy{stateCopy: s.copyOf(core)})
	}
	n := s.byCore[core][i]
	to := s.copies[n]
	grew := to.merge(lookaheads)
	if grew && !to.queued {
		to.queued = true
		s.queue = append(s.queue, n)
	}
	return n
}

// compatible reports whether no conflict has one winner if the kernel of core
// has the lookaheads a, and another if it has b.
func (s *splitter) compatible(core automaton.State, a, b bitset.Set) bool {
	inA := func(k int) bitset.Set { return s.ofItem(a, k) }
	inB := func(k int) bitset.Set { return s.ofItem(b, k) }
	clear(s.differing)
	for k := range s.States[core].Kernel {
		s.differing.AddDifferences(inA(k), inB(k))
		s.steps--
	}
	for _, note := range s.annotations[core] {
		s.steps--
		if !note.terminals.Overlaps(s.differing) {
			continue
		}
		copy(s.disputed, note.terminals)
		s.disputed.Intersect(s.differing)
		for range s.cases(s.disputed) {
			s.steps -= stepsToDecide * int64(len(note.contributions))
			x, y := s.winnerGiven(note, inA), s.winnerGiven(note, inB)
			if x != y && x != noWinner && y != noWinner {
				return false
			}
		}
	}
	return true
}

// merge adds lookaheads to c, and reports whether it has grown.
func (c *growingCopy) merge(lookaheads bitset.Set) bool {
	if c.lookaheads == nil {
		c.lookaheads = slices.Clone(lookaheads)
		return true
	}
	grew := !c.lookaheads.Contains(lookaheads)
	c.lookaheads.Union(lookaheads)
	return grew
}
