package explain

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A glrAdviser words the advice to parse with GLR, which follows every action of a conflict.
type glrAdviser struct {
	g         *cfg.Grammar
	isYacc    bool // The grammar was read from a Yacc file.
	isGLR     bool // The parser is a GLR parser already.
	mayRefuse bool // A GLR table of the grammar may be refused, so none is advised.
}

// mayRefuseGLR reports whether a GLR table of a may be refused: for a cycle, or
// because precedence makes it reduce empty rules forever.
func mayRefuseGLR(a *automaton.Automaton) bool {
	return a.G.Cycle() != nil || forcesEmpty(a) && hasNullableLoop(a)
}

// forcesEmpty reports whether precedence settles a conflict for a nullable rule.
func forcesEmpty(a *automaton.Automaton) bool {
	for s := range a.States {
		for _, c := range a.States[s].Conflicts {
			reduces := c.Settled && c.Chosen.Kind == automaton.Reduce
			if reduces && a.G.Symbols[a.G.Prods[c.Chosen.Prod].LHS].Nullable {
				return true
			}
		}
	}
	return false
}

// hasNullableLoop reports whether nullable symbols lead from some state to itself.
func hasNullableLoop(a *automaton.Automaton) bool {
	entered := make([]bool, len(a.States))
	left := make([]bool, len(a.States))
	var loops func(automaton.State) bool
	loops = func(s automaton.State) bool {
		if a.Symbol[s] == cfg.None || !a.G.Symbols[a.Symbol[s]].Nullable || left[s] {
			return false
		}
		if entered[s] {
			return true
		}
		entered[s] = true
		found := slices.ContainsFunc(a.States[s].Gotos, loops)
		left[s] = true
		return found
	}
	for s := range a.States {
		if loops(automaton.State(s)) {
			return true
		}
	}
	return false
}

// enableGLR says how to get a GLR parser.
func (ad glrAdviser) enableGLR() string {
	if ad.isYacc {
		return "add %glr-parser or build with GLR()"
	}
	return "build with GLR()"
}

// forkAdvice returns the last line of the remedy where more lookahead is needed,
// or "" if GLR may refuse the grammar. So many tokens decide, unless that is 0.
func (ad glrAdviser) forkAdvice(tokens int) string {
	brief := ""
	if tokens > 0 {
		brief = "\n  It forks only briefly here: a wrong reading ends within " + numberWords[tokens] + " tokens."
	}
	switch {
	case ad.mayRefuse:
		return ""
	case ad.isGLR:
		return "\n  Or leave it: this parser is GLR, so the input that follows decides." + brief
	}
	return "\n  Or keep the rules and " + ad.enableGLR() + ": the input that follows then decides." + brief
}

// preferAdvice returns a sentence, after a space, on how a preference chooses between
// the readings of f. It returns "" if it knows of none that does.
func (ad glrAdviser) preferAdvice(f *finding) string {
	if ad.mayRefuse || ad.g.EBNF {
		return ""
	}
	alt, ok := altToPrefer(ad.g, f.Examples[0].Derivation, f.Examples[1].Derivation)
	if !ok {
		return ""
	}
	prefer := "Prefer(1)"
	if ad.isYacc {
		prefer = "%dprec 1"
	}
	choose := fmt.Sprintf("choose between these two with %s on %s.", prefer, ad.g.AltString(alt))
	if ad.isGLR {
		return " You can also " + choose
	}
	return " You can also " + ad.enableGLR() + ", and " + choose
}

// altToPrefer returns an alternative that is the root of just one of two
// derivations, or else that one has more often. It returns false if there is none,
// or if they have preferences already.
func altToPrefer(g *cfg.Grammar, a, b *Derivation) (alt int, ok bool) {
	prods := [2][]cfg.Prod{a.appendProductions(nil), b.appendProductions(nil)}
	if slices.ContainsFunc(slices.Concat(prods[0], prods[1]), g.Preferred) {
		return 0, false
	}
	isDeclared := func(p cfg.Prod) bool { return !g.IsStart(p) && !g.Symbols[g.Prods[p].LHS].Helper }
	rootA, rootB := cfg.Prod(a.Production), cfg.Prod(b.Production)
	if !a.Leaf && !b.Leaf && isDeclared(rootA) && g.Prods[rootA].Alt != g.Prods[rootB].Alt {
		return g.Prods[rootA].Alt, true
	}
	surplus := make([]int, len(g.Alts))
	for side, sign := range [...]int{+1, -1} {
		for _, p := range prods[side] {
			if isDeclared(p) {
				surplus[g.Prods[p].Alt] += sign
			}
		}
	}
	alt = slices.IndexFunc(surplus, func(n int) bool { return n != 0 })
	return alt, alt >= 0
}

// appendProductions appends the production of each node of d.
func (d *Derivation) appendProductions(prods []cfg.Prod) []cfg.Prod {
	if d.Leaf {
		return prods
	}
	prods = append(prods, cfg.Prod(d.Production))
	for _, child := range d.Children {
		prods = child.appendProductions(prods)
	}
	return prods
}
