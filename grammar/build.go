package grammar

import (
	"slices"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
)

// Build checks the declarations and returns the grammar. If there are
// mistakes, the error is an [ErrorList] of all of them. The Builder can go on
// being used, with no effect on the grammar.
func (b *Builder) Build() (*Grammar, error) {
	g := new(Grammar)
	c := &checker{
		Grammar:  hidden.Open(g),
		spec:     b.spec(),
		mistakes: slices.Clone(b.spec().Mistakes),
		levels:   map[string]int{},
		helpers:  map[string]cfg.Symbol{},
		unique:   map[*cfg.Expr]int{},
		excused:  map[cfg.Symbol]bool{},
	}
	if len(c.spec.Rules) == 0 {
		c.mistake(cfg.Caller(), "the grammar has no rules")
		return nil, ErrorList(diagnose(c.mistakes))
	}
	c.declareTerminals()
	c.declareRules()
	c.declareStarts()
	c.declareLevels()
	buildLexicon(c.Grammar, c.spec, &c.mistakes)
	c.lower()
	checkProductive(c.Grammar, c.excused, &c.mistakes)
	if len(c.mistakes) > 0 {
		return nil, ErrorList(diagnose(c.mistakes))
	}
	markNullable(c.Grammar)
	markReachable(c.Grammar)
	g.warnings = slices.Concat(c.spec.Warnings, warnUnused(c.Grammar, c.spec.Tokens), checkModes(c.Grammar, &c.mistakes))
	if len(c.mistakes) > 0 {
		return nil, ErrorList(diagnose(c.mistakes))
	}
	return g, nil
}

// A checker turns a Spec into a Grammar.
type checker struct {
	*cfg.Grammar
	spec     *cfg.Spec
	mistakes mistakeList
	starts   []cfg.Symbol
	levels   map[string]int        // the level of each name that has one
	helpers  map[string]cfg.Symbol // by Expr.AppendKey
	unique   map[*cfg.Expr]int
	pending  []helperProduction
	alt      int // the alternative being lowered
	guesses  int // how many misspellings have been looked for

	// excused holds the rules already found at fault, so that one mistake is
	// not reported again as a rule that derives nothing.
	excused map[cfg.Symbol]bool
}

func (c *checker) mistake(site cfg.Site, format string, args ...any) {
	c.mistakes.add(site, format, args...)
}
