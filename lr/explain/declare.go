package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A levelPlanner proposes the precedence declarations of each remedy.
type levelPlanner struct {
	g        *cfg.Grammar
	invented map[string]bool // These are the names of the levels that it has made up.
}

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

// An obstacle is the reason why no new level can settle a group of findings.
type obstacle struct {
	// tied is a lookahead that is on one level with the production, where the level has no
	// associativity. It is None if the obstacle is a production that cannot be given a Prec.
	tied cfg.Symbol
}

// declarations returns what gives a level to each lookahead and production of
// the shift/reduce findings that lacks one. If none can, it returns the obstacle.
func (lp *levelPlanner) declarations(findings []finding, operators bool) (list []Declaration, blocked *obstacle) {
	missing, blocked := lp.findUnleveled(findings, operators)
	if blocked != nil {
		return nil, blocked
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
			rank := rankOf(lp.g, name)
			byRank[rank] = append(byRank[rank], name)
		}
		for rank, names := range byRank {
			declare(placeRank(lp.g, rank), names)
		}
	} else { // the shift is to win
		declare(Declaration{Call: "Right"}, missing.reducers)
		declare(Declaration{Call: "Precedence", Above: tightest(lp.g.Levels)}, missing.lookaheads)
	}
	return append(list, missing.precs...), nil
}

// findUnleveled returns what lacks a level in the findings, or the obstacle if new
// levels cannot settle them.
func (lp *levelPlanner) findUnleveled(findings []finding, operators bool) (missing unleveled, blocked *obstacle) {
	g := lp.g
	named := map[int]bool{} // the alternatives that have been given a Prec
	for _, f := range findings {
		p := f.actions[1].Prod
		prod := &g.Prods[p]
		lookahead := g.Name(f.lookahead)
		level := g.Symbols[f.lookahead].Level
		if level != 0 && prod.Level != 0 {
			return unleveled{}, &obstacle{tied: f.lookahead}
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
				return unleveled{}, &obstacle{tied: cfg.None}
			}
			name = lp.levelName(prod.LHS)
			named[prod.Alt] = true
			prec := Declaration{Call: "Prec", Names: []string{name}, Production: grammar.Production(p)}
			missing.precs = append(missing.precs, prec)
		}
		missing.reducers = append(missing.reducers, name)
	}
	return missing, nil
}

// rankOf returns the index of an operator in customary.
func rankOf(g *cfg.Grammar, name string) int {
	text := g.Symbols[g.ByName[name]].Text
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

// placeRank returns a declaration, without names, for operators of a rank. It goes
// where custom has it among the grammar's own levels.
func placeRank(g *cfg.Grammar, rank int) Declaration {
	before := len(g.Levels)
	for i, level := range g.Levels {
		for _, name := range level.Names {
			switch theirs := rankOf(g, name); {
			case theirs == otherRank:
			case theirs == rank && level.Assoc != cfg.Unordered:
				return Declaration{Call: assocCalls[level.Assoc], Beside: name}
			case theirs > rank:
				before = min(before, i)
			}
		}
	}
	return Declaration{Call: customary[rank].call, Above: tightest(g.Levels[:before])}
}

// tightest returns a name on the last of the levels that has one, or "".
func tightest(levels []cfg.LevelDecl) string {
	for _, level := range slices.Backward(levels) {
		if len(level.Names) > 0 {
			return level.Names[0]
		}
	}
	return ""
}

// levelName returns an unused name for the precedence of a production of rule.
func (lp *levelPlanner) levelName(rule cfg.Symbol) string {
	base := strings.Map(func(r rune) rune {
		if cfg.IsWordRune(r) {
			return r
		}
		return '_'
	}, strings.ToUpper(lp.g.Symbols[rule].Display))
	for name := base + "_DONE"; ; name += "_" {
		spelled := name
		if lp.g.Typed {
			spelled = cfg.Quote(name)
		}
		if !lp.inUse(spelled) {
			lp.invented[spelled] = true
			return spelled
		}
	}
}

// inUse reports whether a symbol, a level or another remedy has the name.
func (lp *levelPlanner) inUse(name string) bool {
	for _, level := range lp.g.Levels {
		if slices.Contains(level.Names, name) {
			return true
		}
	}
	return lp.g.ByName[name] != 0 || lp.invented[name]
}
