package typed

import (
	"slices"

	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/runtime"
)

// An evaluator holds the values of one parse at a time.
type evaluator struct {
	env   *event.Env
	parse parse

	// By event.Kind.
	handlers []event.Handler
	uses     [][]store       // the columns that the handler uses
	careful  []event.Handler // handlers that first make their own room; made when needed

	stores  []store
	holders []store // those that are not inert
	reach   int     // no handler uses this many slots, counting from its event's
	slots   int     // the most that Reserve has been asked for since the columns shrank
	failed  extent  // the span of the action that last failed
}

// A parse is what package runtime offers in event.Env.Parse.
type parse interface {
	Span(start, end int32) runtime.Span
	Repaired(start, end int32) bool
	LastError() *runtime.SyntaxError
	EndRecovery()
	Survive(start, end int32) bool
}

// An evaluatorOf is the event.Evaluator of a start symbol whose value is a T.
type evaluatorOf[T any] struct {
	*evaluator
	result *column[T]
}

func newEvaluator[T any](source *blueprint, env *event.Env) *evaluatorOf[T] {
	kinds := event.NumKinds(source.g)
	ev := &evaluator{env: env, handlers: make([]event.Handler, kinds), uses: make([][]store, kinds)}
	ev.parse, _ = env.Parse.(parse) // there is none if only the handlers' presence matters
	b := newBinder(source, ev)
	b.bindAll()
	return &evaluatorOf[T]{evaluator: ev, result: storeOf[column[T]](b)}
}

func (ev *evaluator) addStore(s store) {
	ev.stores = append(ev.stores, s)
	if !s.inert() {
		ev.holders = append(ev.holders, s)
	}
}

// inTurn returns one handler that runs the given ones in turn, or nil for none.
// It stops at a failure that ends the parse.
func (ev *evaluator) inTurn(handlers []event.Handler) event.Handler {
	switch len(handlers) {
	case 0:
		return nil
	case 1:
		return handlers[0]
	}
	chain := slices.Clone(handlers)
	return func(e *event.Event) {
		for _, handler := range chain {
			handler(e)
			if ev.env.Err != nil && !ev.survive() {
				return
			}
		}
	}
}

// survive reports whether the parse goes on after the action that has just
// failed. If so, the parse has taken note of the failure.
func (ev *evaluator) survive() bool {
	return ev.env.Tolerant && ev.parse.Survive(ev.failed.start, ev.failed.end)
}

// shallow is the depth up to which all columns grow together, so that a handler
// need not check for room. Past it each grows only with the handlers that use
// it: input that is deep in one type should not cost memory in all.
const shallow = 1 << 10

// Reserve implements [event.Sink].
func (ev *evaluator) Reserve(slots int) []event.Handler {
	if slots > shallow {
		ev.slots = slots
		return ev.carefulHandlers()
	}
	if slots > ev.slots {
		ev.slots = slots
		for _, s := range ev.stores {
			s.reserve(slots + ev.reach)
		}
	}
	return ev.handlers
}

func (ev *evaluator) carefulHandlers() []event.Handler {
	if ev.careful != nil {
		return ev.careful
	}
	ev.careful = make([]event.Handler, len(ev.handlers))
	for kind, handler := range ev.handlers {
		ev.careful[kind] = func(e *event.Event) {
			for _, s := range ev.uses[kind] {
				s.reserve(int(e.Slot) + ev.reach)
			}
			handler(e)
		}
	}
	return ev.careful
}

// Drop implements [event.Sink]. The values are left to be overwritten.
func (ev *evaluator) Drop(int) {}

// short is the depth up to which columns keep their length, ready for the next
// parse. Longer ones would have to be cleared after every parse, however small.
const short = 32

// Reset implements [event.Evaluator].
func (ev *evaluator) Reset() {
	stores := ev.holders
	shrink := ev.slots > short
	if shrink {
		stores = ev.stores
		ev.slots = 0
	}
	for _, s := range stores {
		s.reset(shrink)
	}
}

// Result implements [event.Evaluator].
func (ev *evaluatorOf[T]) Result() T { return ev.result.values[0] }

// CopyTo implements [event.Evaluator].
func (ev *evaluatorOf[T]) CopyTo(to event.Evaluator[T]) {
	other := to.(*evaluatorOf[T])
	for i, s := range ev.stores {
		s.copyTo(other.stores[i])
	}
}
