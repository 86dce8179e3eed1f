package grammar

import (
	"slices"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A levelTable knows the level of precedence of each name that has one. Such a name need not be a terminal.
type levelTable struct {
	g        *cfg.Grammar
	byName   map[string]int
	mistakes *mistakeList
}

func newLevelTable(g *cfg.Grammar, mistakes *mistakeList) *levelTable {
	return &levelTable{g: g, byName: map[string]int{}, mistakes: mistakes}
}

// declare fills the table, and gives the terminals their precedence.
func (t *levelTable) declare(spec *cfg.Spec) {
	t.g.Levels = slices.Clone(spec.Levels)
	for i, level := range t.g.Levels {
		for _, name := range level.Names {
			t.set(name, i+1, level.Site)
		}
	}
	for _, d := range spec.Tokens {
		if s, ok := t.g.ByName[d.Name]; ok && d.Level != "" {
			t.g.Symbols[s].Level = t.levelOf(d.Level, d.Site)
			t.g.Symbols[s].LevelName = d.Level
		}
	}
}

// set gives a level to a name, and to the terminal of that name if there is one.
func (t *levelTable) set(name string, level int, site cfg.Site) {
	s, exists := t.g.ByName[name]
	earlier := t.byName[name]
	switch {
	case earlier != 0:
		t.mistakes.add(site, "the precedence of %s is declared twice: first at %v",
			name, locate(t.g.Levels[earlier-1].Site))
	case !exists:
		t.byName[name] = level
	case !t.g.IsTerminal(s):
		t.mistakes.add(site, "%s is a rule, and only terminals have precedence; use Prec on its alternatives", name)
	case s == cfg.End:
		t.mistakes.add(site, "the name %s is reserved", name)
	default:
		t.byName[name] = level
		t.g.Symbols[s].Level = level
	}
}

// levelOf returns the level that Prec asks for by name. As in yacc, a terminal
// that has no precedence may be named, and gives none.
func (t *levelTable) levelOf(name string, site cfg.Site) int {
	if level := t.byName[name]; level != 0 {
		return level
	}
	if s, ok := t.g.ByName[name]; ok && t.g.IsTerminal(s) && !t.g.Typed {
		return 0
	}
	var names []string
	for _, level := range t.g.Levels {
		names = append(names, level.Names...)
	}
	advice := "declare it with Left, Right, NonAssoc or Precedence"
	if near := prose.Nearest(name, names); near != "" {
		advice = "did you mean " + near + "?"
	}
	t.mistakes.add(site, "Prec names %s, which has no precedence; %s", name, advice)
	return 0
}

// has reports whether a level has been declared for name.
func (t *levelTable) has(name string) bool { return t.byName[name] != 0 }
