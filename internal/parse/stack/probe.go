package stack

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
)

// A Probe is the View of a single Stack.
//
// Its copies share the real frames, and whatever they push they share with one
// another. A Copy is a state and the number of a list of states under it. The
// lists up to the stack's depth are that many real frames; the higher ones are
// nodes.
type Probe struct {
	table *dense.Table
	real  *Stack
	nodes []node
	steps int
	jumps jumps
}

// A node is a list of states that is not in the real frames.
type node struct {
	Copy
	hash uint64
}

// Init makes p a view of real.
func (p *Probe) Init(table *dense.Table, real *Stack) {
	p.table = table
	p.real = real
}

// Forget drops all copies.
func (p *Probe) Forget() { p.nodes = p.nodes[:0] }

// Release drops all that p knows of a parse.
func (p *Probe) Release() {
	if p.steps != 0 {
		*p = Probe{table: p.table, real: p.real}
	}
}

// Wary reports whether long runs of reductions have been seen, so that it pays
// to try each token before it is run. The driver must then call Keep.
func (p *Probe) Wary() bool { return p.jumps.known != nil }

// Keep says that only the lowest n frames are as they were.
func (p *Probe) Keep(n int) { p.jumps.keep(n) }

// Head returns the top and depth of s, which is what Pop has left of the current
// stack.
func (p *Probe) Head(s Copy) (top dense.Row, depth int) { return s.Top, int(s.Under) }

func (p *Probe) Current() Copy                { return Copy{p.real.Top, int32(p.real.Depth)} }
func (p *Probe) End() int32                   { return p.real.End }
func (p *Probe) State(s Copy) automaton.State { return p.table.State(s.Top) }
func (p *Probe) Steps() int                   { return p.steps }

func (p *Probe) Start(s Copy) int32 {
	if s.Under == 0 || !p.isReal(s) {
		return p.real.End
	}
	return p.real.Frames[s.Under-1].Start
}

func (p *Probe) Offers(s Copy, t cfg.Symbol) bool {
	return p.table.At(s.Top, t) != dense.Error || p.isAliased(t)
}

func (p *Probe) Allows(s Copy, t cfg.Symbol) bool {
	return p.Takes(s, t) || p.isAliased(t) && p.AliasesOwed(s) > 0
}

// Takes is Allows for End as it is, with no alias before it. It is false at a fork.
func (p *Probe) Takes(s Copy, t cfg.Symbol) bool {
	cell := p.Meets(s, t)
	return cell&dense.Shifts != 0 || cell == dense.Accept
}

// Meets returns the action that is left after the reductions that t calls for.
func (p *Probe) Meets(s Copy, t cfg.Symbol) dense.Cell {
	n := len(p.nodes)
	_, cell := p.Reduce(s, t)
	p.nodes = p.nodes[:n]
	return cell
}

func (p *Probe) AllowsAll(s Copy, terminals []cfg.Symbol) bool {
	n := len(p.nodes)
	defer func() { p.nodes = p.nodes[:n] }()
	for _, t := range terminals {
		reduced, cell := p.Reduce(s, t)
		if cell&dense.Shifts == 0 {
			return cell == dense.Accept
		}
		p.nodes = p.nodes[:max(n, int(reduced.Under)-p.real.Depth)] // the later ones have been popped
		s = p.Push(reduced, cell.Row())
	}
	return true
}

func (p *Probe) Shift(s Copy, t cfg.Symbol) (Copy, bool) {
	if p.isAliased(t) {
		return s, p.Allows(s, t)
	}
	s, cell := p.Reduce(s, t)
	if cell&dense.Shifts == 0 {
		return s, cell == dense.Accept
	}
	return p.Push(s, cell.Row()), true
}

func (p *Probe) Reduced(s Copy, t cfg.Symbol) []automaton.State {
	s, _ = p.Reduce(s, t)
	return []automaton.State{p.State(s)}
}

func (p *Probe) Pop(s Copy) (Copy, bool) {
	if s.Under == 0 {
		return s, false
	}
	p.steps++
	return p.pop(s), true
}

func (p *Probe) Unwind(s Copy, t cfg.Symbol) (Copy, bool) {
	p.jumps.trail = p.jumps.trail[:0]
	shifts := func() bool { return p.table.Shifts(s.Top, t) }
	for !shifts() && s.Under > 0 {
		p.steps++
		below := p.pop(s)
		if stretchOf(below) < stretchOf(s) {
			below = p.jumps.take(below, popsFor(t))
		}
		s = below
	}
	p.jumps.land(popsFor(t), s)
	return s, shifts()
}

func (p *Probe) Hash(s Copy) uint64 {
	h := uint64(s.Under) << 32
	if !p.isReal(s) {
		h = p.node(s).hash
	}
	h = (h + uint64(s.Top) + 1) * 0x9E3779B97F4A7C15
	return h ^ h>>29
}

// isReal reports whether all under the top of s is real frames.
func (p *Probe) isReal(s Copy) bool { return int(s.Under) <= p.real.Depth }

func (p *Probe) node(s Copy) *node { return &p.nodes[int(s.Under)-p.real.Depth-1] }

func (p *Probe) pop(s Copy) Copy {
	if p.isReal(s) {
		return Copy{p.real.Frames[s.Under-1].Under, s.Under - 1}
	}
	return p.node(s).Copy
}

// Push returns s with one more state.
func (p *Probe) Push(s Copy, to dense.Row) Copy {
	if int(s.Under) < p.real.Depth && p.real.Frames[s.Under].Under == s.Top {
		return Copy{to, s.Under + 1}
	}
	p.nodes = append(p.nodes, node{s, p.Hash(s)})
	return Copy{to, int32(p.real.Depth + len(p.nodes))}
}

// Reduce makes the reductions that t calls for, and returns the stack and the
// action that are left.
func (p *Probe) Reduce(s Copy, t cfg.Symbol) (Copy, dense.Cell) {
	p.jumps.trail = p.jumps.trail[:0]
	last := s // the last stack of real frames alone
	for {
		p.steps++
		cell := p.table.At(s.Top, t)
		if cell&dense.Reduces == 0 {
			p.jumps.land(t, last)
			return s, cell
		}
		length, _, lhs := p.table.Reduction(cell)
		if length == 0 {
			s = p.Push(s, p.table.At(s.Top, lhs).Row())
			continue
		}
		for range length - 1 {
			s = p.pop(s)
		}
		s.Top = p.table.At(p.pop(s).Top, lhs).Row()
		if !p.isReal(s) {
			continue
		}
		if p.isReal(last) && stretchOf(s) < stretchOf(last) {
			s = p.jumps.take(s, t)
		}
		last = s
	}
}
