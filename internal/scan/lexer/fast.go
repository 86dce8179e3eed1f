package lexer

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file has the tables by which Next and the driver read most tokens.

// A FastState is a state of the DFA with a transition for each byte, so that a
// step is one load, and with all that Choose would ask at the end of a token
// worked out beforehand.
type FastState struct {
	next   [256]fastStep
	atEnd  fastStep   // at the end of the text
	self   fastStep   // the step that enters it
	Symbol cfg.Symbol // of the token that ends here, if a step says that one does
}

// A fastStep is one of these, or else a state plus firstState.
type fastStep uint16

const (
	needsChoose fastStep = iota
	endsToken
	endsSkipped
	endsMatch // of rules with conditions or effects
	blank     // in a start state: this byte can be skipped on its own
	firstState
)

// A Starts says what each byte means at the start of a token, in one mode:
// Blank, or Single plus the terminal that it is by itself. Between those it is
// a state for Walk, and below Blank the token needs Stride.
type Starts [256]uint32

// A fastMode is what Walk and Stride know of a mode.
type fastMode struct {
	starts     Starts
	afterBreak *FastState // see spaceAfterBreak

	neverSkipped [256]bool // by byte: no text to skip starts so
}

// A fastCase is what Judge knows beforehand of a match that ends in some state.
type fastCase struct {
	isSettled bool // it is always this token, by this rule
	symbol    cfg.Symbol
	rule      dfa.Rule

	byState []*rule // those that match, if they have no effects, and only the parse's state decides among them
}

// noStarts leaves every token to Stride.
var noStarts Starts

const (
	EndsToken   = uint(endsToken)   // the last step of a Walk that found a token
	EndsSkipped = uint(endsSkipped) // of one that found text to skip
	EndsMatch   = uint(endsMatch)   // of one that found a match for Judge
	Blank       = uint32(blank)     // in Starts: the byte is skipped
	Single      = 1 << 16           // in Starts: added to the terminal that the byte is
)

// A FastTable has the states by fastStep.
type FastTable []FastState

// Walk reads on from the byte at i, whose entry in Starts is a state. It returns
// where it stopped, in which state, and the last step, which says whether a token
// ends there. It is small enough to be inlined, and must stay so.
func (t FastTable) Walk(text string, i int, step uint) (int, *FastState, uint) {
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

// fence is a byte that is in no UTF-8, and at which Walk and Stride stop.
const fence = 0xFF
