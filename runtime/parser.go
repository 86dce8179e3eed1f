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
	"strings"
	"sync"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/parse/resume"
	"github.com/viable-go/viable/table"
)

// A Parser turns input into a V. It is immutable, and safe for use by several
// goroutines at once. A panic in a callback reaches the caller and leaves the
// Parser usable.
type Parser[V any] struct {
	shared   *shared[V]
	settings settings
	runnerBox
}

// shared is what With does not copy.
type shared[V any] struct {
	table *table.Table
	lang  *language
	plan  event.Plan[V]
	pool  sync.Pool // of *parseOf[V]
}

// A parseOf is a parse with the evaluator that computes its V.
type parseOf[V any] struct {
	parse
	evaluator event.Evaluator[V]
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
	lang, err := newLanguage(t, plan.Wanted)
	if err != nil {
		return nil, err
	}
	p := &Parser[V]{shared: &shared[V]{table: t, lang: lang, plan: plan}, settings: defaults}
	*hidden.Open(&p.runnerBox) = resume.Runner[V, Option](p.resume)
	return p, nil
}

// With returns a parser that applies opts to every parse, before the parse's own.
func (p *Parser[V]) With(opts ...Option) *Parser[V] {
	q := *p
	for _, opt := range opts {
		opt(&q.settings)
	}
	return &q
}

// Table returns the table that p runs, which leads to its automaton and grammar.
func (p *Parser[V]) Table() *table.Table { return p.shared.table }

// Start returns the symbol that p starts from.
func (p *Parser[V]) Start() grammar.Symbol {
	lang := p.shared.lang
	start, _ := lang.startState(p.settings.start)
	return grammar.Symbol(lang.g.StartSymbol(int(start)))
}

// begin returns a parse that has read nothing.
func (p *Parser[V]) begin(opts []Option) *parseOf[V] {
	run, _ := p.shared.pool.Get().(*parseOf[V])
	if run == nil {
		run = new(parseOf[V])
		run.init(p.shared.lang)
		run.watched = p.shared.plan.Watched
		run.evaluator = p.shared.plan.New(&run.driver.Env)
		run.driver.EmitTo(run.evaluator)
	}
	run.begin(&p.settings, opts)
	if p.shared.plan.Forest {
		run.collect(run.evaluator.(glr.Collector))
	}
	return run
}

// end returns the outcome of run, and run to the pool. It is not deferred: after
// a panic the parse is in no known state, and is left to the collector.
func (p *Parser[V]) end(run *parseOf[V]) (value V, err error) {
	run.forking.finish()
	err = run.log.err()
	if run.accepted {
		value = run.evaluator.Result()
	}
	if run.release() {
		run.evaluator.Reset()
		p.shared.pool.Put(run)
	}
	return value, err
}

// Parse parses text, which is UTF-8 and may start with a byte-order mark. Text
// that starts with the mark of UTF-16 is decoded first, and offsets and spans
// refer to the decoded text, which has no mark.
func (p *Parser[V]) Parse(text string, opts ...Option) (V, error) {
	run := p.begin(opts)
	run.load(text)
	run.readText()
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
	if file, ok := r.(interface{ Name() string }); ok && run.settings.filename == "" {
		run.ownSettings().filename = file.Name()
	}
	run.load(run.readAll(r))
	run.readText()
	return p.end(run)
}

// readAll returns the text of r, up to one byte more than MaxBytes allows.
func (p *parse) readAll(r io.Reader) string {
	const chunk = 1 << 15
	var text strings.Builder
	for !p.cancelled() && text.Len() <= p.settings.maxBytes {
		// io.CopyN would drop an error that comes with the last byte asked for.
		want := int64(min(chunk, p.settings.maxBytes+1-text.Len()))
		got, err := io.Copy(&text, io.LimitReader(r, want))
		if err != nil {
			p.log.fail(err)
		}
		if got < want {
			break
		}
	}
	return text.String()
}

// ParseTokens parses the tokens from a lexer of the user's own.
func (p *Parser[V]) ParseTokens(source TokenSource, opts ...Option) (V, error) {
	run := p.begin(opts)
	run.readTokens(source)
	return p.end(run)
}
