package runtime

import (
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// evaluatorSide is what an evaluator may ask of a parse, through Env.Parse.
type evaluatorSide struct{ p *parse }

// Span returns the span with the bounds of an event.
func (s evaluatorSide) Span(start, end int32) Span { return s.p.source.span(start, end) }

// Token returns the token that an event shifts.
func (s evaluatorSide) Token(e *event.Event) Token { return s.p.source.shiftedBy(e) }

// Origin returns a function that outlives the parse, and gives the spans of its text
// as if that had been cut into the given tokens, which KeepTrivia needs to know.
func (s evaluatorSide) Origin() func([]lexer.Token) func(start, end int32) Span {
	file, whole := s.p.source.knownFile(), s.p.source.whole
	trivia := s.p.settings.trivia
	return func(tokens []lexer.Token) func(start, end int32) Span {
		cut := source{file: file, whole: whole}
		if trivia {
			cut.file = file.uncut()
			cut.whole = whole.uncut()
			for _, t := range tokens {
				cut.note(t)
			}
		}
		return cut.span
	}
}

// Repaired reports whether recovery has changed anything within those bounds.
func (s evaluatorSide) Repaired(start, end int32) bool {
	return s.p.log.damage.touches(min(start, end), end)
}

// LastError returns the error being recovered from.
func (s evaluatorSide) LastError() *SyntaxError { return s.p.recovery.last }

// EndRecovery makes the next syntax error count, however soon it comes.
func (s evaluatorSide) EndRecovery() {
	if s.p.recovery != nil {
		s.p.recovery.quiet = 0
	}
}

// Survive records Env.Err for a handler that has more callbacks to run, and
// reports whether the parse goes on. If not, it leaves the error for the driver
// to stop at.
func (s evaluatorSide) Survive(start, end int32) bool {
	err := s.p.driver.Env.Err
	if s.p.blame(&event.Event{Start: start, End: end}) {
		return true
	}
	s.p.driver.Env.Err = err
	return false
}
