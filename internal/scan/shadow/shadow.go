// Package shadow finds where one rule of a lexicon hides another.
//
// What it says of all texts, it reads off the lexer's DFA. What it says of one
// sentence, it has seen: it runs the lexer and the automaton on that text. It
// calls no function given to Match or When, and claims nothing that could depend
// on one, or on a second reading under GLR. Its searches are bounded, so there may
// be more than it finds.
package shadow

import (
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// A Finder examines the lexicon of one automaton. It is not safe for concurrent use.
type Finder struct {
	a        *automaton.Automaton
	g        *cfg.Grammar
	dfa      *dfa.DFA
	examples [][]dfa.Example         // by mode
	words    []map[cfg.Symbol]string // by mode, a text for each terminal that has one

	// The rest is made by the first search for a sentence.
	reader   *reader
	shortest *cfg.Shortest
	routes   []route // by state
	before   func(automaton.State) []automaton.State

	forked bool // a GLR parser would have had another reading of what was read

	steps int // made so far
	share int // of each search
	limit int // at which the current search ends
}

// New returns a Finder for a, or nil if its lexer is too large to be made.
func New(a *automaton.Automaton) *Finder {
	d, tooLarge := dfa.Compile(&a.G.Lexicon)
	if tooLarge != nil {
		return nil
	}
	f := &Finder{a: a, g: a.G, dfa: d}
	for mode := range d.Starts {
		f.examples = append(f.examples, d.Examples(mode))
	}
	f.findWords()
	return f
}

func (f *Finder) rule(r dfa.Rule) *cfg.LexRule { return &f.g.Lexicon.Rules[r] }

// byLength returns those of the rules that have no Match function, in the order
// in which they win. The others take no part in ties: they are asked first.
func (f *Finder) byLength(rules []dfa.Rule) (list []*cfg.LexRule) {
	for _, r := range rules {
		if f.rule(r).Match == nil {
			list = append(list, f.rule(r))
		}
	}
	return list
}

// plain is byLength without the rules that match only in some places. Of those the
// DFA cannot tell that they take a text, nor that they had it to lose.
func (f *Finder) plain(rules []dfa.Rule) []*cfg.LexRule {
	return slices.DeleteFunc(f.byLength(rules), (*cfg.LexRule).DependsOnPlace)
}

func skips(r *cfg.LexRule) bool { return r.Symbol == cfg.None }

// Excludes reports whether winner takes a text from loser wherever it stands,
// even if the parser has no use for it there.
func Excludes(winner, loser *cfg.LexRule) bool {
	reserved := cfg.IsWord(winner.Literal) && !winner.Soft
	return skips(winner) || reserved && loser.Literal == ""
}

// Rivals returns, for each terminal that is the lexer's first choice for none of
// its texts, rules that between them win all those texts.
func (f *Finder) Rivals() map[cfg.Symbol][]*cfg.LexRule {
	rivals := map[cfg.Symbol][]*cfg.LexRule{}
	var wins []cfg.Symbol
	for _, accepts := range f.dfa.Accepts {
		rules := f.plain(accepts)
		if len(rules) == 0 {
			continue
		}
		wins = append(wins, rules[0].Symbol)
		for i, loser := range rules {
			excluder := slices.IndexFunc(rules[:i], func(r *cfg.LexRule) bool { return Excludes(r, loser) })
			winner := rules[max(excluder, 0)]
			if i > 0 && !slices.Contains(rivals[loser.Symbol], winner) {
				rivals[loser.Symbol] = append(rivals[loser.Symbol], winner)
			}
		}
	}
	for _, r := range f.g.Lexicon.Rules {
		if r.Match != nil || r.DependsOnPlace() {
			wins = append(wins, r.Symbol)
		}
	}
	if breaks := f.g.Lexicon.LineBreaks; breaks != nil {
		wins = append(wins, breaks.Terminal)
	}
	for _, t := range wins {
		delete(rivals, t)
	}
	delete(rivals, cfg.None)
	maps.DeleteFunc(rivals, func(t cfg.Symbol, winners []*cfg.LexRule) bool {
		return slices.ContainsFunc(winners, func(w *cfg.LexRule) bool { return f.mayOverrun(w, t) })
	})
	return rivals
}

// mayOverrun reports whether t may be read though winner matches the same text.
// A rule offers only its longest match. If winner's runs on and stops within a
// third rule's, it may cut a word in two and be refused, which leaves t.
func (f *Finder) mayOverrun(winner *cfg.LexRule, t cfg.Symbol) bool {
	isT := func(r *cfg.LexRule) bool { return r.Symbol == t }
	isThird := func(r *cfg.LexRule) bool { return r != winner && !isT(r) }
	isLiteral := func(r *cfg.LexRule) bool { return isThird(r) && r.Literal != "" }
	var tied []dfa.State
	for s, accepts := range f.dfa.Accepts {
		if rules := f.plain(accepts); slices.Contains(rules, winner) && slices.ContainsFunc(rules, isT) {
			tied = append(tied, dfa.State(s))
		}
	}
	for _, s := range f.dfa.Reach(tied) {
		rules := f.plain(f.dfa.Accepts[s])
		if !slices.Contains(rules, winner) || slices.ContainsFunc(rules, isT) {
			continue
		}
		if slices.ContainsFunc(f.byLength(f.dfa.Accepts[s]), isLiteral) { // a keyword, if a letter follows
			return true
		}
		for class := range dfa.Class(f.dfa.NumClasses) {
			next := f.dfa.Next(s, class)
			stops := !slices.Contains(f.plain(f.dfa.Accepts[next]), winner)
			if stops && slices.ContainsFunc(f.byLength(f.dfa.Alive[next]), isThird) {
				return true
			}
		}
	}
	return false
}

// SkipAfterSpace returns the rule that skips a space and a plain text of r as
// one, or nil.
func (f *Finder) SkipAfterSpace(r *cfg.LexRule) *cfg.LexRule {
	word, ok := f.words[r.Modes[0]][r.Symbol]
	if !ok {
		return nil
	}
	winners := f.plain(f.dfa.Matches(" "+word, r.Modes[0]))
	if len(winners) == 0 || !skips(winners[0]) {
		return nil
	}
	return winners[0]
}

// SkippedBranch returns a character that texts of r begin with, all of which are
// skipped, and a rule that skips one. A token that can begin with nearly any
// character is meant to yield to skipped text, and has no such branch.
func (f *Finder) SkippedBranch(r *cfg.LexRule) (rune, *cfg.LexRule) {
	const unusual = '\uE000' // for private use, so in no class but a negated one
	start := f.dfa.Starts[r.Modes[0]]
	if slices.Contains(f.plain(f.dfa.Alive[f.dfa.Next(start, f.dfa.Class(unusual))]), r) {
		return 0, nil
	}
	tried := map[rune]bool{}
	for _, e := range f.examples[r.Modes[0]] {
		skip, _ := f.skipper(e.State, r)
		c, _ := utf8.DecodeRuneInString(e.Text)
		if skip == nil || tried[c] {
			continue
		}
		tried[c] = true
		if f.alwaysSkipped(r, c) {
			return c, skip
		}
	}
	return 0, nil
}

// skipper reports whether r matches in state s, and returns the rule that skips
// that text instead, if any.
func (f *Finder) skipper(s dfa.State, r *cfg.LexRule) (skip *cfg.LexRule, matches bool) {
	rules := f.plain(f.dfa.Accepts[s])
	own := slices.Index(rules, r)
	if i := slices.IndexFunc(rules, skips); 0 <= i && i < own {
		return rules[i], true
	}
	return nil, own >= 0
}

// alwaysSkipped reports whether each text of r that begins with c is skipped.
func (f *Finder) alwaysSkipped(r *cfg.LexRule, c rune) bool {
	var first []dfa.State
	for _, mode := range r.Modes {
		first = append(first, f.dfa.Next(f.dfa.Starts[mode], f.dfa.Class(c)))
	}
	var skippers []*cfg.LexRule
	for _, s := range f.dfa.Reach(first) {
		skip, matches := f.skipper(s, r)
		if matches && skip == nil {
			return false
		}
		if matches && !slices.Contains(skippers, skip) {
			skippers = append(skippers, skip)
		}
	}
	return !slices.ContainsFunc(skippers, func(skip *cfg.LexRule) bool { return f.mayOverrun(skip, r.Symbol) })
}

// A Tie is a text that two tokens match. The winner gets it where both can come.
type Tie struct {
	Winner, Loser *cfg.LexRule
	Text          string
}

// Ties returns the ties between tokens that the rules use. Two tokens have
// several if there are other rules that match only some of their common texts.
func (f *Finder) Ties() (ties []Tie) {
	seen := map[[3]*cfg.LexRule]bool{}
	for _, example := range slices.Concat(f.examples...) {
		rules := f.plain(f.dfa.Accepts[example.State])
		for i, loser := range rules {
			excluded := slices.ContainsFunc(rules[:i], func(r *cfg.LexRule) bool { return Excludes(r, loser) })
			if excluded || !f.isUsed(loser) {
				continue
			}
			for _, winner := range rules[:i] {
				key := [3]*cfg.LexRule{rules[0], winner, loser}
				if f.isUsed(winner) && !seen[key] {
					seen[key] = true
					ties = append(ties, Tie{Winner: winner, Loser: loser, Text: example.Text})
				}
			}
		}
	}
	return ties
}

func (f *Finder) isUsed(r *cfg.LexRule) bool { return !skips(r) && f.g.Symbols[r.Symbol].Reachable }
