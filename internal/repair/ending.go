package repair

import (
	"slices"

	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
)

// maxEnding bounds the tokens inserted at the end of the input, beyond
// endingPerSymbol for each symbol on the stack. A grammar's shortest sentence can
// be exponentially long.
const (
	maxEnding       = 1 << 16
	endingPerSymbol = 8
)

// Ending returns the fewest insertions that complete the input so far.
func (m *Mender) Ending() ([]Edit, bool) {
	terminals, ok := m.shortestEnding()
	if !ok {
		return nil, false
	}
	edits := make([]Edit, len(terminals))
	s := m.View.Current()
	for i, t := range terminals {
		edits[i] = Edit{Insert, t}
		s, ok = m.View.Shift(s, t)
		if !ok { // precedence forbids it
			return nil, false
		}
	}
	return edits, m.View.Allows(s, cfg.End)
}

// An ender finds a shortest ending, by the grammar alone.
//
// To end the input is to complete some kernel item of the top state, reduce,
// and end the input from there. That never deepens the stack, so the cheapest
// way to each state is settled one depth at a time, from the top down. The work
// at each depth is bounded by the grammar.
type ender struct {
	a        *automaton.Automaton
	shortest *cfg.Shortest
	states   []automaton.State // of the stack, from the top
	limit    int               // on the cost of a way

	ways  [][]way // by symbols popped, modulo the length, which no production reaches
	links []link
	best  way // that completes a start symbol; its cost is past limit if none has
}

// A way is a series of completed items, and the state that they lead to.
type way struct {
	state   automaton.State
	cost    int
	last    link // not used if the way has inserted nothing yet
	settled bool // it has been extended
}

// A link is an item that it takes tokens to complete, after those of the link
// with the number before-1.
type link struct {
	item   cfg.Item
	before int32
	used   bool
}

func (m *Mender) shortestEnding() ([]cfg.Symbol, bool) {
	g := m.Automaton.G
	e := &ender{a: m.Automaton, shortest: g.Shortest()}
	for s, ok := m.View.Current(), true; ok; s, ok = m.View.Pop(s) {
		e.states = append(e.states, m.View.State(s))
	}
	e.limit = maxEnding + endingPerSymbol*len(e.states)
	e.best.cost = e.limit + 1
	longest := slices.MaxFunc(g.Prods, func(p, q cfg.Production) int { return int(p.Len - q.Len) })
	e.ways = make([][]way, longest.Len+1)
	e.ways[0] = []way{{state: e.states[0]}}
	for popped := range e.states {
		if m.Cancelled() {
			return nil, false
		}
		e.settle(popped)
	}
	if e.best.cost > e.limit {
		return nil, false
	}
	return e.terminals(e.best), true
}

// settle extends the ways that have popped so many symbols, the cheapest first.
func (e *ender) settle(popped int) {
	ways := &e.ways[popped%len(e.ways)]
	for {
		cheapest := -1
		for i, w := range *ways {
			if !w.settled && (cheapest < 0 || w.cost < (*ways)[cheapest].cost) {
				cheapest = i
			}
		}
		if cheapest < 0 {
			break
		}
		(*ways)[cheapest].settled = true
		e.extend((*ways)[cheapest], popped)
	}
	*ways = (*ways)[:0]
}

// extend completes each kernel item of the state that from leads to.
func (e *ender) extend(from way, popped int) {
	g := e.a.G
	before := int32(0) // the number of from.last, once it has one
	for _, item := range e.a.States[from.state].Kernel {
		length := e.shortest.Len(g.Rest(item)...)
		next := way{cost: from.cost + length, last: from.last}
		place := &e.best
		if !g.IsStart(g.ProdOf[item]) {
			under := popped + g.Dot(item)
			next.state = e.a.Next(e.states[under], g.LHS(item))
			place = e.placeOf(next.state, under-1)
		}
		if length == cfg.Unbounded || next.cost >= place.cost {
			continue
		}
		if length > 0 {
			if before == 0 && from.last.used {
				e.links = append(e.links, from.last)
				before = int32(len(e.links))
			}
			next.last = link{item: item, before: before, used: true}
		}
		*place = next
	}
}

// placeOf returns the best way so far to a state, with so many symbols popped.
func (e *ender) placeOf(state automaton.State, popped int) *way {
	ways := &e.ways[popped%len(e.ways)]
	for i := range *ways {
		if (*ways)[i].state == state {
			return &(*ways)[i]
		}
	}
	*ways = append(*ways, way{state: state, cost: e.limit + 1, settled: true})
	return &(*ways)[len(*ways)-1]
}

// terminals returns the terminals that w inserts.
func (e *ender) terminals(w way) []cfg.Symbol {
	terminals := make([]cfg.Symbol, w.cost)
	end := w.cost
	for l := w.last; l.used; l = e.links[l.before-1] {
		rest := e.a.G.Rest(l.item)
		end -= e.shortest.Len(rest...)
		e.shortest.Append(terminals[:end], rest...)
		if l.before == 0 {
			break
		}
	}
	return terminals
}
