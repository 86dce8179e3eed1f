package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
)

// checkCycles returns an error if a rule can derive itself and nothing else. Some
// inputs then have infinitely many readings.
func checkCycles(g *grammar.Grammar) error {
	data := hidden.Open(g)
	f := cycleFinder{g: data, marks: make([]mark, len(data.Symbols))}
	for x := range cfg.Symbol(len(data.Symbols)) {
		if !data.Symbols[x].Reachable || !f.visit(x) {
			continue
		}
		var steps []string
		for _, p := range f.path {
			steps = append(steps, data.ProdString(p))
		}
		const format = "some inputs would have infinitely many readings, since %s can derive itself " +
			"and nothing else: %s; change the rules so that it cannot"
		name := data.Name(data.Prods[f.path[0]].LHS)
		return grammar.Diagnostic{
			Location: g.Location(grammar.Production(f.path[0])),
			Message:  fmt.Sprintf(format, name, strings.Join(steps, ", then ")),
		}
	}
	return nil
}

// A cycleFinder searches depth first, from a rule to each symbol that may be all
// that one of its productions matches.
type cycleFinder struct {
	g     *cfg.Grammar
	marks []mark // by symbol
	path  []cfg.Prod
}

type mark uint8

const (
	unvisited mark = iota
	onPath
	cleared
)

// visit reports whether a cycle can be reached from x, and if so leaves it in path.
func (f *cycleFinder) visit(x cfg.Symbol) bool {
	switch f.marks[x] {
	case cleared:
		return false
	case onPath:
		f.path = f.path[slices.IndexFunc(f.path, func(p cfg.Prod) bool { return f.g.Prods[p].LHS == x }):]
		return true
	}
	f.marks[x] = onPath
	for _, p := range f.g.Symbols[x].Prods {
		f.path = append(f.path, p)
		if slices.ContainsFunc(f.soleSymbols(p), f.visit) {
			return true
		}
		f.path = f.path[:len(f.path)-1]
	}
	f.marks[x] = cleared
	return false
}

// soleSymbols returns the symbols of p beside which all the others may be empty.
func (f *cycleFinder) soleSymbols(p cfg.Prod) []cfg.Symbol {
	rhs := f.g.RHS(p)
	needed := slices.DeleteFunc(slices.Clone(rhs), func(x cfg.Symbol) bool { return f.g.Symbols[x].Nullable })
	switch len(needed) {
	case 0:
		return rhs
	case 1:
		return needed
	}
	return nil
}
