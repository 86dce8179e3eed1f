package grammar

import (
	"fmt"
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
	c.buildLexicon()
	c.lower()
	c.checkProductive()
	if len(c.mistakes) > 0 {
		return nil, ErrorList(diagnose(c.mistakes))
	}
	c.markNullable()
	c.markReachable()
	g.warnings = slices.Concat(c.spec.Warnings, c.warnUnused(), c.checkModes())
	if len(c.mistakes) > 0 {
		return nil, ErrorList(diagnose(c.mistakes))
	}
	return g, nil
}

// A checker turns a Spec into a Grammar.
type checker struct {
	*cfg.Grammar
	spec     *cfg.Spec
	mistakes []cfg.Mistake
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
	c.mistakes = append(c.mistakes, cfg.Mistake{Site: site, Message: fmt.Sprintf(format, args...)})
}

// checkProductive reports the rules that derive no sentence.
func (c *checker) checkProductive() {
	productive := c.Derivers(func(s cfg.Symbol) bool {
		return c.IsTerminal(s) || c.excused[s] || len(c.Symbols[s].Prods) == 0
	})
	neverEnds := func(x cfg.Symbol) bool { return !productive[x] }
	for s := c.NumTerminals; s < len(c.Symbols); s++ {
		info := &c.Symbols[s]
		if info.Helper || c.excused[cfg.Symbol(s)] {
			continue
		}
		switch {
		case len(info.Prods) == 0:
			c.mistake(info.Site, "rule %s has no alternatives; give it some with Is", info.Name)
		case !productive[s] && !c.IsStart(info.Prods[0]):
			rhs := c.RHS(info.Prods[0])
			blocker := rhs[slices.IndexFunc(rhs, neverEnds)]
			c.mistake(info.Site, "rule %s derives no sentence: every alternative needs a rule that never ends, "+
				"such as %s; add one that does not", info.Name, c.Name(blocker))
		}
	}
}

func (c *checker) markNullable() {
	for s, nullable := range c.Derivers(func(cfg.Symbol) bool { return false }) {
		c.Symbols[s].Nullable = nullable
	}
}

func (c *checker) markReachable() {
	stack := []cfg.Symbol{cfg.End}
	for _, p := range c.Starts {
		stack = append(stack, c.Prods[p].LHS)
	}
	for len(stack) > 0 {
		info := &c.Symbols[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		if !info.Reachable {
			info.Reachable = true
			for _, p := range info.Prods {
				stack = append(stack, c.RHS(p)...)
			}
		}
	}
}

// warnUnused returns a warning for each unused token and unreachable rule.
func (c *checker) warnUnused() []cfg.Mistake {
	used := make([]bool, len(c.Symbols))
	used[c.EndAlias] = true
	for _, s := range c.After {
		if s != cfg.None {
			used[s] = true
		}
	}
	for _, d := range c.spec.Tokens {
		if d.Kind == cfg.Literal && cfg.IsWord(c.Symbols[c.ByName[d.Name]].Text) {
			used[c.ByName[d.Name]] = true // reserved on purpose
		}
	}
	var warnings []cfg.Mistake
	for s := int(cfg.Error) + 1; s < len(c.Symbols); s++ {
		info := &c.Symbols[s]
		switch {
		case s < c.NumTerminals && !used[s]:
			message := "token " + info.Name + " is not used in any rule"
			warnings = append(warnings, cfg.Mistake{Site: info.Site, Message: message})
		case s >= c.NumTerminals && !info.Reachable && !info.Helper:
			message := "rule " + info.Name + " cannot be reached from " + c.Name(c.starts[0])
			warnings = append(warnings, cfg.Mistake{Site: info.Site, Message: message})
		}
	}
	return warnings
}
