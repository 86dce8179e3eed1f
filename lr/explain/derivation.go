package explain

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A derivationBuilder grows derivations: downwards from a leaf, or upwards from the root.
type derivationBuilder struct {
	g        *cfg.Grammar
	first    bitset.Matrix
	shortest *cfg.Shortest
}

// A way is a derivation with a place in it: a node, and an item of its production.
type way struct {
	root, node *Derivation
	item       cfg.Item
}

func leaf(s cfg.Symbol) *Derivation { return &Derivation{Symbol: grammar.Symbol(s), Leaf: true} }

// expand turns the leaf d into a node of production p, and returns it.
func (b *derivationBuilder) expand(d *Derivation, p cfg.Prod) *Derivation {
	*d = Derivation{Symbol: grammar.Symbol(b.g.Prods[p].LHS), Production: grammar.Production(p)}
	for _, s := range b.g.RHS(p) {
		d.Children = append(d.Children, leaf(s))
	}
	return d
}

func (b *derivationBuilder) newWay(i cfg.Item) way {
	node := b.expand(new(Derivation), b.g.ProdOf[i])
	return way{root: node, node: node, item: i}
}

// wrap makes w's root the symbol after the dot of parent, and returns the
// leaves after it.
func (b *derivationBuilder) wrap(w *way, parent cfg.Item) []*Derivation {
	outer := b.expand(new(Derivation), b.g.ProdOf[parent])
	dot := b.g.Dot(parent)
	outer.Children[dot] = w.root
	w.root = outer
	return outer.Children[dot+1:]
}

// erase makes the nullable leaf d derive nothing.
func (b *derivationBuilder) erase(d *Derivation) {
	b.expand(d, b.shortest.Prod[d.Symbol])
	b.eraseAll(d.Children)
}

func (b *derivationBuilder) eraseAll(leaves []*Derivation) {
	for _, d := range leaves {
		b.erase(d)
	}
}

// lead expands leaves so that t, which is in their FIRST, comes first.
func (b *derivationBuilder) lead(leaves []*Derivation, t cfg.Symbol) {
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
			if !seen[s] && b.first.Row(int(s)).Has(int(t)) {
				seen[s] = true
				queue = append(queue, &corner{symbol: s, index: i, prod: p, parent: parent})
			}
			if !b.g.Symbols[s].Nullable {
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
		for _, p := range b.g.Symbols[queue[0].symbol].Prods {
			add(b.g.RHS(p), p, queue[0])
		}
	}
	var descend func(c *corner) *Derivation
	descend = func(c *corner) *Derivation {
		siblings := leaves
		if c.parent != nil {
			siblings = b.expand(descend(c.parent), c.prod).Children
		}
		b.eraseAll(siblings[:c.index])
		return siblings[c.index]
	}
	descend(queue[0])
}
