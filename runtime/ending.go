package runtime

import (
	"github.com/viable-go/viable/internal/cfg"
)

// maxEnding bounds the tokens inserted at the end of the input, beyond a few
// for each symbol on the stack. A grammar's shortest sentence can be
// exponentially long.
const maxEnding = 1 << 16

// shortestEnding returns the fewest terminals that complete the input so far,
// by the grammar alone.
//
// To end the input is to complete some kernel item of the top state, reduce,
// and end the input from there. That never deepens the stack, so the cheapest
// way to each state is settled one depth at a time, from the top down.
func (m *machine) shortestEnding() ([]cfg.Symbol, bool) {
	type way struct {
		top  row
		cost int
		item cfg.Item // completed to come here
		from *way
	}
	var (
		g        = m.g
		shortest = g.Shortest()
		ways     = map[int][]*way{m.depth: {{top: m.top}}}
		best     *way
	)
	for depth := m.depth; depth >= 0 && !m.cancelled(); depth-- {
		for n := 0; n < len(ways[depth]); n++ {
			from := ways[depth][n]
		items:
			for _, i := range m.info(from.top).Kernel {
				next := way{cost: from.cost + shortest.Len(g.Rest(i)...), item: i, from: from}
				if next.cost > maxEnding+8*m.depth {
					continue
				}
				if g.IsStart(g.ProdOf[i]) {
					if best == nil || next.cost < best.cost {
						best = &next
					}
					continue
				}
				slot := depth - g.Dot(i)
				next.top = m.at(m.frames[slot].under, g.LHS(i)).row()
				for _, known := range ways[slot+1] {
					if known.top == next.top && known.cost <= next.cost {
						continue items
					}
				}
				ways[slot+1] = append(ways[slot+1], &next)
			}
		}
		delete(ways, depth)
	}
	if best == nil {
		return nil, false
	}
	var items []cfg.Item
	for w := best; w.from != nil; w = w.from {
		items = append(items, w.item)
	}
	var ending []cfg.Symbol
	for n := len(items) - 1; n >= 0; n-- {
		ending = shortest.Append(ending, g.Rest(items[n])...)
	}
	return ending, true
}
