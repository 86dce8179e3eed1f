package runtime

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
)

// A valueStack is the evaluator for Actions.
type valueStack[V any] struct {
	event.Values[V]
	g         *cfg.Grammar
	env       *event.Env
	parse     evaluation
	token     func(Token) (V, error)
	callbacks []func(Reduction[V]) (V, error) // by production
	handlers  []event.Handler
}

// bind gives s its handlers.
func (s *valueStack[V]) bind() {
	s.handlers = event.NewUniform(s.g, s.shift)
	s.Bind(s.g, s.handlers, s.reduce, s.reduceEmpty)
}

// watch makes s tell a watcher of each event, before it handles those that it wants.
func (s *valueStack[V]) watch(watch event.Watcher, wanted []bool) {
	handlers := slices.Clone(s.handlers)
	s.handlers = event.NewUniform(s.g, func(e *event.Event) {
		watch(e.Kind)
		if wanted[e.Kind] {
			handlers[e.Kind](e)
		}
	})
}

func (s *valueStack[V]) Reserve(int) []event.Handler { return s.handlers }

func (s *valueStack[V]) CopyTo(to event.Evaluator[V]) { to.(*valueStack[V]).CopyFrom(&s.Values) }

func (s *valueStack[V]) shift(e *event.Event) {
	var value V
	if s.token != nil {
		value = s.checked(s.token(s.parse.Token(e)))
	}
	s.Push(e, value)
}

func (s *valueStack[V]) reduce(e *event.Event) { s.Replace(e, s.call(e, s.Operands(e))) }

func (s *valueStack[V]) reduceEmpty(e *event.Event) { s.Push(e, s.call(e, s.None())) }

// call returns the value of a reduction.
func (s *valueStack[V]) call(e *event.Event, values []V) (value V) {
	p, _ := e.Kind.Production(s.g)
	if callback := s.callbacks[p]; callback != nil {
		return s.checked(callback(Reduction[V]{
			Production: grammar.Production(p),
			Values:     values,
			Span:       s.parse.Span(e.Start, e.End),
			State:      s.env.State,
			parse:      s.parse,
		}))
	}
	if len(values) > 0 {
		value = values[0]
	}
	return value
}

// checked returns the value of a callback, or the zero V if it has failed.
func (s *valueStack[V]) checked(value V, err error) V {
	if err != nil {
		s.env.Err = err
		var zero V
		return zero
	}
	return value
}
