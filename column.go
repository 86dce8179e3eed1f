package viable

import (
	"slices"

	"github.com/viable-go/viable/internal/event"
)

// The value stack is a column for each Go type, indexed by position on the
// parser's stack. An action reads and writes its own columns, so no value is
// boxed or asserted; a rule that passes a value on does nothing at all; and
// recovery can pop the stack without knowing any type.

type (
	// A step does part of the work of a shift or reduction, on the columns of
	// one evaluator.
	step = event.Handler
)

// A store is a column of any type.
type store interface {
	reserve(n int) // makes it at least so long
	reset(shrink bool)
	inert() bool // what one parse leaves in it can stay for the next
	copyTo(store)
}

type column[T any] struct{ values []T }

func (c *column[T]) reserve(n int) {
	if n > cap(c.values) {
		c.values = slices.Grow(c.values, max(n, 2*len(c.values))-len(c.values))
	}
	c.values = c.values[:max(n, len(c.values))]
}

func (c *column[T]) reset(shrink bool) {
	clear(c.values)
	if event.Oversized(len(c.values), cap(c.values)) {
		c.values = make([]T, len(c.values))
	}
	if shrink {
		c.values = c.values[:0]
	}
}

// inert knows the commonest types that hold on to no memory.
func (c *column[T]) inert() bool {
	switch any(c).(type) {
	case *column[bool], *column[int], *column[int64], *column[float64], *column[extent], *column[pending]:
		return true
	}
	return false
}

func (c *column[T]) copyTo(to store) {
	to.reserve(len(c.values))
	copy(to.(*column[T]).values, c.values)
}

// storeOf returns the one S of b's evaluator.
func storeOf[S any, P interface {
	*S
	store
}](b *binder) P {
	key := store(P(nil)) // a nil pointer in an interface is a key for its type
	if b.stores[key] == nil {
		s := P(new(S))
		b.stores[key], b.ev.stores = s, append(b.ev.stores, s)
		if !s.inert() {
			b.ev.holders = append(b.ev.holders, s)
		}
	}
	return b.stores[key].(P)
}

// A ref says where a value is: at an offset from the slot of an event, in the
// column for its type; or, if it is a constant, alone in a column of its own.
type ref struct {
	offset   int32
	constant store
}

// A place is a ref with its column. For a constant the mask is 0, and so it
// takes neither a step to write nor a branch to read.
type place[T any] struct {
	column       *column[T]
	offset, mask uint32
}

func at[T any](b *binder, r ref) place[T] {
	if r.constant != nil {
		return place[T]{column: r.constant.(*column[T])}
	}
	c := storeOf[column[T]](b)
	b.touched = append(b.touched, c)
	if int(r.offset) >= b.ev.reach {
		b.ev.reach = int(r.offset) + 1
	}
	return place[T]{c, uint32(r.offset), ^uint32(0)}
}

func (p place[T]) get(e *event.Event) T { return p.column.values[e.Slot&p.mask+p.offset] }

// set never has to grow the column, which would keep it from being inlined.
func (p place[T]) set(e *event.Event, v T) { p.column.values[e.Slot+p.offset] = v }

func copyStep[T any](b *binder, from, to ref) step {
	src := at[T](b, from)
	dst := at[T](b, to)
	return func(e *event.Event) { dst.set(e, src.get(e)) }
}

func convertStep[T any](b *binder, convert func(string) (T, error)) step {
	env := b.ev.env
	to := at[T](b, ref{}).column
	return func(e *event.Event) {
		var text string
		if env.Verbatim {
			text = env.Source[e.Start:e.End]
		} else if text = env.Text(e); env.Inserted {
			to.values[e.Slot] = *new(T)
			return
		}
		value, err := convert(text)
		if err != nil {
			value = *new(T)
			env.Err = err
		}
		to.values[e.Slot] = value
	}
}
