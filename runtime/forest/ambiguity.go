package forest

import (
	"cmp"
	"iter"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/runtime"
)

// An Ambiguity is some text that one rule matches in several ways: by different
// productions, or by dividing it differently among the symbols of one. Text is not
// one merely because it contains one.
type Ambiguity struct {
	Rule string // or a repetition, such as "stmt+"
	Span runtime.Span

	// Readings yields those ways, of which there are at least two.
	Readings iter.Seq[runtime.Reading]
}

// Ambiguities returns the places where the readings differ, the shortest first, and
// then from left to right.
func (f *Forest) Ambiguities() []Ambiguity {
	m := f.merge()
	origin := f.origin(nil)
	var list []Ambiguity
	for i := range m.nodes {
		n := &m.nodes[i]
		if n.isRule(f.g) && m.isAmbiguous(n) {
			span := origin(n.start, n.end)
			list = append(list, Ambiguity{Rule: f.g.Name(n.symbol), Span: span, Readings: f.readings(n, origin)})
		}
	}
	slices.SortStableFunc(list, func(a, b Ambiguity) int {
		shorter := cmp.Compare(a.Span.End-a.Span.Start, b.Span.End-b.Span.Start)
		return cmp.Or(shorter, cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return list
}

// readings yields those of a rule's node.
func (f *Forest) readings(rule *node, origin spans) iter.Seq[runtime.Reading] {
	return func(yield func(runtime.Reading) bool) {
		// The packs that are left of the rule and of each tail. The first are the reading.
		path := [][]pack{rule.packs}
		for len(path) > 0 {
			last := len(path) - 1
			switch {
			case len(path[last]) == 0:
				path = path[:last]
			case path[last][0].tail != 0:
				path = append(path, f.merged.nodes[path[last][0].tail].packs)
				continue
			case !yield(f.reading(path, origin)):
				return
			}
			if len(path) > 0 {
				path[len(path)-1] = path[len(path)-1][1:]
			}
		}
	}
}

// reading returns the reading that takes the first of each list of packs.
func (f *Forest) reading(path [][]pack, origin spans) runtime.Reading {
	prod := path[0][0].prod
	r := runtime.Reading{
		Rule:       f.g.Name(f.g.Prods[prod].LHS),
		Label:      f.g.Label(prod),
		Production: grammar.Production(prod),
		Location:   f.grammar.Location(grammar.Production(prod)),
	}
	for _, packs := range path[1:] {
		part := &f.merged.nodes[packs[0].head]
		r.Parts = append(r.Parts, runtime.Part{Name: f.g.Name(part.symbol), Span: origin(part.start, part.end)})
	}
	return r
}
