package dfa

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/intern"
)

// An nfa is the patterns of all rules side by side.
type nfa struct {
	nodes  []node
	starts []int32            // by rule
	sets   intern.Table[rune] // each a list of inclusive ranges
}

type node struct {
	kind     nodeKind
	rule     Rule
	set      int32 // what a read node reads
	out, alt int32
}

type nodeKind uint8

const (
	fail nodeKind = iota
	read
	split
	match
)

func (n *nfa) add(rule Rule, r *cfg.LexRule) {
	base := int32(len(n.nodes))
	if r.Regexp == nil {
		for _, c := range r.Literal {
			n.nodes = append(n.nodes, node{kind: read, rule: rule, set: n.single(c, r.Fold), out: int32(len(n.nodes) + 1)})
		}
		n.nodes = append(n.nodes, node{kind: match, rule: rule})
		n.starts = append(n.starts, base)
		return
	}
	prog, _ := syntax.Compile(r.Regexp.Simplify()) // never fails: the parser has checked the size
	for _, inst := range prog.Inst {
		next := node{rule: rule, out: base + int32(inst.Out), alt: base + int32(inst.Out)}
		switch inst.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			next.kind = split
			next.alt = base + int32(inst.Arg)
		case syntax.InstNop, syntax.InstCapture:
			next.kind = split
		case syntax.InstMatch:
			next.kind = match
		case syntax.InstRune, syntax.InstRune1, syntax.InstRuneAny, syntax.InstRuneAnyNotNL:
			next.kind = read
			if len(inst.Rune) == 1 {
				next.set = n.orbit(inst.Rune[0], syntax.Flags(inst.Arg)&syntax.FoldCase != 0, unicode.MaxRune)
			} else {
				next.set = n.set(inst.Rune)
			}
		}
		n.nodes = append(n.nodes, next)
	}
	n.starts = append(n.starts, base+int32(prog.Start))
}

func (n *nfa) set(ranges []rune) int32 {
	number, _ := n.sets.Add(ranges)
	return int32(number)
}

// single returns the set for one character of a literal. An ASCII keyword
// stays ASCII: by Unicode's folding, "ask" could be spelled with a Kelvin sign.
func (n *nfa) single(c rune, fold bool) int32 {
	if c < utf8.RuneSelf {
		return n.orbit(c, fold, unicode.MaxASCII)
	}
	return n.orbit(c, fold, unicode.MaxRune)
}

// orbit returns the set of c and, if fold is true, its other cases up to most.
func (n *nfa) orbit(c rune, fold bool, most rune) int32 {
	ranges := append(make([]rune, 0, 8), c, c)
	for other := c; fold; {
		other = unicode.SimpleFold(other)
		if other == c {
			break
		}
		if other <= most {
			ranges = append(ranges, other, other)
		}
	}
	slices.Sort(ranges)
	return n.set(ranges)
}

// classify divides the characters into classes that no set tells apart, and
// returns the classes in each set.
func (d *DFA) classify(sets [][]rune) [][]Class {
	d.bounds = []rune{0}
	for _, set := range sets {
		for i := 0; i < len(set); i += 2 {
			d.bounds = append(d.bounds, set[i], set[i+1]+1)
		}
	}
	slices.Sort(d.bounds)
	d.bounds = slices.Compact(d.bounds)
	intervals := func(set []rune, visit func(interval int)) {
		for i := 0; i < len(set); i += 2 {
			for j, _ := slices.BinarySearch(d.bounds, set[i]); d.bounds[j] <= set[i+1]; j++ {
				visit(j)
			}
		}
	}

	// Each set moves its intervals out of their classes into new ones.
	d.classes = make([]Class, len(d.bounds))
	movedTo := []Class{0}
	for _, set := range sets {
		first := Class(len(movedTo))
		intervals(set, func(j int) {
			old := d.classes[j]
			if movedTo[old] < first {
				movedTo[old] = Class(len(movedTo))
				movedTo = append(movedTo, 0)
			}
			d.classes[j] = movedTo[old]
		})
	}
	number := make([]Class, len(movedTo)) // plus one, for those not left empty
	for j, old := range d.classes {
		if number[old] == 0 {
			d.NumClasses++
			number[old] = Class(d.NumClasses)
		}
		d.classes[j] = number[old] - 1
	}
	for c := range d.ascii {
		d.ascii[c] = d.search(rune(c))
	}

	members := make([][]Class, len(sets))
	for i, set := range sets {
		intervals(set, func(j int) { members[i] = append(members[i], d.classes[j]) })
		slices.Sort(members[i])
		members[i] = slices.Compact(members[i])
	}
	return members
}
