package runtime

import (
	"github.com/viable-go/viable/internal/cfg"
)

// A probe tries tokens on copies of a driver's stack, and changes nothing.
// The copies share the real frames, and whatever they push they share with one
// another.
type probe struct {
	d     *driver
	nodes []node
	steps int // reductions and shifts tried, for callers with a budget

	// A right-recursive list is reduced all the way down before a wrong token
	// is noticed. Trying one after each item would be quadratic, so long runs
	// of reductions over real frames are remembered, by the stretch of the
	// stack in which they start.
	jumps [][]jump
	trail []stack
}

// A stack is a state and a list of the states under it. The lists up to the
// driver's depth are the real frames; the higher ones are nodes.
type stack struct {
	top   row
	under int32
}

type node struct {
	stack
	hash uint64
}

type jump struct {
	from, to stack
	terminal cfg.Symbol
}

const jumpStretch = 32

// real returns the driver's own stack, and forgets all copies.
func (p *probe) real() stack {
	p.nodes = p.nodes[:0]
	return stack{p.d.top, int32(p.d.depth)}
}

func (p *probe) isReal(list int32) bool { return int(list) <= p.d.depth }

func (p *probe) node(list int32) *node { return &p.nodes[int(list)-p.d.depth-1] }

// pop returns s without its top symbol.
func (p *probe) pop(s stack) stack {
	if p.isReal(s.under) {
		return stack{p.d.frames[s.under-1].under, s.under - 1}
	}
	return p.node(s.under).stack
}

func (p *probe) push(s stack, to row) stack {
	if int(s.under) < p.d.depth && p.d.frames[s.under].under == s.top {
		return stack{to, s.under + 1}
	}
	p.nodes = append(p.nodes, node{s, p.hash(s)})
	return stack{to, int32(p.d.depth + len(p.nodes))}
}

// hash is equal for stacks of equal states.
func (p *probe) hash(s stack) uint64 {
	h := uint64(s.under) << 32
	if !p.isReal(s.under) {
		h = p.node(s.under).hash
	}
	h = (h + uint64(s.top) + 1) * 0x9E3779B97F4A7C15
	return h ^ h>>29
}

// reduce makes the reductions that t calls for, and returns the stack and the
// action that are left.
func (p *probe) reduce(s stack, t cfg.Symbol) (stack, op) {
	d := p.d
	p.trail = p.trail[:0]
	last := s // the last stack of real frames alone
	for {
		p.steps++
		o := d.at(s.top, t)
		if o&opReduce == 0 {
			if len(p.trail) > 1 {
				p.remember(t, last)
			}
			return s, o
		}
		length, _, lhs := d.reduction(o)
		if length == 0 {
			s = p.push(s, d.at(s.top, lhs).row())
			continue
		}
		for range length - 1 {
			s = p.pop(s)
		}
		s.top = d.at(p.pop(s).top, lhs).row()
		if p.isReal(s.under) {
			if s.under/jumpStretch < last.under/jumpStretch && p.isReal(last.under) {
				s = p.jump(s, t)
			}
			last = s
		}
	}
}

func (p *probe) jump(s stack, t cfg.Symbol) stack {
	if i := int(s.under / jumpStretch); i < len(p.jumps) {
		for _, j := range p.jumps[i] {
			if j.from == s && j.terminal == t {
				return j.to
			}
		}
	}
	p.trail = append(p.trail, s)
	return s
}

func (p *probe) remember(t cfg.Symbol, to stack) {
	for _, from := range p.trail {
		i := int(from.under / jumpStretch)
		for len(p.jumps) <= i {
			p.jumps = append(p.jumps, nil)
		}
		p.jumps[i] = append(p.jumps[i], jump{from, to, t})
	}
}

// keep forgets the jumps that depend on more than the lowest n frames.
func (p *probe) keep(n int) { p.jumps = p.jumps[:min(len(p.jumps), n/jumpStretch)] }

// wary reports whether long runs of reductions have been seen, so that it pays
// to try each token before it is run.
func (p *probe) wary() bool { return p.jumps != nil }

// shift returns s after t, or false if t cannot come next. After End there is
// no stack to speak of.
func (p *probe) shift(s stack, t cfg.Symbol) (stack, bool) {
	s, o := p.reduce(s, t)
	if o&opShift == 0 {
		return s, o == opAccept
	}
	return p.push(s, o.row()), true
}

// allows reports whether t can come after s.
func (p *probe) allows(s stack, t cfg.Symbol) bool {
	n := len(p.nodes)
	_, o := p.reduce(s, t)
	p.nodes = p.nodes[:n]
	return o != opError
}

// accepts reports whether t can come next.
func (p *probe) accepts(t cfg.Symbol) bool { return p.allows(p.real(), t) }

// expected returns the terminals that can come next, with End last.
func (p *probe) expected() []cfg.Symbol {
	var list []cfg.Symbol
	for t := cfg.Error + 1; p.d.g.IsTerminal(t); t++ {
		if p.accepts(t) {
			list = append(list, t)
		}
	}
	if p.accepts(cfg.End) {
		list = append(list, cfg.End)
	}
	return list
}
