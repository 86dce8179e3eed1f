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

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/event"
	"github.com/viable-go/viable/internal/hidden"
	"github.com/viable-go/viable/table"
)

// A Parser turns input into a V. It is immutable, and safe for use by several
// goroutines at once. A panic in a callback reaches the caller and leaves the
// Parser usable.
type Parser[V any] struct {
	shared   *shared[V]
	settings settings
}

// shared is what With does not copy.
type shared[V any] struct {
	table   *table.Table
	program *program
	plan    event.Plan[V]
	pool    sync.Pool // of *session[V]
}

// A session is a machine with its evaluator.
type session[V any] struct {
	machine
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
	program, err := newProgram(hidden.Open(t), plan.Wanted)
	if err != nil {
		return nil, err
	}
	program.first = sync.OnceValue(func() bitset.Matrix { return hidden.Open(first.Build(t.Grammar())).First })
	return &Parser[V]{&shared[V]{table: t, program: program, plan: plan}, defaults}, nil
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
	start, _ := p.shared.program.findStart(p.settings.start)
	return grammar.Symbol(p.shared.program.g.StartSymbol(int(start)))
}

func (p *Parser[V]) begin(opts []Option) *session[V] {
	s, _ := p.shared.pool.Get().(*session[V])
	if s == nil {
		s = new(session[V])
		s.init(p.shared.program)
		s.evaluator = p.shared.plan.New(&s.env)
		s.values = s.evaluator
	}
	s.begin(&p.settings, opts)
	return s
}

// end returns the outcome of s, and s to the pool. It is not deferred: after a
// panic the session is in no known state, and is left to the collector.
func (p *Parser[V]) end(s *session[V]) (value V, err error) {
	err = s.err()
	if s.complete {
		value = s.evaluator.Result()
	}
	if s.release() {
		s.evaluator.Reset()
		p.shared.pool.Put(s)
	}
	return value, err
}

// Parse parses text, which is UTF-8 and may start with a byte-order mark.
func (p *Parser[V]) Parse(text string, opts ...Option) (V, error) {
	s := p.begin(opts)
	s.load(text)
	s.parse(&s.scanner)
	return p.end(s)
}

// ParseBytes is like [Parser.Parse]. It copies text, so no value refers to it.
func (p *Parser[V]) ParseBytes(text []byte, opts ...Option) (V, error) {
	return p.Parse(string(text), opts...)
}

// ParseReader is like [Parser.Parse] for all that r holds. It reads no more
// than [MaxBytes] allows. If r is a file, its name is the default [Filename].
func (p *Parser[V]) ParseReader(r io.Reader, opts ...Option) (V, error) {
	s := p.begin(opts)
	if file, ok := r.(interface{ Name() string }); ok && s.filename == "" {
		s.own, s.settings = *s.settings, &s.own
		s.filename = file.Name()
	}
	var text strings.Builder
	for !s.cancelled() && text.Len() <= s.maxBytes {
		const chunk = 1 << 15
		if _, err := io.CopyN(&text, r, int64(min(chunk, s.maxBytes+1-text.Len()))); err == io.EOF {
			break
		} else if err != nil {
			s.fail(err)
		}
	}
	s.load(text.String())
	s.parse(&s.scanner)
	return p.end(s)
}

// ParseTokens parses the tokens from a lexer of the user's own.
func (p *Parser[V]) ParseTokens(source TokenSource, opts ...Option) (V, error) {
	s := p.begin(opts)
	s.fed = true
	s.env.Verbatim = false
	q := &tokenQueue{m: &s.machine, source: source}
	s.parse(q)
	if err := q.unreported(); err != nil {
		s.errs = append(s.errs, err)
	}
	return p.end(s)
}
