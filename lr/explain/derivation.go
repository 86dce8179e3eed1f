package explain

import (
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/sample"
	"github.com/viable-go/viable/lr"
)

// This file builds derivations, and makes examples of them.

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
	return way{root: node, node: node, item: i}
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
	x.expand(d, x.shortest.Prod[d.Symbol])
	x.eraseAll(d.Children)
}

func (x *explainer) eraseAll(leaves []*Derivation) {
	for _, d := range leaves {
		x.erase(d)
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
				queue = append(queue, &corner{symbol: s, index: i, prod: p, parent: parent})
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
	add(symbols, 0, nil)
	for ; queue[0].symbol != t; queue = queue[1:] {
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
		x.eraseAll(siblings[:c.index])
		return siblings[c.index]
	}
	descend(queue[0])
}

// example returns w as an example of action.
func (x *explainer) example(action automaton.Action, w way) Example {
	g := x.G
	e := Example{
		Action: lr.Action{
			Kind:       lr.ActionKind(action.Kind),
			State:      lr.State(action.To),
			Production: grammar.Production(action.Prod),
		},
		Derivation: w.root,
	}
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
	e.alt = g.Prods[own].Alt
	e.Location = x.grammar.Location(grammar.Production(own))
	switch {
	case e.alt < 0:
		e.Alternative = "the input ends after " + g.Name(g.RHS(own)[0])
	case g.Prods[own].Pick == nil && own == g.ProdOf[w.item]:
		e.Alternative = g.ItemString(w.item)
	default:
		e.Alternative = g.AltString(e.alt)
	}
	e.Text = x.sentence(e.Symbols, e.Dot)
	return e
}

// sentence returns a shortest text for symbols, with • after the first dot of them.
func (x *explainer) sentence(symbols []grammar.Symbol, dot int) string {
	var words []string
	for i, s := range symbols {
		if i == dot {
			words = append(words, "•")
		}
		words = append(words, x.words(cfg.Symbol(s))...)
	}
	if dot == len(symbols) {
		words = append(words, "•")
	}
	return strings.Join(words, " ")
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
