package viable

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/typed"
)

// Many matches item any number of times. An empty list is nil.
func Many[T any](item Sym[T]) Sym[[]T] {
	return Sym[[]T]{typed.List[T](cfg.Caller(), cfg.Star, item.n)}
}

// Many1 matches item at least once.
func Many1[T any](item Sym[T]) Sym[[]T] {
	return Sym[[]T]{typed.List[T](cfg.Caller(), cfg.Plus, item.n)}
}

// SepBy matches item any number of times, with one of the separators between
// each and the next. An empty list is nil.
func SepBy[T any](item Sym[T], separators ...string) Sym[[]T] {
	return Sym[[]T]{typed.SepBy[T](cfg.Caller(), cfg.Star, item.n, separators)}
}

// SepBy1 is like [SepBy] with at least one item.
func SepBy1[T any](item Sym[T], separators ...string) Sym[[]T] {
	return Sym[[]T]{typed.SepBy[T](cfg.Caller(), cfg.Plus, item.n, separators)}
}

// SepEndBy is like [SepBy], and allows a separator after the last item.
func SepEndBy[T any](item Sym[T], separators ...string) Sym[[]T] {
	return Sym[[]T]{typed.SepEndBy[T](cfg.Caller(), cfg.Star, item.n, separators)}
}

// SepEndBy1 is like [SepEndBy] with at least one item.
func SepEndBy1[T any](item Sym[T], separators ...string) Sym[[]T] {
	return Sym[[]T]{typed.SepEndBy[T](cfg.Caller(), cfg.Plus, item.n, separators)}
}
