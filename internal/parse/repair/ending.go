package repair

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
)

// maxEnding bounds the tokens inserted at the end of the input, beyond
// endingPerSymbol for each symbol on the stack. A grammar's shortest sentence can
// be exponentially long.
const (
	maxEnding       = 1 << 16
	endingPerSymbol = 8
)

// ending returns the fewest insertions that complete the input so far.
func (p *Planner) ending() ([]Edit, bool) {
	terminals, ok := p.shortestEnding(p.view.Current())
	if !ok || !p.view.AllowsAll(p.view.Current(), append(terminals, cfg.End)) { // precedence may forbid it
		return nil, false
	}
	edits := make([]Edit, len(terminals))
	for i, t := range terminals {
		edits[i] = Edit{Insert, t}
	}
	return edits, true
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

	exits [][]exit // by state, once it is met

	ways  [][]way // by symbols popped, modulo the length, which no production reaches
	links []link
	best  way // that completes a start symbol; its cost is past limit if none has
}

// An exit is a kernel item, and what it takes to complete and reduce it.
type exit struct {
	item   cfg.Item
	lhs    cfg.Symbol // None for a start production
	pops   int
	length int // in tokens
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

func (p *Planner) shortestEnding(from stack.Copy) ([]cfg.Symbol, bool) {
	g := p.Automaton.G
	e := &ender{a: p.Automaton, shortest: p.conventions.shortest, states: p.states(from)}
	e.exits = make([][]exit, len(e.a.States))
	e.links = make([]link, 0, len(e.states))
	e.limit = maxEnding + endingPerSymbol*len(e.states)
	e.best.cost = e.limit + 1
	longest := slices.MaxFunc(g.Prods, func(p, q cfg.Production) int { return int(p.Len - q.Len) })
	e.ways = make([][]way, longest.Len+1)
	e.ways[0] = []way{{state: e.states[0]}}
	for popped := range e.states {
		if p.Cancelled() {
			return nil, false
		}
		e.settle(popped)
	}
	if e.best.cost > e.limit {
		return nil, false
	}
	return e.terminals(e.best), true
}

// states returns the states of the stack, from the top. It counts them first, as a
// slice that grew would allocate five times its size.
func (p *Planner) states(from stack.Copy) []automaton.State {
	depth := 0
	for s, ok := from, true; ok; s, ok = p.view.Pop(s) {
		depth++
	}
	states := make([]automaton.State, 0, depth)
	for s, ok := from, true; ok; s, ok = p.view.Pop(s) {
		states = append(states, p.view.State(s))
	}
	return states
}

// exitsOf returns the exits of a state. Of those that lead to the same place, as
// do the items of all binary operators, it has only the shortest.
func (e *ender) exitsOf(state automaton.State) []exit {
	if known := e.exits[state]; known != nil {
		return known
	}
	g := e.a.G
	var exits []exit
	for _, item := range e.a.States[state].Kernel {
		x := exit{item: item, lhs: g.LHS(item), pops: g.Dot(item), length: e.shortest.Len(g.Rest(item)...)}
		if g.IsStart(g.ProdOf[item]) {
			x.lhs = cfg.None
		}
		same := slices.IndexFunc(exits, func(y exit) bool { return y.lhs == x.lhs && y.pops == x.pops })
		switch {
		case x.length == cfg.Unbounded:
		case same < 0:
			exits = append(exits, x)
		case x.length < exits[same].length:
			exits[same] = x
		}
	}
	e.exits[state] = exits
	return exits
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

// extend takes each exit of the state that from leads to.
func (e *ender) extend(from way, popped int) {
	before := int32(0) // the number of from.last, once it has one
	for _, x := range e.exitsOf(from.state) {
		next := way{cost: from.cost + x.length, last: from.last}
		place := &e.best
		if x.lhs != cfg.None {
			under := popped + x.pops
			next.state = e.a.Next(e.states[under], x.lhs)
			place = e.placeOf(next.state, under-1)
		}
		if next.cost >= place.cost {
			continue
		}
		if x.length > 0 {
			if before == 0 && from.last.used {
				e.links = append(e.links, from.last)
				before = int32(len(e.links))
			}
			next.last = link{item: x.item, before: before, used: true}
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
	terminals := make([]cfg.Symbol, w.cost, w.cost+1) // with room for End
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
