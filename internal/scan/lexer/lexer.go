// Package lexer is the lexer: it cuts text into tokens by a grammar's lexicon.
// Package runtime parses with it, and package lex offers it on its own.
//
// A [Lexer] is the compiled lexicon, a [Scanner] reads one text with it, and a
// [Cursor] is a place in that text.
//
// It has two ways of working. [Scanner.Choose] defines what the next token is,
// with every feature. [Scanner.Next] finds the same token in the common case, where
// the longest match needs no backing up, and leaves the rest to Choose. Next is tuned,
// in three stages, which the driver also calls by itself:
//
//   - [FastTable.Walk] reads a token that depends on nothing and changes nothing.
//   - [Scanner.Judge] finishes one that has conditions or effects.
//   - [Scanner.Stride] reads line breaks, and whatever else Walk has no step for.
package lexer

import (
	"fmt"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// A Lexer is a compiled lexicon. It is immutable.
type Lexer struct {
	// Invalid is the symbol of text that is no token. It is S', for which no
	// state has an action, so a parser stops at it with no test of its own.
	Invalid cfg.Symbol

	g     *cfg.Grammar
	dfa   *dfa.DFA
	rules []rule
	final []bool // by state: no character leads on from it

	// foldCRLF says that CR LF is read as LF, so that files from Windows give
	// the same tokens. A grammar that needs a \r sees line ends as they are.
	foldCRLF  bool
	spellsCR  bool                      // as some rule does
	wantsCRLF bool                      // as some rule does
	indents   bool                      // indentation is significant
	supplies  bool                      // some token can be completed by a final newline
	effects   map[cfg.Symbol][]dfa.Rule // the rules that change modes or brackets
	fastModes []fastMode
	entries   []fastStep // by state: the step that enters it, or needsChoose
	cases     []fastCase // by step
	Fast      FastTable  // nil if every token, even End, takes Choose

	// Tracks says that a token may depend on the one before it, or on text that is
	// yet to come. Whoever reads on with Fast must call Scanner.Passed, and leave
	// the end of the text to Next.
	Tracks bool

	partial    bool       // see Partial
	sifts      bool       // some rule has conditions, or closes a delimiter
	lookaheads *Lexer     // nil if no condition is on what follows
	soft       []bool     // by symbol, if there are any soft keywords
	synthetic  cfg.Filter // the terminals that may have a value, and whose text is not their bytes
	multiline  cfg.Filter // those that may hold a line end
	feedback   []*cfg.Feedback
	directives []string    // what each kind of include directive begins with
	breaks     *lineBreaks // nil unless they end statements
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
		dfa:      d,
		rules:    make([]rule, 0, len(g.Lexicon.Rules)),
		final:    finalStates(d),
		foldCRLF: !g.Lexicon.Verbatim,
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
		l.breaks = newLineBreaks(g)
		l.Tracks = true
	}
	l.findAltered()
	l.buildFastTable()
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
	l.Tracks = l.Tracks || l.indents || r.Adjacent
	l.sifts = l.sifts || r.Conditional() || r.ClosesDelimiter()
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
	if r.Include != nil {
		l.directives = append(l.directives, r.prefix())
	}
	if r.spellsCR {
		l.spellsCR = true
	}
	if r.needsCR() {
		l.foldCRLF = false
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

// step returns the state of the DFA after it reads c.
func (l *Lexer) step(state dfa.State, c rune) dfa.State { return l.dfa.Next(state, l.dfa.Class(c)) }

// anySkips reports whether one of the rules is for text to skip.
func (l *Lexer) anySkips(rules []dfa.Rule) bool {
	for _, r := range rules {
		if l.rules[r].skips() {
			return true
		}
	}
	return false
}
