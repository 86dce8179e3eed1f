package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/intern"
)

// closures works out what closing a kernel adds to it. That depends only on its
// roots, the nonterminals after its dots, and many kernels have the same ones.
type closures struct {
	g        *cfg.Grammar
	openings []opening // by nonterminal

	roots   intern.Table[cfg.Symbol]
	list    []closure // parallel to roots
	openers intern.Table[cfg.Item]

	items   arena.Of[cfg.Item]
	symbols arena.Of[cfg.Symbol]

	// Scratch.
	visited  []int // by nonterminal, the last closure to expect it, plus one
	expected []cfg.Symbol
	buffer   []cfg.Item
	sorter   *bitset.Sorter
}

// An opening is the first items of a nonterminal's productions.
type opening struct {
	terminal []cfg.Item   // those before a terminal
	other    []cfg.Item   // the rest
	expects  []cfg.Symbol // the nonterminals that those are before
}

// A closure is the openings of some nonterminals.
type closure struct {
	nonterminals []cfg.Symbol
	openers      int               // equal for closures with the same items before a terminal
	rooted       []cfg.Item        // the items that are before a root, or complete, in order
	gotos        []automaton.State // of the first state to have it
}

func newClosures(g *cfg.Grammar) *closures {
	cs := &closures{
		g:        g,
		openings: make([]opening, len(g.Symbols)-g.NumTerminals),
		visited:  make([]int, len(g.Symbols)),
		sorter:   bitset.NewSorter(max(len(g.Symbols), len(g.After))),
	}
	var terminal, other []cfg.Item
	for n := range cs.openings {
		terminal = terminal[:0]
		other = other[:0]
		cs.expected = cs.expected[:0]
		for _, p := range g.Symbols[g.NumTerminals+n].Prods {
			i := g.Prods[p].First
			if x := g.After[i]; x != cfg.None && g.IsTerminal(x) {
				terminal = append(terminal, i)
			} else if other = append(other, i); x != cfg.None {
				cs.expected = append(cs.expected, x)
			}
		}
		cs.openings[n] = opening{cs.items.Clone(terminal), cs.items.Clone(other), cs.symbols.Clone(slices.Compact(cs.expected))}
	}
	return cs
}

func (cs *closures) opening(x cfg.Symbol) *opening { return &cs.openings[int(x)-cs.g.NumTerminals] }

// of returns the closure of a kernel, which is good until the next call.
func (cs *closures) of(kernel []cfg.Item) *closure {
	roots := cs.expected[:0]
	for _, i := range kernel {
		if x := cs.g.After[i]; cs.g.IsNonterminal(x) {
			roots = append(roots, x)
		}
	}
	if len(roots) > 1 {
		bitset.AddAll(cs.sorter, roots)
		roots = bitset.Drain(roots[:0], cs.sorter)
	}
	n, isNew := cs.roots.Add(roots)
	cs.expected = roots
	if isNew {
		cs.list = append(cs.list, cs.close(cs.roots.Lists[n]))
	}
	return &cs.list[n]
}

func (cs *closures) close(roots []cfg.Symbol) (c closure) {
	expected := cs.expected[:0]
	mark := len(cs.list) + 1
	expect := func(symbols []cfg.Symbol) {
		for _, x := range symbols {
			if cs.visited[x] != mark {
				cs.visited[x] = mark
				expected = append(expected, x)
			}
		}
	}
	expect(roots)
	for n := 0; n < len(expected); n++ {
		o := cs.opening(expected[n])
		expect(o.expects)
		if len(o.terminal) > 0 {
			cs.sorter.Add(int(o.terminal[0]))
		}
	}
	cs.expected, cs.buffer = expected, bitset.Drain(cs.buffer[:0], cs.sorter)
	c.nonterminals = cs.symbols.Clone(expected)
	c.openers, _ = cs.openers.Add(cs.buffer)
	for _, x := range roots {
		cs.visited[x] = 0 // which now tells them from the others
	}
	for _, x := range expected {
		for _, i := range cs.opening(x).other {
			if next := cs.g.After[i]; next == cfg.None || cs.visited[next] == 0 {
				cs.sorter.Add(int(i))
			}
		}
	}
	cs.buffer = bitset.Drain(cs.buffer[:0], cs.sorter)
	c.rooted = cs.items.Clone(cs.buffer)
	return c
}

// appendItems appends the rooted items of c and, on request, those before a
// terminal and all the others, in order.
func (cs *closures) appendItems(items []cfg.Item, c *closure, terminal, other bool) []cfg.Item {
	if !terminal && !other {
		return append(items, c.rooted...)
	}
	bitset.AddAll(cs.sorter, c.rooted)
	for _, x := range c.nonterminals {
		if terminal {
			bitset.AddAll(cs.sorter, cs.opening(x).terminal)
		}
		if other {
			bitset.AddAll(cs.sorter, cs.opening(x).other)
		}
	}
	return bitset.Drain(items, cs.sorter)
}
