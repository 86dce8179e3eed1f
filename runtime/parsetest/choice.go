package parsetest

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/viable-go/viable/runtime"
)

// This file makes the kit's own parsers choose between readings as the parser under
// test does, whose function for Disambiguate may need the state that its actions keep.

type chooser = func(a, b runtime.Reading, state any) int

// chooseAsTested returns the option for one parse. At the first tie it calls tested,
// which runs the parser under test on the same input.
func (l *language) chooseAsTested(tested func(...runtime.Option) error) runtime.Option {
	var w *witness
	return runtime.Disambiguate(func(a, b runtime.Reading, _ any) int {
		if w == nil {
			w = &witness{Context: context.Background()}
			w.watch(tested, l.options())
		}
		return w.verdict(a, b)
	})
}

// A witness is the context of a parse whose choices it notes.
type witness struct {
	context.Context
	verdicts map[string]int // nil unless the parser has Disambiguate
}

// watch runs the parser under test. A panic only ends the notes: it comes again in the
// parse whose result counts.
func (w *witness) watch(tested func(...runtime.Option) error, opts []runtime.Option) {
	defer func() { _ = recover() }()
	tested(slices.Concat(opts, []runtime.Option{runtime.WithContext(w)})...)
}

// Witness is called by package runtime as a parse with Disambiguate begins.
func (w *witness) Witness(choose chooser) chooser {
	w.verdicts = map[string]int{}
	return func(a, b runtime.Reading, state any) int {
		verdict := choose(a, b, state)
		w.verdicts[question(a, b)] = verdict
		return verdict
	}
}

// Err ends a parse that has no choices to make, before any of its actions runs.
func (w *witness) Err() error {
	if w.verdicts == nil {
		return context.Canceled
	}
	return nil
}

// verdict returns what the parser said of two readings. If it might have chosen, but an
// action ended its parse first, either will do.
func (w *witness) verdict(a, b runtime.Reading) int {
	verdict, asked := w.verdicts[question(a, b)]
	if !asked && w.verdicts != nil {
		return -1
	}
	return verdict
}

// question identifies two readings, whichever parse they are from.
func question(a, b runtime.Reading) string {
	var key []byte
	for _, r := range []runtime.Reading{a, b} {
		key = fmt.Append(key, "/", r.Production)
		for _, part := range r.Parts {
			key = fmt.Append(key, ",", part.Span.Start, part.Span.End)
		}
	}
	return string(key)
}

// isAmbiguity reports whether the first error of a parse is an ambiguity.
func isAmbiguity(err error) bool {
	return err != nil && errors.As(listOf(err)[0], new(*runtime.AmbiguityError))
}
