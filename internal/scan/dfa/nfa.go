package dfa

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/cfg"
)

// An nfa is the patterns of all rules side by side.
type nfa struct {
	nodes  []node
	starts []int32            // by rule
	sets   intern.Table[rune] // each a list of inclusive ranges

	nonGreedy []bool // by rule
}

type node struct {
	kind     nodeKind
	rule     Rule
	set      int32 // what a read node reads
	out, alt int32 // a split node prefers out
}

type nodeKind uint8

const (
	fail nodeKind = iota
	read
	split
	match
)

// add appends the nodes of a rule.
func (n *nfa) add(rule Rule, r *cfg.LexRule) {
	n.nonGreedy = append(n.nonGreedy, r.Regexp != nil && NonGreedy(r.Regexp))
	if r.Regexp == nil {
		n.addLiteral(rule, r)
	} else {
		n.addRegexp(rule, r.Regexp)
	}
}

func (n *nfa) addLiteral(rule Rule, r *cfg.LexRule) {
	n.starts = append(n.starts, int32(len(n.nodes)))
	for i, c := range r.Literal {
		switch {
		case c != ' ' || r.Spaces == nil:
			n.addRead(rule, n.single(c, r.Fold))
		case r.Literal[i-1] != ' ':
			n.addRun(rule, r.Spaces)
		}
	}
	n.nodes = append(n.nodes, node{kind: match, rule: rule})
}

// addRead appends a node that reads a character of a set, and leads to the next node.
func (n *nfa) addRead(rule Rule, set int32) {
	next := int32(len(n.nodes) + 1)
	n.nodes = append(n.nodes, node{kind: read, rule: rule, set: set, out: next})
}

// addRun appends nodes that read one or more of the given characters.
func (n *nfa) addRun(rule Rule, chars []rune) {
	var ranges []rune
	for _, c := range chars {
		ranges = append(ranges, c, c)
	}
	first := int32(len(n.nodes))
	n.addRead(rule, n.set(ranges))
	n.nodes = append(n.nodes, node{kind: split, rule: rule, out: first, alt: first + 2})
}

func (n *nfa) addRegexp(rule Rule, re *syntax.Regexp) {
	base := int32(len(n.nodes))
	prog, _ := syntax.Compile(re.Simplify()) // never fails: the parser has checked the size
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
				fold := syntax.Flags(inst.Arg)&syntax.FoldCase != 0
				next.set = n.orbit(inst.Rune[0], fold, unicode.MaxRune)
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
	if fold {
		for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
			if other <= most {
				ranges = append(ranges, other, other)
			}
		}
	}
	slices.Sort(ranges)
	return n.set(ranges)
}
