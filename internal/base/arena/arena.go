// Package arena hands out many small slices from few large allocations.
package arena

// Of is an arena of Ts. The zero value is ready for use.
type Of[T any] struct {
	Most int // if not 0, the most Ts to allocate ahead of need

	free []T
	used int
}

// Make returns a new slice of length and capacity n.
func (a *Of[T]) Make(n int) []T {
	if n > len(a.free) {
		a.grow(n)
	}
	s := a.free[:n:n]
	a.free = a.free[n:]
	a.used += n
	return s
}

func (a *Of[T]) grow(least int) {
	size := 16 + a.used/4
	if a.Most > 0 {
		size = min(size, a.Most)
	}
	a.free = make([]T, max(least, size))
}

// Clone returns a copy of list.
func (a *Of[T]) Clone(list []T) []T {
	s := a.Make(len(list))
	copy(s, list)
	return s
}
