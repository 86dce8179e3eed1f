package grammar

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// Build checks the declarations and returns the grammar. If there are
// mistakes, the error is an [ErrorList] of all of them. The Builder can go on
// being used, with no effect on the grammar.
func (b *Builder) Build() (*Grammar, error) {
	spec := b.spec()
	mistakes := mistakeList(slices.Clone(spec.Mistakes))
	if len(spec.Rules) == 0 {
		mistakes.add(cfg.Caller(), "the grammar has no rules")
		return nil, ErrorList(diagnose(mistakes))
	}
	built := newGrammar(spec)
	g := built.data()
	declareTerminals(g, spec, &mistakes)
	declareRules(g, spec, &mistakes)
	levels := newLevelTable(g, &mistakes)
	names := newResolver(g, levels, &mistakes)
	starts := names.starts(spec)
	levels.declare(spec)
	buildLexicon(g, spec, &mistakes)
	lower(g, starts, names, levels, &mistakes)
	checkProductive(g, names.excused, &mistakes)
	if len(mistakes) > 0 {
		return nil, ErrorList(diagnose(mistakes))
	}
	markNullable(g)
	markReachable(g)
	built.warnings = slices.Concat(spec.Warnings, warnUnused(g, spec.Tokens), checkModes(g, &mistakes))
	if len(mistakes) > 0 {
		return nil, ErrorList(diagnose(mistakes))
	}
	return built, nil
}

// newGrammar returns a grammar that has the alternatives and settings of spec, and room for its symbols.
func newGrammar(spec *cfg.Spec) *Grammar {
	named := len(spec.Tokens) + len(spec.Rules)
	others := min(96, 2*len(spec.Alts)+4) // This is a guess at the literals and helpers.
	g := new(Grammar)
	*g.data() = cfg.Grammar{
		Symbols: make([]cfg.SymbolInfo, 0, named+others),
		ByName:  make(map[string]cfg.Symbol, named),
		Alts:    slices.Clone(spec.Alts),
		Typed:   spec.Typed,
		EBNF:    spec.EBNF,
		GLR:     spec.GLR,
	}
	return g
}
