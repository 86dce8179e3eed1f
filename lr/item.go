package lr

import (
	"strings"
	"sync"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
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
		names := data.Names(cfg.Convert[cfg.Symbol](i.Lookaheads))
		text += ", " + strings.Join(names, "/")
	}
	return text
}

func (i Item) index(g *cfg.Grammar) cfg.Item {
	_ = g.RHS(cfg.Prod(i.Production))[:i.Dot] // a dot out of range would be an item of the next production
	return g.Prods[i.Production].First + cfg.Item(i.Dot)
}

func newItem(g *cfg.Grammar, i cfg.Item, lookaheads bitset.Set) Item {
	return Item{
		Production: grammar.Production(g.ProdOf[i]),
		Dot:        g.Dot(i),
		Lookaheads: bitset.Members[grammar.Symbol](lookaheads),
	}
}

// itemLookaheads returns the function that gives an item of a state the
// lookaheads that it has by the method.
func itemLookaheads(a *automaton.Automaton, method Method) func(automaton.State, cfg.Item) bitset.Set {
	switch method {
	case LR0:
		return func(automaton.State, cfg.Item) bitset.Set { return nil }
	case SLR1:
		return func(s automaton.State, i cfg.Item) bitset.Set {
			for _, r := range a.States[s].Reductions {
				if a.G.Last(r.Prod) == i {
					return r.Lookaheads
				}
			}
			return nil
		}
	}
	solved := sync.OnceValue(func() *relations {
		r := newRelations(a)
		r.computeFollow()
		return r
	})
	return func(s automaton.State, i cfg.Item) bitset.Set {
		r := solved()
		return r.lookaheads(r.vertex(s, i))
	}
}
