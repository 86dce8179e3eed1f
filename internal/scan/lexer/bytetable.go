package lexer

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// A byteTable is the DFA with a transition for each byte, so that a step is one load, and
// with all that Choose would ask at the end of a match worked out beforehand. A Reader
// and the driver read most tokens by it.
type byteTable struct {
	states  States
	open    func() States // the same for a text that may grow, at whose end no match ends
	modes   []byteMode
	entries []step   // by state of the DFA: the step that enters it, or undecided
	endings []ending // by step
}

// States has the states of a byteTable, by the step that enters each.
type States []State

// A State is a state of the DFA in a byteTable.
type State struct {
	next   [256]step
	atEnd  step       // at the end of the text
	self   step       // the step that enters it
	Symbol cfg.Symbol // of the token that ends here, if a step says that one does
}

// A step is one of these, or else a state of the DFA plus firstState.
type step uint16

const (
	undecided step = iota // the table cannot tell
	endsToken
	endsSkipped
	endsMatch // of rules with conditions or effects
	blank     // in a start state: this byte can be skipped on its own
	firstState
)

// A Starts says what each byte means at the start of a token, in one mode: Blank, or
// Single plus the terminal that it is by itself. Between those it is a state for
// [States.Match], and below Blank the table cannot tell.
type Starts [256]uint32

// noStarts is the Starts of a place at which the table can tell nothing.
var noStarts Starts

const (
	EndsToken   = uint(endsToken)   // the last step of a Match that found a token
	EndsSkipped = uint(endsSkipped) // of one that found text to skip
	EndsMatch   = uint(endsMatch)   // of one that found a match for [Reader.CheckMatch]
	Blank       = uint32(blank)     // in Starts: the byte is skipped
	Single      = 1 << 16           // in Starts: added to the terminal that the byte is
)

// A byteMode is what a byteTable knows of a mode.
type byteMode struct {
	starts     Starts
	afterBreak *State // see spaceAfterBreak

	neverSkipped [256]bool // by byte: no text to skip starts so
}

// An ending is what is known beforehand of a match that ends in some state with endsMatch.
type ending struct {
	isSettled bool // it is always this token, by this rule
	symbol    cfg.Symbol
	rule      dfa.Rule

	byState []*rule // those that match, if they have no effects, and only the parse's state decides among them
}

// Match reads on from the byte at i, whose entry in Starts is a state. It returns
// where it stopped, in which state, and the last step, which says whether a token
// ends there. It is small enough to be inlined, and must stay so.
func (t States) Match(text string, i int, step uint) (int, *State, uint) {
	for i++; ; i++ {
		// While a state loops on itself, no lookup has to wait for the one before.
		state := &t[step]
		same := step
		for ; ; i++ {
			if uint(i) >= uint(len(text)) {
				return i, state, uint(state.atEnd)
			}
			step = uint(state.next[text[i]])
			if step != same {
				break
			}
		}
		if step < uint(firstState) {
			return i, state, step
		}
	}
}

// fence is a byte that is in no UTF-8, and at which a Reader stops.
const fence = 0xFF
