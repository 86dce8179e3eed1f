package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/fsm"
	"github.com/viable-go/viable/internal/intern"
)

// An lr0Builder finds the LR(0) states breadth first.
//
// In a real grammar most transitions are shifts that many states have in
// common: every state that wants a name shifts all of SQL's 400 soft keywords.
// So the items before a terminal are not even listed until it is known that no
// earlier state had the same ones.
type lr0Builder struct {
	*fsm.Automaton
	openings []opening // by nonterminal

	// Most kernels have one item, and are found without hashing. No transition
	// leads to state 0, so 0 means that there is none yet.
	ofItem   []fsm.State
	kernels  intern.Table[cfg.Item]
	ofKernel []fsm.State

	// A row's key is the kernel items before a terminal, then the first such
	// item of each nonterminal in the closure.
	rowKeys intern.Table[cfg.Item]
	rows    [][]fsm.State

	targets    arena.Of[fsm.State]
	items      arena.Of[cfg.Item]
	reductions arena.Of[fsm.Reduction]

	// Scratch for one state.
	visited      []fsm.State // by nonterminal, the last state to expect it, plus one
	expected     []cfg.Symbol
	key, closure []cfg.Item
	moved        [][]cfg.Item // by symbol, the kernel of the successor
	target       []fsm.State  // by symbol
	symbols      []cfg.Symbol
	complete     []cfg.Prod
	sorter       *bitset.Sorter
}

// An opening is the first items of a nonterminal's productions.
type opening struct {
	terminal []cfg.Item   // those before a terminal
	other    []cfg.Item   // the rest
	expects  []cfg.Symbol // the nonterminals that those are before
}

// buildLR0 returns the LR(0) states, with reductions that have no lookaheads
// yet, or false if there are more than maxStates.
func buildLR0(g *cfg.Grammar, maxStates int) (*fsm.Automaton, bool) {
	guess := max(2*len(g.Prods), len(g.After)*3/5) + 8 // as real grammars have
	b := &lr0Builder{
		Automaton: &fsm.Automaton{G: g, States: make([]fsm.StateInfo, 0, guess), Symbol: make([]cfg.Symbol, 0, guess)},
		ofItem:    make([]fsm.State, len(g.After)),
		visited:   make([]fsm.State, len(g.Symbols)),
		moved:     make([][]cfg.Item, len(g.Symbols)),
		target:    make([]fsm.State, len(g.Symbols)),
		sorter:    bitset.NewSorter(max(len(g.Symbols), len(g.After))),
	}
	b.findOpenings()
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
		b.expand(fsm.State(s))
	}
	b.NumRows = len(b.rows)
	return b.Automaton, true
}

func (b *lr0Builder) findOpenings() {
	g := b.G
	b.openings = make([]opening, len(g.Symbols)-g.NumTerminals)
	var symbols arena.Of[cfg.Symbol]
	for n := range b.openings {
		terminal, other, expects := b.key[:0], b.closure[:0], b.expected[:0]
		for _, p := range g.Symbols[g.NumTerminals+n].Prods {
			i := g.Prods[p].First
			if x := g.After[i]; x != cfg.None && g.IsTerminal(x) {
				terminal = append(terminal, i)
			} else if other = append(other, i); x != cfg.None {
				expects = append(expects, x)
			}
		}
		b.openings[n] = opening{b.items.Clone(terminal), b.items.Clone(other), symbols.Clone(slices.Compact(expects))}
		b.key, b.closure, b.expected = terminal, other, expects
	}
}

func (b *lr0Builder) opening(x cfg.Symbol) *opening { return &b.openings[int(x)-b.G.NumTerminals] }

func (b *lr0Builder) add(x cfg.Symbol, kernel []cfg.Item) fsm.State {
	b.States, b.Symbol = append(b.States, fsm.StateInfo{Kernel: kernel}), append(b.Symbol, x)
	return fsm.State(len(b.States) - 1)
}

// state returns the state entered by x that has the given kernel.
func (b *lr0Builder) state(x cfg.Symbol, kernel []cfg.Item) fsm.State {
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

// close sets b.closure to the items of s, and returns its row of shifts. If
// that is not new, the items before a terminal are left out.
func (b *lr0Builder) close(s fsm.State) (row int, isNew bool) {
	g, kernel := b.G, b.States[s].Kernel
	key, closure, expected := b.key[:0], b.closure[:0], b.expected[:0]
	expect := func(x cfg.Symbol) {
		if b.visited[x] != s+1 {
			b.visited[x], expected = s+1, append(expected, x)
		}
	}
	for _, i := range kernel {
		if x := g.After[i]; g.IsNonterminal(x) {
			expect(x)
		} else if x != cfg.None {
			key = append(key, i)
		}
	}
	for n := 0; n < len(expected); n++ {
		o := b.opening(expected[n])
		for _, x := range o.expects {
			expect(x)
		}
		if len(o.terminal) > 0 {
			b.sorter.Add(int(o.terminal[0]))
		}
	}
	key = bitset.Drain(key, b.sorter)
	row, isNew = b.rowKeys.Add(key)
	for _, i := range kernel {
		if x := g.After[i]; isNew || x == cfg.None || !g.IsTerminal(x) {
			closure = append(closure, i)
		}
	}
	for _, x := range expected {
		bitset.AddAll(b.sorter, b.opening(x).other)
		if isNew {
			bitset.AddAll(b.sorter, b.opening(x).terminal)
		}
	}
	b.key, b.closure, b.expected = key, bitset.Drain(closure, b.sorter), expected
	return row, isNew
}

// expand fills in the transitions and reductions of s.
func (b *lr0Builder) expand(s fsm.State) {
	g := b.G
	row, isNew := b.close(s)
	symbols, complete, moved := b.symbols[:0], b.complete[:0], b.moved
	for _, i := range b.closure {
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
	bitset.AddAll(b.sorter, symbols)
	symbols = bitset.Drain(symbols[:0], b.sorter)
	targets := b.targets.Make(len(symbols))
	for i, x := range symbols {
		targets[i] = b.target[x]
	}
	terminals, _ := slices.BinarySearch(symbols, cfg.Symbol(g.NumTerminals))
	if isNew {
		b.rows = append(b.rows, targets[:terminals:terminals])
	}
	info := &b.States[s]
	info.Row, info.Shifts, info.Gotos = int32(row), b.rows[row], targets[terminals:]
	slices.Sort(complete)
	info.Reductions = b.reductions.Make(len(complete))
	for i, p := range complete {
		info.Reductions[i].Prod = p
	}
	b.symbols, b.complete = symbols, complete
}
