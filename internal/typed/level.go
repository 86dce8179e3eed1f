package typed

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A Level is a level of precedence in a Grammar.
type Level struct {
	owner *Grammar
	decl  cfg.LevelDecl
}

// Level declares a level of precedence, tighter than all before it.
func (g *Grammar) Level(site cfg.Site, assoc cfg.Assoc, operators []string) *Level {
	l := &Level{owner: g, decl: cfg.LevelDecl{Assoc: assoc, Names: literalNames(operators), Site: site}}
	g.change(site, func() { g.levels = append(g.levels, l) })
	return l
}

// Above makes l just tighter than the level of an operator.
func (l *Level) Above(site cfg.Site, operator string) {
	g := l.owner
	g.change(site, func() {
		g.removeLevel(l)
		i, ok := g.findLevel(site, operator)
		if ok {
			g.levels = slices.Insert(g.levels, i+1, l)
		}
	})
}

// Beside makes l part of the level of an operator.
func (l *Level) Beside(site cfg.Site, operator string) {
	g := l.owner
	g.change(site, func() {
		g.removeLevel(l)
		i, ok := g.findLevel(site, operator)
		if !ok {
			return
		}
		other := &g.levels[i].decl
		other.Names = append(other.Names, l.decl.Names...)
		if other.Assoc != l.decl.Assoc {
			g.refuse(site, "Beside joins the level of %q, which associates differently", operator)
		}
	})
}

func (g *Grammar) removeLevel(l *Level) {
	g.levels = slices.DeleteFunc(g.levels, func(other *Level) bool { return other == l })
}

// findLevel returns the index of an operator's level, or records that it has none.
func (g *Grammar) findLevel(site cfg.Site, operator string) (int, bool) {
	name := LiteralName(operator)
	for i, l := range g.levels {
		if slices.Contains(l.decl.Names, name) {
			return i, true
		}
	}
	g.refuse(site, "%q has no precedence yet", operator)
	return 0, false
}
