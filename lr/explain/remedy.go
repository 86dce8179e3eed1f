package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/fsm"
)

// kind returns the cause of a conflict that canonical LR(1) has too.
func (x *explainer) kind(f *finding) Kind {
	g := x.G
	if !f.Unifying {
		return MoreLookahead
	}
	if f.actions[0].Kind != fsm.Shift {
		return Ambiguity
	}
	shift, reduce := f.items[0], f.items[1]
	reduced := g.RHS(g.ProdOf[reduce])
	switch {
	case len(reduced) < 2 || g.IsTerminal(reduced[len(reduced)-1]) || g.Symbols[g.LHS(reduce)].Helper:
		return Ambiguity
	case g.Dot(shift) == 1 && !g.Symbols[g.LHS(shift)].Helper:
		return MissingPrecedence
	case g.IsTerminal(reduced[0]) && slices.Equal(reduced, g.RHS(g.ProdOf[shift])[:g.Dot(shift)]):
		return DanglingElse
	}
	return Ambiguity
}

// group gathers the findings by cause, in order of first appearance.
func (x *explainer) group(findings []finding) []Group {
	type cause struct {
		kind   Kind
		detail [2]int
	}
	var causes []cause
	members := map[cause][]finding{}
	for _, f := range findings {
		c := cause{kind: f.kind}
		switch {
		case f.kind == MissingPrecedence:
		case f.kind == WeakMethod:
			c.detail[0] = int(f.method)
		case f.kind == DanglingElse:
			c.detail[0] = int(f.lookahead)
		case f.actions[0].Kind == fsm.Reduce:
			c.detail = [2]int{int(x.G.LHS(f.items[0])), int(x.G.LHS(f.items[1]))}
		default:
			c.detail = [2]int{int(f.actions[0].Kind), f.Examples[1].alt}
		}
		if members[c] = append(members[c], f); len(members[c]) == 1 {
			causes = append(causes, c)
		}
	}
	var groups []Group
	for _, c := range causes {
		group := Group{Kind: c.kind, Remedy: x.remedy(c.kind, members[c])}
		for _, f := range members[c] {
			group.Conflicts = append(group.Conflicts, f.Conflict)
		}
		groups = append(groups, group)
	}
	return groups
}

func (x *explainer) remedy(kind Kind, findings []finding) Remedy {
	f := &findings[0]
	lookahead := x.G.Name(f.lookahead)
	var r Remedy
	switch {
	case kind == WeakMethod:
		r.Method = f.method
		r.Text = fmt.Sprintf("The grammar is not at fault here: build it with %v, which tells these places apart.", f.method)
		return r
	case kind == MoreLookahead && x.twins(f):
		r.Text = "These two lists read alike but have different actions, so the parser must choose between them at the first item. " +
			"Declare the list once, and use that one symbol in both places."
		return r
	case kind == MoreLookahead && x.G.Symbols[x.G.LHS(f.items[1])].Helper:
		r.Text = "No ambiguity was found, but each item of a list is reduced as soon as it ends, and " + lookahead + " does not tell whether this one has. " +
			"Write the list as a rule that refers to itself at its end, and that includes what closes the list."
		return r
	case kind == MoreLookahead && x.G.Typed:
		r.Text = "No ambiguity was found. What comes after " + lookahead + " may decide, but the parser must choose before it. Put the choice off: " +
			"make " + x.G.Name(x.G.LHS(f.items[1])) + " a Choice, or a plain symbol, and not a Rule; or let one rule match both readings and tell them apart in an action. " +
			"Precedence would only hide this, and lose one reading."
		return r
	case kind == MoreLookahead:
		r.Text = "No ambiguity was found. What comes after " + lookahead + " may decide, but the parser must choose before it. Put the choice off: write the rule that is " +
			"reduced here into the alternatives that use it, or let one rule match both readings and tell them apart in an action. " +
			"Precedence would only hide this, and lose one reading."
		return r
	case f.actions[0].Kind != fsm.Shift:
		r.Text = "Remove one of the two readings, or let one rule match both and tell them apart in an action. Precedence cannot choose between reductions."
		return r
	}
	if operator := x.operatorRule(f.actions[1].Prod); operator != cfg.None {
		choice := "a group, as in e ('+' | '*') e"
		if x.G.Typed {
			choice = "a OneOf or Choice"
		}
		r.Text = "Precedence cannot see the operators inside the rule " + x.G.Name(operator) + ". Write them in the alternative itself, as " + choice + ", and give each a level."
		return r
	}
	var advice string
	r.Declarations, advice = x.declarations(findings, kind == MissingPrecedence)
	switch {
	case advice != "":
		r.Text = advice
	case kind == MissingPrecedence:
		r.Text = "Say how the operators group, with a line for each level, the loosest first. For example:"
	case kind == DanglingElse:
		r.Text = "To give " + lookahead + " to the nearest construct, as most languages do, add:"
	default:
		r.Text = "Change the rules so that only one reading is left or, to take the one that shifts, add:"
	}
	for _, d := range r.Declarations {
		r.Text += "\n    " + x.spell(d)
	}
	return r
}

// operatorRule returns the rule that stands for p's operator, as op does in
// e → e op e, or None.
func (x *explainer) operatorRule(p cfg.Prod) cfg.Symbol {
	g, rhs := x.G, x.G.RHS(p)
	if len(rhs) == 3 && g.Prods[p].Level == 0 && g.IsNonterminal(rhs[1]) && len(g.Symbols[rhs[1]].Prods) > 1 &&
		!slices.ContainsFunc(g.Symbols[rhs[1]].Prods, func(p cfg.Prod) bool { return g.Prods[p].Len != 1 || !g.IsTerminal(g.RHS(p)[0]) }) {
		return rhs[1]
	}
	return cfg.None
}

// twins reports whether f is between two helpers that are written alike.
func (x *explainer) twins(f *finding) bool {
	a, b := x.G.LHS(f.items[0]), x.G.LHS(f.items[1])
	name := func(s cfg.Symbol) string { return strings.TrimRight(x.G.Name(s), "#0123456789") }
	return a != b && x.G.Symbols[a].Helper && x.G.Symbols[b].Helper && name(a) == name(b)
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
	{"Left", ""}, // any other
	{"Right", "^ **"},
}

// declarations returns what gives a level to each lookahead and production of
// the shift/reduce findings that lacks one. If none can, it returns advice.
func (x *explainer) declarations(findings []finding, operators bool) (list []Declaration, advice string) {
	g := x.G
	var lookaheads, reducers []string
	var precs []Declaration
	named := map[int]bool{} // the alternatives that have been given a Prec
	for _, f := range findings {
		p := f.actions[1].Prod
		prod, level := &g.Prods[p], g.Symbols[f.lookahead].Level
		if level != 0 && prod.Level != 0 {
			return nil, fmt.Sprintf("%s is on one level with the production, and that has no associativity: declare the level with Left or Right.", g.Name(f.lookahead))
		}
		if level == 0 {
			lookaheads = append(lookaheads, g.Name(f.lookahead))
		}
		// A terminal that has no level, or else a new name, gives the production one.
		name := cmp.Or(prod.Prec, g.Name(g.LastTerminal(p)))
		switch {
		case prod.Level != 0 || named[prod.Alt]:
		case name != g.Name(cfg.End) && name != g.Name(cfg.Error) && (operators || name != g.Name(f.lookahead) || level == 0):
			reducers = append(reducers, name)
		case g.Symbols[prod.LHS].Helper:
			return nil, "Change the rules so that only one reading is left, for example with a separator or a closing token."
		default:
			name = x.levelName(prod.LHS)
			named[prod.Alt], reducers = true, append(reducers, name)
			precs = append(precs, Declaration{Call: "Prec", Names: []string{name}, Production: grammar.Production(p)})
		}
	}
	declared := map[string]bool{}
	declare := func(call string, loosest bool, names []string, keep func(text string) bool) {
		d := Declaration{Call: call, Loosest: loosest && len(g.Levels) > 0}
		for _, name := range names {
			if !declared[name] && keep(g.Symbols[g.ByName[name]].Text) {
				declared[name], d.Names = true, append(d.Names, name)
			}
		}
		if d.Names != nil {
			list = append(list, d)
		}
	}
	if !operators { // the shift is to win
		all := func(string) bool { return true }
		declare("Right", true, reducers, all)
		declare("Precedence", false, lookaheads, all)
		return append(list, precs...), ""
	}
	levelOf := func(text string) int {
		i := slices.IndexFunc(customary, func(c struct{ call, operators string }) bool {
			return slices.Contains(strings.Fields(c.operators), text)
		})
		if i < 0 {
			return len(customary) - 2
		}
		return i
	}
	for i, level := range customary {
		declare(level.call, false, slices.Concat(lookaheads, reducers), func(text string) bool { return levelOf(text) == i })
	}
	return append(list, precs...), ""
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
		if x.G.ByName[spelled] == 0 && !slices.ContainsFunc(x.G.Levels, func(l cfg.LevelDecl) bool { return slices.Contains(l.Names, spelled) }) {
			return spelled
		}
	}
}

// spell returns d as it would be written where the grammar was.
func (x *explainer) spell(d Declaration) string {
	g := x.G
	var args, notes []string
	for _, name := range d.Names {
		switch text, _, _ := cfg.Unquote(name); {
		case !g.Typed:
			args = append(args, strconv.Quote(name))
		case cfg.IsLiteral(name):
			args = append(args, strconv.Quote(text))
		case name == cfg.NewlineName || name == cfg.IndentName || name == cfg.DedentName:
			args = append(args, "viable."+name[:1]+strings.ToLower(name[1:]))
		default:
			args, notes = append(args, strconv.Quote(name)), append(notes, fmt.Sprintf("with viable.PrecOf(%q) on the token", name))
		}
	}
	receiver := "b"
	if g.Typed {
		receiver = "g"
	}
	if d.Loosest {
		notes = append(notes, "before the other levels")
	}
	if d.Call == "Prec" {
		receiver, notes = "", append(notes, fmt.Sprintf("on %s at %v", g.AltString(g.Prods[d.Production].Alt), x.grammar.Location(d.Production)))
	}
	line := fmt.Sprintf("%s.%s(%s)", receiver, d.Call, strings.Join(args, ", "))
	if !g.Site(1).InGo() {
		line = "%" + strings.ToLower(d.Call) + " " + strings.Join(d.Names, " ")
	}
	if notes != nil {
		line += " // " + strings.Join(notes, "; ")
	}
	return line
}
