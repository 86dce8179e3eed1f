package explain

import (
	"cmp"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/sample"
	"github.com/viable-go/viable/lr"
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

// An exampleWriter turns derivations into examples, and symbols into text that they match.
type exampleWriter struct {
	grammar  *grammar.Grammar
	shortest *cfg.Shortest
}

// example returns w as an example of action.
func (ew exampleWriter) example(action automaton.Action, w way) Example {
	g := hidden.Open(ew.grammar)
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
	e.Location = ew.grammar.Location(grammar.Production(own))
	switch {
	case e.alt < 0:
		e.Alternative = "the input ends after " + g.Name(g.RHS(own)[0])
	case g.Prods[own].Pick == nil && own == g.ProdOf[w.item]:
		e.Alternative = g.ItemString(w.item)
	default:
		e.Alternative = g.AltString(e.alt)
	}
	e.Text = ew.sentence(e.Symbols, e.Dot)
	return e
}

// sentence returns a shortest text for symbols, with • after the first dot of them.
func (ew exampleWriter) sentence(symbols []grammar.Symbol, dot int) string {
	var words []string
	for i, s := range symbols {
		if i == dot {
			words = append(words, "•")
		}
		words = append(words, ew.words(cfg.Symbol(s))...)
	}
	if dot == len(symbols) {
		words = append(words, "•")
	}
	return strings.Join(words, " ")
}

// input returns a text for a sentence that ends in End.
func (ew exampleWriter) input(sentence []cfg.Symbol) string {
	var words []string
	for _, t := range sentence[:len(sentence)-1] {
		words = append(words, ew.words(t)...)
	}
	return cmp.Or(strings.Join(words, " "), "the empty input")
}

// words returns a shortest text for s.
func (ew exampleWriter) words(s cfg.Symbol) []string {
	const long = 50 // tokens
	g := hidden.Open(ew.grammar)
	if ew.shortest.Len(s) > long {
		return []string{g.Name(s)}
	}
	var words []string
	for _, t := range ew.shortest.Append(nil, s) {
		text, ok := sample.Plain(g, t)
		if !ok {
			text = g.Name(t)
		}
		words = append(words, text)
	}
	return words
}
