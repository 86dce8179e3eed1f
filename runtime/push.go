package runtime

import (
	"errors"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
)

// A PushParser is a parse that is given its tokens one at a time. It does not
// recover from errors: it refuses a token that cannot come next, and the caller
// may try another. It is not safe for use by several goroutines at once.
type PushParser[V any] struct {
	parser *Parser[V]
	run    *parseOf[V]
	busy   bool // in a callback, or left by a panic in one
}

// NewPushParser returns a parse that has read nothing. Here and in Feed, the
// callbacks that need no further token run at once, as for a [TokenSource].
func (p *Parser[V]) NewPushParser(opts ...Option) *PushParser[V] {
	push := p.beginPush(opts...)
	if !push.run.cancelled() {
		push.run.settle()
	}
	return push
}

// beginPush returns a parse that has made no callback.
func (p *Parser[V]) beginPush(opts ...Option) *PushParser[V] {
	withoutRepair := func(s *settings) { s.repair = false }
	run := p.begin(append(slices.Clip(opts), withoutRepair))
	run.source.beFed()
	return &PushParser[V]{parser: p, run: run}
}

// Feed reads one token, and calls back for all that it completes. If the token
// cannot come next, the error is a [*SyntaxError] and nothing has changed. Any
// other error from the parse ends it, and is returned by every later call.
func (p *PushParser[V]) Feed(t Token) error {
	run := p.run
	if run.accepted {
		return errors.New("the parse is already finished")
	}
	if p.busy {
		run.log.fail(errors.New("the parse cannot go on: a callback panicked, or called Feed"))
	}
	if !run.cancelled() {
		before := run.source.splice
		token, err := run.source.admit(&t)
		if err != nil {
			return err
		}
		run.source.hold(t)
		p.busy = true
		shifted := run.shift(token)
		if shifted {
			run.settle()
		}
		run.forking.finish()
		p.busy = false
		if !shifted && !run.log.over {
			run.source.splice.undo(before)
			return run.syntaxError(t, nil, nil)
		}
	}
	if len(run.log.errs) > 0 {
		return run.log.errs[0]
	}
	return nil
}

// Finish feeds the end of the input, and returns the value.
func (p *PushParser[V]) Finish() (V, error) {
	run := p.run
	if !run.accepted {
		end := run.end()
		if err := p.Feed(Token{Span: run.source.span(end, end)}); err != nil {
			var zero V
			return zero, err
		}
	}
	return run.evaluator.Result(), run.log.err()
}

// Expected returns exactly the terminals that can come next, in the grammar's
// order, with [grammar.End] last if the input so far is complete.
func (p *PushParser[V]) Expected() []grammar.Symbol {
	if p.run.log.over {
		return nil
	}
	return cfg.Convert[grammar.Symbol](stack.Expected(p.run.view(), p.run.lang.g))
}

// Clone returns a copy of the parse, which goes on independently. It takes time
// in proportion to the stack. Values are copied as by assignment, so the two
// share whatever those point to: callbacks should not change their operands.
func (p *PushParser[V]) Clone() *PushParser[V] {
	clone := p.parser.beginPush(func(s *settings) { *s = *p.run.settings })
	clone.busy = p.busy
	from, to := p.run, clone.run
	to.accepted = from.accepted
	to.log = errorLog{errs: slices.Clone(from.log.errs), over: from.log.over}
	to.source.splice = from.source.splice.clone()
	from.driver.CopyTo(&to.driver)
	from.evaluator.CopyTo(to.evaluator)
	if from.forking != nil {
		from.forking.copyTo(to.forking)
	}
	return clone
}
