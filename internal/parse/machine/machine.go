// Package machine runs a parse: it takes the tokens of an input to the stacks.
//
// A [Machine] has one loop, which runs until it reaches a goal or a wrong token, and one
// kind of snapshot. Each way of parsing is a short caller of that loop, in a file of its
// own: a whole text, the items of a stream, pushed tokens, completion, and a part of an
// edited text.
package machine

import (
	"math"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Machine makes one parse at a time. It keeps its storage, so the next allocates nothing.
// It must not be copied.
type Machine struct {
	lang     *Language
	settings *Settings

	input     input.Input
	at        lexer.Cursor  // after the last token that was shifted
	next      lexer.Choice  // the token there, once step has chosen it
	given     *source.Token // the token being shifted, unless it is simply the scanner's
	isSteered bool          // actions may steer the input, so they run before each token is read

	driver   driver.Driver
	forks    *forks       // nil unless the table is for GLR
	accepts  lexer.Viable // reports whether a terminal can come next, on any stack
	log      errorLog
	recovery *recovery // made at the first syntax error

	// The storage of the inputs.
	scanner lexer.Scanner
	text    input.Text
	queue   *input.Queue // made for the first parse of the user's tokens
	pull    func() (lexer.Token, bool)

	prefix  *Items   // made for the first parse of one
	own     Settings // if the parse has options
	rewound snapshot // to which a rehearsal goes back
	metered int      // the steps that no Meter is to be told of
}

// A Runner gives a job the machine and evaluator of a parser, with some runtime.Options, and
// returns the outcome of the parse that the job makes.
type Runner[V, O any] func(opts []O, job func(*Machine, event.Evaluator[V])) (V, error)

// Init makes m a machine for a language. It calls evaluate for the sink of its events.
func (m *Machine) Init(lang *Language, evaluate func(*event.Env) event.Sink) {
	m.lang = lang
	m.log.m = m
	m.scanner.Init(lang.lexer)
	m.scanner.Text.OnGrowth = m.showText
	m.driver.Init(lang.table, Evaluation{m}.blame)
	m.driver.Reader.Init(&m.scanner)
	m.driver.Reader.Offers = m.driver.Offers
	m.driver.Env.Text = Evaluation{m}.text
	m.accepts = m.driver.Accepts
	if lang.glr {
		m.forks = newForks(m)
	}
	m.driver.EmitTo(evaluate(&m.driver.Env))
}

// Configure readies m for a parse with the given settings, which it does not change.
func (m *Machine) Configure(s *Settings) { m.settings = s }

// Settings returns the settings of the parse, which may be changed until it reads its input.
func (m *Machine) Settings() *Settings {
	if m.settings != &m.own {
		m.own = *m.settings
		m.settings = &m.own
	}
	return m.settings
}

// begin gives m an empty stack, after a token that ends at end.
func (m *Machine) begin(end int32) {
	s := m.settings
	m.log.state = logState{}
	m.driver.Env.State = s.State
	m.driver.Env.Tolerant = s.Repair
	var start automaton.State
	if s.Start != "" {
		var err error
		start, err = m.lang.StartState(s.Start)
		if err != nil {
			m.log.fail(err)
		}
	}
	m.driver.Begin(start, end, s.MaxDepth)
	if s.Meter != nil {
		m.metered = m.steps()
	}
}

// scan makes m read from the start of an input whose text the scanner has been given.
func (m *Machine) scan(in input.Input) {
	m.input = in
	m.scanner.Start(&m.at)
	m.showText()
	m.isSteered = m.lang.lexer.UsesState()
	if m.isSteered {
		m.scanner.Consult(m.settings.State, m.settings.Tape)
	}
	if m.settings.Trivia {
		m.driver.Notes = in
	}
}

// showText tells the evaluator of the scanner's text.
func (m *Machine) showText() {
	m.driver.Env.Source = m.scanner.Text.Bytes
	m.driver.Env.Altered = m.scanner.Altered()
}

// scans reports whether the tokens come from the scanner, and not from the user.
func (m *Machine) scans() bool { return m.input != m.queue }

// Finish ends the parse. It reports whether there is a value, and returns the errors.
func (m *Machine) Finish() (accepted bool, errs []error) {
	m.forks.reportAmbiguity()
	if meter := m.settings.Meter; meter != nil {
		meter.Steps += m.steps() - m.metered
	}
	return m.log.state.accepted, m.log.state.errs
}

func (m *Machine) steps() int { return m.view().Steps() + m.scanner.Steps() }

// dropStacks drops all that m knows of a parse but its input, and reports whether their
// storage is worth keeping.
func (m *Machine) dropStacks() bool {
	m.log.state = logState{}
	m.recovery = nil
	small := m.forks == nil || m.forks.release()
	return m.driver.Release() && small
}

// Release drops every reference to the parse, and reports whether m is worth keeping for
// another.
func (m *Machine) Release() bool {
	if m.settings == &m.own {
		m.own = Settings{}
	}
	if m.isSteered {
		m.scanner.Consult(nil, nil)
		m.given = nil
	}
	if !m.scans() {
		m.queue.Release()
	}
	m.settings = nil
	m.input = nil
	m.at = lexer.Cursor{}
	if m.next.Reach != 0 { // a short parse would notice the time that this takes
		m.next = lexer.Choice{}
	}
	m.driver.Env.State = nil
	m.driver.Env.Source = ""
	m.driver.Notes = nil
	m.driver.Reader.Release()
	m.scanner.Release()
	m.text.Release()
	return m.dropStacks()
}

// view returns a view of the stack, or of all the stacks if the parse is forked. The copies
// that earlier views have made are dropped.
func (m *Machine) view() stack.View {
	if m.forks != nil {
		return m.forks.fork.View()
	}
	return m.driver.View()
}

// end returns the offset at which the last token ends.
func (m *Machine) end() int32 {
	if m.forks.isOpen() {
		return m.forks.fork.End()
	}
	return m.driver.End()
}

// hasBegun reports whether a token has been shifted.
func (m *Machine) hasBegun() bool { return m.driver.Last().Symbol != cfg.None || m.forks.isOpen() }

// A goal says where a run of the machine is to pause.
type goal interface {
	// limit returns the offset from which the machine must ask before it reads a token.
	limit() int
	// reached reports whether the machine is to pause where it is. It is asked before each
	// token that the tuned code does not read.
	reached() bool
}

// theEnd is the goal of a run that does not pause.
type theEnd struct{}

func (theEnd) limit() int    { return math.MaxInt }
func (theEnd) reached() bool { return false }
