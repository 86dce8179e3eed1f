// Package hidden lets the packages of this module read the data inside one
// another's exported types without exporting an accessor for it.
//
// An exported type embeds a [Box] under an unexported alias. The box's one
// method is unexported too, so users see nothing, yet it is promoted, and so
// [Open] can call it.
package hidden

// A Box holds a T.
type Box[T any] struct{ content T }

func (b *Box[T]) open() *T { return &b.content }

// A Holder is a pointer to a type that embeds a Box.
type Holder[T any] interface{ open() *T }

// Open returns the content of the box that v embeds.
func Open[T any](v Holder[T]) *T { return v.open() }
