package machine

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/diagnose"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// An Evaluation is what an evaluator may ask of a machine while it handles an event.
type Evaluation struct{ m *Machine }

// Evaluation returns that of m.
func (m *Machine) Evaluation() Evaluation { return Evaluation{m} }

// Span returns the span with the bounds of an event.
func (v Evaluation) Span(start, end int32) source.Span { return v.m.input.Span(start, end) }

// Token returns the token that an event shifts.
func (v Evaluation) Token(e *event.Event) source.Token {
	if v.m.given != nil {
		return *v.m.given
	}
	return source.Token{Symbol: cfg.Symbol(e.Kind), Text: v.text(e), Span: v.Span(e.Start, e.End)}
}

// text returns the text of that token.
func (v Evaluation) text(e *event.Event) string {
	if v.m.given != nil {
		return v.m.given.Text
	}
	return v.m.scanner.TextOf(lexer.Token{Symbol: cfg.Symbol(e.Kind), Start: e.Start, End: e.End})
}

// Repaired reports whether recovery has changed anything within the bounds of an event.
func (v Evaluation) Repaired(start, end int32) bool { return v.m.log.touches(min(start, end), end) }

// LastError returns the error being recovered from.
func (v Evaluation) LastError() *fault.Syntax { return v.m.recovery.last }

// EndRecovery makes the next syntax error count, however soon it comes.
func (v Evaluation) EndRecovery() {
	if v.m != nil && v.m.recovery != nil {
		v.m.recovery.quiet = 0
	}
}

// Survive records Env.Err for a handler that has more callbacks to run, and reports
// whether the parse goes on. If not, it leaves the error for the driver to stop at.
func (v Evaluation) Survive(start, end int32) bool {
	err := v.m.driver.Env.Err
	if v.fail(start, end, "") {
		return true
	}
	v.m.driver.Env.Err = err
	return false
}

// blame records the error of the callback for e, and reports whether the parse goes on.
func (v Evaluation) blame(e *event.Event) bool {
	g := v.m.lang.g
	if _, reduces := e.Kind.Production(g); reduces {
		return v.fail(e.Start, e.End, "")
	}
	return v.fail(e.Start, e.End, diagnose.DescribeToken(g, v.Token(e)))
}

func (v Evaluation) fail(start, end int32, token string) bool {
	env := &v.m.driver.Env
	log := &v.m.log
	err := &fault.Action{Span: v.Span(start, end), Err: env.Err, Token: token}
	env.Err = nil
	if !env.Tolerant || log.state.over {
		log.fail(err)
	} else if log.report(err, min(start, end)) {
		log.state.damage.add(start, end)
	}
	return !log.state.over
}
