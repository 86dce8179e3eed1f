package testkit

import (
	"math/big"
	"slices"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
)

// Readings counts the parse trees of some terminals, by trying every way to divide
// them among the symbols of every production. It knows nothing of LR parsing or
// precedence. The grammar must have no cycle.
func Readings(g *grammar.Grammar, terminals []grammar.Symbol) *big.Int {
	c := counter{g: g, sets: first.Build(g), input: terminals, known: map[stretch]*big.Int{}}
	return c.symbol(g.Starts()[0], 0, len(terminals))
}

type counter struct {
	g     *grammar.Grammar
	sets  *first.Sets
	input []grammar.Symbol
	known map[stretch]*big.Int
}

type stretch struct {
	symbol   grammar.Symbol
	from, to int
}

func (c *counter) symbol(x grammar.Symbol, from, to int) *big.Int {
	if slices.Equal(c.input[from:to], []grammar.Symbol{x}) {
		return big.NewInt(1)
	}
	key := stretch{x, from, to}
	if c.known[key] == nil {
		sum := new(big.Int)
		for _, p := range c.g.Productions(x) {
			sum.Add(sum, c.sequence(c.g.RHS(p), from, to))
		}
		c.known[key] = sum
	}
	return c.known[key]
}

func (c *counter) sequence(symbols []grammar.Symbol, from, to int) *big.Int {
	sum := new(big.Int)
	if len(symbols) == 0 && from == to {
		return big.NewInt(1)
	}
	for cut := from; len(symbols) > 0 && cut <= to; cut++ {
		// Only what is nullable is tried on no text, or a rule would wait for itself.
		if cut == from && !c.sets.Nullable(symbols[0]) || cut == to && !c.sets.Nullable(symbols[1:]...) {
			continue
		}
		sum.Add(sum, new(big.Int).Mul(c.symbol(symbols[0], from, cut), c.sequence(symbols[1:], cut, to)))
	}
	return sum
}
