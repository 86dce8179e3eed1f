package lexer

import (
	"math"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file derives the FastTable and the Starts from the DFA.

// stepTo returns the step that enters s.
func stepTo(s dfa.State) fastStep { return firstState + fastStep(s) }

// target returns the state that a step enters. The step is at least firstState.
func (step fastStep) target() dfa.State { return dfa.State(step - firstState) }

// A fastBuilder fills in the states of a Lexer's FastTable.
type fastBuilder struct {
	lexer   *Lexer
	classes [utf8.RuneSelf]dfa.Class
	byClass []fastStep // scratch: the steps from one state
}

// buildFastTable sets l.Fast and l.fastModes, if l can have them.
func (l *Lexer) buildFastTable() {
	d := l.dfa
	if len(d.Accepts) > math.MaxUint16-int(firstState) {
		return
	}
	l.entries = l.entrySteps()
	b := fastBuilder{lexer: l, byClass: make([]fastStep, d.NumClasses)}
	for c := range b.classes {
		b.classes[c] = d.Class(rune(c))
	}
	l.Fast = make(FastTable, int(firstState)+len(d.Accepts))
	l.cases = make([]fastCase, len(l.Fast))
	for s := dfa.Dead + 1; int(s) < len(d.Accepts); s++ {
		l.cases[stepTo(s)] = l.caseOf(d.Accepts[s])
		b.fill(&l.Fast[stepTo(s)], s)
	}
	for _, start := range d.Starts {
		l.markBlanks(start)
	}
	l.fastModes = make([]fastMode, len(d.Starts))
	for mode, start := range d.Starts {
		l.fillMode(&l.fastModes[mode], start)
	}
}

// entrySteps returns the step that enters each state. Walk enters none in which
// a match may win over longer ones.
func (l *Lexer) entrySteps() []fastStep {
	steps := make([]fastStep, len(l.dfa.Accepts))
	for s, accepts := range l.dfa.Accepts {
		steps[s] = stepTo(dfa.State(s))
		for _, r := range accepts {
			if l.rules[r].Match != nil || l.rules[r].ClosesDelimiter() {
				steps[s] = needsChoose
			}
		}
	}
	return steps
}

// caseOf returns the case of a state that accepts some rules.
func (l *Lexer) caseOf(accepts []dfa.Rule) fastCase {
	if len(accepts) == 0 {
		return fastCase{}
	}
	if r := &l.rules[accepts[0]]; r.When == nil {
		return fastCase{isSettled: r.standsAnywhere(), symbol: r.Symbol, rule: accepts[0]}
	}
	if l.breaks != nil { // symbolBefore could not read such a token again
		return fastCase{}
	}
	var rules []*rule
	for _, i := range accepts {
		r := &l.rules[i]
		if r.hasEffect || !r.standsAnywhere() {
			return fastCase{}
		}
		rules = append(rules, r)
	}
	return fastCase{byState: rules}
}

// plainRule returns the rule that wins in s, or nil if none does or it is not plain.
func (l *Lexer) plainRule(s dfa.State) *rule {
	accepts := l.dfa.Accepts[s]
	if len(accepts) == 0 || !l.rules[accepts[0]].isPlain() {
		return nil
	}
	return &l.rules[accepts[0]]
}

// fill makes state the counterpart of s.
func (b *fastBuilder) fill(state *FastState, s dfa.State) {
	l := b.lexer
	state.self = stepTo(s)
	r := l.plainRule(s)
	if r != nil {
		state.Symbol = r.Symbol
		state.atEnd = endsToken
		if r.skips() {
			state.atEnd = endsSkipped
		}
	}
	dead := state.atEnd
	if r == nil && len(l.dfa.Accepts[s]) > 0 {
		dead = endsMatch
	}
	for c := range b.byClass {
		b.byClass[c] = dead
		if next := l.dfa.Next(s, dfa.Class(c)); next != dfa.Dead {
			b.byClass[c] = l.entries[next]
		}
	}
	for c, class := range &b.classes {
		state.next[c] = b.byClass[class]
	}
	if r != nil && r.keyword {
		state.guardKeyword()
	}
	if r != nil && r.phrase {
		state.guardPhrase()
	}
	if l.breaks != nil || l.indents {
		for _, c := range "\r\n" {
			if l.anySkips(l.dfa.Alive[l.step(s, c)]) {
				state.next[c] = needsChoose
			}
		}
	}
	if l.foldCRLF && !b.readsCRAsLF(state, s) {
		state.next['\r'] = needsChoose
	}
}

// guardKeyword leaves to Choose a keyword that a letter follows.
func (state *FastState) guardKeyword() {
	for c := 'A'; c <= 'z'; c++ {
		if state.next[c] == endsToken && cfg.IsWordRune(c) {
			state.next[c] = needsChoose
		}
	}
}

// readsCRAsLF reports whether state, the counterpart of s, does the same with
// CR LF as with LF, so that it need not look past a CR.
func (b *fastBuilder) readsCRAsLF(state *FastState, s dfa.State) bool {
	lf := state.next['\n']
	if state.next['\r'] != lf {
		return false
	}
	stops := lf < firstState
	loops := lf == b.lexer.entries[s]
	return stops || loops || b.lexer.isSpace(lf.target())
}

// isSpace reports whether s skips a run of whatever stays in it, and does
// nothing else.
func (l *Lexer) isSpace(s dfa.State) bool {
	r := l.plainRule(s)
	if r == nil || !r.skips() || len(l.dfa.Alive[s]) != 1 {
		return false
	}
	for c := range dfa.Class(l.dfa.NumClasses) {
		if next := l.dfa.Next(s, c); next != dfa.Dead && next != s {
			return false
		}
	}
	return true
}

// markBlanks finds the white space that need not be read as a token of its own:
// that which starts a run in just the way in which it continues one.
func (l *Lexer) markBlanks(start dfa.State) {
	steps := l.Fast[stepTo(start)].next[:utf8.RuneSelf]
	for c, step := range steps {
		if step < firstState {
			continue
		}
		if l.isSpace(step.target()) && l.startsAsItContinues(start, step.target()) {
			steps[c] = blank
		}
	}
}

// startsAsItContinues reports whether the characters that lead from start to s
// are those that stay in s.
func (l *Lexer) startsAsItContinues(start, s dfa.State) bool {
	for c := range dfa.Class(l.dfa.NumClasses) {
		enters := l.dfa.Next(start, c) == s
		stays := l.dfa.Next(s, c) == s
		if enters != stays {
			return false
		}
	}
	return true
}

// fillMode fills in the mode that begins in start.
func (l *Lexer) fillMode(mode *fastMode, start dfa.State) {
	mode.afterBreak = l.spaceAfterBreak(start)
	starts := &mode.starts
	for c, step := range l.Fast[stepTo(start)].next[:utf8.RuneSelf] {
		starts[c] = uint32(step)
		mode.neverSkipped[c] = !l.anySkips(l.dfa.Alive[l.step(start, rune(c))])
		if step < firstState {
			continue
		}
		state := &l.Fast[step]
		if l.final[step.target()] && state.atEnd == endsToken {
			starts[c] = Single + uint32(state.Symbol)
		}
	}
}

// spaceAfterBreak returns the state that a line break leads to from start, if that
// skips it with all the blanks and line breaks that follow. Otherwise it returns nil.
func (l *Lexer) spaceAfterBreak(start dfa.State) *FastState {
	s := l.step(start, '\n')
	if !l.isSpace(s) || l.step(start, '\r') != s || l.entries[s] == needsChoose {
		return nil
	}
	for _, c := range blanks + "\n" {
		if l.step(s, c) != s {
			return nil
		}
	}
	return &l.Fast[stepTo(s)]
}
