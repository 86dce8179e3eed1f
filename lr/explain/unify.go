package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
)

// This file searches for an ambiguity. Two derivations grow outwards from the
// two items of a conflict, the cheapest pair first, until they have the same
// root and the same leaves.
//
// Left of the conflict is the parser's stack, where the leaves must simply be
// equal. On the right, each derivation has leaves that are not yet matched with
// the other's. Equal ones are matched, a nonterminal may be expanded, and a
// derivation that has run out gets a new root above its old.
//
// The paper's search keeps to the states on one shortest path, or else branches
// on every predecessor state. Here a root stands in a set of states at once, so
// the search branches only on the grammar, and misses no path.

// A root is a nonterminal, and the states in which it may start, as a number
// in explainer.sets.
type root struct {
	symbol cfg.Symbol
	states int32
}

// An ascent puts a root after the dot of an item.
type ascent struct {
	item cfg.Item
	root root
}

// back returns the root of item i, given the states that have it.
func (x *explainer) back(states []automaton.State, i cfg.Item) root {
	for range x.G.Dot(i) {
		var before []automaton.State
		for _, s := range states {
			before = append(before, x.predecessors(s)...)
		}
		slices.Sort(before)
		states = slices.Compact(before)
	}
	x.spent += len(states) / 16
	n, _ := x.sets.Add(states)
	return root{x.G.LHS(i), int32(n)}
}

func (x *explainer) ascentsOf(r root) []ascent {
	list, ok := x.ascents[r]
	if ok {
		return list
	}
	holders := map[cfg.Item][]automaton.State{}
	for _, s := range x.sets.Lists[r.states] {
		for _, i := range x.parents(s, r.symbol) {
			holders[i] = append(holders[i], s)
			if len(holders[i]) == 1 {
				list = append(list, ascent{item: i})
			}
		}
	}
	for n, a := range list {
		list[n].root = x.back(holders[a.item], a.item)
	}
	x.ascents[r] = list
	return list
}

// A cell is a list of symbols, as a number in search.cells; 0 is the empty one.
// Equal lists have equal numbers.
type cell struct {
	head   cfg.Symbol
	tail   int32
	solid  int32 // how many are not nullable
	length int32
}

// A pair is all that matters of two growing derivations.
type pair struct {
	roots   [2]root
	pending [2]int32 // the unmatched leaves on the right
	ahead   int32    // the leaves on the left that one has and the other lacks, nearest first
	longer  int8     // which one that is
	started bool     // the lookahead has been matched
}

type moveKind uint8

const (
	begin moveKind = iota
	match
	expand
	erase
	ascend
)

type config struct {
	pair
	parent int32
	cost   int32 // of the moves so far
	kind   moveKind
	side   int8
	item   cfg.Item // ascended to, expanded by, or begun with on side 0
}

type search struct {
	*explainer
	clash
	cells   []cell
	numbers map[[2]int32]int32
	configs []config
	seen    map[pair]bool
	queues  [][]int32 // by estimated cost
	lowest  int
	scratch [2]bitset.Set
}

// Costs. Leaves count most, since a short example is the aim.
const (
	leafCost = 3
	moveCost = 1
	// An expansion that does not lead to the other side's leaf seldom helps.
	detourCost = 4
)

// linksPerStep is how many cells can be passed in the time of one step. Lists
// grow with the search, so uncounted they would make its time quadratic.
const linksPerStep = 4

func (s *search) cons(head cfg.Symbol, tail int32) int32 {
	key := [2]int32{int32(head), tail}
	n, ok := s.numbers[key]
	if !ok {
		c := cell{head, tail, s.cells[tail].solid, s.cells[tail].length + 1}
		if !s.G.Symbols[head].Nullable {
			c.solid++
		}
		n = int32(len(s.cells))
		s.cells = append(s.cells, c)
		s.numbers[key] = n
	}
	return n
}

func (s *search) prepend(symbols []cfg.Symbol, list int32) int32 {
	for _, x := range slices.Backward(symbols) {
		list = s.cons(x, list)
	}
	return list
}

// unify returns two derivations for c with the same root and leaves, if it
// finds them within the budget.
func (x *explainer) unify(c clash, budget int) ([2]way, bool) {
	s := &search{explainer: x, clash: c, cells: []cell{{}}, numbers: map[[2]int32]int32{}, seen: map[pair]bool{}}
	s.scratch = [2]bitset.Set{bitset.New(x.G.NumTerminals), bitset.New(x.G.NumTerminals)}
	second := x.items(c, 1)[0]
	for _, first := range x.items(c, 0) {
		start := config{kind: begin, item: first}
		for side, i := range [2]cfg.Item{first, second} {
			start.roots[side], start.pending[side] = x.back([]automaton.State{c.state}, i), s.prepend(x.G.Rest(i), 0)
			s.extendLeft(&start, side, i)
		}
		s.add(start)
	}
	for limit := x.spent + budget; s.lowest < len(s.queues) && x.spent < limit; {
		queue := &s.queues[s.lowest]
		if len(*queue) == 0 {
			s.lowest++
			continue
		}
		n := (*queue)[0]
		*queue = (*queue)[1:]
		if p := &s.configs[n].pair; p.pending == [2]int32{} && p.ahead == 0 && p.roots[0].symbol == p.roots[1].symbol {
			if context, ok := s.context(p); ok {
				return s.replay(n, second, context.items, s.outOfHelpers(context.root)), true
			}
			continue
		}
		s.successors(n)
	}
	return [2]way{}, false
}

// extendLeft adds the symbols before the dot of i to one side, and reports
// whether they agree with the other side's.
func (s *search) extendLeft(c *config, side int, i cfg.Item) bool {
	left := s.G.RHS(s.G.ProdOf[i])[:s.G.Dot(i)]
	for ; len(left) > 0 && c.ahead != 0 && int(c.longer) != side; left = left[:len(left)-1] {
		if s.cells[c.ahead].head != left[len(left)-1] {
			return false
		}
		c.ahead = s.cells[c.ahead].tail
	}
	if len(left) > 0 {
		var symbols []cfg.Symbol
		for list := c.ahead; list != 0; list = s.cells[list].tail {
			symbols = append(symbols, s.cells[list].head)
		}
		for _, x := range slices.Backward(left) {
			symbols = append(symbols, x)
		}
		s.spent += len(symbols) / linksPerStep
		c.ahead, c.longer, c.cost = s.prepend(symbols, 0), int8(side), c.cost+leafCost*int32(len(left))
	} else if c.ahead == 0 {
		c.longer = 0
	}
	return true
}

// add queues c, unless its sides cannot go on with the same terminal.
func (s *search) add(c config) {
	s.spent++
	for side, set := range s.scratch {
		clear(set)
		list := c.pending[side]
		for ; list != 0; list = s.cells[list].tail {
			set.Union(s.first.Row(int(s.cells[list].head)))
			if !s.G.Symbols[s.cells[list].head].Nullable {
				break
			}
		}
		s.spent += int(s.cells[c.pending[side]].length-s.cells[list].length) / linksPerStep
		if list == 0 {
			set.Union(s.follow.Row(int(c.roots[side].symbol)))
		}
	}
	common := s.scratch[0]
	common.Intersect(s.scratch[1])
	if !c.started && !common.Has(int(s.lookahead)) || common.Len() == 0 || s.seen[c.pair] {
		return
	}
	s.seen[c.pair] = true
	a := s.cells[c.pending[0]]
	b := s.cells[c.pending[1]]
	estimate := int(c.cost + leafCost*max(a.solid, b.solid) + moveCost*(a.length+b.length+s.cells[c.ahead].length))
	for len(s.queues) <= estimate {
		s.queues = append(s.queues, nil)
	}
	s.queues[estimate] = append(s.queues[estimate], int32(len(s.configs)))
	s.configs = append(s.configs, c)
	s.lowest = min(s.lowest, estimate)
}

func (s *search) successors(n int32) {
	from := s.configs[n]
	move := func(kind moveKind, side int, i cfg.Item) config {
		return config{from.pair, n, from.cost + moveCost, kind, int8(side), i}
	}
	heads := [2]cfg.Symbol{cfg.None, cfg.None}
	for side, list := range from.pending {
		if list == 0 {
			continue
		}
		heads[side] = s.cells[list].head
		if s.G.Symbols[heads[side]].Nullable {
			next := move(erase, side, 0)
			next.pending[side] = s.cells[list].tail
			s.add(next)
		}
	}
	if heads[0] == cfg.None || heads[1] == cfg.None {
		for side, head := range heads {
			// If both have run out, the shorter on the left must grow anyway.
			if head != cfg.None || heads[1-side] == cfg.None && from.ahead != 0 && int(from.longer) == side {
				continue
			}
			for _, a := range s.ascentsOf(from.roots[side]) {
				if next := move(ascend, side, a.item); s.extendLeft(&next, side, a.item) {
					next.roots[side], next.pending[side] = a.root, s.prepend(s.G.Rest(a.item+1), 0)
					s.add(next)
				}
			}
		}
		return
	}
	if heads[0] == heads[1] && (from.started || heads[0] == s.lookahead) {
		next := move(match, 0, 0)
		next.pending = [2]int32{s.cells[from.pending[0]].tail, s.cells[from.pending[1]].tail}
		next.started = true
		next.cost += leafCost - moveCost
		s.add(next)
	}
	for side, head := range heads {
		for _, p := range s.G.Symbols[head].Prods {
			rhs := s.G.RHS(p)
			if len(rhs) == 0 {
				continue
			}
			next := move(expand, side, s.G.Prods[p].First)
			if from.started && (heads[0] == heads[1] || !s.first.Row(int(rhs[0])).Contains(s.first.Row(int(heads[1-side])))) {
				next.cost += detourCost
			}
			next.pending[side] = s.prepend(rhs, s.cells[from.pending[side]].tail)
			s.add(next)
		}
		if !from.started && head != s.lookahead {
			break // the other side's turn comes when this one has the lookahead
		}
	}
}

// context returns the ascents that two derivations, complete and alike, need in
// common for the lookahead to come after them, or false if it cannot.
func (s *search) context(p *pair) (climb, bool) {
	if p.started || s.G.IsStart(s.G.Symbols[p.roots[0].symbol].Prods[0]) {
		return climb{root: p.roots[0]}, p.started || s.lookahead == cfg.End
	}
	seen := map[root]bool{}
	for queue := []climb{{root: p.roots[0]}}; len(queue) > 0; queue = queue[1:] {
		for _, a := range s.ascentsOf(queue[0].root) {
			s.spent++
			need, ok := s.passOn(a.item, s.lookahead)
			if !ok || need != satisfied && seen[a.root] {
				continue
			}
			if need == satisfied {
				return queue[0].then(a), true
			}
			seen[a.root], queue = true, append(queue, queue[0].then(a))
		}
	}
	return climb{}, false
}

// A climb is a root, and the ascents that lead to it.
type climb struct {
	root  root
	items []cfg.Item
}

func (c climb) then(a ascent) climb { return climb{a.root, append(slices.Clip(c.items), a.item)} }

// outOfHelpers returns the fewest ascents from r to a rule that the user wrote.
// An example of a list alone would be no input that they know.
func (x *explainer) outOfHelpers(r root) []cfg.Item {
	queue := []climb{{root: r}}
	seen := map[root]bool{r: true}
	for ; x.G.Symbols[queue[0].root.symbol].Helper; queue = queue[1:] {
		for _, a := range x.ascentsOf(queue[0].root) {
			if !seen[a.root] {
				seen[a.root], queue = true, append(queue, queue[0].then(a))
			}
		}
	}
	return queue[0].items
}

// replay builds the derivations of config n, and puts both in the context and
// then in the outer items.
func (s *search) replay(n int32, second cfg.Item, context, outer []cfg.Item) (ways [2]way) {
	var moves []config
	for ; s.configs[n].kind != begin; n = s.configs[n].parent {
		moves = append(moves, s.configs[n])
	}
	for side, i := range [2]cfg.Item{s.configs[n].item, second} {
		w := s.newWay(i)
		pending := w.node.Children[s.G.Dot(i):]
		for _, m := range slices.Backward(moves) {
			switch {
			case m.kind == match:
				pending = pending[1:]
			case int(m.side) != side:
			case m.kind == erase:
				s.erase(pending[0])
				pending = pending[1:]
			case m.kind == expand:
				pending = slices.Concat(s.expand(pending[0], s.G.ProdOf[m.item]).Children, pending[1:])
			default:
				pending = s.wrap(&w, m.item)
			}
		}
		for k, parent := range context {
			if s.G.IsStart(s.G.ProdOf[parent]) {
				break
			}
			if rest := s.wrap(&w, parent); k == len(context)-1 {
				s.lead(rest, s.lookahead)
			} else {
				for _, d := range rest {
					s.erase(d)
				}
			}
		}
		for _, parent := range outer {
			s.wrap(&w, parent)
		}
		ways[side] = w
	}
	return ways
}
