package explain

import (
	"strings"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/prose"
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
	if info := &d.g.Symbols[s]; info.Helper {
		for _, x := range d.g.RHS(info.Prods[0]) {
			d.leaf(x)
		}
	} else {
		d.word(info.Name)
	}
}

// node draws n, and returns the row of its bracket.
func (d *drawing) node(n, parent *Derivation) (row int) {
	info := &d.g.Symbols[n.Symbol]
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
	inList := parent != nil && parent.Symbol == n.Symbol
	if info.Helper && (!d.operators && parent != nil || inList) || !info.Helper && (n.Leaf || d.g.IsStart(cfg.Prod(n.Production))) {
		return row
	}
	if strings.HasPrefix(cut(d.rows[0], start), "• ") {
		start += 2
	}
	label := " " + info.Display + " "
	spare := d.width() - 1 - start - prose.Width(label) - 2
	if spare < 0 {
		d.rows[0] = d.rows[0] + strings.Repeat(" ", -spare)
		spare = 0
	}
	row++
	if row == len(d.rows) {
		d.rows = append(d.rows, "")
	}
	d.rows[row] += strings.Repeat(" ", start-prose.Width(d.rows[row])) + "└" + strings.Repeat("─", spare/2) + label + strings.Repeat("─", spare-spare/2) + "┘"
	return row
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
