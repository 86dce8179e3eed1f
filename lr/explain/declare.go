package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
)

// This file finds the precedence declarations of a remedy.

// customary lists operators by their usual levels, the loosest first. It only
// makes a suggestion likely to be what is wanted.
var customary = []struct{ call, operators string }{
	{"Right", "= := += -= -> => ? :"},
	{"Left", "|| or"},
	{"Left", "&& and"},
	{"Right", "not"},
	{"Left", "== != <> ~= < <= > >="},
	{"Left", "+ - |"},
	{"Left", "* / % & << >>"},
	otherRank: {"Left", ""},
	{"Right", "^ **"},
}

// otherRank is that of any operator not listed.
const otherRank = 7

// unleveled is what lacks a precedence level in a group of findings.
type unleveled struct {
	lookaheads []string
	reducers   []string      // the names from which productions take their levels
	precs      []Declaration // for the productions that need a new name
}

// declarations returns what gives a level to each lookahead and production of
// the shift/reduce findings that lacks one. If none can, it returns advice.
func (x *explainer) declarations(findings []finding, operators bool) (list []Declaration, advice string) {
	missing, advice := x.findUnleveled(findings, operators)
	if advice != "" {
		return nil, advice
	}
	declared := map[string]bool{}
	declare := func(d Declaration, names []string) {
		for _, name := range names {
			if !declared[name] {
				declared[name] = true
				d.Names = append(d.Names, name)
			}
		}
		if d.Names != nil {
			list = append(list, d)
		}
	}
	if operators {
		byRank := make([][]string, len(customary))
		for _, name := range slices.Concat(missing.lookaheads, missing.reducers) {
			rank := x.rank(name)
			byRank[rank] = append(byRank[rank], name)
		}
		for rank, names := range byRank {
			declare(x.place(rank), names)
		}
	} else { // the shift is to win
		declare(Declaration{Call: "Right"}, missing.reducers)
		declare(Declaration{Call: "Precedence", Above: x.tightest(len(x.G.Levels))}, missing.lookaheads)
	}
	return append(list, missing.precs...), ""
}

// findUnleveled returns what lacks a level in the findings, or advice if new
// levels cannot settle them.
func (x *explainer) findUnleveled(findings []finding, operators bool) (missing unleveled, advice string) {
	g := x.G
	named := map[int]bool{} // the alternatives that have been given a Prec
	for _, f := range findings {
		p := f.actions[1].Prod
		prod := &g.Prods[p]
		lookahead := g.Name(f.lookahead)
		level := g.Symbols[f.lookahead].Level
		if level != 0 && prod.Level != 0 {
			return unleveled{}, x.associativityAdvice(f.lookahead, findings)
		}
		if level == 0 {
			missing.lookaheads = append(missing.lookaheads, lookahead)
		}
		if prod.Level != 0 || named[prod.Alt] && !g.Symbols[prod.LHS].List {
			continue
		}

		// A terminal that has no level, or else a new name, gives the production one.
		name := cmp.Or(prod.Prec, g.Name(g.LastTerminal(p)))
		reserved := name == g.Name(cfg.End) || name == g.Name(cfg.Error)
		taken := !operators && name == lookahead && level != 0
		if reserved || taken {
			if g.Symbols[prod.LHS].Helper || g.EBNF { // neither can be given a Prec
				return unleveled{}, adviceSeparator
			}
			name = x.levelName(prod.LHS)
			named[prod.Alt] = true
			prec := Declaration{Call: "Prec", Names: []string{name}, Production: grammar.Production(p)}
			missing.precs = append(missing.precs, prec)
		}
		missing.reducers = append(missing.reducers, name)
	}
	return missing, ""
}

// rank returns the index of an operator in customary.
func (x *explainer) rank(name string) int {
	text := x.G.Symbols[x.G.ByName[name]].Text
	for i, level := range customary {
		if slices.Contains(strings.Fields(level.operators), text) {
			return i
		}
	}
	return otherRank
}

// assocCalls names the call that declares each associativity.
var assocCalls = [...]string{
	cfg.Unordered: "Precedence",
	cfg.Left:      "Left",
	cfg.Right:     "Right",
	cfg.NonAssoc:  "NonAssoc",
}

// place returns a declaration, without names, for operators of a rank. It goes
// where custom has it among the grammar's own levels.
func (x *explainer) place(rank int) Declaration {
	before := len(x.G.Levels)
	for i, level := range x.G.Levels {
		for _, name := range level.Names {
			switch theirs := x.rank(name); {
			case theirs == otherRank:
			case theirs == rank && level.Assoc != cfg.Unordered:
				return Declaration{Call: assocCalls[level.Assoc], Beside: name}
			case theirs > rank:
				before = min(before, i)
			}
		}
	}
	return Declaration{Call: customary[rank].call, Above: x.tightest(before)}
}

// tightest returns a name on the last of the first n levels, or "".
func (x *explainer) tightest(n int) string {
	for _, level := range slices.Backward(x.G.Levels[:n]) {
		if len(level.Names) > 0 {
			return level.Names[0]
		}
	}
	return ""
}

// levelName returns an unused name for the precedence of a production of rule.
func (x *explainer) levelName(rule cfg.Symbol) string {
	base := strings.Map(func(r rune) rune {
		if cfg.IsWordRune(r) {
			return r
		}
		return '_'
	}, strings.ToUpper(x.G.Symbols[rule].Display))
	for name := base + "_DONE"; ; name += "_" {
		spelled := name
		if x.G.Typed {
			spelled = cfg.Quote(name)
		}
		if !x.inUse(spelled) {
			x.invented[spelled] = true
			return spelled
		}
	}
}

// inUse reports whether a symbol, a level or another remedy has the name.
func (x *explainer) inUse(name string) bool {
	for _, level := range x.G.Levels {
		if slices.Contains(level.Names, name) {
			return true
		}
	}
	return x.G.ByName[name] != 0 || x.invented[name]
}
