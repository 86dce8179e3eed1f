package explain

import (
	"cmp"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/sample"
	"github.com/viable-go/viable/lr"
)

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
