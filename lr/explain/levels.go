package explain

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

// A levelTester tries out the precedence declarations of a remedy.
type levelTester struct {
	a      *automaton.Automaton
	method lr.Method
	losses *lossFinder
}

// withDeclarations returns a copy of g to which they have been added.
func withDeclarations(g cfg.Grammar, declarations []Declaration) *cfg.Grammar {
	g.Symbols = slices.Clone(g.Symbols)
	g.Prods = slices.Clone(g.Prods)
	g.Levels = slices.Clone(g.Levels)
	for _, d := range slices.Backward(declarations) {
		addDeclaration(&g, d)
	}
	levels := map[string]int{}
	for i, level := range g.Levels {
		for _, name := range level.Names {
			levels[name] = i + 1
		}
	}
	for t := range g.NumTerminals {
		info := &g.Symbols[t]
		info.Level = cmp.Or(levels[info.LevelName], levels[info.Name])
	}
	for p := range g.Prods {
		prod := &g.Prods[p]
		prod.Level = g.Symbols[g.LastTerminal(cfg.Prod(p))].Level
		if prod.Prec != "" {
			prod.Level = levels[prod.Prec]
		}
	}
	return &g
}

// addDeclaration adds d to g, but does not work out the levels again.
func addDeclaration(g *cfg.Grammar, d Declaration) {
	if d.Call == "Prec" {
		for p := range g.Prods {
			prod := &g.Prods[p]
			if prod.Alt == g.Prods[d.Production].Alt && !g.Symbols[prod.LHS].List {
				prod.Prec = d.Names[0]
			}
		}
		return
	}
	anchor := cmp.Or(d.Above, d.Beside)
	i := slices.IndexFunc(g.Levels, func(l cfg.LevelDecl) bool { return slices.Contains(l.Names, anchor) })
	if d.Beside != "" {
		g.Levels[i].Names = slices.Concat(g.Levels[i].Names, d.Names)
		return
	}
	assoc := cfg.Assoc(slices.Index(assocCalls[:], d.Call))
	g.Levels = slices.Insert(g.Levels, i+1, cfg.LevelDecl{Assoc: assoc, Names: d.Names})
}

// tryDeclarations reports whether they settle the findings and, if so, returns
// any sentence that they are found to lose.
func (t levelTester) tryDeclarations(declarations []Declaration, findings []finding) (lost []cfg.Symbol, ok bool) {
	mended := *t.a
	mended.G = withDeclarations(*t.a.G, declarations)
	for _, f := range findings {
		left := mended.Left(f.state, f.lookahead)
		if slices.Contains(left, f.actions[0]) && slices.Contains(left, f.actions[1]) {
			return nil, false
		}
	}
	return t.lostByLevels(mended.G, findings), true
}

// lostByLevels is lostSentence for a grammar that differs only in precedence.
func (t levelTester) lostByLevels(data *cfg.Grammar, findings []finding) []cfg.Symbol {
	mended := *t.a
	mended.G = data
	lost := t.losses.lostSentence(&mended, findings)
	if lost == nil || t.method != lr.IELR1 || len(t.a.States) > maxSplitStates {
		return lost
	}

	// The states of IELR(1) depend on precedence, and new ones may save the sentence.
	g := new(grammar.Grammar)
	*hidden.Open(g) = *data
	if rebuilt := rebuild(g, t.method, len(t.a.States)); rebuilt != nil {
		return t.losses.lostSentence(rebuilt, findings)
	}
	return lost
}

// maxSplitStates is the size of automaton up to which a remedy is tried by a
// method that splits states. Past it, LALR(1) stands in.
const maxSplitStates = 500

// rebuild returns the automaton of a mended grammar, or nil if it has many more states than
// the given number, which is that of the original.
func rebuild(g *grammar.Grammar, method lr.Method, states int) *automaton.Automaton {
	if states > maxSplitStates && (method == lr.IELR1 || method == lr.LR1) {
		method = lr.LALR1
	}
	a, err := lr.Build(g, method, lr.MaxStates(4*states+100))
	if err != nil {
		return nil
	}
	return hidden.Open(a)
}
