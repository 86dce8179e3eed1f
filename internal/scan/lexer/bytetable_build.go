package lexer

import (
	"math"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// stepTo returns the step that enters s.
func stepTo(s dfa.State) step { return firstState + step(s) }

// target returns the state that a step enters. The step is at least firstState.
func (s step) target() dfa.State { return dfa.State(s - firstState) }

// A tableBuilder derives a byteTable from the DFA of a lexer.
type tableBuilder struct {
	*Lexer
	built   *byteTable
	classes [utf8.RuneSelf]dfa.Class
	byClass []step // scratch: the steps from one state
}

// newByteTable returns the table for l, or nil if its DFA is too large for one.
func newByteTable(l *Lexer) *byteTable {
	d := l.dfa
	if len(d.Accepts) > math.MaxUint16-int(firstState) {
		return nil
	}
	size := int(firstState) + len(d.Accepts)
	t := &byteTable{states: make(States, size), endings: make([]ending, size), modes: make([]byteMode, len(d.Starts))}
	t.open = sync.OnceValue(t.openStates)
	b := tableBuilder{Lexer: l, built: t, byClass: make([]step, d.NumClasses)}
	for c := range b.classes {
		b.classes[c] = d.Class(rune(c))
	}
	t.entries = make([]step, len(d.Accepts))
	for s := range dfa.State(len(d.Accepts)) {
		if !l.winsEarly(s) {
			t.entries[s] = stepTo(s)
		}
	}
	for s := dfa.Dead + 1; int(s) < len(d.Accepts); s++ {
		t.endings[stepTo(s)] = b.endingOf(d.Accepts[s])
		b.fill(&t.states[stepTo(s)], s)
	}
	for mode, start := range d.Starts {
		b.fillMode(&t.modes[mode], start)
	}
	return t
}

func (t *byteTable) openStates() States {
	states := slices.Clone(t.states)
	for i := range states {
		states[i].atEnd = undecided
	}
	return states
}

// endingOf returns the ending of a state that accepts some rules.
func (b *tableBuilder) endingOf(accepts []dfa.Rule) ending {
	if len(accepts) == 0 {
		return ending{}
	}
	if r := &b.rules[accepts[0]]; r.When == nil {
		return ending{isSettled: r.standsAnywhere(), symbol: r.Symbol, rule: accepts[0]}
	}
	var rules []*rule
	for _, i := range accepts {
		r := &b.rules[i]
		if r.hasEffect || !r.standsAnywhere() {
			return ending{}
		}
		rules = append(rules, r)
	}
	return ending{byState: rules}
}

// plainRule returns the rule that wins in s, or nil if none does or it is not plain.
func (b *tableBuilder) plainRule(s dfa.State) *rule {
	accepts := b.dfa.Accepts[s]
	if len(accepts) == 0 || !b.rules[accepts[0]].isPlain() {
		return nil
	}
	return &b.rules[accepts[0]]
}

// fill makes state the counterpart of s.
func (b *tableBuilder) fill(state *State, s dfa.State) {
	state.self = stepTo(s)
	r := b.plainRule(s)
	if r != nil {
		state.Symbol = r.Symbol
		state.atEnd = endsToken
		if r.skips() {
			state.atEnd = endsSkipped
		}
	}
	dead := state.atEnd
	if r == nil && len(b.dfa.Accepts[s]) > 0 {
		dead = endsMatch
	}
	for c := range b.byClass {
		b.byClass[c] = dead
		if next := b.dfa.Next(s, dfa.Class(c)); next != dfa.Dead {
			b.byClass[c] = b.built.entries[next]
		}
	}
	for c, class := range &b.classes {
		state.next[c] = b.byClass[class]
	}
	switch {
	case r != nil && r.phrase: // its last word must not go on
		state.undecideBefore('0')
	case r != nil && r.keyword: // no letter may follow it
		state.undecideBefore('A')
	}
	if b.hasLayout() {
		for _, c := range "\r\n" {
			if b.anySkips(b.dfa.Alive[b.step(s, c)]) {
				state.next[c] = undecided
			}
		}
	}
	if b.format.FoldsCR && !b.readsCRAsLF(state, s) {
		state.next['\r'] = undecided
	}
}

// undecideBefore leaves to Choose a token that is followed by a character of a word, from
// first upwards.
func (state *State) undecideBefore(first rune) {
	for c := first; c <= 'z'; c++ {
		if state.next[c] == endsToken && cfg.IsWordRune(c) {
			state.next[c] = undecided
		}
	}
}

// readsCRAsLF reports whether state, the counterpart of s, does the same with
// CR LF as with LF, so that it need not look past a CR.
func (b *tableBuilder) readsCRAsLF(state *State, s dfa.State) bool {
	lf := state.next['\n']
	if state.next['\r'] != lf {
		return false
	}
	stops := lf < firstState
	loops := lf == b.built.entries[s]
	return stops || loops || b.isSpace(lf.target())
}

// isSpace reports whether s skips a run of whatever stays in it, and does
// nothing else.
func (b *tableBuilder) isSpace(s dfa.State) bool {
	if !b.onlySkips(s) {
		return false
	}
	for c := range dfa.Class(b.dfa.NumClasses) {
		if next := b.dfa.Next(s, c); next != dfa.Dead && next != s {
			return false
		}
	}
	return true
}

// startsAsItContinues reports whether the characters that lead from start to s
// are those that stay in s.
func (b *tableBuilder) startsAsItContinues(start, s dfa.State) bool {
	for c := range dfa.Class(b.dfa.NumClasses) {
		enters := b.dfa.Next(start, c) == s
		stays := b.dfa.Next(s, c) == s
		if enters != stays {
			return false
		}
	}
	return true
}

// fillMode fills in the mode that begins in start. White space need not be read as a
// match of its own if it starts a run in just the way in which it continues one.
func (b *tableBuilder) fillMode(mode *byteMode, start dfa.State) {
	states := b.built.states
	mode.afterBreak = b.spaceAfterBreak(start)
	for c, first := range states[stepTo(start)].next[:utf8.RuneSelf] {
		after := b.step(start, rune(c))
		mode.neverSkipped[c] = !b.anySkips(b.dfa.Alive[after])
		mode.starts[c] = uint32(first)
		switch {
		case first < firstState:
		case b.isSpace(after) && b.startsAsItContinues(start, after):
			mode.starts[c] = Blank
		case b.final[after] && states[first].atEnd == endsToken:
			mode.starts[c] = Single + uint32(states[first].Symbol)
		}
	}
}

// spaceAfterBreak returns the state that a line break leads to from start, if that
// skips it with all the blanks and line breaks that follow. Otherwise it returns nil.
func (b *tableBuilder) spaceAfterBreak(start dfa.State) *State {
	s := b.step(start, '\n')
	if !b.isSpace(s) || b.step(start, '\r') != s {
		return nil
	}
	for _, c := range blanks + "\n" {
		if b.step(s, c) != s {
			return nil
		}
	}
	return &b.built.states[stepTo(s)]
}
