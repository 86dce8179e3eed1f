package lexer

import (
	"math"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
)

// A fastState is a state of the DFA with a transition for each byte, so that a
// step is one load, and with all that Choose would ask at the end of a token
// worked out beforehand.
type fastState struct {
	next   [256]fastStep
	atEnd  fastStep // at the end of the text
	symbol cfg.Symbol
}

// A fastStep is one of these, or else a state plus firstState.
type fastStep uint16

const (
	needsChoose fastStep = iota
	endsToken
	endsSkipped
	blank // in a start state: this byte can be skipped on its own
	firstState
)

func (l *Lexer) buildFastTable() {
	d := l.dfa
	if l.indents || len(d.Accepts) > math.MaxUint16-int(firstState) {
		return
	}
	steps := make([]fastStep, len(d.Accepts)) // that enter each state
	for s, accepts := range d.Accepts {
		steps[s] = firstState + fastStep(s)
		for _, r := range accepts {
			if l.rules[r].Match != nil {
				steps[s] = needsChoose
			}
		}
	}
	var classes [utf8.RuneSelf]dfa.Class
	for b := range classes {
		classes[b] = d.Class(rune(b))
	}
	l.Fast = make([]fastState, int(firstState)+len(d.Accepts))
	byClass := make([]fastStep, d.NumClasses)
	for s := dfa.Dead + 1; int(s) < len(d.Accepts); s++ {
		state := &l.Fast[firstState+fastStep(s)]
		keyword := false
		if len(d.Accepts[s]) > 0 {
			if r := &l.rules[d.Accepts[s][0]]; !r.Pop && r.Push < 0 {
				state.atEnd = endsToken
				state.symbol = r.Symbol
				keyword = r.keyword
				if r.Symbol == cfg.None {
					state.atEnd = endsSkipped
				}
			}
		}
		for c := range dfa.Class(d.NumClasses) {
			byClass[c] = state.atEnd
			if d.Next(s, c) != dfa.Dead {
				byClass[c] = steps[d.Next(s, c)]
			}
		}
		for b, c := range classes {
			state.next[b] = byClass[c]
		}
		for b := 'A'; keyword && b <= 'z'; b++ {
			if state.next[b] == endsToken && cfg.IsWordRune(b) {
				state.next[b] = needsChoose
			}
		}
		if cr, lf := &state.next['\r'], state.next['\n']; l.foldCRLF && (*cr != lf || lf >= firstState && lf != steps[s] && !l.isSpace(lf)) {
			*cr = needsChoose // it matters whether an LF follows
		}
	}
	l.markBlanks()
	l.buildStarts()
}

// isSpace reports whether a step enters a state that skips a run of whatever
// stays in it, and does nothing else.
func (l *Lexer) isSpace(step fastStep) bool {
	s := dfa.State(step - firstState)
	if alive := l.dfa.Alive[s]; len(alive) != 1 || len(l.dfa.Accepts[s]) == 0 || l.rules[alive[0]].Symbol != cfg.None {
		return false
	}
	r := &l.rules[l.dfa.Alive[s][0]]
	for c := range dfa.Class(l.dfa.NumClasses) {
		if next := l.dfa.Next(s, c); next != dfa.Dead && next != s {
			return false
		}
	}
	return !r.Pop && r.Push < 0
}

// markBlanks finds the white space that need not be read as a token of its own:
// that which starts a run in just the way in which it continues one.
func (l *Lexer) markBlanks() {
	for _, start := range l.dfa.Starts {
		state := &l.Fast[firstState+fastStep(start)]
		for _, step := range state.next[:utf8.RuneSelf] {
			if step < firstState || !l.isSpace(step) {
				continue
			}
			s := dfa.State(step - firstState)
			same := true
			for c := range dfa.Class(l.dfa.NumClasses) {
				same = same && (l.dfa.Next(s, c) == s) == (l.dfa.Next(start, c) == s)
			}
			for b := 0; same && b < utf8.RuneSelf; b++ {
				if state.next[b] == step {
					state.next[b] = blank
				}
			}
		}
	}
}

// A Starts says what each byte means at the start of a token, in one mode:
// Blank, or Single plus the terminal that it is by itself. Between those it is
// a state for Walk, and below Blank the token needs Choose.
type Starts [256]uint32

const (
	EndsToken = uint(endsToken)
	Blank     = uint32(blank)
	Single    = 1 << 16
)

func (l *Lexer) buildStarts() {
	l.starts = make([]Starts, len(l.dfa.Starts))
	for mode, start := range l.dfa.Starts {
		for b, step := range l.Fast[firstState+fastStep(start)].next[:utf8.RuneSelf] {
			l.starts[mode][b] = uint32(step)
			if step < firstState || l.Fast[step].atEnd != endsToken {
				continue
			}
			alone := true
			for c := range dfa.Class(l.dfa.NumClasses) {
				alone = alone && l.dfa.Next(dfa.State(step-firstState), c) == dfa.Dead
			}
			if alone {
				l.starts[mode][b] = Single + uint32(l.Fast[step].symbol)
			}
		}
	}
}

// A FastTable has the states by fastStep.
type FastTable []fastState

// Walk reads on from the byte at i, whose entry in Starts is a state. It returns
// where it stopped, the terminal that ends there, and the last step, which says
// whether one does. It is small enough to be inlined, and must stay so.
func (t FastTable) Walk(text string, i int, step uint) (int, cfg.Symbol, uint) {
	for i++; ; i++ {
		// While a state loops on itself, no lookup has to wait for the one before.
		state := &t[step]
		same := step
		for ; ; i++ {
			if uint(i) >= uint(len(text)) {
				return i, state.symbol, uint(state.atEnd)
			}
			step = uint(state.next[text[i]])
			if step != same {
				break
			}
		}
		if step < uint(firstState) {
			return i, state.symbol, step
		}
	}
}
