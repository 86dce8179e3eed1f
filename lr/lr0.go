package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// An lr0Builder finds the LR(0) states breadth first. They are the sets that
// [Closure] and [Goto] give, with less work.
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
	b := newLR0Builder(g)
	for _, p := range g.Starts {
		b.add(cfg.None, []cfg.Item{g.Prods[p].First})
	}
	for s := 0; s < len(b.States); s++ { // expanding a state adds those that it leads to
		if len(b.States) > maxStates {
			return nil, false
		}
		b.expand(automaton.State(s))
	}
	b.NumRows = len(b.rows)
	return b.Automaton, true
}

func newLR0Builder(g *cfg.Grammar) *lr0Builder {
	likelyStates := max(2*len(g.Prods), len(g.After)*3/5) + 8 // as real grammars have
	b := &lr0Builder{
		Automaton: &automaton.Automaton{
			G:      g,
			States: make([]automaton.StateInfo, 0, likelyStates),
			Symbol: make([]cfg.Symbol, 0, likelyStates),
		},
		ofItem:   make([]automaton.State, len(g.After)),
		closures: newClosures(g),
		moved:    make([][]cfg.Item, len(g.Symbols)),
		target:   make([]automaton.State, len(g.Symbols)),
		sorter:   bitset.NewSorter(len(g.Symbols)),
	}
	for x := range b.moved {
		b.moved[x] = b.items.Make(2)[:0]
	}
	return b
}

// add returns a new state, entered by x.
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
	kernel := b.States[s].Kernel
	c := b.closures.of(kernel)
	row, newRow := b.rowOf(kernel, c)
	terminals, nonterminals, complete := b.advance(b.itemsToAdvance(kernel, c, newRow))
	if newRow {
		b.rows = append(b.rows, b.targetsOf(terminals))
	}
	info := &b.States[s]
	info.Row = int32(row)
	info.Shifts = b.rows[row]
	info.Gotos = b.gotosOf(c, nonterminals)
	info.Reductions = b.reductions.Make(len(complete))
	for i, p := range complete {
		info.Reductions[i].Prod = p
	}
}

// beforeTerminal reports whether i has a terminal after its dot.
func beforeTerminal(g *cfg.Grammar, i cfg.Item) bool {
	x := g.After[i]
	return x != cfg.None && g.IsTerminal(x)
}

// rowOf returns the number of the row of shifts for a kernel and its closure.
func (b *lr0Builder) rowOf(kernel []cfg.Item, c *closure) (row int, isNew bool) {
	key := b.list[:0]
	for _, i := range kernel {
		if beforeTerminal(b.G, i) {
			key = append(key, i)
		}
	}
	key = append(key, cfg.Item(c.openers))
	b.list = key
	return b.rowKeys.Add(key)
}

// itemsToAdvance returns the items of a state, less those whose transitions are
// known from an earlier state with the same row or closure.
func (b *lr0Builder) itemsToAdvance(kernel []cfg.Item, c *closure, newRow bool) []cfg.Item {
	items := b.list[:0]
	for _, i := range kernel {
		if newRow || !beforeTerminal(b.G, i) {
			items = append(items, i)
		}
	}
	newClosure := c.gotos == nil
	b.list = b.closures.appendItems(items, c, newRow, newClosure)
	return b.list
}

// gotosOf returns the gotos of a state with closure c, given the nonterminals
// that advance has passed. The others are as in the first state that had c.
func (b *lr0Builder) gotosOf(c *closure, nonterminals []cfg.Symbol) []automaton.State {
	if c.gotos == nil {
		c.gotos = b.targetsOf(nonterminals)
		return c.gotos
	}
	gotos := b.targets.Clone(c.gotos)
	for _, x := range nonterminals {
		i, _ := b.Find(c.gotos, x)
		gotos[i] = b.target[x]
	}
	return gotos
}

// advance is goto for all symbols at once: it moves the dots of some items, and
// sets b.target for the symbols that they pass. It returns those, and the
// productions that are complete, in order.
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

// setLR0Lookaheads gives every reduction all terminals as lookaheads, but for
// those in no sentence, which should cause no conflict.
func setLR0Lookaheads(a *automaton.Automaton) {
	all := bitset.New(a.G.NumTerminals)
	end := bitset.New(a.G.NumTerminals)
	end.Add(int(cfg.End))
	for t, info := range a.G.Symbols[:a.G.NumTerminals] {
		if info.Reachable {
			all.Add(t)
		}
	}
	setLookaheads(a, func(p cfg.Prod) bitset.Set {
		if a.G.IsStart(p) {
			return end
		}
		return all
	})
}

// setLookaheads gives each reduction the lookaheads of its production.
func setLookaheads(a *automaton.Automaton, of func(cfg.Prod) bitset.Set) {
	for s := range a.States {
		for i := range a.States[s].Reductions {
			r := &a.States[s].Reductions[i]
			r.Lookaheads = of(r.Prod)
		}
	}
}
