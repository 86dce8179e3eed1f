package lexer

import "github.com/viable-go/viable/internal/model/cfg"

// A Tape holds what the conditions on the state answered in one parse, so that a
// parser that runs no actions can get the same tokens from the same text.
type Tape struct {
	answers map[question][]bool // in the order in which they were given
	playing bool
}

// A question is whether a condition holds for a part of the text.
type question struct {
	condition  *cfg.Feedback
	start, end int
}

// NewTape returns a tape that records.
func NewTape() *Tape { return &Tape{answers: map[question][]bool{}} }

// Play makes t answer in place of the state, for one parse. What was never asked
// does not hold.
func (t *Tape) Play() { t.playing = true }

// Playing reports whether t, which may be nil, answers in place of the state.
func (t *Tape) Playing() bool { return t != nil && t.playing }

// next returns the next answer to q. The last stays good.
func (t *Tape) next(q question) bool {
	answers := t.answers[q]
	if len(answers) > 1 {
		t.answers[q] = answers[1:]
	}
	return len(answers) > 0 && answers[0]
}
