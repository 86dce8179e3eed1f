package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/grammarfile"
)

// This file finds and spells the precedence declarations of a remedy.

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

// declarations returns what gives a level to each lookahead and production of
// the shift/reduce findings that lacks one. If none can, it returns advice.
func (x *explainer) declarations(findings []finding, operators bool) (list []Declaration, advice string) {
	g := x.G
	var lookaheads, reducers []string
	var precs []Declaration
	named := map[int]bool{} // the alternatives that have been given a Prec
	for _, f := range findings {
		p := f.actions[1].Prod
		prod := &g.Prods[p]
		level := g.Symbols[f.lookahead].Level
		if level != 0 && prod.Level != 0 {
			return nil, fmt.Sprintf("%s is on one level with the production, and that has no associativity: declare the level with %s or %s.",
				g.Name(f.lookahead), x.keyword("Left"), x.keyword("Right"))
		}
		if level == 0 {
			lookaheads = append(lookaheads, g.Name(f.lookahead))
		}
		// A terminal that has no level, or else a new name, gives the production one.
		name := cmp.Or(prod.Prec, g.Name(g.LastTerminal(p)))
		switch {
		case prod.Level != 0 || named[prod.Alt] && !g.Symbols[prod.LHS].List:
		case name != g.Name(cfg.End) && name != g.Name(cfg.Error) && (operators || name != g.Name(f.lookahead) || level == 0):
			reducers = append(reducers, name)
		case g.Symbols[prod.LHS].Helper || g.EBNF: // neither can be given a Prec
			return nil, "Change the rules so that only one reading is left, for example with a separator or a closing token."
		default:
			name = x.levelName(prod.LHS)
			named[prod.Alt] = true
			reducers = append(reducers, name)
			precs = append(precs, Declaration{Call: "Prec", Names: []string{name}, Production: grammar.Production(p)})
		}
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
	if !operators { // the shift is to win
		declare(Declaration{Call: "Right"}, reducers)
		declare(Declaration{Call: "Precedence", Above: x.tightest(len(g.Levels))}, lookaheads)
		return append(list, precs...), ""
	}
	byRank := make([][]string, len(customary))
	for _, name := range slices.Concat(lookaheads, reducers) {
		rank := x.rank(name)
		byRank[rank] = append(byRank[rank], name)
	}
	for rank, names := range byRank {
		declare(x.place(rank), names)
	}
	return append(list, precs...), ""
}

// rank returns the index of an operator in customary.
func (x *explainer) rank(name string) int {
	for i, level := range customary {
		if slices.Contains(strings.Fields(level.operators), x.G.Symbols[x.G.ByName[name]].Text) {
			return i
		}
	}
	return otherRank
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
				return Declaration{Call: [...]string{cfg.Left: "Left", cfg.Right: "Right", cfg.NonAssoc: "NonAssoc"}[level.Assoc], Beside: name}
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
		if x.G.ByName[spelled] == 0 && !x.invented[spelled] && !slices.ContainsFunc(x.G.Levels, func(l cfg.LevelDecl) bool { return slices.Contains(l.Names, spelled) }) {
			x.invented[spelled] = true
			return spelled
		}
	}
}

func (x *explainer) isYacc() bool { return !x.G.Site(1).InGo() && !x.G.EBNF }

// keyword returns a call as the grammar's notation has it.
func (x *explainer) keyword(call string) string {
	if x.isYacc() {
		return "%" + strings.ToLower(call)
	}
	return call
}

// spell returns d as it would be written where the grammar was.
func (x *explainer) spell(d Declaration) string {
	g := x.G
	var args, notes []string
	for _, name := range d.Names {
		switch text, _, _ := cfg.Unquote(name); {
		case x.isYacc() && cfg.IsLiteral(name):
			args = append(args, grammarfile.Quote(text))
		case x.isYacc():
			args = append(args, name)
		case !g.Typed:
			args = append(args, strconv.Quote(name))
		case cfg.IsLiteral(name):
			args = append(args, strconv.Quote(text))
		case name == cfg.NewlineName || name == cfg.IndentName || name == cfg.DedentName:
			args = append(args, "viable."+name[:1]+strings.ToLower(name[1:]))
		default:
			args = append(args, strconv.Quote(name))
			notes = append(notes, fmt.Sprintf("with viable.PrecOf(%q) on the token", name))
		}
	}
	receiver := "b"
	if g.Typed {
		receiver = "g"
	}
	switch last := x.tightest(len(g.Levels)); {
	case d.Call == "Prec":
		receiver = ""
		notes = append(notes, fmt.Sprintf("on %s at %v", g.AltString(g.Prods[d.Production].Alt), x.grammar.Location(d.Production)))
	case last == "":
	case d.Beside != "":
		notes = append(notes, "add to the line that has "+d.Beside)
	case d.Above == "":
		notes = append(notes, "before the other levels")
	case d.Above == last:
		notes = append(notes, "after the other levels")
	default:
		notes = append(notes, "after the line that has "+d.Above)
	}
	line := fmt.Sprintf("%s.%s(%s)", receiver, d.Call, strings.Join(args, ", "))
	if x.isYacc() {
		line = x.keyword(d.Call) + " " + strings.Join(args, " ")
	}
	if notes != nil {
		line += " // " + strings.Join(notes, "; ")
	}
	return line
}
