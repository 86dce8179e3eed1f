package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

// The words of remedies. Some are formats.
const (
	adviceMethod = "The grammar is not at fault here: build it with %v, which tells these places apart."

	causeTwins = "These two lists read alike but have different actions, " +
		"so the parser must choose between them at the first item. "

	verdictTokens = "No ambiguity is possible here, as %s tokens decide"
	verdictShown  = "The one conflict shown is no ambiguity, as %s tokens decide it. "

	causeList = ", but each item of a list is reduced as soon as it ends, " +
		"and %s does not tell whether this one has. "

	causeLookahead = ". What comes after %s may decide, but the parser must choose before it. "

	adviceNoRewriting = "No small change to the rules was found that puts the choice off. " +
		"The readings need a token that tells them apart sooner, or one rule that matches both, " +
		"with an action to tell them apart. Precedence would only hide this, and lose one reading."

	adviceLoss = "Change the rules so that only one reading is left.%s " +
		"Precedence would settle this, but it loses sentences. Only if that is what you want, add:"

	adviceLossEBNF = "The notation has no precedence, and here it would lose sentences: change the rules so that only " +
		"one reading is left. Only if you want the loss, make these calls on the builder that Read returns:"

	adviceReductions = "Remove one of the two readings, or let one rule match both and tell them apart in an action. " +
		"Precedence cannot choose between reductions."

	adviceOperatorRule = "Precedence cannot see the operators inside the rule %s. Write them %s, and give each a level."

	adviceAssociativity = "%s is on one level with the production, and that has no associativity: " +
		"declare the level with %s or %s."

	adviceSeparator = "Change the rules so that only one reading is left, " +
		"for example with a separator or a closing token."

	adviceEBNF = "The notation has no precedence. Change the rules so that only one reading is left, " +
		"with a rule for each level of operators; or make these calls on the builder that Read returns:"

	adviceOperators = "Say how the operators group, with a line for each level, the loosest first. For example:"

	adviceNearest = "To give %s to the nearest construct, as most languages do, add:"

	adviceShift = "Change the rules so that only one reading is left or, to take the one that shifts, add:"
)

// An adviser chooses the remedy for each group of findings, and puts it into words.
type adviser struct {
	g        *cfg.Grammar
	planner  levelPlanner
	tester   levelTester
	rewrites rewriteFinder
	tokens   *tokenFinder
	glr      glrAdviser
	notation notation
	examples exampleWriter
}

func newAdviser(from *lr.Automaton, first bitset.Matrix, shortest *cfg.Shortest, tokens *tokenFinder,
	steps int) *adviser {
	a := hidden.Open(from)
	method := from.Method()
	written := newNotation(from.Grammar())
	losses := &lossFinder{a: a, shortest: shortest, budget: budget{steps: steps}}
	return &adviser{
		g:        a.G,
		planner:  levelPlanner{g: a.G, invented: map[string]bool{}},
		tester:   levelTester{a: a, method: method, losses: losses},
		rewrites: rewriteFinder{a: a, method: method, first: first, losses: losses, budget: budget{steps: steps}},
		tokens:   tokens,
		glr:      glrAdviser{g: a.G, isYacc: written.isYacc, isGLR: a.IsGLR(), mayRefuse: mayRefuseGLR(a)},
		notation: written,
		examples: exampleWriter{grammar: from.Grammar(), shortest: shortest},
	}
}

// remedy returns the remedy for a group, in words that fit the finding that is shown.
func (ad *adviser) remedy(findings []finding, shown int) Remedy {
	f := &findings[shown]
	switch {
	case f.kind == WeakMethod:
		return Remedy{Text: fmt.Sprintf(adviceMethod, f.method), Method: f.method}
	case f.kind == MoreLookahead:
		return Remedy{Text: ad.lookaheadAdvice(findings, f) + ad.glr.forkAdvice(groupTokens(findings))}
	case f.actions[0].Kind != automaton.Shift:
		return Remedy{Text: adviceReductions + ad.glr.preferAdvice(f)}
	}
	rule := operatorRule(ad.g, f.actions[1].Prod)
	if rule != cfg.None && ad.rewrites.inliningOperatorsWorks(rule, findings) {
		return Remedy{Text: ad.operatorRuleAdvice(rule)}
	}
	declarations, blocked := ad.planner.declarations(findings, f.kind == MissingPrecedence)
	if blocked != nil {
		if blocked.tied == cfg.None {
			return Remedy{Text: adviceSeparator}
		}
		return Remedy{Text: ad.associativityAdvice(blocked.tied, findings)}
	}
	lost, ok := ad.tester.tryDeclarations(declarations, findings)
	if !ok {
		return Remedy{Text: adviceSeparator + ad.glr.preferAdvice(f)}
	}
	text := ad.precedenceAdvice(f, lost != nil)
	for _, d := range declarations {
		text += "\n    " + ad.notation.spell(d)
	}
	if lost != nil {
		text += "\n  The parser would then reject:  " + ad.examples.input(lost)
	}
	return Remedy{Text: text, Declarations: declarations, Lost: cfg.Convert[grammar.Symbol](lost)}
}

// associativityAdvice says to give the level of t an associativity, and what each would lose.
func (ad *adviser) associativityAdvice(t cfg.Symbol, findings []finding) string {
	text := fmt.Sprintf(adviceAssociativity, ad.g.Name(t), ad.notation.keyword("Left"), ad.notation.keyword("Right"))
	for _, assoc := range []cfg.Assoc{cfg.Left, cfg.Right} {
		g := *ad.g
		g.Levels = slices.Clone(g.Levels)
		g.Levels[g.Symbols[t].Level-1].Assoc = assoc
		if lost := ad.tester.lostByLevels(&g, findings); lost != nil {
			keyword := ad.notation.keyword(assocCalls[assoc])
			text += "\n  With " + keyword + " the parser would then reject:  " + ad.examples.input(lost)
		}
	}
	return text
}

// maxChanges is how many lines of rewritten rules a remedy shows.
const maxChanges = 24

// lookaheadAdvice says how to put off a choice that one token does not decide.
func (ad *adviser) lookaheadAdvice(findings []finding, f *finding) string {
	text := ad.lookaheadCause(findings, f)
	offers := ad.rewrites.offers(findings, f)
	if len(offers) == 0 {
		return text + adviceNoRewriting
	}
	for i, o := range offers {
		if i == 0 {
			text += "To put the choice off, " + o.words() + ":"
		} else {
			text += "\n  Or " + o.words() + ":"
		}
		lines := ad.notation.changes(o.g)
		if len(lines) > maxChanges {
			lines = append(lines[:maxChanges], fmt.Sprintf("and %d more", len(lines)-maxChanges))
		}
		for _, line := range lines {
			text += "\n    " + line
		}
		if len(lines) == 0 {
			text = strings.TrimSuffix(text, ":") + "."
		}
	}
	return text
}

// lookaheadCause says why one token does not decide f, and how many do if that is known.
func (ad *adviser) lookaheadCause(findings []finding, f *finding) string {
	reduced := ad.g.LHS(f.items[1])
	lookahead := ad.g.Name(f.lookahead)
	tokens := groupTokens(findings)
	verdict := "No ambiguity was found"
	if tokens > 0 {
		verdict = fmt.Sprintf(verdictTokens, numberWords[tokens])
	}
	var text string
	switch {
	case twins(ad.g, ad.g.LHS(f.items[0]), reduced):
		text = causeTwins
		if tokens > 0 {
			text += verdict + ". "
		}
	case ad.g.Symbols[reduced].Helper:
		text = verdict + fmt.Sprintf(causeList, lookahead)
	case tokens > 0:
		text = verdict + ", but the parser sees only one. "
	default:
		text = verdict + fmt.Sprintf(causeLookahead, lookahead)
	}
	if tokens == 0 && f.Tokens > 0 {
		text += fmt.Sprintf(verdictShown, numberWords[f.Tokens])
	}
	return text + ad.tokens.tokensInExample(f)
}

// operatorRuleAdvice says how to bring the operators of a rule into view.
func (ad *adviser) operatorRuleAdvice(rule cfg.Symbol) string {
	where := "in the alternative itself, as a group like e ('+' | '*') e"
	if ad.g.Typed {
		where = "in the alternative itself, as a OneOf or Choice"
	} else if ad.notation.isYacc {
		where = "in an alternative each, as in e '+' e | e '*' e"
	}
	return fmt.Sprintf(adviceOperatorRule, ad.g.Name(rule), where)
}

// precedenceAdvice returns the words that lead up to the declarations for f.
func (ad *adviser) precedenceAdvice(f *finding, loses bool) string {
	switch {
	case loses && ad.g.EBNF:
		return adviceLossEBNF
	case loses:
		return fmt.Sprintf(adviceLoss, ad.glr.preferAdvice(f))
	case ad.g.EBNF:
		return adviceEBNF
	case f.kind == MissingPrecedence:
		return adviceOperators
	case f.kind == DanglingElse:
		return fmt.Sprintf(adviceNearest, ad.g.Name(f.lookahead))
	}
	return adviceShift
}

// operatorRule returns the rule that stands for p's operator, as op does in
// e → e op e, or None.
func operatorRule(g *cfg.Grammar, p cfg.Prod) cfg.Symbol {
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

// twins reports whether a and b are two helpers that are written alike.
func twins(g *cfg.Grammar, a, b cfg.Symbol) bool {
	name := func(s cfg.Symbol) string { return strings.TrimRight(g.Name(s), "#0123456789") }
	return a != b && g.Symbols[a].Helper && g.Symbols[b].Helper && name(a) == name(b)
}
