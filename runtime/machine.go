package runtime

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/event"
	"github.com/viable-go/viable/internal/lexer"
	"github.com/viable-go/viable/internal/prose"
)

// A machine is one parse in progress: a driver, with its settings and its
// errors. Machines are pooled, so a parse allocates nothing.
type machine struct {
	driver
	*settings
	own   settings // if the parse has options
	probe probe

	fed     bool  // tokens come from the user, not from the scanner
	current Token // then, or if it is inserted, the one being shifted
	file    *File // made when first needed

	errs     ErrorList
	done     bool // the parse is over
	complete bool // and there is a value
	recovery
}

// An input is where tokens come from: the scanner, or a tokenQueue.
type input interface {
	Next() lexer.Token
	Before(lexer.Token) lexer.Cursor
	Seek(lexer.Cursor)
	Choose(at lexer.Cursor, viable func(cfg.Symbol) bool) lexer.Choice

	Inserted(lexer.Cursor, cfg.Symbol) lexer.Cursor
	Deleted(lexer.Choice) lexer.Cursor
	Skipped(lexer.Choice) lexer.Cursor
	Popped(lexer.Cursor, []cfg.Symbol) lexer.Cursor
}

const initialFrames = 16

func (m *machine) init(p *program) {
	m.program = p
	m.ops = p.dense
	m.probe.d = &m.driver
	m.frames = make([]frame, initialFrames)
	m.env.Parse = m
	m.survive = m.blame
	m.scanner.Guide(p.lexer, m.probe.accepts)
	m.env.Text = func(e *event.Event) string {
		if m.fed || m.env.Inserted {
			return m.current.Text
		}
		return m.text(e)
	}
}

// begin readies m for a parse.
func (m *machine) begin(base *settings, opts []Option) {
	m.settings = base
	if len(opts) > 0 {
		m.own, m.settings = *base, &m.own
		for _, opt := range opts {
			opt(&m.own)
		}
	}
	m.config = config{}
	m.frames = m.frames[:min(initialFrames, m.maxDepth)]
	if m.tasks == nil {
		m.tasks = m.values.Reserve(initialFrames)
	}
	m.env.State = m.state
	m.env.Tolerant = m.repair
	m.done = false
	m.complete = false
	m.fed = false
	if m.start != "" {
		start, err := m.findStart(m.start)
		m.top = m.row(start)
		if err != nil {
			m.fail(err)
		}
	}
}

func (p *program) findStart(name string) (automaton.State, error) {
	var names []string
	for i := range p.g.Starts {
		names = append(names, p.g.Name(p.g.StartSymbol(i)))
		if names[i] == name {
			return automaton.State(i), nil
		}
	}
	return 0, fmt.Errorf("%q is not a start symbol; the grammar's Start has %s", name, prose.List(names, "and"))
}

// release drops every reference to the parse, and reports whether m is worth
// keeping for another.
func (m *machine) release() bool {
	m.scanner.Release()
	if len(m.frames) > initialFrames {
		m.tasks = nil // so that begin reserves again
	}
	if m.errs != nil {
		m.recovery = recovery{}
		m.errs = nil
		m.probe.nodes = nil
	}
	if m.fed || m.current.Span.file != nil {
		m.current = Token{}
	}
	m.settings = nil
	m.own.state = nil
	m.own.ctx = nil
	m.own.reword = nil
	m.env.Source = ""
	m.env.State = nil
	m.file = nil
	m.probe.jumps = nil
	m.allowed = ""
	return !event.Oversized(len(m.frames), cap(m.frames))
}

// fail ends the parse with err.
func (m *machine) fail(err error) {
	if !m.done {
		m.errs = append(m.errs, err)
		m.done = true
	}
}

// err returns the errors so far, or nil.
func (m *machine) err() error {
	if len(m.errs) == 0 {
		return nil
	}
	return m.errs
}

func (m *machine) exceed(limit string, max int, offset int32) {
	m.fail(&LimitError{m.Span(offset, offset).Pos(), limit, max})
}

// cancelled ends the parse if its context is done, and reports whether it is over.
func (m *machine) cancelled() bool {
	if m.ctx != nil {
		m.checkContext()
	}
	return m.done
}

func (m *machine) checkContext() {
	if err := m.ctx.Err(); err != nil {
		m.fail(err)
	}
}

// load makes text the input, unless it is too long.
func (m *machine) load(text string) {
	if len(text) > m.maxBytes {
		m.fail(&LimitError{Position{m.filename, 0, 1, 1}, "MaxBytes", m.maxBytes})
		text = ""
	}
	m.scanner.Reset(m.lexer, text)
	m.env.Source, m.env.Verbatim = text, m.scanner.Verbatim()
}

// parse reads in until the parse is over.
func (m *machine) parse(in input) {
	for !m.cancelled() {
		if token, ok := m.consume(in.Next(), !m.fed && !m.trivia && m.lexer.Fast != nil); !ok && !m.done {
			in.Seek(m.reconsider(in, in.Before(token)))
		}
	}
}

// reconsider deals with a token that cannot come next, and returns where to go
// on from.
func (m *machine) reconsider(in input, at lexer.Cursor) lexer.Cursor {
	choice := in.Choose(at, m.probe.accepts)
	if m.consumeOne(choice.Token) || m.done {
		return choice.After
	}
	return m.recover(in, at, choice)
}

func (m *machine) consumeOne(t lexer.Token) bool {
	_, ok := m.consume(t, false)
	return ok
}

// consume shifts token, and if more is true some that follow it. It
// returns false with a token that cannot come next, or if the parse ends first.
func (m *machine) consume(token lexer.Token, more bool) (lexer.Token, bool) {
	for !m.done {
		wary := m.probe.wary()
		if wary && !m.probe.accepts(token.Symbol) {
			break
		}
		m.allowed = ""
		if more && !wary && m.quiet == 0 {
			const stride = 256 // bytes between looks at the context
			m.allowed = m.scanner.Source
			if m.ctx != nil {
				m.allowed = m.allowed[:min(len(m.allowed), int(token.End)+stride)]
			}
		}
		noted := m.noteToken(token)
		m.token = event.Event{Kind: event.Shift(token.Symbol), Start: token.Start, End: token.End}
		why := m.run()
		token = lexer.Token{Symbol: cfg.Symbol(m.token.Kind), Start: m.token.Start, End: m.token.End}
		if noted && why >= rejected {
			m.file.tokens = m.file.tokens[:len(m.file.tokens)-1]
		}
		switch why {
		case accepted:
			m.done = true
			m.complete = true
			return token, true
		case shifted, failed:
			m.quiet = max(0, m.quiet-1)
			if wary {
				m.probe.keep(m.untouched())
			}
			return token, true
		case rejected:
			return token, false
		case deep:
			m.growFrames(token.Start)
		case busy: // so many cannot be taken back, so the token is tried first
			if !m.probe.accepts(token.Symbol) {
				return token, false
			}
			for o := m.at(m.top, token.Symbol); o&opReduce != 0 && !m.done; o = m.at(m.top, token.Symbol) {
				m.reduce(o, token.Start)
			}
		}
	}
	return token, false
}

func (m *machine) growFrames(offset int32) {
	if len(m.frames) >= m.maxDepth {
		m.exceed("MaxDepth", m.maxDepth, offset)
		return
	}
	size := len(m.frames) + min(len(m.frames), m.maxDepth-len(m.frames))
	m.frames = slices.Grow(m.frames, size-len(m.frames))[:size]
	m.tasks = m.values.Reserve(size)
}

// blame records the error of the callback for e, and reports whether the parse
// goes on.
func (m *machine) blame(e *event.Event) bool {
	span := m.Span(e.Start, e.End)
	err := m.env.Err
	placed, ok := err.(*ActionError)
	if !ok {
		placed = &ActionError{Pos: span.Pos(), Span: span, Err: err}
		if e.Kind < event.Reduce(m.g, 0) {
			placed.token = m.describeToken(m.shiftedBy(e))
		}
	}
	m.env.Err = nil
	if !m.env.Tolerant || m.done {
		m.fail(placed)
	} else if m.report(placed, e.Start) {
		m.noteEdit(span)
	}
	return !m.done
}

// Survive is blame for a task that has more callbacks to run. If the parse ends,
// it leaves the error for the driver to stop at.
func (m *machine) Survive(start, end int32) bool {
	if err := m.env.Err; !m.blame(&event.Event{Start: start, End: end}) {
		m.env.Err = err
	}
	return !m.done
}

// report records an error after which the parse may go on, unless there are
// too many.
func (m *machine) report(err error, offset int32) bool {
	if len(m.errs) == m.maxErrors {
		m.exceed("MaxErrors", m.maxErrors, offset)
		return false
	}
	m.errs = append(m.errs, err)
	return true
}

// reduce makes a reduction for good.
func (m *machine) reduce(o op, next int32) {
	if length, _, _ := m.reduction(o); length == 0 && m.depth == len(m.frames) {
		m.growFrames(next)
		if m.done {
			return
		}
	}
	m.force(o, next)
	m.probe.keep(m.depth - 1)
}

// reduceBy reduces by p without a lookahead.
func (m *machine) reduceBy(p cfg.Prod, next int32) {
	m.reduce(m.op(cfg.End, automaton.Action{Kind: automaton.Reduce, Prod: p}), next)
}

// settle makes the reductions that the next token will call for whatever it
// is, as yacc would have by now. It leaves out empty ones, whose place depends
// on that token.
func (m *machine) settle() {
	for !m.done {
		p, ok := m.a.Forced(m.stateOf(m.top))
		if !ok || m.g.Prods[p].Len == 0 {
			return
		}
		m.reduceBy(p, m.end)
	}
}

// noteToken records the bounds of a token for KeepTrivia, and reports whether
// it has. That comes first, so that the reductions before it know what follows them.
func (m *machine) noteToken(t lexer.Token) bool {
	if !m.trivia || m.fed || t.Start >= t.End && t.Symbol != cfg.End {
		return false
	}
	if t.Symbol == cfg.End {
		t.End++
	}
	f := m.source()
	f.tokens = append(f.tokens, bounds{t.Start, t.End})
	return true
}

// source returns the file being parsed, or nil if that is not known.
func (m *machine) source() *File {
	if m.file == nil && !m.fed {
		m.file = NewFile(m.filename, m.env.Source)
	}
	return m.file
}

// Span returns the span with the bounds of an event or token.
func (m *machine) Span(start, end int32) Span {
	return Span{int(min(start, end)), int(end), m.source()}
}

func (m *machine) text(e *event.Event) string {
	return m.scanner.Text(lexer.Token{Symbol: cfg.Symbol(e.Kind), Start: e.Start, End: e.End})
}

// shiftedBy returns the token that e shifts.
func (m *machine) shiftedBy(e *event.Event) Token {
	if m.env.Inserted || m.fed {
		return m.current
	}
	return Token{Symbol: grammar.Symbol(e.Kind), Text: m.text(e), Span: m.Span(e.Start, e.End)}
}
