package explain

import (
	"fmt"
	"strings"

	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
)

// The words of remedies. Some are formats.
const (
	adviceMethod = "The grammar is not at fault here: build it with %v, which tells these places apart."

	adviceTwins = "These two lists read alike but have different actions, " +
		"so the parser must choose between them at the first item. " +
		"Declare the list once, and use that one symbol in both places."

	adviceList = "No ambiguity was found, but each item of a list is reduced as soon as it ends, " +
		"and %s does not tell whether this one has. " +
		"Write the list as a rule that refers to itself at its end, and that includes what closes the list."

	advicePutOff = "No ambiguity was found. What comes after %s may decide, but the parser must choose before it. " +
		"Put the choice off: %s or let one rule match both readings and tell them apart in an action. " +
		"Precedence would only hide this, and lose one reading."

	adviceReductions = "Remove one of the two readings, or let one rule match both and tell them apart in an action. " +
		"Precedence cannot choose between reductions."

	adviceOperatorRule = "Precedence cannot see the operators inside the rule %s. Write them %s, and give each a level."

	adviceAssociativity = "%s is on one level with the production, and that has no associativity: " +
		"declare the level with %s or %s."

	adviceSeparator = "Change the rules so that only one reading is left, " +
		"for example with a separator or a closing token."

	adviceEBNF = "EBNF has no precedence. Change the rules so that only one reading is left, " +
		"with a rule for each level of operators; or make these calls on the builder that ebnf.Read returns:"

	adviceOperators = "Say how the operators group, with a line for each level, the loosest first. For example:"

	adviceNearest = "To give %s to the nearest construct, as most languages do, add:"

	adviceShift = "Change the rules so that only one reading is left or, to take the one that shifts, add:"
)

// remedy returns the remedy for a group, in words that fit the finding that is shown.
func (x *explainer) remedy(findings []finding, shown int) Remedy {
	f := &findings[shown]
	switch {
	case f.kind == WeakMethod:
		return Remedy{Text: fmt.Sprintf(adviceMethod, f.method), Method: f.method}
	case f.kind == MoreLookahead:
		return Remedy{Text: x.lookaheadAdvice(f)}
	case f.actions[0].Kind != automaton.Shift:
		return Remedy{Text: adviceReductions}
	}
	if rule := x.operatorRule(f.actions[1].Prod); rule != cfg.None {
		return Remedy{Text: x.operatorRuleAdvice(rule)}
	}
	declarations, advice := x.declarations(findings, f.kind == MissingPrecedence)
	if advice != "" {
		return Remedy{Text: advice}
	}
	text := x.precedenceAdvice(f)
	for _, d := range declarations {
		text += "\n    " + x.spell(d)
	}
	return Remedy{Text: text, Declarations: declarations}
}

// lookaheadAdvice says how to put off a choice that one token does not decide.
func (x *explainer) lookaheadAdvice(f *finding) string {
	lookahead := x.G.Name(f.lookahead)
	reduced := x.G.LHS(f.items[1])
	if x.twins(f) {
		return adviceTwins
	}
	if x.G.Symbols[reduced].Helper {
		return fmt.Sprintf(adviceList, lookahead)
	}
	how := "write the rule that is reduced here into the alternatives that use it,"
	if x.G.Typed {
		how = "make " + x.G.Name(reduced) + " a Choice, or a plain symbol, and not a Rule;"
	}
	return fmt.Sprintf(advicePutOff, lookahead, how)
}

// operatorRuleAdvice says how to bring the operators of a rule into view.
func (x *explainer) operatorRuleAdvice(rule cfg.Symbol) string {
	where := "in the alternative itself, as a group like e ('+' | '*') e"
	if x.G.Typed {
		where = "in the alternative itself, as a OneOf or Choice"
	} else if x.isYacc() {
		where = "in an alternative each, as in e '+' e | e '*' e"
	}
	return fmt.Sprintf(adviceOperatorRule, x.G.Name(rule), where)
}

// precedenceAdvice returns the words that lead up to the declarations for f.
func (x *explainer) precedenceAdvice(f *finding) string {
	switch {
	case x.G.EBNF:
		return adviceEBNF
	case f.kind == MissingPrecedence:
		return adviceOperators
	case f.kind == DanglingElse:
		return fmt.Sprintf(adviceNearest, x.G.Name(f.lookahead))
	}
	return adviceShift
}

// operatorRule returns the rule that stands for p's operator, as op does in
// e → e op e, or None.
func (x *explainer) operatorRule(p cfg.Prod) cfg.Symbol {
	g := x.G
	rhs := g.RHS(p)
	if len(rhs) != 3 || g.Prods[p].Level != 0 || !g.IsNonterminal(rhs[1]) {
		return cfg.None
	}
	choices := g.Symbols[rhs[1]].Prods
	if len(choices) < 2 {
		return cfg.None
	}
	for _, choice := range choices {
		if g.Prods[choice].Len != 1 || !g.IsTerminal(g.RHS(choice)[0]) {
			return cfg.None
		}
	}
	return rhs[1]
}

// twins reports whether f is between two helpers that are written alike.
func (x *explainer) twins(f *finding) bool {
	a, b := x.G.LHS(f.items[0]), x.G.LHS(f.items[1])
	name := func(s cfg.Symbol) string { return strings.TrimRight(x.G.Name(s), "#0123456789") }
	return a != b && x.G.Symbols[a].Helper && x.G.Symbols[b].Helper && name(a) == name(b)
}
