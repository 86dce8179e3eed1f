package runtime

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/eval"
	"github.com/viable-go/viable/internal/fsm"
	"github.com/viable-go/viable/internal/prose"
	"github.com/viable-go/viable/internal/scan"
)

// A machine is one parse in progress: a driver, with its input, its evaluator
// and its errors. Machines are pooled, so a parse allocates nothing.
type machine struct {
	driver
	*settings
	own     settings // if the parse has options
	probe   probe
	scanner scan.Scanner
	env     eval.Env
	values  eval.Runner

	fed     bool  // tokens come from the user, not from the scanner
	current Token // then, or if it is inserted, the one being shifted
	file    *File // made when first needed

	errs     ErrorList
	done     bool // the parse is over
	complete bool // and there is a value
	polls    int  // calls of cancelled
	recovery
}

// An input is where tokens come from: the scanner, or a tokenQueue.
type input interface {
	Batch() []scan.Token
	Before(i int) scan.Cursor
	Seek(scan.Cursor)
	Choose(at scan.Cursor, viable func(cfg.Symbol) bool) scan.Choice

	Inserted(scan.Cursor, cfg.Symbol) scan.Cursor
	Deleted(scan.Choice) scan.Cursor
	Skipped(scan.Choice) scan.Cursor
	Popped(scan.Cursor, []cfg.Symbol) scan.Cursor
}

const initialFrames = 64

func (m *machine) init(p *program) {
	m.program, m.probe.d = p, &m.driver
	m.frames = make([]frame, initialFrames)
	m.env.Driver = m
	m.env.Text = func(e *eval.Event) string {
		if m.fed || m.env.Inserted {
			return m.current.Text
		}
		return m.text(e)
	}
}

// begin readies m for a parse.
func (m *machine) begin(base *settings, opts []Option) {
	if m.settings = base; len(opts) > 0 {
		m.own, m.settings = *base, &m.own
		for _, opt := range opts {
			opt(&m.own)
		}
	}
	m.config, m.frames = config{}, m.frames[:min(initialFrames, m.maxDepth)]
	m.env.State, m.done, m.complete, m.fed, m.polls = m.state, false, false, false, 0
	if m.start != "" {
		start, err := m.findStart(m.start)
		if m.top = m.row(start); err != nil {
			m.fail(err)
		}
	}
}

func (p *program) findStart(name string) (fsm.State, error) {
	var names []string
	for i := range p.g.Starts {
		if names = append(names, p.g.Name(p.g.StartSymbol(i))); names[i] == name {
			return fsm.State(i), nil
		}
	}
	return 0, fmt.Errorf("%q is not a start symbol; the grammar's Start has %s", name, prose.List(names, "and"))
}

// release drops every reference to the parse, and reports whether m is worth
// keeping for another.
func (m *machine) release() bool {
	m.scanner.Release()
	if m.errs != nil {
		m.recovery, m.errs, m.probe.nodes = recovery{}, nil, nil
	}
	if m.fed || m.current.Span.file != nil {
		m.current = Token{}
	}
	m.settings, m.own.state, m.own.ctx, m.own.reword = nil, nil, nil, nil
	m.env.Source, m.env.State, m.file, m.probe.jumps, m.shifted = "", nil, nil, nil, 0
	return !eval.Oversized(len(m.frames), cap(m.frames))
}

// fail ends the parse with err.
func (m *machine) fail(err error) {
	if !m.done {
		m.errs, m.done = append(m.errs, err), true
	}
}

func (m *machine) exceed(limit string, max int, offset int32) {
	m.fail(&LimitError{m.Span(offset, offset).Pos(), limit, max})
}

// cancelled ends the parse if its context is done. It looks only now and then.
func (m *machine) cancelled() bool {
	if m.ctx != nil {
		if m.polls++; m.polls%16 == 1 && m.ctx.Err() != nil {
			m.fail(m.ctx.Err())
		}
	}
	return m.done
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
		tokens := in.Batch()
		if n := m.consume(tokens); n < len(tokens) && !m.done {
			in.Seek(m.reconsider(in, in.Before(n)))
		}
	}
}

// reconsider deals with a token that cannot come next, and returns where to go
// on from.
func (m *machine) reconsider(in input, at scan.Cursor) scan.Cursor {
	choice := in.Choose(at, m.probe.accepts)
	if m.consumeOne(choice.Token) || m.done {
		return choice.After
	}
	return m.recover(in, at, choice)
}

func (m *machine) consumeOne(t scan.Token) bool { return m.consume([]scan.Token{t}) == 1 }

// consume shifts tokens and computes their values, up to the first that cannot
// come next, and returns how many it shifted.
func (m *machine) consume(tokens []scan.Token) (total int) {
	for total < len(tokens) && !m.done {
		batch, wary := tokens[total:], m.probe.wary()
		if wary {
			if batch = batch[:1]; !m.probe.accepts(batch[0].Symbol) {
				break
			}
		}
		n, why := m.run(batch)
		if total, m.shifted = total+n, m.shifted+n; wary && n > 0 {
			m.probe.keep(m.untouched())
		}
		if m.trivia && !m.fed {
			m.noteTokens(batch[:n])
		}
		m.evaluate()
		switch {
		case why == accepted && !m.done:
			m.done, m.complete = true, true
		case why == rejected:
			return total
		case why == deep:
			m.growFrames(batch[n].Start)
		case why == busy && n == 0:
			// So many reductions cannot be taken back, so the token is tried first.
			if !m.probe.accepts(batch[0].Symbol) {
				return total
			}
			for o := m.at(m.top, batch[0].Symbol); o&opReduce != 0 && !m.done; o = m.at(m.top, batch[0].Symbol) {
				m.reduce(o, batch[0].Start)
			}
			m.evaluate()
		}
	}
	return total
}

func (m *machine) growFrames(offset int32) {
	if len(m.frames) >= m.maxDepth {
		m.exceed("MaxDepth", m.maxDepth, offset)
		return
	}
	size := len(m.frames) + min(len(m.frames), m.maxDepth-len(m.frames))
	m.frames = slices.Grow(m.frames, size-len(m.frames))[:size]
}

// evaluate brings the value stack up to date.
func (m *machine) evaluate() {
	events := m.events[:m.logged]
	for m.logged = 0; len(events) > 0 && !m.done; {
		i, err := m.values.Run(events)
		if err == nil {
			return
		}
		m.blame(events[i], err)
		events = events[i+1:]
	}
}

// blame records the error of a callback. That ends the parse, except that a
// token which cannot be converted is repaired like any other bad token.
func (m *machine) blame(e eval.Event, err error) {
	span := m.Span(e.Start, e.End)
	placed, ok := err.(*ActionError)
	if !ok {
		placed = &ActionError{span.Pos(), span, err}
	}
	if !m.repair || e.Step >= eval.Reduce(m.g, 0) {
		m.fail(placed)
	} else if m.report(placed, e.Start) {
		m.edits = append(m.edits, bounds{int32(span.Start), e.End})
	}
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

// reduce makes a reduction for good. It is logged, and perhaps not yet evaluated.
func (m *machine) reduce(o op, next int32) {
	if length, _, _ := m.reduction(o); length == 0 && m.depth == len(m.frames) {
		if m.growFrames(next); m.done {
			return
		}
	}
	m.force(o, next)
	if m.probe.keep(m.depth - 1); m.logged == len(m.events) {
		m.evaluate()
	}
}

// reduceBy reduces by p without a lookahead.
func (m *machine) reduceBy(p cfg.Prod, next int32) {
	m.reduce(m.op(cfg.End, fsm.Action{Kind: fsm.Reduce, Prod: p}), next)
	m.evaluate()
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

func (m *machine) noteTokens(tokens []scan.Token) {
	f := m.source()
	for _, t := range tokens {
		if t.Symbol == cfg.End {
			f.tokens = append(f.tokens, bounds{t.Start, t.End + 1})
		} else if t.Start < t.End {
			f.tokens = append(f.tokens, bounds{t.Start, t.End})
		}
	}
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

func (m *machine) text(e *eval.Event) string {
	return m.scanner.Text(scan.Token{Symbol: cfg.Symbol(e.Step), Start: e.Start, End: e.End})
}

// token returns the token that e shifts.
func (m *machine) token(e *eval.Event) Token {
	if m.env.Inserted || m.fed {
		return m.current
	}
	return Token{Symbol: grammar.Symbol(e.Step), Text: m.text(e), Span: m.Span(e.Start, e.End)}
}
