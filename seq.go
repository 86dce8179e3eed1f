package viable

import (
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/event"
)

// Go has no variadic type parameters, so each length is written out.

func sequence[T any](site cfg.Site, hasAction bool, act func(*binder, []ref, ref) step, kids ...*node) Sym[T] {
	n := newNode[T](cfg.Seq, site, kids...)
	n.Unique = true
	n.act = act
	if !hasAction {
		n.refuse(site, "the action is nil")
	}
	return Sym[T]{n}
}

// Seq1 matches a, and has the value that action makes of a's.
func Seq1[A, T any](a Sym[A], action func(A) T) Sym[T] {
	return sequence[T](cfg.Caller(), action != nil, func(s *binder, in []ref, out ref) step {
		a := at[A](s, in[0])
		r := at[T](s, out)
		return func(v *event.Event) { r.set(v, action(a.get(v))) }
	}, a.n)
}

// Seq2 matches a and then b, and has the value that action makes of theirs.
// For an action that needs its span or may fail, make one of them [Here].
func Seq2[A, B, T any](a Sym[A], b Sym[B], action func(A, B) T) Sym[T] {
	return sequence[T](cfg.Caller(), action != nil, func(s *binder, in []ref, out ref) step {
		a := at[A](s, in[0])
		b := at[B](s, in[1])
		r := at[T](s, out)
		return func(v *event.Event) { r.set(v, action(a.get(v), b.get(v))) }
	}, a.n, b.n)
}

// Seq3 is like [Seq2] for three symbols.
func Seq3[A, B, C, T any](a Sym[A], b Sym[B], c Sym[C], action func(A, B, C) T) Sym[T] {
	return sequence[T](cfg.Caller(), action != nil, func(s *binder, in []ref, out ref) step {
		a := at[A](s, in[0])
		b := at[B](s, in[1])
		c := at[C](s, in[2])
		r := at[T](s, out)
		return func(v *event.Event) { r.set(v, action(a.get(v), b.get(v), c.get(v))) }
	}, a.n, b.n, c.n)
}

// Seq4 is like [Seq2] for four symbols.
func Seq4[A, B, C, D, T any](a Sym[A], b Sym[B], c Sym[C], d Sym[D], action func(A, B, C, D) T) Sym[T] {
	return sequence[T](cfg.Caller(), action != nil, func(s *binder, in []ref, out ref) step {
		a := at[A](s, in[0])
		b := at[B](s, in[1])
		c := at[C](s, in[2])
		d := at[D](s, in[3])
		r := at[T](s, out)
		return func(v *event.Event) { r.set(v, action(a.get(v), b.get(v), c.get(v), d.get(v))) }
	}, a.n, b.n, c.n, d.n)
}

// Seq5 is like [Seq2] for five symbols.
func Seq5[A, B, C, D, E, T any](a Sym[A], b Sym[B], c Sym[C], d Sym[D], e Sym[E], action func(A, B, C, D, E) T) Sym[T] {
	return sequence[T](cfg.Caller(), action != nil, func(s *binder, in []ref, out ref) step {
		a := at[A](s, in[0])
		b := at[B](s, in[1])
		c := at[C](s, in[2])
		d := at[D](s, in[3])
		e := at[E](s, in[4])
		r := at[T](s, out)
		return func(v *event.Event) { r.set(v, action(a.get(v), b.get(v), c.get(v), d.get(v), e.get(v))) }
	}, a.n, b.n, c.n, d.n, e.n)
}

// Seq6 is like [Seq2] for six symbols.
func Seq6[A, B, C, D, E, F, T any](a Sym[A], b Sym[B], c Sym[C], d Sym[D], e Sym[E], f Sym[F], action func(A, B, C, D, E, F) T) Sym[T] {
	return sequence[T](cfg.Caller(), action != nil, func(s *binder, in []ref, out ref) step {
		a := at[A](s, in[0])
		b := at[B](s, in[1])
		c := at[C](s, in[2])
		d := at[D](s, in[3])
		e := at[E](s, in[4])
		f := at[F](s, in[5])
		r := at[T](s, out)
		return func(v *event.Event) { r.set(v, action(a.get(v), b.get(v), c.get(v), d.get(v), e.get(v), f.get(v))) }
	}, a.n, b.n, c.n, d.n, e.n, f.n)
}

// Seq7 is like [Seq2] for seven symbols.
func Seq7[A, B, C, D, E, F, G, T any](a Sym[A], b Sym[B], c Sym[C], d Sym[D], e Sym[E], f Sym[F], g Sym[G], action func(A, B, C, D, E, F, G) T) Sym[T] {
	return sequence[T](cfg.Caller(), action != nil, func(s *binder, in []ref, out ref) step {
		a := at[A](s, in[0])
		b := at[B](s, in[1])
		c := at[C](s, in[2])
		d := at[D](s, in[3])
		e := at[E](s, in[4])
		f := at[F](s, in[5])
		g := at[G](s, in[6])
		r := at[T](s, out)
		return func(v *event.Event) {
			r.set(v, action(a.get(v), b.get(v), c.get(v), d.get(v), e.get(v), f.get(v), g.get(v)))
		}
	}, a.n, b.n, c.n, d.n, e.n, f.n, g.n)
}

// Seq8 is like [Seq2] for eight symbols. For more, nest one Seq in another.
func Seq8[A, B, C, D, E, F, G, H, T any](a Sym[A], b Sym[B], c Sym[C], d Sym[D], e Sym[E], f Sym[F], g Sym[G], h Sym[H], action func(A, B, C, D, E, F, G, H) T) Sym[T] {
	return sequence[T](cfg.Caller(), action != nil, func(s *binder, in []ref, out ref) step {
		a := at[A](s, in[0])
		b := at[B](s, in[1])
		c := at[C](s, in[2])
		d := at[D](s, in[3])
		e := at[E](s, in[4])
		f := at[F](s, in[5])
		g := at[G](s, in[6])
		h := at[H](s, in[7])
		r := at[T](s, out)
		return func(v *event.Event) {
			r.set(v, action(a.get(v), b.get(v), c.get(v), d.get(v), e.get(v), f.get(v), g.get(v), h.get(v)))
		}
	}, a.n, b.n, c.n, d.n, e.n, f.n, g.n, h.n)
}
