package cfg

import "slices"

// Cycle returns productions by which a reachable rule derives itself and nothing
// else, or nil if none does.
func (g *Grammar) Cycle() []Prod {
	f := cycleFinder{g: g, marks: make([]mark, len(g.Symbols))}
	for x := range Symbol(len(g.Symbols)) {
		if g.Symbols[x].Reachable && f.visit(x) {
			return f.path
		}
	}
	return nil
}

// A cycleFinder searches depth first, from a rule to each symbol that may be all
// that one of its productions matches.
type cycleFinder struct {
	g     *Grammar
	marks []mark // by symbol
	path  []Prod
}

type mark uint8

const (
	unvisited mark = iota
	onPath
	cleared
)

// visit reports whether a cycle can be reached from x, and if so leaves it in path.
func (f *cycleFinder) visit(x Symbol) bool {
	switch f.marks[x] {
	case cleared:
		return false
	case onPath:
		f.path = f.path[slices.IndexFunc(f.path, func(p Prod) bool { return f.g.Prods[p].LHS == x }):]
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
func (f *cycleFinder) soleSymbols(p Prod) []Symbol {
	rhs := f.g.RHS(p)
	needed := slices.DeleteFunc(slices.Clone(rhs), func(x Symbol) bool { return f.g.Symbols[x].Nullable })
	switch len(needed) {
	case 0:
		return rhs
	case 1:
		return needed
	}
	return nil
}
