package viable

import (
	"slices"

	"github.com/viable-go/viable/internal/eval"
)

// The value stack is a column for each Go type, indexed by position on the
// parser's stack. An action reads and writes its own columns, so no value is
// boxed or asserted; a rule that passes a value on does nothing at all; and
// recovery can pop the stack without knowing any type.

type (
	event = eval.Event
	// A step does part of the work of a shift or reduction, on the columns of
	// one evaluator.
	step func(*event)
)

// A store is a column of any type.
type store interface {
	reset()
	copyTo(store)
}

// A column is as long as the highest slot that this parse has written.
type column[T any] struct{ values []T }

func (c *column[T]) put(i int, v T) {
	if i >= len(c.values) {
		c.extend(i + 1)
	}
	c.values[i] = v
}

func (c *column[T]) extend(n int) {
	if n > cap(c.values) {
		c.values = slices.Grow(c.values, n+16) // which at least doubles it
	}
	c.values = c.values[:n]
}

func (c *column[T]) reset() {
	const kept = 1 << 16 // one huge input should not hold its memory for good
	if len(c.values) > kept {
		c.values = nil
	}
	clear(c.values)
	c.values = c.values[:0]
}

func (c *column[T]) copyTo(to store) {
	other := to.(*column[T])
	other.values = append(other.values, c.values...)
}

// storeOf returns the one S of b's evaluator.
func storeOf[S any, P interface {
	*S
	store
}](b *binder) P {
	key := store(P(nil)) // a nil pointer in an interface is a key for its type
	if b.stores[key] == nil {
		b.stores[key] = P(new(S))
		b.ev.stores = append(b.ev.stores, b.stores[key])
	}
	return b.stores[key].(P)
}

// A place is a slot of a column, counted from the slot of an event.
type place[T any] struct {
	column *column[T]
	offset int
}

func at[T any](b *binder, offset int32) place[T] { return place[T]{storeOf[column[T]](b), int(offset)} }

func (p place[T]) get(e *event) T { return p.column.values[int(e.Slot)+p.offset] }

func (p place[T]) set(e *event, v T) { p.column.put(int(e.Slot)+p.offset, v) }

func copyStep[T any](b *binder, from, to int32) step {
	src, dst := at[T](b, from), at[T](b, to)
	return func(e *event) { dst.set(e, src.get(e)) }
}

func convertStep[T any](b *binder, convert func(string) (T, error)) step {
	ev, r := b.ev, at[T](b, 0)
	return func(e *event) {
		var (
			value T
			err   error
		)
		if env := ev.env; env.Verbatim {
			value, err = convert(env.Source[e.Start:e.End])
		} else if !env.Inserted {
			value, err = convert(env.Text(e))
		}
		if err != nil {
			value, ev.err = *new(T), err
		}
		r.set(e, value)
	}
}

// An evaluator runs the steps of one parse at a time.
type evaluator struct {
	env    *eval.Env
	driver driver
	steps  []step // by eval.Step
	stores []store
	err    error // from the step that is running
}

// driver is what package runtime offers in eval.Env.
type driver interface {
	Span(start, end int32) Span
	Repaired(start, end int32) bool
	LastError() *SyntaxError
}

func (ev *evaluator) Run(events []event) (int, error) {
	steps := ev.steps
	for i := range events {
		e := &events[i]
		if steps[e.Step](e); ev.err != nil {
			err := ev.err
			ev.err = nil
			return i, err
		}
	}
	return 0, nil
}

func (ev *evaluator) Drop(int) {}

func (ev *evaluator) Reset() {
	for _, s := range ev.stores {
		s.reset()
	}
}

// An evaluatorOf is an evaluator whose start symbol is a Sym[T].
type evaluatorOf[T any] struct {
	*evaluator
	result *column[T]
}

func (ev *evaluatorOf[T]) Result() T { return ev.result.values[0] }

func (ev *evaluatorOf[T]) CopyTo(to eval.Evaluator[T]) {
	for i, s := range ev.stores {
		s.copyTo(to.(*evaluatorOf[T]).stores[i])
	}
}
