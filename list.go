package viable

import (
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/event"
)

// Many matches item any number of times. An empty list is nil.
func Many[T any](item Sym[T]) Sym[[]T] { return list(cfg.Caller(), cfg.Star, item) }

// Many1 matches item at least once.
func Many1[T any](item Sym[T]) Sym[[]T] { return list(cfg.Caller(), cfg.Plus, item) }

// SepBy matches item any number of times, with one of the separators between
// each and the next. An empty list is nil.
func SepBy[T any](item Sym[T], separators ...string) Sym[[]T] {
	site := cfg.Caller()
	return list(site, cfg.Star, item, anyLiteral(site, separators))
}

// SepBy1 is like [SepBy] with at least one item.
func SepBy1[T any](item Sym[T], separators ...string) Sym[[]T] {
	site := cfg.Caller()
	return list(site, cfg.Plus, item, anyLiteral(site, separators))
}

// SepEndBy is like [SepBy], and allows a separator after the last item.
func SepEndBy[T any](item Sym[T], separators ...string) Sym[[]T] {
	site := cfg.Caller()
	n := constant(newNode[[]T](cfg.Opt, site, trailing(site, item, separators).n), []T(nil))
	n.Unique = false
	n.Name = "SepEndBy"
	return Sym[[]T]{n}
}

// SepEndBy1 is like [SepEndBy] with at least one item.
func SepEndBy1[T any](item Sym[T], separators ...string) Sym[[]T] {
	return trailing(cfg.Caller(), item, separators)
}

func trailing[T any](site cfg.Site, item Sym[T], separators []string) Sym[[]T] {
	separator := anyLiteral(site, separators)
	return Sym[[]T]{newNode[[]T](cfg.Seq, site, list(site, cfg.Plus, item, separator).n, newNode[struct{}](cfg.Opt, site, separator))}
}

func anyLiteral(site cfg.Site, texts []string) *node {
	n := newNode[struct{}](cfg.Choice, site, appendLiterals(nil, texts...)...)
	if len(texts) == 0 {
		n.refuse(site, "the list has no separator; give one, or use Many")
	}
	return n
}

func list[T any](site cfg.Site, op cfg.Op, item Sym[T], separator ...*node) Sym[[]T] {
	n := constant(newNode[[]T](op, site, append([]*node{item.n}, separator...)...), []T(nil))
	n.Unique = false
	n.list = listOf[T]{}
	return Sym[[]T]{n}
}

// listSteps makes the steps of a list, whose items wait on a stack of their own
// until the list is complete. It is then allocated once, at its exact size,
// where append would allocate again and again.
type listSteps interface {
	// add adds the item at the given offset to the list at offset 0.
	add(b *binder, item ref, first bool) step
	// finish turns the list at one offset into a slice at another.
	finish(b *binder, list, out ref) step
}

type listOf[T any] struct{}

// A waiting is a column of the items of unfinished lists.
type waiting[T any] struct {
	column[T]
	top int32
}

// reserve has no effect: the depth of the parser's stack says nothing of this one's.
func (w *waiting[T]) reserve(int) {}

func (w *waiting[T]) inert() bool { return false }

func (w *waiting[T]) reset(bool) {
	w.column.reset(true)
	w.top = 0
}

func (w *waiting[T]) copyTo(to store) {
	other := to.(*waiting[T])
	w.column.copyTo(&other.column)
	other.top = w.top
}

// An extent is a range of a waiting column, or of the input.
type extent struct{ start, end int32 }

// pending is the value of a list's nonterminal.
type pending extent

func (listOf[T]) add(b *binder, from ref, first bool) step {
	items := storeOf[waiting[T]](b)
	list := at[pending](b, ref{})
	item := at[T](b, from)
	return func(e *event.Event) {
		p := pending{items.top, items.top}
		if !first {
			p = list.get(e)
		}
		if int(p.end) == len(items.values) {
			items.column.reserve(len(items.values) + len(items.values)/2 + 8)
		}
		items.values[p.end] = item.get(e)
		p.end++
		items.top = p.end
		list.set(e, p)
	}
}

func (listOf[T]) finish(b *binder, from, out ref) step {
	items := storeOf[waiting[T]](b)
	list := at[pending](b, from)
	r := at[[]T](b, out)
	return func(e *event.Event) {
		p := list.get(e)
		waiting := items.values[p.start:p.end]
		slice := make([]T, len(waiting))
		copy(slice, waiting)
		items.top = min(items.top, p.start)
		r.set(e, slice)
	}
}
