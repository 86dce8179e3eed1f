package typed

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
)

// Go has no variadic type parameters, so each length is written out. A handler
// calls the action and nothing else: get and set are inlined.

// newSeq returns a Seq of kids whose value is a T.
func newSeq[T any](site cfg.Site, kids []*Node, hasAction bool, bind actionBinder) *Node {
	n := newNode[T](cfg.Seq, site, kids...)
	n.expr.Unique = true
	n.action = bind
	if !hasAction {
		n.refuse("the action is nil")
	}
	return n
}

// Seq1 returns a node that matches its one kid, and has the value that action
// makes of the kid's.
func Seq1[A, T any](site cfg.Site, action func(A) T, kids ...*Node) *Node {
	return newSeq[T](site, kids, action != nil, func(bd *binder, in []ref, out ref) event.Handler {
		a := at[A](bd, in[0])
		value := at[T](bd, out)
		return func(x *event.Event) { value.set(x, action(a.get(x))) }
	})
}

// Seq2 is like [Seq1] for two kids.
func Seq2[A, B, T any](site cfg.Site, action func(A, B) T, kids ...*Node) *Node {
	return newSeq[T](site, kids, action != nil, func(bd *binder, in []ref, out ref) event.Handler {
		a := at[A](bd, in[0])
		b := at[B](bd, in[1])
		value := at[T](bd, out)
		return func(x *event.Event) { value.set(x, action(a.get(x), b.get(x))) }
	})
}

// Seq3 is like [Seq1] for three kids.
func Seq3[A, B, C, T any](site cfg.Site, action func(A, B, C) T, kids ...*Node) *Node {
	return newSeq[T](site, kids, action != nil, func(bd *binder, in []ref, out ref) event.Handler {
		a := at[A](bd, in[0])
		b := at[B](bd, in[1])
		c := at[C](bd, in[2])
		value := at[T](bd, out)
		return func(x *event.Event) { value.set(x, action(a.get(x), b.get(x), c.get(x))) }
	})
}

// Seq4 is like [Seq1] for four kids.
func Seq4[A, B, C, D, T any](site cfg.Site, action func(A, B, C, D) T, kids ...*Node) *Node {
	return newSeq[T](site, kids, action != nil, func(bd *binder, in []ref, out ref) event.Handler {
		a := at[A](bd, in[0])
		b := at[B](bd, in[1])
		c := at[C](bd, in[2])
		d := at[D](bd, in[3])
		value := at[T](bd, out)
		return func(x *event.Event) { value.set(x, action(a.get(x), b.get(x), c.get(x), d.get(x))) }
	})
}

// Seq5 is like [Seq1] for five kids.
func Seq5[A, B, C, D, E, T any](site cfg.Site, action func(A, B, C, D, E) T, kids ...*Node) *Node {
	return newSeq[T](site, kids, action != nil, func(bd *binder, in []ref, out ref) event.Handler {
		a := at[A](bd, in[0])
		b := at[B](bd, in[1])
		c := at[C](bd, in[2])
		d := at[D](bd, in[3])
		e := at[E](bd, in[4])
		value := at[T](bd, out)
		return func(x *event.Event) { value.set(x, action(a.get(x), b.get(x), c.get(x), d.get(x), e.get(x))) }
	})
}

// Seq6 is like [Seq1] for six kids.
func Seq6[A, B, C, D, E, F, T any](site cfg.Site, action func(A, B, C, D, E, F) T, kids ...*Node) *Node {
	return newSeq[T](site, kids, action != nil, func(bd *binder, in []ref, out ref) event.Handler {
		a := at[A](bd, in[0])
		b := at[B](bd, in[1])
		c := at[C](bd, in[2])
		d := at[D](bd, in[3])
		e := at[E](bd, in[4])
		f := at[F](bd, in[5])
		value := at[T](bd, out)
		return func(x *event.Event) {
			value.set(x, action(a.get(x), b.get(x), c.get(x), d.get(x), e.get(x), f.get(x)))
		}
	})
}

// Seq7 is like [Seq1] for seven kids.
func Seq7[A, B, C, D, E, F, G, T any](site cfg.Site, action func(A, B, C, D, E, F, G) T, kids ...*Node) *Node {
	return newSeq[T](site, kids, action != nil, func(bd *binder, in []ref, out ref) event.Handler {
		a := at[A](bd, in[0])
		b := at[B](bd, in[1])
		c := at[C](bd, in[2])
		d := at[D](bd, in[3])
		e := at[E](bd, in[4])
		f := at[F](bd, in[5])
		g := at[G](bd, in[6])
		value := at[T](bd, out)
		return func(x *event.Event) {
			value.set(x, action(a.get(x), b.get(x), c.get(x), d.get(x), e.get(x), f.get(x), g.get(x)))
		}
	})
}

// Seq8 is like [Seq1] for eight kids.
func Seq8[A, B, C, D, E, F, G, H, T any](site cfg.Site, action func(A, B, C, D, E, F, G, H) T, kids ...*Node) *Node {
	return newSeq[T](site, kids, action != nil, func(bd *binder, in []ref, out ref) event.Handler {
		a := at[A](bd, in[0])
		b := at[B](bd, in[1])
		c := at[C](bd, in[2])
		d := at[D](bd, in[3])
		e := at[E](bd, in[4])
		f := at[F](bd, in[5])
		g := at[G](bd, in[6])
		h := at[H](bd, in[7])
		value := at[T](bd, out)
		return func(x *event.Event) {
			value.set(x, action(a.get(x), b.get(x), c.get(x), d.get(x), e.get(x), f.get(x), g.get(x), h.get(x)))
		}
	})
}
