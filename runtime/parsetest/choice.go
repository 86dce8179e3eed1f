package parsetest

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/runtime"
)

// This file makes the kit's own parsers choose between readings as the parser under
// test does, whose function for Disambiguate may need the state that its actions keep.

// chooseAsTested returns the option for one parse. At the first tie it calls tested,
// which runs the parser under test on the same input.
func (l *language) chooseAsTested(tested func(...runtime.Option) error) runtime.Option {
	var c *choiceRecorder
	choose := func(a, b fault.Reading, _ any) int {
		if c == nil {
			c = new(choiceRecorder)
			c.watch(tested, l.options())
		}
		return c.verdict(a, b)
	}
	return machine.Option[runtime.Option](func(s *machine.Settings) { s.Disambiguate = choose })
}

// A choiceRecorder notes the choices of a parse.
type choiceRecorder struct {
	verdicts map[string]int // nil unless the parser has Disambiguate
}

// watch runs the parser under test. A panic only ends the notes: it comes again in the
// parse whose result counts.
func (c *choiceRecorder) watch(tested func(...runtime.Option) error, opts []runtime.Option) {
	defer func() { _ = recover() }()
	tested(slices.Concat(opts, []runtime.Option{machine.Option[runtime.Option](c.listen)})...)
}

// listen is the last option of that parse. If there are no choices to note, it ends the
// parse before any of its actions runs.
func (c *choiceRecorder) listen(s *machine.Settings) {
	choose := s.Disambiguate
	if choose == nil {
		ctx, cancel := context.WithCancel(context.Background())
		cancel()
		s.Context = ctx
		return
	}
	c.verdicts = map[string]int{}
	s.Disambiguate = func(a, b fault.Reading, state any) int {
		verdict := choose(a, b, state)
		c.verdicts[question(a, b)] = verdict
		return verdict
	}
}

// verdict returns what the parser said of two readings. If it might have chosen, but an
// action ended its parse first, either will do.
func (c *choiceRecorder) verdict(a, b fault.Reading) int {
	verdict, asked := c.verdicts[question(a, b)]
	if !asked && c.verdicts != nil {
		return -1
	}
	return verdict
}

// question identifies two readings, whichever parse they are from.
func question(a, b fault.Reading) string {
	var key []byte
	for _, r := range []fault.Reading{a, b} {
		key = fmt.Append(key, "/", r.Prod)
		for _, part := range r.Parts {
			key = fmt.Append(key, ",", part.Start, part.End)
		}
	}
	return string(key)
}

// isAmbiguity reports whether the first error of a parse is an ambiguity.
func isAmbiguity(err error) bool {
	return err != nil && errors.As(listOf(err)[0], new(*runtime.AmbiguityError))
}
