package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/intern"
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

type move struct {
	core  automaton.State
	index int     // in Shifts followed by Gotos
	slots []int32 // for each kernel item of core
}

func splitCanonical(lr0 *automaton.Automaton, maxStates int) (*automaton.Automaton, bool) {
	b := &canonicalBuilder{
		flow:   newFlow(newRelations(lr0)),
		result: &automaton.Automaton{G: lr0.G},
		plans:  make([]plan, len(lr0.States)),
		closer: automaton.NewCloser(lr0.G),
	}
	for core := range b.plans {
		b.plans[core] = b.plan(automaton.State(core))
	}
	for core := range lr0.G.Starts {
		b.states.Add([]int32{int32(core), int32(b.end)})
	}
	for s := 0; s < len(b.states.Lists); s++ {
		if len(b.states.Lists) > maxStates {
			return nil, false
		}
		b.expand(b.states.Lists[s])
	}
	b.result.NumRows = len(b.shifts.Lists)
	return b.result, true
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
	for _, i := range b.closer.Append(slices.Clone(info.Kernel), info.Kernel) {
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
	core := state[0]
	kernel := state[1:]
	b.slots = append(b.slots[:0], kernel...)
	for from := b.firstGoto[core]; from < b.firstGoto[core+1]; from++ {
		b.parts = append(b.parts[:0], b.always[from])
		for k := range b.inherited.Row(int(from)).All() {
			b.parts = append(b.parts, bitset.ID(kernel[k]))
		}
		b.slots = append(b.slots, int32(b.sets.Union(b.parts)))
	}
	p := &b.plans[core]
	info := b.States[core]
	b.row = slices.Grow(b.row[:0], len(p.moves))[:len(p.moves)]
	for _, m := range p.moves {
		b.key = append(b.key[:0], int32(m.core))
		for _, slot := range m.slots {
			b.key = append(b.key, b.slots[slot])
		}
		to, _ := b.states.Add(b.key)
		b.row[m.index] = automaton.State(to)
	}
	row, _ := b.shifts.Add(b.row[:len(info.Shifts)])
	info.Row, info.Shifts, info.Gotos = int32(row), b.shifts.Lists[row], b.targets.Clone(b.row[len(info.Shifts):])
	info.Reductions = b.reductions.Clone(info.Reductions)
	for i, slot := range p.reductions {
		info.Reductions[i].Lookaheads = b.sets.Set(bitset.ID(b.slots[slot]))
	}
	b.result.States = append(b.result.States, info)
	b.result.Symbol = append(b.result.Symbol, b.Symbol[core])
}
