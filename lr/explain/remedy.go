package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
)

// kind returns the cause of a conflict that canonical LR(1) has too.
func (x *explainer) kind(f *finding) Kind {
	g := x.G
	if !f.Unifying {
		return MoreLookahead
	}
	if f.actions[0].Kind != automaton.Shift {
		return Ambiguity
	}
	shift := f.items[0]
	reduce := f.items[1]
	reduced := g.RHS(g.ProdOf[reduce])
	switch {
	case x.dangles(f):
		return DanglingElse
	case len(reduced) < 2 || g.IsTerminal(reduced[len(reduced)-1]) || g.Symbols[g.LHS(reduce)].Helper:
		return Ambiguity
	case g.Dot(shift) == 1 && !g.Symbols[g.LHS(shift)].Helper:
		return MissingPrecedence
	case g.IsTerminal(reduced[0]) && slices.Equal(reduced, g.RHS(g.ProdOf[shift])[:g.Dot(shift)]):
		return DanglingElse
	}
	return Ambiguity
}

// dangles recognises a dangling else by its derivations, where the ending or its
// keyword is a rule of its own.
func (x *explainer) dangles(f *finding) bool {
	g := x.G
	outer := func(side int) cfg.Prod { return cfg.Prod(f.Examples[side].Derivation.Production) }
	short := g.RHS(outer(0))
	long := g.RHS(outer(1))
	p := f.actions[1].Prod
	lhs := g.Prods[outer(1)].LHS
	n := len(long)
	if n < 3 || long[0] == lhs || g.Dot(f.items[0]) > 0 {
		return false
	}
	if g.Prods[p].Len == 0 { // s → if s ending
		return outer(0) == outer(1) && long[n-1] == g.Prods[p].LHS && long[n-1] != lhs && long[n-2] == lhs
	}
	return outer(0) == p && len(short) < n && slices.Equal(short, long[:len(short)]) && short[len(short)-1] == lhs // s → if s | if s else s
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
		case f.actions[0].Kind == automaton.Reduce:
			c.detail = [2]int{int(x.G.LHS(f.items[0])), int(x.G.LHS(f.items[1]))}
		default:
			c.detail = [2]int{int(f.actions[0].Kind), f.Examples[1].alt}
		}
		members[c] = append(members[c], f)
		if len(members[c]) == 1 {
			causes = append(causes, c)
		}
	}
	var groups []Group
	for _, c := range causes {
		group := Group{Kind: c.kind}
		for _, f := range members[c] {
			group.Conflicts = append(group.Conflicts, f.Conflict)
		}
		group.Remedy = x.remedy(members[c], group.shortest())
		groups = append(groups, group)
	}
	return groups
}

// remedy returns the remedy for a group, in words that fit the finding that is shown.
func (x *explainer) remedy(findings []finding, shown int) Remedy {
	f := &findings[shown]
	kind := f.kind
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
	case f.actions[0].Kind != automaton.Shift:
		r.Text = "Remove one of the two readings, or let one rule match both and tell them apart in an action. Precedence cannot choose between reductions."
		return r
	}
	if operator := x.operatorRule(f.actions[1].Prod); operator != cfg.None {
		where := "in the alternative itself, as a group like e ('+' | '*') e"
		if x.G.Typed {
			where = "in the alternative itself, as a OneOf or Choice"
		} else if x.isYacc() {
			where = "in an alternative each, as in e '+' e | e '*' e"
		}
		r.Text = "Precedence cannot see the operators inside the rule " + x.G.Name(operator) + ". Write them " + where + ", and give each a level."
		return r
	}
	var advice string
	r.Declarations, advice = x.declarations(findings, kind == MissingPrecedence)
	switch {
	case advice != "":
		r.Text = advice
	case x.G.EBNF:
		r.Text = "EBNF has no precedence. Change the rules so that only one reading is left, with a rule for each level of operators; " +
			"or make these calls on the builder that ebnf.Read returns:"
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
	g := x.G
	rhs := x.G.RHS(p)
	if len(rhs) == 3 && g.Prods[p].Level == 0 && g.IsNonterminal(rhs[1]) && len(g.Symbols[rhs[1]].Prods) > 1 &&
		!slices.ContainsFunc(g.Symbols[rhs[1]].Prods, func(p cfg.Prod) bool { return g.Prods[p].Len != 1 || !g.IsTerminal(g.RHS(p)[0]) }) {
		return rhs[1]
	}
	return cfg.None
}

// twins reports whether f is between two helpers that are written alike.
func (x *explainer) twins(f *finding) bool {
	a := x.G.LHS(f.items[0])
	b := x.G.LHS(f.items[1])
	name := func(s cfg.Symbol) string { return strings.TrimRight(x.G.Name(s), "#0123456789") }
	return a != b && x.G.Symbols[a].Helper && x.G.Symbols[b].Helper && name(a) == name(b)
}
