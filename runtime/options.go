package runtime

import (
	"context"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/parse/machine"
)

// An Option changes how input is parsed. It can be given to one parse, or to
// [Parser.With] for all.
type Option func(*settings)

// settings is what an Option is given. It hides the engine's type, so that a change to that
// is no change to this package's API.
type settings struct{ settingsBox }

type settingsBox = hidden.Box[*machine.Settings]

func (s *settings) engine() *machine.Settings { return *hidden.Open(&s.settingsBox) }

// apply has some options change the engine's settings.
func (s *settings) apply(opts []Option, to *machine.Settings) {
	*hidden.Open(&s.settingsBox) = to
	for _, opt := range opts {
		opt(s)
	}
}

// Filename sets the name that positions and messages give the input.
func Filename(name string) Option { return func(s *settings) { s.engine().Filename = name } }

// Start makes the parse start from another of the grammar's start symbols than
// the first.
func Start(rule string) Option { return func(s *settings) { s.engine().Start = rule } }

// WithState gives the callbacks a value of the caller's own, as
// [Reduction.State].
func WithState(state any) Option { return func(s *settings) { s.engine().State = state } }

// WithContext ends the parse soon after ctx is done, with an error that wraps
// ctx.Err(). The parser looks at ctx after every 256 bytes or so, and at each
// token of a [TokenSource]; a callback that is slow should look for itself.
func WithContext(ctx context.Context) Option { return func(s *settings) { s.engine().Context = ctx } }

// KeepTrivia makes [Span.Leading] and [Span.Trailing] return the white space
// and comments around a span.
func KeepTrivia() Option { return func(s *settings) { s.engine().Trivia = true } }

// Repair makes the parser go on after a syntax error. It replaces a misspelt
// keyword, puts a missing closer where the text's lines and indentation show, and
// otherwise finds the fewest tokens to insert and delete. If a bounded search
// finds none, it uses the grammar's error productions, or else skips input. It goes
// on after an error from a callback too. The parse returns all errors, and with
// them the value of the repaired input.
func Repair() Option { return func(s *settings) { s.engine().Repair = true } }

// Reword lets a function replace the message of each syntax error. It returns
// the new message, or "" to keep the old.
func Reword(message func(*SyntaxError) string) Option {
	if message == nil {
		return func(s *settings) { s.engine().Reword = nil }
	}
	reword := func(e *fault.Syntax) {
		exported := exportSyntaxError(e)
		if reworded := message(exported); reworded != "" {
			exported.Message = reworded
		}
	}
	return func(s *settings) { s.engine().Reword = reword }
}

// MaxDepth sets how many symbols the stack may hold. The default is 5,000,000.
// Beyond it the parse ends with a [*LimitError].
func MaxDepth(n int) Option {
	return func(s *settings) { s.engine().MaxDepth = max(0, min(n, input.MaxOffset)) }
}

// MaxBytes sets how long the input may be. The default is 1 GiB, and the most
// is just under 2 GiB. Beyond it the parse ends with a [*LimitError].
func MaxBytes(n int) Option {
	return func(s *settings) { s.engine().MaxBytes = max(0, min(n, input.MaxOffset)) }
}

// MaxErrors sets how many syntax errors a parse may report. The default is
// 100. At the next, the parse ends with a [*LimitError].
func MaxErrors(n int) Option { return func(s *settings) { s.engine().MaxErrors = max(1, n) } }

// MaxForkSteps sets how much work a GLR parser may spend on readings that stay
// possible for long: its steps, beyond 256 for each token that it reads while
// forked. The default is 20,000,000. Beyond it the parse ends with a [*LimitError].
func MaxForkSteps(n int) Option {
	return func(s *settings) { s.engine().MaxForkSteps = max(0, min(n, input.MaxOffset/2)) }
}
