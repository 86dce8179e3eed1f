package parsetest

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// A language is a parser without its actions: all that does not depend on the
// type of its values.
type language struct {
	settings
	table        *table.Table
	g            *cfg.Grammar
	start        cfg.Symbol
	tested       func(text string, opts ...runtime.Option) error // runs the parser under test
	testedTokens func(source runtime.TokenSource, opts ...runtime.Option) error
	isGLR        bool
	tolerant     bool // an ambiguous sentence is valid
	observer     *runtime.Parser[[]event.Event]
	trees        func() *tree.Parser
	deriver      func() *deriver
	writer       func() *writer
}

func newLanguage(t *table.Table, start grammar.Symbol, s settings) *language {
	l := &language{settings: s, table: t, g: hidden.Open(t.Grammar()), start: cfg.Symbol(start)}
	l.isGLR = hidden.Open(t).GLR
	for name := range s.texts {
		if x, ok := l.g.ByName[name]; !ok || !l.g.IsTerminal(x) {
			panic(fmt.Sprintf("parsetest: TokenText names %q, which is no token of the grammar", name))
		}
	}
	var actions runtime.Actions[[]event.Event]
	*hidden.Open(&actions) = event.Plan[[]event.Event]{
		Wanted: slices.Repeat([]bool{true}, event.NumKinds(l.g)),
		New:    func(env *event.Env) event.Evaluator[[]event.Event] { return newRecorder(l.g, env) },
	}
	// Neither can fail: the parser under test has compiled the same lexer.
	observer, _ := runtime.NewParser(t, actions)
	l.start = cfg.Symbol(observer.With(runtime.Start(l.g.Name(l.start))).With(s.options()...).Start())
	l.observer = observer.With(runtime.Start(l.g.Name(l.start)))
	l.trees = sync.OnceValue(func() *tree.Parser {
		p, _ := tree.NewParser(t)
		return p.With(runtime.Start(l.g.Name(l.start)))
	})
	l.writer = sync.OnceValue(func() *writer { return newWriter(l) })
	l.deriver = sync.OnceValue(func() *deriver { return newDeriver(l.g, l.start, l.writer().avoided) })
	return l
}

// A recorder is an evaluator that appends every step, helpers' too, to the list
// that is the parse's state.
type recorder struct{ event.Uniform }

func newRecorder(g *cfg.Grammar, env *event.Env) *recorder {
	return &recorder{event.NewUniform(g, func(e *event.Event) {
		list := env.State.(*[]event.Event)
		*list = append(*list, *e)
	})}
}

func (*recorder) Reset()                                {}
func (*recorder) Result() []event.Event                 { return nil }
func (*recorder) CopyTo(event.Evaluator[[]event.Event]) {}

// read returns the steps of parsing text.
func (l *language) read(text string) (events []event.Event, err error) {
	opts, _ := l.asTested(text, runtime.WithState(&events))
	_, err = parse(l.observer, &l.settings, text, opts...)
	return events, err
}

// observe returns the steps of parsing s: its text, or if that cannot be read its tokens.
func (l *language) observe(s sentence) (events []event.Event, err error) {
	if l.writer().readable(s.terminals) {
		return l.read(s.text)
	}
	choose := l.chooseAsTested(func(opts ...runtime.Option) error { return l.testedTokens(s.source(), opts...) })
	_, err = l.observer.ParseTokens(s.source(), runtime.WithState(&events), runtime.MaxErrors(1), choose)
	return events, err
}

// run returns the steps of parsing terminals, in which offsets count terminals. Of
// several readings it takes any.
func (l *language) run(terminals []cfg.Symbol) (events []event.Event, err error) {
	source := &symbolSource{terminals: terminals}
	choose := runtime.Disambiguate(func(_, _ runtime.Reading, _ any) int { return -1 })
	_, err = l.observer.ParseTokens(source, runtime.WithState(&events), runtime.MaxErrors(1), choose)
	return events, err
}

func (l *language) accepts(terminals []cfg.Symbol) bool {
	_, err := l.run(terminals)
	return err == nil
}

type symbolSource struct {
	terminals []cfg.Symbol
	words     []string // optional
	next      int
}

func (s sentence) source() *symbolSource {
	return &symbolSource{terminals: s.terminals, words: s.words}
}

func (s *symbolSource) Next() (runtime.Token, error) {
	if s.next == len(s.terminals) {
		return runtime.Token{}, io.EOF
	}
	t := runtime.Token{Symbol: grammar.Symbol(s.terminals[s.next]), Span: runtime.Span{Start: s.next, End: s.next + 1}}
	if s.words != nil {
		t.Text = s.words[s.next]
	}
	s.next++
	return t, nil
}

// reductions yields the reductions among events.
func (l *language) reductions(events []event.Event) iter.Seq2[cfg.Prod, event.Event] {
	return func(yield func(cfg.Prod, event.Event) bool) {
		for _, e := range events {
			if p := cfg.Prod(e.Kind - event.Reduce(l.g, 0)); p >= 0 && !yield(p, e) {
				return
			}
		}
	}
}

// shifts returns the terminals among events.
func (l *language) shifts(events []event.Event) (terminals []cfg.Symbol) {
	for _, e := range events {
		if e.Kind < event.Reduce(l.g, 0) {
			terminals = append(terminals, cfg.Symbol(e.Kind))
		}
	}
	return terminals
}
