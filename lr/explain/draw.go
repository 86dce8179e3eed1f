package explain

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A drawing is a derivation's leaves, with a bracket under them for each rule:
//
//	e '+' e • '*' e
//	└─ e ─┘
//	└───── e ─────┘
type drawing struct {
	g         *cfg.Grammar
	operators bool // EBNF operators get brackets too
	dot       int  // the leaves still to come before the conflict
	rows      []string
}

func draw(g *cfg.Grammar, e Example, operators bool) []string {
	d := &drawing{g: g, operators: operators, dot: e.Dot, rows: []string{""}}
	d.node(e.Derivation, nil)
	d.mark()
	for i := range d.rows {
		d.rows[i] = strings.TrimRight(d.rows[i], " ")
	}
	return d.rows
}

func (d *drawing) width() int { return prose.Width(d.rows[0]) }

func (d *drawing) word(text string) { d.rows[0] += text + " " }

// mark writes the dot if it is due.
func (d *drawing) mark() {
	if d.dot == 0 {
		d.word("•")
		d.dot--
	}
}

// leaf writes s, or one of what it repeats if it is a helper.
func (d *drawing) leaf(s cfg.Symbol) {
	info := &d.g.Symbols[s]
	if !info.Helper {
		d.word(info.Name)
		return
	}
	for _, x := range d.g.RHS(info.Prods[0]) {
		d.leaf(x)
	}
}

// node draws n, and returns the row of its bracket.
func (d *drawing) node(n, parent *Derivation) (row int) {
	if n.Leaf || len(n.Children) > 0 && n.Children[0].Leaf {
		d.mark()
	}
	start := d.width()
	if n.Leaf {
		d.leaf(cfg.Symbol(n.Symbol))
		d.dot--
	} else if len(n.Children) == 0 {
		d.word("ε")
	}
	for _, child := range n.Children {
		row = max(row, d.node(child, n))
	}
	if d.hasBracket(n, parent) {
		row++
		d.bracket(row, start, d.g.Symbols[n.Symbol].Display)
	}
	return row
}

// hasBracket reports whether n is drawn with a bracket.
func (d *drawing) hasBracket(n, parent *Derivation) bool {
	if !d.g.Symbols[n.Symbol].Helper {
		return !n.Leaf && !d.g.IsStart(cfg.Prod(n.Production))
	}
	if parent == nil {
		return true
	}
	inList := parent.Symbol == n.Symbol
	return d.operators && !inList
}

// bracket draws a named bracket in a row, from column start to the last leaf.
// It pads the leaves if they are too narrow for the name.
func (d *drawing) bracket(row, start int, name string) {
	if strings.HasPrefix(cut(d.rows[0], start), "• ") {
		start += 2
	}
	label := " " + name + " "
	inside := d.width() - start - len(" ") - prose.Width("└┘")
	spare := inside - prose.Width(label)
	if spare < 0 {
		d.rows[0] += strings.Repeat(" ", -spare)
		spare = 0
	}
	if row == len(d.rows) {
		d.rows = append(d.rows, "")
	}
	gap := strings.Repeat(" ", start-prose.Width(d.rows[row]))
	left := strings.Repeat("─", spare/2)
	right := strings.Repeat("─", spare-spare/2)
	d.rows[row] += gap + "└" + left + label + right + "┘"
}

// cut returns s from the given column onwards.
func cut(s string, column int) string {
	for i, r := range s {
		if column <= 0 {
			return s[i:]
		}
		column -= prose.Width(string(r))
	}
	return ""
}

// differingParts returns the examples without the outer rules that they share,
// down to the last that holds the conflict, its lookahead and all that differs.
func differingParts(g *cfg.Grammar, examples [2]Example) [2]Example {
	parts := examples
	for {
		a, b := examples[0].Derivation, examples[1].Derivation
		i := onlyDifference(a, b)
		if i < 0 {
			return parts
		}
		for side := range examples {
			e := &examples[side]
			children := e.Derivation.Children
			e.Derivation = children[i]
			e.Dot -= countLeaves(children[:i]...)
			hadLookahead := parts[side].Dot < countLeaves(parts[side].Derivation)
			size := countLeaves(e.Derivation)
			if e.Derivation.Leaf || e.Dot < 0 || e.Dot > size || e.Dot == size && hadLookahead {
				return parts
			}
		}
		if !g.Symbols[examples[0].Derivation.Symbol].Helper {
			parts = examples
		}
	}
}

// onlyDifference returns the index of the one child in which a and b differ, or
// -1 if they differ otherwise.
func onlyDifference(a, b *Derivation) int {
	if a.Production != b.Production {
		return -1
	}
	for i := range a.Children {
		if sameDerivation(a.Children[i], b.Children[i]) {
			continue
		}
		if slices.EqualFunc(a.Children[i+1:], b.Children[i+1:], sameDerivation) {
			return i
		}
		break
	}
	return -1
}

func sameDerivation(a, b *Derivation) bool {
	sameNode := a.Symbol == b.Symbol && a.Leaf == b.Leaf && a.Production == b.Production
	return sameNode && slices.EqualFunc(a.Children, b.Children, sameDerivation)
}

func countLeaves(derivations ...*Derivation) (n int) {
	for _, d := range derivations {
		if d.Leaf {
			n++
		}
		n += countLeaves(d.Children...)
	}
	return n
}
