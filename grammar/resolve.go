package grammar

import (
	"slices"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A resolver finds the symbols that names refer to, and reports each undefined name with advice.
type resolver struct {
	g        *cfg.Grammar
	levels   *levelTable
	mistakes *mistakeList
	guesses  int // This counts the misspellings that have been looked for.

	// excused holds the rules already found at fault, so that one mistake is
	// not reported again as a rule that derives nothing.
	excused map[cfg.Symbol]bool
}

func newResolver(g *cfg.Grammar, levels *levelTable, mistakes *mistakeList) *resolver {
	return &resolver{g: g, levels: levels, mistakes: mistakes, excused: map[cfg.Symbol]bool{}}
}

// starts returns the start symbols. The default is the first rule.
func (r *resolver) starts(spec *cfg.Spec) []cfg.Symbol {
	var starts []cfg.Symbol
	for _, start := range spec.Starts {
		s, exists := r.g.ByName[start.Name]
		switch {
		case !exists:
			r.mistakes.add(start.Site, "start symbol %s is undefined%s", start.Name, r.guess(start.Name))
		case r.g.IsTerminal(s):
			isStart := func(rule cfg.Mention) bool { return rule.Name == start.Name }
			if !slices.ContainsFunc(spec.Rules, isStart) { // or else declareRules has reported it
				r.mistakes.add(start.Site, "start symbol %s is a token; it must be a rule", start.Name)
			}
		case slices.Contains(starts, s):
			r.mistakes.add(start.Site, "start symbol %s is declared twice", start.Name)
		default:
			starts = append(starts, s)
		}
	}
	if len(starts) == 0 && len(r.g.Symbols) > r.g.NumTerminals {
		return []cfg.Symbol{cfg.Symbol(r.g.NumTerminals)}
	}
	return starts
}

// resolve returns the symbol for a name that alt uses.
func (r *resolver) resolve(name string, alt *cfg.AltDecl) cfg.Symbol {
	s, ok := r.g.ByName[name]
	if ok && s != cfg.End {
		return s
	}
	r.excuse(alt)
	if ok {
		r.mistakes.add(alt.Site, "rule %s uses $end; "+
			"the end of the input follows the start symbol without being written", alt.Rule)
	} else {
		r.mistakes.add(alt.Site, "rule %s uses %s, which is undefined%s", alt.Rule, name, r.guess(name))
	}
	return cfg.Error
}

// appendPlain appends the symbols of e, a part of alt for which isPlain holds.
func (r *resolver) appendPlain(symbols []cfg.Symbol, e *cfg.Expr, alt *cfg.AltDecl) []cfg.Symbol {
	if e.Op == cfg.Ref {
		return append(symbols, r.resolve(e.Name, alt))
	}
	for _, kid := range e.Kids {
		symbols = r.appendPlain(symbols, kid, alt)
	}
	return symbols
}

// excuse records that a mistake has been reported in alt, which may leave its rule with nothing to derive.
func (r *resolver) excuse(alt *cfg.AltDecl) { r.excused[r.g.ByName[alt.Rule]] = true }

// guess returns advice on an undefined name, to end a message with.
func (r *resolver) guess(name string) string {
	// A guess reads every name, so a file of nothing but undefined names
	// would take quadratic time.
	const maxGuesses = 100
	r.guesses++
	if r.guesses > maxGuesses {
		return ""
	}
	if _, ok := r.g.ByName[cfg.Quote(name)]; ok {
		return "; did you mean the literal " + cfg.Quote(name) + "?"
	}
	if name == cfg.NewlineName || name == cfg.IndentName || name == cfg.DedentName {
		return "; call Indentation, or for a plain line break use the literal " + cfg.Quote("\n")
	}
	if r.levels.has(name) {
		return "; it has a precedence, but needs Token or Terminals too"
	}
	var names []string
	for _, info := range r.g.Symbols[cfg.Error:] {
		if !info.Helper && info.Text == "" {
			names = append(names, info.Name)
		}
	}
	if near := prose.Nearest(name, names); near != "" {
		return "; did you mean " + near + "?"
	}
	return "; declare it, or quote it if it is a literal"
}
