package typed

import (
	"math"
	"slices"

	"github.com/viable-go/viable/internal/parse/event"
)

// The value stack is a column for each Go type, indexed by position on the
// parser's stack. A handler reads and writes its own columns, so no value is
// boxed or asserted; a rule that passes a value on does nothing at all; and
// recovery can pop the stack without knowing any type.

// A store is a column of any type.
type store interface {
	// reserve makes it at least n long.
	reserve(n int)
	// reset drops its values, and with shrink its length too.
	reset(shrink bool)
	// inert reports whether what one parse leaves in it can stay for the next.
	inert() bool
	// copyTo copies its values to a store of the same type.
	copyTo(store)
}

// A column holds the values of type T.
type column[T any] struct{ values []T }

// newConstant returns a column that holds one value, for all evaluators to read.
func newConstant[T any](value T) store { return &column[T]{values: []T{value}} }

func (c *column[T]) reserve(n int) {
	length := len(c.values)
	if n > cap(c.values) {
		c.values = slices.Grow(c.values, max(n, 2*length)-length)
	}
	c.values = c.values[:max(n, length)]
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

// An extent is a range of the input, or of a column.
type extent struct{ start, end int32 }

// storePointer is *S, where that is a store.
type storePointer[S any] interface {
	*S
	store
}

// storeOf returns the one S of b's evaluator, which it adds on first use.
func storeOf[S any, P storePointer[S]](b *binder) P {
	key := store(P(nil)) // a nil pointer in an interface is a key for its type
	s := b.stores[key]
	if s == nil {
		s = P(new(S))
		b.stores[key] = s
		b.ev.addStore(s)
	}
	return s.(P)
}

// A ref says where a value is: at an offset from the slot of an event, in the
// column for its type; or, if it is a constant, alone in a column of its own.
type ref struct {
	offset   int32
	constant store
}

var (
	result   = ref{offset: 0}  // where an event leaves its value
	anywhere = ref{offset: -1} // asks for a value at whatever offset suits
)

// A place is a ref with its column. For a constant the mask is 0, and so it
// takes neither a handler to write nor a branch to read.
type place[T any] struct {
	column       *column[T]
	offset, mask uint32
}

// at returns the place of a T, and notes that the handler being made uses it.
func at[T any](b *binder, r ref) place[T] {
	if r.constant != nil {
		return place[T]{column: r.constant.(*column[T])}
	}
	c := storeOf[column[T]](b)
	b.touched = append(b.touched, c)
	b.ev.reach = max(b.ev.reach, int(r.offset)+1)
	return place[T]{column: c, offset: uint32(r.offset), mask: math.MaxUint32}
}

func (p place[T]) get(e *event.Event) T { return p.column.values[e.Slot&p.mask+p.offset] }

// set never has to grow the column, which would keep it from being inlined.
func (p place[T]) set(e *event.Event, v T) { p.column.values[e.Slot+p.offset] = v }

// bindCopy returns a handler that copies a T.
func bindCopy[T any](b *binder, from, to ref) event.Handler {
	src := at[T](b, from)
	dst := at[T](b, to)
	return func(e *event.Event) { dst.set(e, src.get(e)) }
}
