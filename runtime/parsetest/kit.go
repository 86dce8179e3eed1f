// Package parsetest tests a grammar from go test.
//
// A [Kit] wraps a typed, generic or tree parser. Its assertions report through
// [testing.TB] and let the test go on. It remembers which alternatives their
// inputs used, so that a test can require all to be covered; it generates
// sentences, and shrinks one that fails; it searches for an ambiguous input; and
// [Equivalent] looks for an input on which two grammars disagree.
package parsetest

import (
	"sync"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A Parser is a parser under test. Those of packages viable, runtime and tree
// are Parsers.
type Parser[V any] interface {
	Parse(text string, opts ...runtime.Option) (V, error)
	ParseTokens(source runtime.TokenSource, opts ...runtime.Option) (V, error)
	Table() *table.Table
	Start() grammar.Symbol
}

// A Kit tests one parser. It is safe for use by several goroutines at once.
type Kit[V any] struct {
	parser Parser[V]
	*language

	mu      sync.Mutex
	reduced []bool // by production, in the inputs of assertions
}

// An Option changes how a Kit works.
type Option func(*settings)

type settings struct {
	options func() []runtime.Option
	lexer   func(text string) runtime.TokenSource
	texts   map[string][]string
}

// ParseOptions gives each parse the options that the function returns, such as
// a fresh state.
func ParseOptions(options func() []runtime.Option) Option {
	return func(s *settings) { s.options = options }
}

// Lexer makes the kit read text through a lexer of the caller's own.
func Lexer(scan func(text string) runtime.TokenSource) Option {
	return func(s *settings) { s.lexer = scan }
}

// TokenText gives the texts from which generated sentences choose for a token,
// named as in the grammar. Without it they are drawn from the token's pattern; a
// token that has no pattern is written as its name, and one that has a Match
// function or the condition When is avoided.
func TokenText(name string, texts ...string) Option {
	return func(s *settings) { s.texts[name] = append(s.texts[name], texts...) }
}

// New returns a kit for p. It panics if [TokenText] names no token.
func New[V any](p Parser[V], opts ...Option) *Kit[V] {
	s := settings{options: func() []runtime.Option { return nil }, texts: map[string][]string{}}
	for _, opt := range opts {
		opt(&s)
	}
	l := newLanguage(p.Table(), p.Start(), s)
	l.tested = func(text string, opts ...runtime.Option) error {
		_, err := p.Parse(text, opts...)
		return err
	}
	l.testedTokens = func(source runtime.TokenSource, opts ...runtime.Option) error {
		_, err := p.ParseTokens(source, opts...)
		return err
	}
	return &Kit[V]{
		parser:   p,
		language: l,
		reduced:  make([]bool, p.Table().Grammar().NumProductions()),
	}
}

// parse parses text with p, by way of the user's lexer if there is one.
func parse[V any](p Parser[V], s *settings, text string, opts ...runtime.Option) (V, error) {
	if s.lexer != nil {
		return p.ParseTokens(s.lexer(text), opts...)
	}
	return p.Parse(text, opts...)
}

// parse runs the parser under test, and counts the input towards coverage.
func (k *Kit[V]) parse(text string) (V, error) {
	events, _ := k.read(text)
	k.mu.Lock()
	for p := range k.reductions(events) {
		k.reduced[p] = true
	}
	k.mu.Unlock()
	return parse(k.parser, &k.settings, text, k.options()...)
}
