package viable

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/typed"
)

// Go has no variadic type parameters, so each length is written out.

// Seq1 matches a, and has the value that action makes of a's.
func Seq1[A, T any](a Sym[A], action func(A) T) Sym[T] {
	return Sym[T]{typed.Seq1(cfg.Caller(), action, a.n)}
}

// Seq2 matches a and then b, and has the value that action makes of theirs.
// For an action that needs its span or may fail, make one of them [Here].
func Seq2[A, B, T any](a Sym[A], b Sym[B], action func(A, B) T) Sym[T] {
	return Sym[T]{typed.Seq2(cfg.Caller(), action, a.n, b.n)}
}

// Seq3 is like [Seq2] for three symbols.
func Seq3[A, B, C, T any](a Sym[A], b Sym[B], c Sym[C], action func(A, B, C) T) Sym[T] {
	return Sym[T]{typed.Seq3(cfg.Caller(), action, a.n, b.n, c.n)}
}

// Seq4 is like [Seq2] for four symbols.
func Seq4[A, B, C, D, T any](a Sym[A], b Sym[B], c Sym[C], d Sym[D], action func(A, B, C, D) T) Sym[T] {
	return Sym[T]{typed.Seq4(cfg.Caller(), action, a.n, b.n, c.n, d.n)}
}

// Seq5 is like [Seq2] for five symbols.
func Seq5[A, B, C, D, E, T any](
	a Sym[A], b Sym[B], c Sym[C], d Sym[D], e Sym[E],
	action func(A, B, C, D, E) T,
) Sym[T] {
	return Sym[T]{typed.Seq5(cfg.Caller(), action, a.n, b.n, c.n, d.n, e.n)}
}

// Seq6 is like [Seq2] for six symbols.
func Seq6[A, B, C, D, E, F, T any](
	a Sym[A], b Sym[B], c Sym[C], d Sym[D], e Sym[E], f Sym[F],
	action func(A, B, C, D, E, F) T,
) Sym[T] {
	return Sym[T]{typed.Seq6(cfg.Caller(), action, a.n, b.n, c.n, d.n, e.n, f.n)}
}

// Seq7 is like [Seq2] for seven symbols.
func Seq7[A, B, C, D, E, F, G, T any](
	a Sym[A], b Sym[B], c Sym[C], d Sym[D], e Sym[E], f Sym[F], g Sym[G],
	action func(A, B, C, D, E, F, G) T,
) Sym[T] {
	return Sym[T]{typed.Seq7(cfg.Caller(), action, a.n, b.n, c.n, d.n, e.n, f.n, g.n)}
}

// Seq8 is like [Seq2] for eight symbols. For more, nest one Seq in another.
func Seq8[A, B, C, D, E, F, G, H, T any](
	a Sym[A], b Sym[B], c Sym[C], d Sym[D], e Sym[E], f Sym[F], g Sym[G], h Sym[H],
	action func(A, B, C, D, E, F, G, H) T,
) Sym[T] {
	return Sym[T]{typed.Seq8(cfg.Caller(), action, a.n, b.n, c.n, d.n, e.n, f.n, g.n, h.n)}
}
