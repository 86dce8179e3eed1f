package viable

import "github.com/viable-go/viable/internal/event"

// An evaluator runs the steps of one parse at a time.
type evaluator struct {
	env     *event.Env
	driver  driver
	tasks   []event.Handler // by event.Kind
	columns [][]store       // likewise, those that it uses
	careful []event.Handler // likewise, tasks that first make their own room; made when needed
	stores  []store
	holders []store // those that are not inert
	reach   int     // no step uses this many slots, counting from its event's
	slots   int     // that every column has room for
	failed  extent  // of the action that last failed
}

// driver is what package runtime offers in event.Env.
type driver interface {
	Span(start, end int32) Span
	Repaired(start, end int32) bool
	LastError() *SyntaxError
	Survive(start, end int32) bool
}

// shallow is the depth up to which all columns grow together, so that a step
// need not check for room. Past it each grows only with the steps that use it:
// input that is deep in one type should not cost memory in all.
const shallow = 1 << 10

func (ev *evaluator) Reserve(slots int) []event.Handler {
	if slots > shallow {
		ev.slots = slots
		return ev.carefulTasks()
	}
	if slots > ev.slots {
		ev.slots = slots
		for _, s := range ev.stores {
			s.reserve(slots + ev.reach)
		}
	}
	return ev.tasks
}

func (ev *evaluator) carefulTasks() []event.Handler {
	if ev.careful == nil {
		ev.careful = make([]event.Handler, len(ev.tasks))
		for i, task := range ev.tasks {
			ev.careful[i] = func(e *event.Event) {
				for _, c := range ev.columns[i] {
					c.reserve(int(e.Slot) + ev.reach)
				}
				task(e)
			}
		}
	}
	return ev.careful
}

func (ev *evaluator) Drop(int) {}

func (ev *evaluator) Reset() {
	// Short columns stay as they are, ready for the next parse. Long ones would
	// have to be cleared after every parse, however short.
	stores := ev.holders
	shrink := ev.slots > 32
	if shrink {
		stores = ev.stores
		ev.slots = 0
	}
	for _, s := range stores {
		s.reset(shrink)
	}
}

// An evaluatorOf is an evaluator whose start symbol is a Sym[T].
type evaluatorOf[T any] struct {
	*evaluator
	result *column[T]
}

func (ev *evaluatorOf[T]) Result() T { return ev.result.values[0] }

func (ev *evaluatorOf[T]) CopyTo(to event.Evaluator[T]) {
	other := to.(*evaluatorOf[T])
	for i, s := range ev.stores {
		s.copyTo(other.stores[i])
	}
}
