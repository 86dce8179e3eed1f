package typed

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
)

// List returns a node for a []T of items. The op is cfg.Star or cfg.Plus.
func List[T any](site cfg.Site, op cfg.Op, item *Node) *Node { return newList[T](site, op, item) }

// SepBy is like [List], with one of the separators between each item and the next.
func SepBy[T any](site cfg.Site, op cfg.Op, item *Node, separators []string) *Node {
	return newList[T](site, op, item, newSeparator(site, separators))
}

// SepEndBy is like [SepBy], and allows a separator after the last item.
func SepEndBy[T any](site cfg.Site, op cfg.Op, item *Node, separators []string) *Node {
	separator := newSeparator(site, separators)
	items := newList[T](site, cfg.Plus, item, separator)
	trailing := newValueless(cfg.Opt, site, separator)
	nonEmpty := newNode[[]T](cfg.Seq, site, items, trailing)
	if op == cfg.Plus {
		return nonEmpty
	}
	n := newNode[[]T](cfg.Opt, site, nonEmpty)
	n.expr.Name = "SepEndBy"
	n.constant = newConstant[[]T](nil)
	return n
}

// newList returns a list whose kids are the item and perhaps a separator.
func newList[T any](site cfg.Site, op cfg.Op, kids ...*Node) *Node {
	n := newNode[[]T](op, site, kids...)
	n.constant = newConstant[[]T](nil)
	n.list = listOf[T]{}
	return n
}

func newSeparator(site cfg.Site, texts []string) *Node {
	n := newValueless(cfg.Choice, site, appendLiterals(nil, texts...)...)
	if len(texts) == 0 {
		n.refuse("the list has no separator; give one, or use Many")
	}
	return n
}

// A listBinder makes the handlers of a list, whose items wait on a stack of
// their own until the list is complete. It is then allocated once, at its exact
// size, where append would allocate again and again.
type listBinder interface {
	// add returns the handler that adds an item to the pending list at offset
	// 0, or starts that list with its first.
	add(b *binder, item ref, isFirst bool) event.Handler
	// finish returns the handler that turns a pending list into a slice at out.
	finish(b *binder, list, out ref) event.Handler
}

// A pending is an unfinished list: where its items are among those waiting.
type pending extent

// listOf is the listBinder for items of type T.
type listOf[T any] struct{}

func (listOf[T]) add(b *binder, from ref, isFirst bool) event.Handler {
	items := storeOf[waiting[T]](b)
	list := at[pending](b, result)
	item := at[T](b, from)
	return func(e *event.Event) {
		p := pending{items.top, items.top}
		if !isFirst {
			p = list.get(e)
		}
		length := len(items.values)
		if int(p.end) == length {
			items.column.reserve(length + length/2 + 8)
		}
		items.values[p.end] = item.get(e)
		p.end++
		items.top = p.end
		list.set(e, p)
	}
}

func (listOf[T]) finish(b *binder, from, out ref) event.Handler {
	items := storeOf[waiting[T]](b)
	list := at[pending](b, from)
	value := at[[]T](b, out)
	return func(e *event.Event) {
		p := list.get(e)
		own := items.values[p.start:p.end]
		slice := make([]T, len(own))
		copy(slice, own)
		items.top = min(items.top, p.start)
		value.set(e, slice)
	}
}

// A waiting is a store of the items of unfinished lists.
type waiting[T any] struct {
	column[T]
	top int32 // where the next list starts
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
