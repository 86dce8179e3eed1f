package parsetest

import (
	"errors"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/runtime"
)

// This file serves grammars whose tokens depend on the state of the parse, which
// only the actions of the parser under test keep.

func usesState(r cfg.LexRule) bool { return len(r.When) > 0 }

// asTested returns opts and whatever else one of the kit's own parsers needs to get
// the same tokens and reading from text as the parser under test. The error is that
// parser's, if it has no place in the text: the state may be missing.
func (l *language) asTested(text string, opts ...runtime.Option) ([]runtime.Option, error) {
	if l.isGLR {
		opts = append(opts, l.chooseAsTested(func(opts ...runtime.Option) error { return l.tested(text, opts...) }))
	}
	if l.lexer != nil || !slices.ContainsFunc(l.g.Lexicon.Rules, usesState) {
		return opts, nil
	}
	tape := lexer.NewTape()
	err := l.record(text, tape)
	tape.Play()
	if isPlaced(err) {
		err = nil
	}
	return append(opts, withTape(tape)), err
}

func withTape(tape *lexer.Tape) runtime.Option {
	return machine.Option[runtime.Option](func(s *machine.Settings) { s.Tape = tape })
}

// record runs the parser under test. A panic only ends the tape: it comes again
// in the parse whose result counts.
func (l *language) record(text string, tape *lexer.Tape) error {
	defer func() { _ = recover() }()
	return l.tested(text, slices.Concat(l.options(), []runtime.Option{withTape(tape)})...)
}

func isPlaced(err error) bool {
	return errors.As(err, new(*runtime.SyntaxError)) ||
		errors.As(err, new(*runtime.ActionError)) ||
		errors.As(err, new(*runtime.LimitError)) ||
		isAmbiguity(err)
}
