// Package lexer cuts text into tokens by a grammar's lexicon.
//
// A [Lexer] is the compiled lexicon, a [Scanner] reads one text with it, and a
// [Cursor] is a place between two tokens of that text.
//
// [Scanner.Choose] defines which token comes after a cursor. It leaves each part of
// the work to a small type:
//
//   - A finder finds the patterns that match at a place.
//   - The conditions drop the matches that may not stand there.
//   - A picker chooses among those that are left.
//   - A layout adds the tokens that line breaks and indentation stand for.
//   - An [Explainer] says what is wrong where there is no token, or a wrong one.
//
// A [Reader] finds the same tokens and cursors many times as fast, where there is
// nothing to choose. It may give up at any token, and leave that to Choose.
package lexer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/scan/text"
)

// A Lexer is a compiled lexicon. It is immutable.
type Lexer struct {
	// Invalid is the symbol of text that is no token. It is S', for which no
	// state has an action, so a parser stops at it with no test of its own.
	Invalid cfg.Symbol

	g *cfg.Grammar
	patterns
	lookaheads patterns   // has a mode for each condition on what follows a token
	table      *byteTable // nil if the DFA is too large for one

	// The format folds CR LF, so that files from Windows give the same tokens, unless
	// some rule needs a \r.
	format text.Format
	breaks *breakRules // nil unless line breaks end statements

	// What the rules ask of the lexer as a whole.
	indents     bool                      // indentation is significant
	tracks      bool                      // a token may depend on the one before it
	conditional bool                      // some rule has conditions, or closes a delimiter
	spellsCR    bool                      // some rule spells out a CR
	wantsCRLF   bool                      // some rule takes CR LF where it does not take LF
	supplies    bool                      // some token can be completed by a final newline
	effects     map[cfg.Symbol][]dfa.Rule // the rules that change modes or brackets
	soft        []bool                    // by symbol, if there are any soft keywords
	feedback    []*cfg.Feedback           // the conditions on the state of the parse
	synthetic   cfg.Filter                // the terminals that may have a value, and whose text is not their bytes
	multiline   cfg.Filter                // the terminals that may hold a line end
}

// patterns is a DFA with the rules that it recognises.
type patterns struct {
	dfa   *dfa.DFA
	rules []rule
	final []bool // by state: no character leads on from it
}

// Compile returns the lexer of g. An error is a grammar.Diagnostic.
func Compile(g *cfg.Grammar) (*Lexer, error) {
	d, limit := dfa.Compile(&g.Lexicon)
	if limit != nil {
		return nil, tooLarge(g, limit)
	}
	l := &Lexer{
		Invalid:  g.Prods[0].LHS,
		g:        g,
		patterns: patterns{dfa: d, rules: make([]rule, 0, len(g.Lexicon.Rules)), final: finalStates(d)},
		format:   text.Format{Verbatim: g.Lexicon.Verbatim, FoldsCR: !g.Lexicon.Verbatim},
		indents:  g.Lexicon.Newline != cfg.End,
	}
	for i := range g.Lexicon.Rules {
		l.addRule(newRule(&g.Lexicon.Rules[i]))
	}
	l.findWantsCRLF()
	if limit := l.compileLookaheads(); limit != nil {
		return nil, tooLarge(g, limit)
	}
	if g.Lexicon.LineBreaks != nil {
		l.breaks = newBreakRules(g)
		l.tracks = true
	}
	l.findAltered()
	l.table = newByteTable(l)
	return l, nil
}

// tooLarge names the pattern that made the DFA outgrow a limit.
func tooLarge(g *cfg.Grammar, limit *dfa.LimitError) grammar.Diagnostic {
	r := &g.Lexicon.Rules[limit.Rule]
	what := "the pattern to skip"
	if r.Symbol != cfg.None {
		what = "token " + g.Name(r.Symbol)
	}
	const remedy = "simplify the pattern, or use the option Match"
	return grammar.Diagnostic{
		Location: grammar.Location(r.Site.Place()),
		Message:  prose.Printable(fmt.Sprintf("%v, because of %s `%s`; %s", limit, what, r.Pattern, remedy)),
	}
}

// finalStates reports for each state of d whether every character kills it.
func finalStates(d *dfa.DFA) []bool {
	final := make([]bool, len(d.Accepts))
	for s := range final {
		c := 0
		for c < d.NumClasses && d.Next(dfa.State(s), dfa.Class(c)) == dfa.Dead {
			c++
		}
		final[s] = c == d.NumClasses
	}
	return final
}

// addRule appends r, and notes what it asks of the lexer as a whole.
func (l *Lexer) addRule(r rule) {
	if l.g.Lexicon.Verbatim {
		r.endsLine = false
	}
	l.tracks = l.tracks || l.indents || r.Adjacent
	l.conditional = l.conditional || r.Conditional() || r.ClosesDelimiter()
	if r.Soft {
		if l.soft == nil {
			l.soft = make([]bool, len(l.g.Symbols))
		}
		l.soft[r.Symbol] = true
	}
	l.feedback = append(l.feedback, r.When...)
	if !r.skips() && (r.endsLine || r.Match != nil) {
		l.supplies = true
	}
	if r.spellsCR {
		l.spellsCR = true
	}
	if r.needsCR() {
		l.format.FoldsCR = false
	}
	if r.hasEffect {
		if l.effects == nil {
			l.effects = map[cfg.Symbol][]dfa.Rule{}
		}
		l.effects[r.Symbol] = append(l.effects[r.Symbol], dfa.Rule(len(l.rules)))
	}
	l.rules = append(l.rules, r)
}

// Matching returns the terminals that match all of text, in any mode.
func (l *Lexer) Matching(text string) (terminals []cfg.Symbol) {
	for mode := range l.dfa.Starts {
		for _, r := range l.dfa.Matches(text, mode) {
			terminals = append(terminals, l.rules[r].Symbol)
		}
	}
	return terminals
}

// IsSoft reports whether t is a soft keyword.
func (l *Lexer) IsSoft(t cfg.Symbol) bool { return l.soft != nil && l.soft[t] }

// Names returns the other terminals that t may be read as, if it is a soft keyword.
func (l *Lexer) Names(t cfg.Symbol) []cfg.Symbol {
	if !l.IsSoft(t) {
		return nil
	}
	word, _, _ := strings.Cut(l.g.Symbols[t].Text, " ")
	var names []cfg.Symbol
	for _, spelling := range []string{word, strings.ToLower(word), strings.ToUpper(word)} {
		for _, name := range l.Matching(spelling) {
			if name != cfg.None && name != t && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// UsesState reports whether some token depends on the state of the parse.
func (l *Lexer) UsesState() bool { return l.feedback != nil }

// WrongState returns the type of state that a condition needs, if state is not one.
func (l *Lexer) WrongState(state any) (needed string, wrong bool) {
	for _, f := range l.feedback {
		if !f.Takes(state) {
			return f.Type, true
		}
	}
	return "", false
}

// hasLayout reports whether line breaks can stand for tokens.
func (l *Lexer) hasLayout() bool { return l.indents || l.breaks != nil }

// describe returns what to call the text of a rule.
func (l *Lexer) describe(r dfa.Rule) string {
	if l.rules[r].skips() {
		return "comment"
	}
	return l.g.Symbols[l.rules[r].Symbol].Display
}

// step returns the state of the DFA after it reads c.
func (p *patterns) step(state dfa.State, c rune) dfa.State { return p.dfa.Next(state, p.dfa.Class(c)) }

// anySkips reports whether one of the rules is for text to skip.
func (p *patterns) anySkips(rules []dfa.Rule) bool {
	return slices.ContainsFunc(rules, func(r dfa.Rule) bool { return p.rules[r].skips() })
}

// onlySkips reports whether the text that leads to s is skipped with no effect, and so is
// any longer match that begins with it.
func (p *patterns) onlySkips(s dfa.State) bool {
	doesMore := func(r dfa.Rule) bool { return !p.rules[r].skips() || !p.rules[r].isPlain() || p.rules[r].Match != nil }
	return len(p.dfa.Accepts[s]) > 0 && !slices.ContainsFunc(p.dfa.Alive[s], doesMore)
}

// winsEarly reports whether a match that ends in s may win over longer ones.
func (p *patterns) winsEarly(s dfa.State) bool {
	wins := func(r dfa.Rule) bool { return p.rules[r].Match != nil || p.rules[r].ClosesDelimiter() }
	return slices.ContainsFunc(p.dfa.Accepts[s], wins)
}
