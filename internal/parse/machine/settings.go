package machine

import (
	"context"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// Settings are what the options of package runtime set, whose documentation explains them.
type Settings struct {
	input.Options

	Start        string
	State        any
	Context      context.Context
	Reword       func(*fault.Syntax)
	Disambiguate func(a, b fault.Reading, state any) int
	Repair       bool

	MaxDepth     int
	MaxErrors    int
	MaxForkSteps int

	// No exported option sets these. They serve package parsetest and this module's tests.
	Tape  *lexer.Tape // records what the conditions on the state answer, or answers for them
	Meter *Meter      // counts the steps of the parse
	Plain bool        // the tuned code reads no token
}

// Option returns an option that calls set. Its first type argument is runtime.Option.
func Option[O ~func(S), S hidden.Holder[*Settings]](set func(*Settings)) O {
	return func(s S) { set(*hidden.Open[*Settings](s)) }
}

// Defaults are the settings of a parse that has no options.
var Defaults = Settings{
	Options:      input.Options{MaxBytes: 1 << 30},
	MaxDepth:     5_000_000, // 100,000 levels of 50 symbols each, in 40 MB of states
	MaxErrors:    100,
	MaxForkSteps: 20_000_000, // under a second, and some hundreds of megabytes
}

// A Meter counts the steps of parses.
type Meter struct {
	// Steps are those of the views, the forks and the scanner, in all the parses that
	// have ended. The tuned loop counts none: it goes over each token once.
	Steps int

	// Allowance, if not 0, is the budget of each search for a repair. The usual
	// one would hide all other work on any input that is quick to test.
	Allowance int
}
