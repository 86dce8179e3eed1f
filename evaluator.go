package viable

import "github.com/viable-go/viable/internal/eval"

// An evaluator runs the steps of one parse at a time.
type evaluator struct {
	env     *eval.Env
	driver  driver
	tasks   []eval.Task // by eval.Step
	columns [][]store   // likewise, those that it uses
	stores  []store
	reach   int    // no step uses this many slots, counting from its event's
	deepest uint32 // the highest limit of any task
}

// driver is what package runtime offers in eval.Env.
type driver interface {
	Span(start, end int32) Span
	Repaired(start, end int32) bool
	LastError() *SyntaxError
}

func (ev *evaluator) Tasks() []eval.Task { return ev.tasks }

// Reserve grows only the columns of one step: input that is deep in one type
// should not cost memory in all.
func (ev *evaluator) Reserve(e *event) {
	limit := e.Slot + e.Slot/2 + 4
	ev.tasks[e.Step].Limit, ev.deepest = limit, max(ev.deepest, limit)
	for _, c := range ev.columns[e.Step] {
		c.reserve(int(limit) + ev.reach)
	}
}

func (ev *evaluator) Drop(int) {}

func (ev *evaluator) Reset() {
	// Short columns stay as they are, ready for the next parse. Long ones would
	// have to be cleared after every parse, however short.
	shrink := ev.deepest > 128
	for _, s := range ev.stores {
		s.reset(shrink)
	}
	if shrink {
		for i := range ev.tasks {
			ev.tasks[i].Limit = 0
		}
		ev.deepest = 0
	}
}

// An evaluatorOf is an evaluator whose start symbol is a Sym[T].
type evaluatorOf[T any] struct {
	*evaluator
	result *column[T]
}

func (ev *evaluatorOf[T]) Result() T { return ev.result.values[0] }

func (ev *evaluatorOf[T]) CopyTo(to eval.Evaluator[T]) {
	other := to.(*evaluatorOf[T])
	other.deepest = max(other.deepest, ev.deepest)
	for i, s := range ev.stores {
		s.copyTo(other.stores[i])
	}
}
