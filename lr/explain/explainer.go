package explain

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
	"github.com/viable-go/viable/internal/intern"
	"github.com/viable-go/viable/internal/sample"
	"github.com/viable-go/viable/lr"
)

// An explainer holds what the searches for all conflicts of one automaton share.
type explainer struct {
	*automaton.Automaton
	grammar       *grammar.Grammar
	first, follow bitset.Matrix // by symbol
	restFirst     bitset.Matrix // by item, FIRST of what is after the dot
	nullableRest  []bool
	shortest      *cfg.Shortest
	predecessors  func(automaton.State) []automaton.State
	nearest       []automaton.State // by state, the predecessor on a shortest way to it
	closer        *automaton.Closer
	expecting     []map[cfg.Symbol][]cfg.Item // by state, filled when needed
	sets          intern.Table[automaton.State]
	ascents       map[root][]ascent
	spent         int             // steps, in searches for ambiguity
	invented      map[string]bool // the names of levels that remedies have made up
}

func newExplainer(a *automaton.Automaton, public *grammar.Grammar) *explainer {
	g := a.G
	sets := hidden.Open(first.Build(public))
	x := &explainer{
		Automaton:    a,
		grammar:      public,
		first:        sets.First,
		restFirst:    bitset.NewMatrix(len(g.After), g.NumTerminals),
		nullableRest: g.NullableRests(),
		shortest:     g.ShortestWith(map[cfg.Symbol]int{cfg.Error: 20}), // error, only if nothing else is in reach
		predecessors: a.Predecessors(),
		nearest:      slices.Repeat([]automaton.State{automaton.NoState}, len(a.States)),
		closer:       automaton.NewCloser(g),
		expecting:    make([]map[cfg.Symbol][]cfg.Item, len(a.States)),
		ascents:      map[root][]ascent{},
		invented:     map[string]bool{},
	}
	x.follow = sets.Follow()
	for i := range g.After {
		sets.AddFirst(x.restFirst.Row(i), g.Rest(cfg.Item(i)))
	}
	var queue []automaton.State
	for s := range g.Starts {
		queue = append(queue, automaton.State(s))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, to := range slices.Concat(a.States[queue[0]].Gotos, a.States[queue[0]].Shifts) {
			if x.nearest[to] == automaton.NoState {
				x.nearest[to] = queue[0]
				queue = append(queue, to)
			}
		}
	}
	return x
}

// parents returns the items of s that have nonterminal a after the dot.
func (x *explainer) parents(s automaton.State, a cfg.Symbol) []cfg.Item {
	if x.expecting[s] == nil {
		x.expecting[s] = map[cfg.Symbol][]cfg.Item{}
		for _, i := range x.closer.Append(slices.Clone(x.States[s].Kernel), x.States[s].Kernel) {
			if next := x.G.After[i]; x.G.IsNonterminal(next) {
				x.expecting[s][next] = append(x.expecting[s][next], i)
			}
		}
	}
	return x.expecting[s][a]
}

// items returns the items that call for one action of c.
func (x *explainer) items(c clash, side int) []cfg.Item { return x.Items(c.state, c.actions[side]) }

// A way is a derivation with a place in it: a node, and an item of its production.
type way struct {
	root, node *Derivation
	item       cfg.Item
}

func leaf(s cfg.Symbol) *Derivation { return &Derivation{Symbol: grammar.Symbol(s), Leaf: true} }

// expand turns the leaf d into a node of production p, and returns it.
func (x *explainer) expand(d *Derivation, p cfg.Prod) *Derivation {
	*d = Derivation{Symbol: grammar.Symbol(x.G.Prods[p].LHS), Production: grammar.Production(p)}
	for _, s := range x.G.RHS(p) {
		d.Children = append(d.Children, leaf(s))
	}
	return d
}

func (x *explainer) newWay(i cfg.Item) way {
	node := x.expand(new(Derivation), x.G.ProdOf[i])
	return way{node, node, i}
}

// wrap makes w's root the symbol after the dot of parent, and returns the
// leaves after it.
func (x *explainer) wrap(w *way, parent cfg.Item) []*Derivation {
	outer := x.expand(new(Derivation), x.G.ProdOf[parent])
	dot := x.G.Dot(parent)
	outer.Children[dot] = w.root
	w.root = outer
	return outer.Children[dot+1:]
}

// erase makes the nullable leaf d derive nothing.
func (x *explainer) erase(d *Derivation) {
	for _, child := range x.expand(d, x.shortest.Prod[d.Symbol]).Children {
		x.erase(child)
	}
}

// lead expands leaves so that t, which is in their FIRST, comes first.
func (x *explainer) lead(leaves []*Derivation, t cfg.Symbol) {
	// Breadth first over what the leaves can begin with.
	type corner struct {
		symbol cfg.Symbol
		index  int // among its siblings
		prod   cfg.Prod
		parent *corner
	}
	var queue []*corner
	seen := map[cfg.Symbol]bool{}
	add := func(symbols []cfg.Symbol, p cfg.Prod, parent *corner) {
		for i, s := range symbols {
			if !seen[s] && x.first.Row(int(s)).Has(int(t)) {
				seen[s] = true
				queue = append(queue, &corner{s, i, p, parent})
			}
			if !x.G.Symbols[s].Nullable {
				return
			}
		}
	}
	var symbols []cfg.Symbol
	for _, d := range leaves {
		symbols = append(symbols, cfg.Symbol(d.Symbol))
	}
	for add(symbols, 0, nil); queue[0].symbol != t; queue = queue[1:] {
		for _, p := range x.G.Symbols[queue[0].symbol].Prods {
			add(x.G.RHS(p), p, queue[0])
		}
	}
	var descend func(c *corner) *Derivation
	descend = func(c *corner) *Derivation {
		siblings := leaves
		if c.parent != nil {
			siblings = x.expand(descend(c.parent), c.prod).Children
		}
		for _, d := range siblings[:c.index] {
			x.erase(d)
		}
		return siblings[c.index]
	}
	descend(queue[0])
}

func (x *explainer) example(action automaton.Action, w way) Example {
	g := x.G
	e := Example{Action: lr.Action{Kind: lr.ActionKind(action.Kind), State: lr.State(action.To), Production: grammar.Production(action.Prod)}, Derivation: w.root}
	own := cfg.Prod(w.node.Production) // or, for a helper, the nearest production around it that is not
	var visit func(d *Derivation, around cfg.Prod)
	visit = func(d *Derivation, around cfg.Prod) {
		if d.Leaf {
			e.Symbols = append(e.Symbols, d.Symbol)
			return
		}
		if !g.Symbols[d.Symbol].Helper {
			around = cfg.Prod(d.Production)
		}
		for i := 0; i <= len(d.Children); i++ {
			if d == w.node && i == g.Dot(w.item) {
				e.Dot = len(e.Symbols)
				own = around
			}
			if i < len(d.Children) {
				visit(d.Children[i], around)
			}
		}
	}
	visit(w.root, own)
	e.alt, e.Location = g.Prods[own].Alt, x.grammar.Location(grammar.Production(own))
	switch {
	case e.alt < 0:
		e.Alternative = "the input ends after " + g.Name(g.RHS(own)[0])
	case g.Prods[own].Pick == nil && own == g.ProdOf[w.item]:
		e.Alternative = g.ItemString(w.item)
	default:
		e.Alternative = g.AltString(e.alt)
	}
	var words []string
	for i, s := range append(slices.Clone(e.Symbols), grammar.End) {
		if i == e.Dot {
			words = append(words, "•")
		}
		if i < len(e.Symbols) {
			words = append(words, x.words(cfg.Symbol(s))...)
		}
	}
	e.Text = strings.Join(words, " ")
	return e
}

// words returns a shortest text for s.
func (x *explainer) words(s cfg.Symbol) []string {
	const long = 50 // tokens
	if x.shortest.Len(s) > long {
		return []string{x.G.Name(s)}
	}
	var words []string
	for _, t := range x.shortest.Append(nil, s) {
		text, ok := sample.Plain(x.G, t)
		if !ok {
			text = x.G.Name(t)
		}
		words = append(words, text)
	}
	return words
}
