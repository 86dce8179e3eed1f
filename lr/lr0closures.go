package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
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
			if beforeTerminal(g, i) {
				terminal = append(terminal, i)
				continue
			}
			other = append(other, i)
			if x := g.After[i]; x != cfg.None {
				cs.expected = append(cs.expected, x)
			}
		}
		cs.openings[n] = opening{
			terminal: cs.items.Clone(terminal),
			other:    cs.items.Clone(other),
			expects:  cs.symbols.Clone(slices.Compact(cs.expected)),
		}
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

// close returns the closure of the kernels that have the given roots.
func (cs *closures) close(roots []cfg.Symbol) closure {
	expected := cs.expectedFrom(roots)
	return closure{
		nonterminals: cs.symbols.Clone(expected),
		openers:      cs.openersOf(expected),
		rooted:       cs.rootedItems(roots, expected),
	}
}

// expectedFrom returns the roots and all nonterminals that can stand first in
// them, and marks those as visited.
func (cs *closures) expectedFrom(roots []cfg.Symbol) []cfg.Symbol {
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
		expect(cs.opening(expected[n]).expects)
	}
	cs.expected = expected
	return expected
}

// openersOf returns a number for the items before a terminal that open the
// nonterminals. The first item of each nonterminal stands for its others.
func (cs *closures) openersOf(nonterminals []cfg.Symbol) int {
	for _, x := range nonterminals {
		if items := cs.opening(x).terminal; len(items) > 0 {
			cs.sorter.Add(int(items[0]))
		}
	}
	cs.buffer = bitset.Drain(cs.buffer[:0], cs.sorter)
	n, _ := cs.openers.Add(cs.buffer)
	return n
}

// rootedItems returns the first items of the expected nonterminals that are
// before a root, or complete.
func (cs *closures) rootedItems(roots, expected []cfg.Symbol) []cfg.Item {
	const isRoot = 0 // any other expected nonterminal is marked as visited
	for _, x := range roots {
		cs.visited[x] = isRoot
	}
	for _, x := range expected {
		for _, i := range cs.opening(x).other {
			next := cs.g.After[i]
			if next == cfg.None || cs.visited[next] == isRoot {
				cs.sorter.Add(int(i))
			}
		}
	}
	cs.buffer = bitset.Drain(cs.buffer[:0], cs.sorter)
	return cs.items.Clone(cs.buffer)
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
