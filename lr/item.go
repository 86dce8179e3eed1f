package lr

import (
	"cmp"
	"slices"
	"strings"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
)

// An Item is a production with a dot in it. Without lookaheads it is an LR(0)
// item; with them it stands for one LR(1) item for each.
type Item struct {
	Production grammar.Production
	Dot        int              // the number of symbols before the dot
	Lookaheads []grammar.Symbol // in increasing order
}

// Format returns the item in the form "E → E • '+' T, $end/'+'".
func (i Item) Format(g *grammar.Grammar) string {
	data := hidden.Open(g)
	text := data.ItemString(i.index(data))
	if len(i.Lookaheads) > 0 {
		text += ", " + strings.Join(data.Names(cfg.Convert[cfg.Symbol](i.Lookaheads)), "/")
	}
	return text
}

func (i Item) index(g *cfg.Grammar) cfg.Item {
	_ = g.RHS(cfg.Prod(i.Production))[:i.Dot] // a dot out of range would be an item of the next production
	return g.Prods[i.Production].First + cfg.Item(i.Dot)
}

func newItem(g *cfg.Grammar, i cfg.Item, lookaheads bitset.Set) Item {
	return Item{grammar.Production(g.ProdOf[i]), g.Dot(i), bitset.Members[grammar.Symbol](lookaheads)}
}

// Closure returns the given items followed, in order of production, by B → • γ
// for every nonterminal B that one of the result has after its dot. If the
// given items have lookaheads, it is the LR(1) closure.
func Closure(g *grammar.Grammar, items ...Item) []Item {
	data := hidden.Open(g)
	var list []cfg.Item
	position := map[cfg.Item]int{}
	add := func(i cfg.Item) {
		if _, ok := position[i]; !ok {
			position[i] = len(list)
			list = append(list, i)
		}
	}
	for _, item := range items {
		add(item.index(data))
	}
	for _, i := range automaton.NewCloser(data).Append(nil, list) {
		add(i)
	}
	sets := bitset.NewMatrix(len(list), data.NumTerminals)
	if slices.ContainsFunc(items, func(i Item) bool { return len(i.Lookaheads) > 0 }) {
		for _, item := range items {
			for _, t := range item.Lookaheads {
				sets.Row(position[item.index(data)]).Add(int(t))
			}
		}
		firsts := hidden.Open(first.Build(g))
		inherits := bitset.NewRelation(len(list))
		for n, i := range list {
			if x := data.After[i]; x != cfg.None {
				for _, p := range data.Symbols[x].Prods {
					if m := position[data.Prods[p].First]; firsts.AddFirst(sets.Row(m), data.Rest(i+1)) {
						inherits.Add(m, n)
					}
				}
			}
		}
		inherits.Propagate(sets)
	}
	closure := make([]Item, len(list))
	for n, i := range list {
		closure[n] = newItem(data, i, sets.Row(n))
	}
	return closure
}

// Goto returns the closure of those items that have x after the dot, with the
// dot moved over it.
func Goto(g *grammar.Grammar, items []Item, x grammar.Symbol) []Item {
	data := hidden.Open(g)
	var kernel []Item
	for _, item := range items {
		if data.After[item.index(data)] == cfg.Symbol(x) {
			item.Dot++
			kernel = append(kernel, item)
		}
	}
	slices.SortFunc(kernel, func(a, b Item) int { return cmp.Compare(a.index(data), b.index(data)) })
	return Closure(g, kernel...)
}
