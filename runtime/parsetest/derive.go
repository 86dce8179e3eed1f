package parsetest

import (
	"math/rand/v2"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A deriver makes sequences of terminals from the productions alone. Whether the
// table accepts them is for its caller to check.
type deriver struct {
	g           *cfg.Grammar
	start       cfg.Symbol
	shortest    *cfg.Shortest
	productions []cfg.Prod   // those that can be reached from start
	uses        [][]cfg.Item // by symbol, the items that it comes next in and that can be derived
	around      []int        // by symbol, the fewest terminals that a sentence has besides its own
	parent      []cfg.Item   // and the use that gives them
}

// longest bounds a derived sentence. A grammar's shortest can be exponentially long.
const longest = 10_000

func newDeriver(g *cfg.Grammar, start cfg.Symbol, avoided map[cfg.Symbol]int) *deriver {
	d := &deriver{
		g:        g,
		start:    start,
		shortest: g.ShortestWith(avoided),
		uses:     make([][]cfg.Item, len(g.Symbols)),
		around:   slices.Repeat([]int{cfg.Unbounded}, len(g.Symbols)),
		parent:   make([]cfg.Item, len(g.Symbols)),
	}
	d.findProductions()
	d.findContexts()
	slices.Sort(d.productions)
	for _, p := range d.productions {
		for i := g.Prods[p].First; g.After[i] != cfg.None && d.size(p) <= longest; i++ {
			d.uses[g.After[i]] = append(d.uses[g.After[i]], i)
		}
	}
	return d
}

// findProductions sets d.productions, those nearest the start first.
func (d *deriver) findProductions() {
	reached := map[cfg.Symbol]bool{d.start: true}
	for queue := []cfg.Symbol{d.start}; len(queue) > 0; queue = queue[1:] {
		for _, p := range d.g.Symbols[queue[0]].Prods {
			d.productions = append(d.productions, p)
			for _, x := range d.g.RHS(p) {
				if !reached[x] {
					reached[x] = true
					queue = append(queue, x)
				}
			}
		}
	}
}

// findContexts sets d.around and d.parent, improving them until nothing changes.
func (d *deriver) findContexts() {
	g := d.g
	d.around[d.start] = 0
	for changed := true; changed; {
		changed = false
		for _, p := range d.productions {
			for i := g.Prods[p].First; g.After[i] != cfg.None && d.size(p) <= longest; i++ {
				x := g.After[i]
				around := d.size(p) - d.shortest.Len(x)
				if around < d.around[x] {
					d.around[x] = around
					d.parent[x] = i
					changed = true
				}
			}
		}
	}
}

// size returns the length of a shortest sentence that uses p.
func (d *deriver) size(p cfg.Prod) int {
	return d.around[d.g.Prods[p].LHS] + d.shortest.Len(d.g.RHS(p)...)
}

// derive appends what the symbols derive, with about spare terminals more than
// they must have, and never more than that.
func (d *deriver) derive(out []cfg.Symbol, symbols []cfg.Symbol, spare int, r *rand.Rand) []cfg.Symbol {
	if spare <= 0 {
		return d.shortest.Append(out, symbols...)
	}
	rules := 0
	for _, x := range symbols {
		if d.g.IsNonterminal(x) {
			rules++
		}
	}
	for _, x := range symbols {
		if d.g.IsTerminal(x) {
			out = append(out, x)
			continue
		}
		share := spare
		rules--
		if rules > 0 {
			share = r.IntN(min(spare, 2*spare/(rules+1)) + 1)
		}
		p := d.choose(x, share, r)
		before := len(out)
		extra := d.shortest.Len(d.g.RHS(p)...) - d.shortest.Len(x)
		if extra == 0 && r.IntN(8) == 0 {
			extra++ // or else a cycle of productions that add nothing might never end
		}
		out = d.derive(out, d.g.RHS(p), share-extra, r)
		spare -= len(out) - before - d.shortest.Len(x)
		if len(out) == before && d.g.Prods[p].Len > 0 {
			spare -= share // or else rules that double nothing would take exponential time
		}
	}
	return out
}

// choose returns a production of x that needs at most spare terminals more than
// the shortest. The more there is to spare, the less it likes one that ends there.
func (d *deriver) choose(x cfg.Symbol, spare int, r *rand.Rand) cfg.Prod {
	chosen := d.shortest.Prod[x]
	total := 0
	for _, p := range d.g.Symbols[x].Prods {
		rhs := d.g.RHS(p)
		if d.shortest.Len(rhs...)-d.shortest.Len(x) > spare {
			continue
		}
		weight := 2
		if slices.ContainsFunc(rhs, d.g.IsNonterminal) {
			weight += min(spare, 16)
		}
		total += weight
		if r.IntN(total) < weight {
			chosen = p
		}
	}
	return chosen
}

// wrap returns inner with what is around the symbol after the dot of use.
func (d *deriver) wrap(inner []cfg.Symbol, use cfg.Item, spare int, r *rand.Rand) []cfg.Symbol {
	before := d.derive(nil, d.g.RHS(d.g.ProdOf[use])[:d.g.Dot(use)], spare, r)
	return d.derive(append(before, inner...), d.g.Rest(use+1), spare, r)
}

// complete returns a shortest sentence in which x derives inner.
func (d *deriver) complete(inner []cfg.Symbol, x cfg.Symbol) []cfg.Symbol {
	for ; x != d.start; x = d.g.LHS(d.parent[x]) {
		inner = d.wrap(inner, d.parent[x], 0, nil)
	}
	return inner
}

// using returns a sentence that uses p. With no freedom it is a shortest one.
// With more, it takes a random way up from p, and fills it in at random.
func (d *deriver) using(p cfg.Prod, freedom int, r *rand.Rand) []cfg.Symbol {
	spare := func() int { return r.IntN(freedom+1) * r.IntN(2) }
	inner := d.derive(nil, d.g.RHS(p), spare(), r)
	x := d.g.Prods[p].LHS
	for n := r.IntN(freedom + 1); n > 0 && len(d.uses[x]) > 0; n-- {
		use := d.uses[x][r.IntN(len(d.uses[x]))]
		inner = d.wrap(inner, use, spare(), r)
		x = d.g.LHS(use)
	}
	return d.complete(inner, x)
}
