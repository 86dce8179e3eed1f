package lookahead

import (
	"slices"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A walk goes back through the automaton to match a word.
type walk struct {
	*Searcher
	word  *word
	stack []automaton.State // if not nil, the only way back
}

// A place is where a walk is: a state or, if it keeps to a stack, an index in that.
type place int32

// anywhere is the place of a walk that pays no heed to states.
const anywhere = place(automaton.NoState)

// A need is an item whose rule must be followed by what is left of the word.
type need struct {
	item cfg.Item
	read int32 // how many terminals of the word are matched
}

// met stands for a need of which nothing is left.
var met = need{item: -1}

func (w *walk) state(at place) automaton.State {
	if w.stack != nil {
		return w.stack[at]
	}
	return automaton.State(at)
}

// back returns the places from which one symbol leads to at.
func (w *walk) back(at place) []place {
	switch {
	case at == anywhere:
		return []place{anywhere}
	case w.stack != nil:
		return []place{at - 1}
	}
	return cfg.Convert[place](w.predecessors(automaton.State(at)))
}

// match matches the word, past its first read terminals, with what comes after the
// dots of some items, less skip symbols. It adds to next the terminals that can come after
// the word within them, and returns the needs of those that may end sooner.
func (w *walk) match(items []cfg.Item, skip, read int, next bitset.Set) (needs []need) {
	rest := w.word.from[read]
	for _, item := range items {
		w.Steps--
		derived := rest.scan(w.a.G.Rest(item+cfg.Item(skip)), next)
		for n := range rest.from {
			if derived.has(n) {
				needs = append(needs, need{item: item, read: int32(read + n)})
			}
		}
	}
	return needs
}

// ascend passes n, whose dot is at the start, to the items that have its rule after
// the dot. It is otherwise like match.
func (w *walk) ascend(at place, n need, next bitset.Set) []need {
	g := w.a.G
	if g.IsStart(g.ProdOf[n.item]) && int(n.read) == w.word.len() {
		next.Add(int(cfg.End))
	}
	return w.match(w.parents(w.state(at), g.LHS(n.item)), 1, int(n.read), next)
}

// next returns the terminals that can come after the word, if it is read from the
// dot of one of the items.
func (w *walk) next(start place, items []cfg.Item) bitset.Set {
	type node struct {
		at place
		need
	}
	g := w.a.G
	next := bitset.New(g.NumTerminals)
	var todo frontier[node]
	for _, n := range w.match(items, 0, 0, next) {
		todo.add(node{start, n})
	}
	for len(todo.list) > 0 && !w.spent() {
		n := todo.take()
		if g.Dot(n.item) == 0 {
			for _, parent := range w.ascend(n.at, n.need, next) {
				todo.add(node{n.at, w.byRule(parent)})
			}
			continue
		}
		for _, from := range w.back(n.at) {
			w.Steps--
			todo.add(node{from, w.retreat(n.need)})
		}
	}
	return next
}

// retreat returns n with its dot one symbol back.
func (w *walk) retreat(n need) need {
	if n == met {
		return met
	}
	return w.byRule(need{item: n.item - 1, read: n.read})
}

// byRule returns one need for all those of a rule whose dots are at the start, since
// the same can follow each.
func (w *walk) byRule(n need) need {
	g := w.a.G
	if n != met && g.Dot(n.item) == 0 {
		n.item = g.Prods[g.Symbols[g.LHS(n.item)].Prods[0]].First
	}
	return n
}

// onOneStack reports whether some one stack lets both actions be followed by
// before and then t. It walks back from both in step.
func (p *pair) onOneStack(before *word, t cfg.Symbol) bool {
	type node struct {
		at    place
		needs [2]need
	}
	g := p.a.G
	w := walk{Searcher: p.Searcher, word: before}
	next := bitset.New(g.NumTerminals)
	// orMet returns the needs that have just been found, unless t was found with them.
	orMet := func(needs []need) []need {
		if next.Has(int(t)) {
			needs = []need{met}
		}
		clear(next)
		return needs
	}
	var todo frontier[node]
	ones := orMet(w.match(p.a.Items(p.state, p.actions[0]), 0, 0, next))
	for _, other := range orMet(w.match(p.a.Items(p.state, p.actions[1]), 0, 0, next)) {
		for _, one := range ones {
			todo.add(node{place(p.state), [2]need{one, other}})
		}
	}
	atStart := func(n need) bool { return n != met && g.Dot(n.item) == 0 }
	for len(todo.list) > 0 && !w.spent() {
		n := todo.take()
		if n.needs == [2]need{met, met} {
			return true
		}
		if side := slices.IndexFunc(n.needs[:], atStart); side >= 0 {
			for _, parent := range orMet(w.ascend(n.at, n.needs[side], next)) {
				n.needs[side] = w.byRule(parent)
				todo.add(n)
			}
			continue
		}
		for _, from := range w.back(n.at) {
			w.Steps--
			todo.add(node{from, [2]need{w.retreat(n.needs[0]), w.retreat(n.needs[1])}})
		}
	}
	return false
}

// parents returns the items of a state that have x after the dot. For NoState they
// are those of every reachable rule.
func (s *Searcher) parents(state automaton.State, x cfg.Symbol) []cfg.Item {
	if s.expecting[state] == nil {
		bySymbol := map[cfg.Symbol][]cfg.Item{}
		for _, item := range s.items(state) {
			s.Steps--
			if after := s.a.G.After[item]; s.a.G.IsNonterminal(after) {
				bySymbol[after] = append(bySymbol[after], item)
			}
		}
		s.expecting[state] = bySymbol
	}
	return s.expecting[state][x]
}

func (s *Searcher) items(state automaton.State) (items []cfg.Item) {
	if state != automaton.NoState {
		kernel := s.a.States[state].Kernel
		return s.closer.Append(slices.Clone(kernel), kernel)
	}
	g := s.a.G
	for item := range cfg.Item(len(g.After)) {
		if g.Symbols[g.LHS(item)].Reachable {
			items = append(items, item)
		}
	}
	return items
}

// A frontier holds the nodes that a search has yet to visit, and admits each once.
type frontier[N comparable] struct {
	list []N
	seen map[N]bool
}

func (f *frontier[N]) add(n N) {
	if f.seen == nil {
		f.seen = map[N]bool{}
	}
	if !f.seen[n] {
		f.seen[n] = true
		f.list = append(f.list, n)
	}
}

func (f *frontier[N]) take() N {
	last := len(f.list) - 1
	n := f.list[last]
	f.list = f.list[:last]
	return n
}
