package runtime

import (
	"errors"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
)

// A PushParser is a parse that is given its tokens one at a time. It does not
// recover from errors: it refuses a token that cannot come next, and the caller
// may try another. It is not safe for use by several goroutines at once.
type PushParser[V any] struct {
	parser *Parser[V]
	s      *session[V]
	busy   bool // in a callback, or left by a panic in one
}

// NewPushParser returns a parse that has read nothing.
func (p *Parser[V]) NewPushParser(opts ...Option) *PushParser[V] {
	s := p.begin(append(slices.Clip(opts), func(s *settings) { s.repair = false }))
	s.fed = true
	s.env.Verbatim = false
	return &PushParser[V]{parser: p, s: s}
}

// Feed reads one token, and calls back for all that it completes. If the token
// cannot come next, the error is a [*SyntaxError] and nothing has changed. Any
// other error from the parse ends it, and is returned by every later call.
func (p *PushParser[V]) Feed(t Token) error {
	s := p.s
	if s.complete {
		return errors.New("the parse is already finished")
	}
	if p.busy {
		s.fail(errors.New("the parse cannot go on: a callback panicked, or called Feed"))
	}
	if !s.cancelled() {
		token, err := s.admit(t)
		if err != nil {
			return err
		}
		s.hold(t)
		p.busy = true
		shifted := s.consumeOne(token)
		if shifted {
			s.settle()
		}
		p.busy = false
		if !shifted && !s.done {
			return s.syntaxError(t, nil)
		}
	}
	if len(s.errs) > 0 {
		return s.errs[0]
	}
	return nil
}

// Finish feeds the end of the input, and returns the value.
func (p *PushParser[V]) Finish() (V, error) {
	if !p.s.complete {
		if err := p.Feed(Token{Span: p.s.Span(p.s.end, p.s.end)}); err != nil {
			return *new(V), err
		}
	}
	return p.s.evaluator.Result(), p.s.err()
}

// Expected returns exactly the terminals that can come next, in the grammar's
// order, with [grammar.End] last if the input so far is complete.
func (p *PushParser[V]) Expected() []grammar.Symbol {
	if p.s.done {
		return nil
	}
	return cfg.Convert[grammar.Symbol](p.s.probe.expected())
}

// Clone returns a copy of the parse, which goes on independently. It takes time
// in proportion to the stack. Values are copied as by assignment, so the two
// share whatever those point to: callbacks should not change their operands.
func (p *PushParser[V]) Clone() *PushParser[V] {
	q := p.parser.NewPushParser(func(s *settings) { *s = *p.s.settings })
	from, to := p.s, q.s
	q.busy = p.busy
	to.config = from.config
	to.frames = append(to.frames[:0], from.frames...)
	to.file, to.errs, to.done, to.complete = from.file, slices.Clone(from.errs), from.done, from.complete
	to.tasks = to.values.Reserve(len(to.frames))
	from.evaluator.CopyTo(to.evaluator)
	return q
}
