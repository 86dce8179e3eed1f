// Package runtime parses input with an LR table, and calls back at each
// reduction to compute a value.
//
// A [Parser] reads text through the grammar's own lexer, tokens from a
// [TokenSource], or tokens pushed one at a time. It does not recurse, and
// allocates nothing for a token or a reduction. Package tree has callbacks that
// build parse trees, and the root package viable has typed ones.
//
// # Errors
//
// A parse that fails returns an [ErrorList]. It stops at the first syntax error
// unless the grammar has error productions, or the option [Repair] is given.
// Then it may return a value as well as errors.
//
// Error productions work as in yacc. The parser pops its stack until the
// terminal error can come next, shifts that, and skips input up to a token that
// can follow. It reports no further error until three tokens have been shifted.
// Unlike Bison, it keeps that one error symbol while it skips, and does not pop
// again for each token.
package runtime

import (
	"errors"
	"io"
	"sync"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/table"
)

// A Parser turns input into a V. It is immutable, and safe for use by several
// goroutines at once. A panic in a callback reaches the caller and leaves the
// Parser usable.
type Parser[V any] struct {
	shared   *shared[V]
	settings machine.Settings
	runnerBox
}

// A runnerBox holds a machine.Runner[V, Option], for the other packages of this module. It is
// not generic, or go doc would show it.
type runnerBox = hidden.Box[any]

// shared is what With does not copy.
type shared[V any] struct {
	table *table.Table
	lang  *machine.Language
	plan  event.Plan[V]
	pool  sync.Pool // of *parse[V]
}

// A parse is a machine with the evaluator that computes its V.
type parse[V any] struct {
	machine   machine.Machine
	evaluator event.Evaluator[V]
	tokens    userTokens
	settings  settings
}

// NewParser compiles the lexer of t's grammar, and returns a parser that calls
// actions.
func NewParser[V any](t *table.Table, actions Actions[V]) (*Parser[V], error) {
	if t == nil {
		return nil, errors.New("NewParser: the table is nil; check the error from table.Build")
	}
	plan, err := actions.plan(hidden.Open(t.Grammar()))
	if err != nil {
		return nil, err
	}
	firstSets := func() bitset.Matrix { return hidden.Open(first.Build(t.Grammar())).First }
	lang, err := machine.NewLanguage(hidden.Open(t), plan.Wanted, plan.Watched, firstSets)
	if err != nil {
		return nil, err
	}
	p := &Parser[V]{shared: &shared[V]{table: t, lang: lang, plan: plan}, settings: machine.Defaults}
	*hidden.Open(&p.runnerBox) = machine.Runner[V, Option](p.run)
	return p, nil
}

// With returns a parser that applies opts to every parse, before the parse's own.
func (p *Parser[V]) With(opts ...Option) *Parser[V] {
	q := *p
	new(settings).apply(opts, &q.settings)
	return &q
}

// Table returns the table that p runs, which leads to its automaton and grammar.
func (p *Parser[V]) Table() *table.Table { return p.shared.table }

// Start returns the symbol that p starts from.
func (p *Parser[V]) Start() grammar.Symbol {
	start, _ := p.shared.lang.StartState(p.settings.Start)
	return p.shared.table.Grammar().Starts()[start]
}

// begin returns a parse that has read nothing.
func (p *Parser[V]) begin(opts []Option) *parse[V] {
	run, _ := p.shared.pool.Get().(*parse[V])
	if run == nil {
		run = p.newParse()
	}
	run.machine.Configure(&p.settings)
	if len(opts) > 0 {
		run.settings.apply(opts, run.machine.Settings())
	}
	return run
}

func (p *Parser[V]) newParse() *parse[V] {
	run := new(parse[V])
	run.machine.Init(p.shared.lang, func(env *event.Env) event.Sink {
		env.Parse = evaluation{run.machine.Evaluation()}
		run.evaluator = p.shared.plan.New(env)
		return run.evaluator
	})
	return run
}

// outcome returns the value and the errors of a parse that is over.
func (run *parse[V]) outcome() (value V, err error) {
	accepted, errs := run.machine.Finish()
	if accepted {
		value = run.evaluator.Result()
	}
	if len(errs) > 0 {
		err = exportErrors(errs)
	}
	return value, err
}

// end returns the outcome of run, and run to the pool. It is not deferred: after
// a panic the parse is in no known state, and is left to the collector.
func (p *Parser[V]) end(run *parse[V]) (V, error) {
	value, err := run.outcome()
	p.release(run)
	return value, err
}

func (p *Parser[V]) release(run *parse[V]) {
	if run.machine.Release() {
		run.evaluator.Reset()
		p.shared.pool.Put(run)
	}
}

// run is a machine.Runner.
func (p *Parser[V]) run(opts []Option, job func(*machine.Machine, event.Evaluator[V])) (V, error) {
	run := p.begin(opts)
	job(&run.machine, run.evaluator)
	return p.end(run)
}

// Parse parses text, which is UTF-8 and may start with a byte-order mark. Text
// that starts with the mark of UTF-16 is decoded first, and offsets and spans
// refer to the decoded text, which has no mark.
func (p *Parser[V]) Parse(text string, opts ...Option) (V, error) {
	run := p.begin(opts)
	machine.ParseText(&run.machine, text)
	return p.end(run)
}

// ParseBytes is like [Parser.Parse]. It copies text, so no value refers to it.
func (p *Parser[V]) ParseBytes(text []byte, opts ...Option) (V, error) {
	return p.Parse(string(text), opts...)
}

// ParseReader is like [Parser.Parse] for all that r holds. It reads no more
// than [MaxBytes] allows. If r is a file, its name is the default [Filename].
func (p *Parser[V]) ParseReader(r io.Reader, opts ...Option) (V, error) {
	run := p.begin(opts)
	nameAfter(r, run.machine.Settings())
	machine.ParseReader(&run.machine, r)
	return p.end(run)
}

// nameAfter makes the name of r, if it is a file, the default Filename.
func nameAfter(r io.Reader, s *machine.Settings) {
	if file, ok := r.(interface{ Name() string }); ok && s.Filename == "" {
		s.Filename = file.Name()
	}
}

// ParseTokens parses the tokens from a lexer of the user's own.
func (p *Parser[V]) ParseTokens(source TokenSource, opts ...Option) (V, error) {
	run := p.begin(opts)
	run.tokens.source = source
	machine.ParseTokens(&run.machine, &run.tokens)
	run.tokens.source = nil
	return p.end(run)
}
