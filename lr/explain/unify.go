package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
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

// unified reports whether the derivations have the same root and leaves.
func (p *pair) unified() bool {
	matched := p.pending == [2]int32{} && p.ahead == 0
	return matched && p.roots[0].symbol == p.roots[1].symbol
}

// isLonger reports whether side has leaves on the left that the other lacks.
func (p *pair) isLonger(side int) bool { return p.ahead != 0 && int(p.longer) == side }

type moveKind uint8

const (
	begin moveKind = iota
	match
	expand
	erase
	ascend
)

// A config is a pair, and the move that led to it.
type config struct {
	pair
	parent int32
	cost   int32 // of the moves so far
	kind   moveKind
	side   int8
	item   cfg.Item // ascended to, expanded by, or begun with on side 0
}

// An ambiguityFinder looks for an ambiguity behind each clash, within one budget for them all.
type ambiguityFinder struct {
	a       *automaton.Automaton
	sets    *terminalSets
	ascents *ascentFinder
	builder *derivationBuilder
	budget  *budget
}

// unify returns two derivations for c with the same root and leaves, if it
// finds them within the budget.
func (f *ambiguityFinder) unify(c clash) ([2]way, bool) {
	g := f.a.G
	s := &search{
		g:         g,
		sets:      f.sets,
		ascents:   f.ascents,
		budget:    f.budget,
		lookahead: c.lookahead,
		cells:     []cell{{}},
		numbers:   map[[2]int32]int32{},
		seen:      map[pair]bool{},
		scratch:   [2]bitset.Set{bitset.New(g.NumTerminals), bitset.New(g.NumTerminals)},
	}
	allowance := f.budget.allowance()
	second := f.a.Items(c.state, c.actions[1])[0]
	for _, first := range f.a.Items(c.state, c.actions[0]) {
		start := config{kind: begin, item: first}
		for side, i := range [2]cfg.Item{first, second} {
			start.roots[side] = f.ascents.back([]automaton.State{c.state}, i)
			start.pending[side] = s.prepend(g.Rest(i), 0)
			s.extendLeft(&start, side, i)
		}
		s.add(start)
	}
	limit := f.budget.spent + allowance
	for s.lowest < len(s.queues) && f.budget.spent < limit {
		queue := &s.queues[s.lowest]
		if len(*queue) == 0 {
			s.lowest++
			continue
		}
		n := (*queue)[0]
		*queue = (*queue)[1:]
		p := &s.configs[n].pair
		if !p.unified() {
			s.successors(n)
			continue
		}
		if context, ok := s.context(p); ok {
			return s.replay(f.builder, n, second, context), true
		}
	}
	return [2]way{}, false
}

// A search holds the pairs of derivations that are tried for one clash, and makes more of them.
type search struct {
	g         *cfg.Grammar
	sets      *terminalSets
	ascents   *ascentFinder
	budget    *budget
	lookahead cfg.Symbol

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
		c := cell{head: head, tail: tail, solid: s.cells[tail].solid, length: s.cells[tail].length + 1}
		if !s.g.Symbols[head].Nullable {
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

// extendLeft adds the symbols before the dot of i to one side, and reports
// whether they agree with the other side's.
func (s *search) extendLeft(c *config, side int, i cfg.Item) bool {
	left := s.g.RHS(s.g.ProdOf[i])[:s.g.Dot(i)]
	for len(left) > 0 && c.isLonger(1-side) {
		if s.cells[c.ahead].head != left[len(left)-1] {
			return false
		}
		c.ahead = s.cells[c.ahead].tail
		left = left[:len(left)-1]
	}
	if len(left) > 0 {
		var symbols []cfg.Symbol
		for list := c.ahead; list != 0; list = s.cells[list].tail {
			symbols = append(symbols, s.cells[list].head)
		}
		for _, x := range slices.Backward(left) {
			symbols = append(symbols, x)
		}
		s.budget.spent += len(symbols) / linksPerStep
		c.ahead = s.prepend(symbols, 0)
		c.longer = int8(side)
		c.cost += leafCost * int32(len(left))
	} else if c.ahead == 0 {
		c.longer = 0
	}
	return true
}

// nextTerminals makes set the terminals that can come next on one side of p.
func (s *search) nextTerminals(set bitset.Set, p *pair, side int) {
	clear(set)
	list := p.pending[side]
	for ; list != 0; list = s.cells[list].tail {
		head := s.cells[list].head
		set.Union(s.sets.first.Row(int(head)))
		if !s.g.Symbols[head].Nullable {
			break
		}
	}
	passed := s.cells[p.pending[side]].length - s.cells[list].length
	s.budget.spent += int(passed) / linksPerStep
	if list == 0 {
		set.Union(s.sets.follow.Row(int(p.roots[side].symbol)))
	}
}

// canGoOn reports whether both sides of p can go on with the same terminal.
func (s *search) canGoOn(p *pair) bool {
	common, other := s.scratch[0], s.scratch[1]
	s.nextTerminals(common, p, 0)
	s.nextTerminals(other, p, 1)
	common.Intersect(other)
	if !p.started {
		return common.Has(int(s.lookahead))
	}
	return common.Len() > 0
}

// estimate returns the cost of c, with a guess at what it takes to unify it.
func (s *search) estimate(c *config) int {
	a, b := s.cells[c.pending[0]], s.cells[c.pending[1]]
	leaves := max(a.solid, b.solid)
	moves := a.length + b.length + s.cells[c.ahead].length
	return int(c.cost + leafCost*leaves + moveCost*moves)
}

// add queues c, unless it has been seen or cannot go on.
func (s *search) add(c config) {
	s.budget.spent++
	if !s.canGoOn(&c.pair) || s.seen[c.pair] {
		return
	}
	s.seen[c.pair] = true
	estimate := s.estimate(&c)
	for len(s.queues) <= estimate {
		s.queues = append(s.queues, nil)
	}
	s.queues[estimate] = append(s.queues[estimate], int32(len(s.configs)))
	s.configs = append(s.configs, c)
	s.lowest = min(s.lowest, estimate)
}

// move returns the config that a move from config n starts out as.
func (s *search) move(n int32, kind moveKind, side int, i cfg.Item) config {
	from := &s.configs[n]
	return config{pair: from.pair, parent: n, cost: from.cost + moveCost, kind: kind, side: int8(side), item: i}
}

// successors queues what one move makes of config n.
func (s *search) successors(n int32) {
	heads := [2]cfg.Symbol{cfg.None, cfg.None} // the first pending leaf of each side
	for side, list := range s.configs[n].pending {
		if list == 0 {
			continue
		}
		heads[side] = s.cells[list].head
		if s.g.Symbols[heads[side]].Nullable {
			next := s.move(n, erase, side, 0)
			next.pending[side] = s.cells[list].tail
			s.add(next)
		}
	}
	if heads[0] == cfg.None || heads[1] == cfg.None {
		s.addAscents(n, heads)
		return
	}
	s.addMatch(n, heads)
	s.addExpansions(n, heads)
}

// addAscents gives a new root to each side of config n that has run out of leaves.
func (s *search) addAscents(n int32, heads [2]cfg.Symbol) {
	from := s.configs[n].pair
	for side, head := range heads {
		if head != cfg.None {
			continue
		}
		if heads[1-side] == cfg.None && from.isLonger(side) {
			continue // both have run out, and the shorter on the left must grow anyway
		}
		for _, a := range s.ascents.ascentsOf(from.roots[side]) {
			next := s.move(n, ascend, side, a.item)
			if !s.extendLeft(&next, side, a.item) {
				continue
			}
			next.roots[side] = a.root
			next.pending[side] = s.prepend(s.g.Rest(a.item+1), 0)
			s.add(next)
		}
	}
}

// addMatch matches the heads of config n if they are equal. The first match
// must be of the lookahead.
func (s *search) addMatch(n int32, heads [2]cfg.Symbol) {
	if heads[0] != heads[1] || !s.configs[n].started && heads[0] != s.lookahead {
		return
	}
	next := s.move(n, match, 0, 0)
	for side, list := range next.pending {
		next.pending[side] = s.cells[list].tail
	}
	next.started = true
	next.cost += leafCost - moveCost
	s.add(next)
}

// addExpansions expands the heads of config n by each production that is not empty.
func (s *search) addExpansions(n int32, heads [2]cfg.Symbol) {
	from := s.configs[n].pair
	for side, head := range heads {
		other := heads[1-side]
		for _, p := range s.g.Symbols[head].Prods {
			rhs := s.g.RHS(p)
			if len(rhs) == 0 {
				continue
			}
			next := s.move(n, expand, side, s.g.Prods[p].First)
			if from.started && (head == other || !s.mayLeadTo(rhs[0], other)) {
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

// mayLeadTo reports whether a can begin with every terminal that b can.
func (s *search) mayLeadTo(a, b cfg.Symbol) bool {
	return s.sets.first.Row(int(a)).Contains(s.sets.first.Row(int(b)))
}

// context returns the ascents that two derivations, complete and alike, need in
// common for the lookahead to come after them, or false if it cannot.
func (s *search) context(p *pair) (climb, bool) {
	if p.started || s.g.IsStart(s.g.Symbols[p.roots[0].symbol].Prods[0]) {
		return climb{root: p.roots[0]}, p.started || s.lookahead == cfg.End
	}
	seen := map[root]bool{}
	for queue := []climb{{root: p.roots[0]}}; len(queue) > 0; queue = queue[1:] {
		for _, a := range s.ascents.ascentsOf(queue[0].root) {
			s.budget.spent++
			need, ok := s.sets.passOn(a.item, s.lookahead)
			if !ok || need != satisfied && seen[a.root] {
				continue
			}
			if need == satisfied {
				return queue[0].then(a), true
			}
			seen[a.root] = true
			queue = append(queue, queue[0].then(a))
		}
	}
	return climb{}, false
}
