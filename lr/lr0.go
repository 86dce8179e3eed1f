package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/intern"
)

// An lr0Builder finds the LR(0) states breadth first.
//
// In a real grammar most transitions are shifts that many states have in
// common: every state that wants a name shifts all of SQL's 400 soft keywords.
// So the items before a terminal are not even listed until it is known that no
// earlier state had the same ones. Likewise, all the states that expect an
// expression have the same gotos, but for those that their kernels take part in.
type lr0Builder struct {
	*automaton.Automaton
	closures *closures

	// Most kernels have one item, and are found without hashing. No transition
	// leads to state 0, so 0 means that there is none yet.
	ofItem   []automaton.State
	kernels  intern.Table[cfg.Item]
	ofKernel []automaton.State

	// A row's key is the kernel items before a terminal, then the closure's openers.
	rowKeys intern.Table[cfg.Item]
	rows    [][]automaton.State

	targets    arena.Of[automaton.State]
	items      arena.Of[cfg.Item]
	reductions arena.Of[automaton.Reduction]

	// Scratch for one state.
	list     []cfg.Item
	moved    [][]cfg.Item      // by symbol, the kernel of the successor
	target   []automaton.State // by symbol
	symbols  []cfg.Symbol
	complete []cfg.Prod
	sorter   *bitset.Sorter
}

// buildLR0 returns the LR(0) states, with reductions that have no lookaheads
// yet, or false if there are more than maxStates.
func buildLR0(g *cfg.Grammar, maxStates int) (*automaton.Automaton, bool) {
	guess := max(2*len(g.Prods), len(g.After)*3/5) + 8 // as real grammars have
	b := &lr0Builder{
		Automaton: &automaton.Automaton{G: g, States: make([]automaton.StateInfo, 0, guess), Symbol: make([]cfg.Symbol, 0, guess)},
		ofItem:    make([]automaton.State, len(g.After)),
		closures:  newClosures(g),
		moved:     make([][]cfg.Item, len(g.Symbols)),
		target:    make([]automaton.State, len(g.Symbols)),
		sorter:    bitset.NewSorter(len(g.Symbols)),
	}
	for x := range b.moved {
		b.moved[x] = b.items.Make(2)[:0]
	}
	for _, p := range g.Starts {
		b.add(cfg.None, []cfg.Item{g.Prods[p].First})
	}
	for s := 0; s < len(b.States); s++ {
		if len(b.States) > maxStates {
			return nil, false
		}
		b.expand(automaton.State(s))
	}
	b.NumRows = len(b.rows)
	return b.Automaton, true
}

func (b *lr0Builder) add(x cfg.Symbol, kernel []cfg.Item) automaton.State {
	b.States = append(b.States, automaton.StateInfo{Kernel: kernel})
	b.Symbol = append(b.Symbol, x)
	return automaton.State(len(b.States) - 1)
}

// state returns the state entered by x that has the given kernel.
func (b *lr0Builder) state(x cfg.Symbol, kernel []cfg.Item) automaton.State {
	if len(kernel) == 1 {
		if b.ofItem[kernel[0]] == 0 {
			b.ofItem[kernel[0]] = b.add(x, b.items.Clone(kernel))
		}
		return b.ofItem[kernel[0]]
	}
	slices.Sort(kernel)
	n, isNew := b.kernels.Add(kernel)
	if isNew {
		b.ofKernel = append(b.ofKernel, b.add(x, b.kernels.Lists[n]))
	}
	return b.ofKernel[n]
}

// expand fills in the transitions and reductions of s.
func (b *lr0Builder) expand(s automaton.State) {
	g := b.G
	kernel := b.States[s].Kernel
	c := b.closures.of(kernel)
	key := b.list[:0]
	for _, i := range kernel {
		if x := g.After[i]; x != cfg.None && g.IsTerminal(x) {
			key = append(key, i)
		}
	}
	row, newRow := b.rowKeys.Add(append(key, cfg.Item(c.openers)))
	items := key[:0]
	for _, i := range kernel {
		if x := g.After[i]; newRow || x == cfg.None || !g.IsTerminal(x) {
			items = append(items, i)
		}
	}
	b.list = b.closures.appendItems(items, c, newRow, c.gotos == nil)
	terminals, nonterminals, complete := b.advance(b.list)
	if newRow {
		b.rows = append(b.rows, b.targetsOf(terminals))
	}
	info := &b.States[s]
	info.Row = int32(row)
	info.Shifts = b.rows[row]
	if c.gotos == nil {
		c.gotos = b.targetsOf(nonterminals)
		info.Gotos = c.gotos
	} else {
		info.Gotos = b.targets.Clone(c.gotos)
		for _, x := range nonterminals {
			i, _ := b.Find(c.gotos, x)
			info.Gotos[i] = b.target[x]
		}
	}
	info.Reductions = b.reductions.Make(len(complete))
	for i, p := range complete {
		info.Reductions[i].Prod = p
	}
}

// advance moves the dots of some items, and sets b.target for the symbols that
// they pass. It returns those, and the productions that are complete, in order.
func (b *lr0Builder) advance(items []cfg.Item) (terminals, nonterminals []cfg.Symbol, complete []cfg.Prod) {
	g := b.G
	symbols := b.symbols[:0]
	complete = b.complete[:0]
	moved := b.moved
	for _, i := range items {
		x := g.After[i]
		if x == cfg.None {
			complete = append(complete, g.ProdOf[i])
			continue
		}
		if len(moved[x]) == 0 {
			symbols = append(symbols, x)
		}
		moved[x] = append(moved[x], i+1)
	}
	for _, x := range symbols { // in this order, new states get the textbooks' numbers
		b.target[x] = b.state(x, moved[x])
		moved[x] = moved[x][:0]
	}
	if len(symbols) > 1 {
		bitset.AddAll(b.sorter, symbols)
		symbols = bitset.Drain(symbols[:0], b.sorter)
	}
	if len(complete) > 1 {
		slices.Sort(complete)
	}
	b.symbols = symbols
	b.complete = complete
	n, _ := slices.BinarySearch(symbols, cfg.Symbol(g.NumTerminals))
	return symbols[:n], symbols[n:], complete
}

func (b *lr0Builder) targetsOf(symbols []cfg.Symbol) []automaton.State {
	targets := b.targets.Make(len(symbols))
	for i, x := range symbols {
		targets[i] = b.target[x]
	}
	return targets
}
