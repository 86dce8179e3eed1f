package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A canonicalBuilder builds the canonical LR(1) automaton from the LR(0) one.
// A state is a list of numbers: its LR(0) core, then a lookahead set for each
// kernel item.
type canonicalBuilder struct {
	*flow
	result *automaton.Automaton
	states intern.Table[int32]
	plans  []plan // by core
	closer *automaton.Closer

	targets    arena.Of[automaton.State]
	shifts     intern.Table[automaton.State]
	reductions arena.Of[automaton.Reduction]

	// Scratch for one state.
	slots []int32 // lookahead sets: the kernel items', then the gotos'
	key   []int32
	row   []automaton.State
	parts []bitset.ID
}

// A plan is what all copies of a core have in common: which of a copy's slots
// go to each successor and reduction.
type plan struct {
	moves      []move // in the order that numbers new states
	reductions []int32
}

// A move is a transition of a core.
type move struct {
	core  automaton.State
	index int     // in Shifts followed by Gotos
	slots []int32 // for each kernel item of core
}

// splitCanonical returns the LR(1) automaton that has the states of lr0 as its
// cores, or false if it has more than maxStates states.
func splitCanonical(lr0 *automaton.Automaton, maxStates int) (*automaton.Automaton, bool) {
	b := newCanonicalBuilder(newFlow(newRelations(lr0)))
	ok := b.build(maxStates)
	return b.result, ok
}

func newCanonicalBuilder(f *flow) *canonicalBuilder {
	return &canonicalBuilder{
		flow:   f,
		result: &automaton.Automaton{G: f.G},
		plans:  make([]plan, len(f.States)),
		closer: automaton.NewCloser(f.G),
	}
}

// build fills in the result, or reports that it has more than maxStates states.
func (b *canonicalBuilder) build(maxStates int) bool {
	for core := range b.plans {
		b.plans[core] = b.plan(automaton.State(core))
	}
	for core := range b.G.Starts {
		b.states.Add([]int32{int32(core), int32(b.end)})
	}
	for s := 0; s < len(b.states.Lists); s++ {
		if len(b.states.Lists) > maxStates {
			return false
		}
		b.expand(b.states.Lists[s])
	}
	b.result.NumRows = len(b.shifts.Lists)
	return true
}

func (b *canonicalBuilder) plan(core automaton.State) plan {
	g := b.G
	info := &b.States[core]
	slot := func(i cfg.Item) int32 {
		n, inKernel := b.source(core, i)
		if !inKernel {
			n += len(info.Kernel) - int(b.firstGoto[core])
		}
		return int32(n)
	}
	var p plan
	targets := slices.Concat(info.Shifts, info.Gotos)
	planned := make([]bool, len(targets))
	closure := b.closer.Append(slices.Clone(info.Kernel), info.Kernel)
	for _, i := range closure {
		index, ok := b.Find(targets, g.After[i])
		if !ok || planned[index] {
			continue
		}
		planned[index] = true
		m := move{core: targets[index], index: index}
		for _, moved := range b.States[m.core].Kernel {
			m.slots = append(m.slots, slot(moved-1))
		}
		p.moves = append(p.moves, m)
	}
	for _, r := range info.Reductions {
		p.reductions = append(p.reductions, slot(g.Last(r.Prod)))
	}
	return p
}

// expand appends the given state to the result.
func (b *canonicalBuilder) expand(state []int32) {
	core, kernel := state[0], state[1:]
	p := &b.plans[core]
	b.fillSlots(core, kernel)
	targets := b.successors(p)

	info := b.States[core]
	shifts, gotos := targets[:len(info.Shifts)], targets[len(info.Shifts):]
	row, _ := b.shifts.Add(shifts)
	info.Row = int32(row)
	info.Shifts = b.shifts.Lists[row]
	info.Gotos = b.targets.Clone(gotos)
	info.Reductions = b.reductions.Clone(info.Reductions)
	for i, slot := range p.reductions {
		info.Reductions[i].Lookaheads = b.sets.Set(bitset.ID(b.slots[slot]))
	}
	b.result.States = append(b.result.States, info)
	b.result.Symbol = append(b.result.Symbol, b.Symbol[core])
}

// fillSlots works out the lookahead sets of a copy of core from those of its kernel.
func (b *canonicalBuilder) fillSlots(core int32, kernel []int32) {
	b.slots = append(b.slots[:0], kernel...)
	for from := b.firstGoto[core]; from < b.firstGoto[core+1]; from++ {
		b.parts = append(b.parts[:0], b.always[from])
		for k := range b.inherited.Row(int(from)).All() {
			b.parts = append(b.parts, bitset.ID(kernel[k]))
		}
		b.slots = append(b.slots, int32(b.sets.Union(b.parts)))
	}
}

// successors returns the shifts and then the gotos of the copy whose slots are
// filled, adding the states that are new. They are good until the next call.
func (b *canonicalBuilder) successors(p *plan) []automaton.State {
	n := len(p.moves)
	b.row = slices.Grow(b.row[:0], n)[:n]
	for _, m := range p.moves {
		b.key = append(b.key[:0], int32(m.core))
		for _, slot := range m.slots {
			b.key = append(b.key, b.slots[slot])
		}
		to, _ := b.states.Add(b.key)
		b.row[m.index] = automaton.State(to)
	}
	return b.row
}
