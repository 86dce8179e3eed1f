package cfg

import (
	"strconv"
	"strings"
)

// An Op is the operator of an Expr.
type Op uint8

const (
	Ref    Op = iota // the symbol called Name
	Seq              // each of Kids in turn
	Choice           // one of Kids
	Opt              // Kids[0] or nothing
	Star             // Kids[0] any number of times, separated by Kids[1] if there is one
	Plus             // the same, at least once
)

// An Expr is the right-hand side of an alternative as it was written, or a
// part of one.
type Expr struct {
	Op Op

	// Unique says that no other expression computes the same value, however
	// alike they read, so that they never share a helper rule.
	Unique bool

	// OrKeyword says, of a Ref to a token, that any keyword may stand for it.
	OrKeyword bool

	Name string // otherwise, a mark that is equal for expressions that compute alike
	Kids []*Expr
	Prec string // the precedence of the productions that this is laid into

	Prefer int // is added to that of each of those productions

	Field string // of a Seq: the name by which package cst finds what it matches
}

// String returns e in the notation of package grammar.
func (e *Expr) String() string {
	var b strings.Builder
	e.write(&b, Choice)
	if b.Len() == 0 {
		return "ε"
	}
	return b.String()
}

// Operand is like String, but with parentheses unless e is a single term.
func (e *Expr) Operand() string {
	var b strings.Builder
	e.write(&b, Ref)
	return b.String()
}

// Terms returns the parts of e that follow one another, with nested sequences
// opened.
func (e *Expr) Terms() []*Expr {
	if e.Op != Seq && (e.Op != Choice || len(e.Kids) != 1) {
		return []*Expr{e}
	}
	var terms []*Expr
	for _, kid := range e.Kids {
		terms = append(terms, kid.Terms()...)
	}
	return terms
}

// write writes e where the loosest operator that needs no parentheses is
// within: Choice, Seq, or Ref for none.
func (e *Expr) write(b *strings.Builder, within Op) {
	terms := e.Terms()
	if len(terms) == 1 {
		terms[0].writeTerm(b, within)
		return
	}
	if within == Ref {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	writeJoined(b, terms, " ", Seq)
}

// writeTerm is write for an expression that is not a sequence.
func (e *Expr) writeTerm(b *strings.Builder, within Op) {
	switch {
	case e.OrKeyword:
		b.WriteString("<" + e.Name + " or keyword>")
	case e.Op == Ref:
		b.WriteString(e.Name)
	case e.Op == Choice:
		b.WriteByte('(')
		writeJoined(b, e.Kids, " | ", Choice)
		b.WriteByte(')')
	case len(e.Kids) == 2:
		e.Unseparated().write(b, within)
	default:
		if within == Ref {
			b.WriteByte('(')
			defer b.WriteByte(')')
		}
		e.Kids[0].write(b, Ref)
		b.WriteByte("?*+"[e.Op-Opt])
	}
}

func writeJoined(b *strings.Builder, parts []*Expr, separator string, within Op) {
	for i, part := range parts {
		if i > 0 {
			b.WriteString(separator)
		}
		part.write(b, within)
	}
}

// Unseparated spells a separated list with the other operators.
func (e *Expr) Unseparated() *Expr {
	item := e.Kids[0]
	separator := e.Kids[1]
	more := &Expr{Op: Star, Kids: []*Expr{{Op: Seq, Kids: []*Expr{separator, item}}}}
	list := &Expr{Op: Seq, Kids: []*Expr{item, more}}
	if e.Op == Star {
		return &Expr{Op: Opt, Kids: []*Expr{list}}
	}
	return list
}

// Plain returns e, or if keywords may stand for it, the choice between its token
// and their helper rule in g.
func (e *Expr) Plain(g *Grammar) *Expr {
	if !e.OrKeyword {
		return e
	}
	choice := &Expr{Op: Choice, Kids: []*Expr{{Op: Ref, Name: e.Name}}}
	if helper := g.Symbols[g.ByName[e.Name]].StandIn; helper != End {
		choice.Kids = append(choice.Kids, &Expr{Op: Ref, Name: g.Name(helper)})
	}
	return choice
}

// AppendKey appends bytes that are equal for two expressions exactly when one
// can stand for the other. It numbers those that are Unique in ids.
func (e *Expr) AppendKey(key []byte, ids map[*Expr]int) []byte {
	key = append(key, byte(e.Op))
	if e.Unique {
		if ids[e] == 0 {
			ids[e] = len(ids) + 1
		}
		key = strconv.AppendInt(key, int64(ids[e]), 10)
		return append(key, ')')
	}
	key = strconv.AppendBool(key, e.OrKeyword)
	key = strconv.AppendQuote(key, e.Name)
	key = strconv.AppendQuote(key, e.Prec)
	key = strconv.AppendInt(key, int64(e.Prefer), 10)
	for _, kid := range e.Kids {
		key = kid.AppendKey(key, ids)
	}
	return append(key, ')')
}

// A Pick records which way through an Expr a production takes, so that values
// can be computed from it. A Ref has the nil Pick, and so has any part of an
// alternative that offers no choice.
//
//	Seq         Kids has a Pick for each part.
//	Choice      Branch is the part taken and Kids[0] its Pick.
//	Opt         Kids[0] is the Pick of the operand, or Kids is empty.
//	Star, Plus  Helper is the list's nonterminal, or 0 if the list is empty.
//
// A production of a list's nonterminal has the item's Pick in Kids[0], and in
// Branch the number of symbols before the item: 0 for the first.
type Pick struct {
	Branch int
	Kids   []*Pick
	Helper Symbol

	// Outlined says that, whatever its operator, the Expr is matched by
	// Helper, whose productions have Picks for the same Expr.
	Outlined bool
}

// Kid returns p.Kids[i], where a nil p has nil kids.
func (p *Pick) Kid(i int) *Pick {
	if p == nil {
		return nil
	}
	return p.Kids[i]
}
