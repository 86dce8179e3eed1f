package machine

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// forks takes over a parse with a GLR table where the driver comes to a fork, and hands it
// back when one reading is left. A nil forks is that of a table that has none.
type forks struct {
	m          *Machine
	fork       glr.Fork
	shortForks glr.Decider
	reader     glr.Reader
	nodes      []glr.NodeID

	held []heldToken               // by the tag of a leaf, less one
	tag  func(*lexer.Choice) int32 // takeAndHold, bound once

	keepsAll  bool // the whole forest is wanted, so the fork never ends
	careless  bool // any reading will do, since no callback runs
	ambiguous *fault.Ambiguity
}

// A heldToken is what evaluators will need to know of a token that is not simply
// the scanner's, when the reading that has it wins.
type heldToken struct {
	token source.Token
	err   *fault.Syntax // that was being recovered from, if it is the terminal error
}

func newForks(m *Machine) *forks {
	f := &forks{m: m}
	f.tag = f.takeAndHold
	f.fork.Init(m.lang.forkTable(), m.lang.lexer, m.driver.Probe())
	f.shortForks.Init(m.lang.table, m.driver.Stack(), m.driver.Reader.Peeker())
	m.accepts = f.fork.Accepts
	return f
}

// release readies f for another parse, and reports whether it is worth keeping.
func (f *forks) release() bool {
	f.dropHeld()
	f.careless = false
	f.ambiguous = nil
	return f.fork.Release()
}

func (f *forks) dropHeld() {
	clear(f.held)
	f.held = f.held[:0]
}

// savedForks is the part of a snapshot that is about forks.
type savedForks struct {
	fork      *glr.Fork
	held      []heldToken
	ambiguous *fault.Ambiguity
}

func (f *forks) save(s *savedForks) {
	if f == nil {
		return
	}
	if s.fork == nil {
		s.fork = new(glr.Fork)
	}
	f.fork.CopyTo(s.fork)
	s.held = slices.Clone(f.held)
	s.ambiguous = f.ambiguous
}

func (f *forks) restore(s *savedForks) {
	if s.fork != nil {
		s.fork.CopyTo(&f.fork)
		f.held = slices.Clone(s.held)
		f.ambiguous = s.ambiguous
	}
}

// isOpen reports whether the parse is forked.
func (f *forks) isOpen() bool { return f != nil && f.fork.IsOpen() }

// isStaggered reports whether some stacks have read further than others.
func (f *forks) isStaggered() bool { return f != nil && f.fork.IsStaggered() }

// isLong reports whether the parse has been forked for too long to be copied for each error.
func (f *forks) isLong() bool {
	const most = 20_000 // nodes, of which a token makes some ten
	return f.isOpen() && len(f.fork.Forest().Nodes) > most
}

// beCareless says whether any reading will do.
func (f *forks) beCareless(careless bool) {
	if f != nil {
		f.careless = careless
	}
}

// decider returns what settles short forks for the tuned code, or nil. It looks ahead of
// actions, so it cannot serve a lexer that depends on them.
func (f *forks) decider() driver.Decider {
	if f == nil || f.m.isSteered {
		return nil
	}
	return &f.shortForks
}

// openFor opens a fork if none is open and t can come next, and reports whether it has.
func (f *forks) openFor(t cfg.Symbol) bool {
	if f == nil || f.fork.IsOpen() || f.m.log.state.over || !f.fork.Takes(t) {
		return false
	}
	f.fork.Open()
	return true
}

// read lets each of the stacks that have come least far take the token that it reads there.
// It returns false if no stack can go on.
func (f *forks) read() bool {
	if f.isOver() {
		return false
	}
	at, ok := f.fork.Read(f.m.input.Tokens(), f.m.at, f.tag)
	if ok {
		f.m.at = at
		f.advanced()
	}
	return ok
}

// feed is read for a token that is the same for all stacks, which is m.given if that is not nil.
func (f *forks) feed(token lexer.Token) bool {
	if f == nil || f.isOver() || !f.fork.Takes(token.Symbol) {
		return false
	}
	f.openFor(token.Symbol)
	f.fork.Feed(token, f.hold())
	f.advanced()
	return true
}

// isOver ends the parse if its forks have taken too long, and reports whether it is over.
func (f *forks) isOver() bool {
	m := f.m
	if f.fork.Excess() > int64(m.settings.MaxForkSteps) {
		m.log.exceed("MaxForkSteps", m.settings.MaxForkSteps, m.end())
	}
	return m.log.state.over
}

func (f *forks) takeAndHold(c *lexer.Choice) int32 {
	f.m.take(c)
	return f.hold()
}

// hold keeps what it takes to shift the current token later, and returns its tag.
func (f *forks) hold() int32 {
	m := f.m
	if m.given == nil {
		return 0
	}
	held := heldToken{token: *m.given}
	if held.token.Symbol == cfg.Error {
		held.err = m.recovery.last
	}
	f.held = append(f.held, held)
	return int32(len(f.held))
}

// advanced ends the fork if the token that has been read decides it.
func (f *forks) advanced() {
	f.m.recovery.noteShift()
	switch {
	case !f.fork.IsDecided() || f.m.log.state.over:
	case !f.keepsAll:
		f.collapse(cfg.End)
	case f.fork.Root() != 0:
		f.m.log.accept()
	}
}

// collapse ends the fork, if one is open, and has the driver make the steps of one stack.
// That is the one on which t can come soonest, or if t is End the one which the view pops.
func (f *forks) collapse(t cfg.Symbol) {
	if !f.isOpen() {
		return
	}
	m := f.m
	if t == cfg.End {
		f.nodes = f.fork.AppendStack(f.nodes[:0])
	} else {
		f.nodes = f.fork.AppendStackFor(f.nodes[:0], t)
	}
	f.reader.Compare = nil
	if choose := m.settings.Disambiguate; choose != nil && !f.careless && f.ambiguous == nil {
		f.reader.Compare = func(a, b glr.Reading) int { return choose(f.describe(a), f.describe(b), m.settings.State) }
	}
	accepted := f.replay()
	if f.reader.Tied && !f.careless && !m.log.state.over {
		f.noteAmbiguity()
	}
	if accepted && !m.log.state.over {
		m.log.accept()
	}
	f.fork.Close()
	f.dropHeld()
}

// replay has the driver make the steps of the reading that wins in f.nodes, and reports
// whether they accept the input.
func (f *forks) replay() (accepted bool) {
	m := f.m
	forest := f.fork.Forest()
	f.reader.Begin(m.lang.g, forest, f.nodes)
	var noted glr.NodeID
	for step, ok := f.reader.Next(); ok && !m.log.state.over; step, ok = f.reader.Next() {
		if f.reader.Tied && !f.careless && !f.recovers() && !m.lang.watched {
			m.driver.Mute(true)
		}
		leaf := &forest.Nodes[step.Token]
		token := lexer.Token{Symbol: leaf.Symbol, Start: leaf.Start, End: leaf.End}
		if m.driver.Notes != nil && step.Token != noted {
			m.driver.Notes.Note(token)
			noted = step.Token
		}
		m.driver.Place(token.Start)
		switch {
		case step.Shifts:
			f.shift(token, leaf.Tag)
		case m.lang.g.IsStart(step.Prod):
			accepted = true
		default:
			m.check(m.driver.Reduce(step.Prod, token.Start), token)
		}
	}
	return accepted
}

// shift has the driver shift a token with a tag.
func (f *forks) shift(token lexer.Token, tag int32) {
	m := f.m
	var seen *source.Token
	if tag > 0 {
		held := &f.held[tag-1]
		seen = &held.token
		if held.err != nil {
			defer func(last *fault.Syntax) { m.recovery.last = last }(m.recovery.last)
			m.recovery.last = held.err
		}
	}
	before := m.pretend(seen)
	m.check(m.driver.Shift(token), token)
	m.pretend(before)
}

// recovers reports whether the parse has Repair, or has used an error production.
func (f *forks) recovers() bool {
	return f.m.settings.Repair || f.m.recovery != nil && f.m.recovery.resumed
}

// noteAmbiguity deals with the tie that the reader has met. Unless the parse recovers,
// it is reported only if the rest of the input has no error, since an input that is
// not in the language has no readings at all.
func (f *forks) noteAmbiguity() {
	m := f.m
	f.reader.SmallestTie(f.nodes)
	tie := f.reader.Tie
	n := &f.fork.Forest().Nodes[tie[0].Node]
	e := &fault.Ambiguity{Span: m.input.Span(n.Start, n.End)}
	e.Readings = [2]fault.Reading{f.describe(tie[0]), f.describe(tie[1])}
	switch {
	case f.recovers() && m.log.touches(min(n.Start, n.End), n.End): // the recovery's doing
	case f.recovers():
		m.log.report(e, n.Start)
	case m.lang.lexer.UsesState(): // and so cannot go on without callbacks
		m.log.fail(e)
	case f.ambiguous == nil || e.Span.End-e.Span.Start < f.ambiguous.Span.End-f.ambiguous.Span.Start:
		f.ambiguous = e
	}
}

// reportAmbiguity reports the ambiguity, if any, of a parse that has accepted its input.
func (f *forks) reportAmbiguity() {
	if f == nil || f.ambiguous == nil || !f.m.log.state.accepted {
		return
	}
	state := &f.m.log.state
	state.accepted = false
	state.errs = append(state.errs, f.ambiguous)
}

// describe returns a reading with the text of its parts.
func (f *forks) describe(r glr.Reading) fault.Reading {
	reading := fault.Reading{G: f.m.lang.g, Prod: r.Prod}
	for _, id := range r.Parts {
		n := &f.fork.Forest().Nodes[id]
		span := f.m.input.Span(n.Start, n.End)
		if n.First == 0 && n.Tag == glr.OnStack { // its end is known only by the next symbol's start
			text := span.Text()
			span.End -= len(text) - len(strings.TrimRight(text, " \t\r\n"))
		}
		reading.Parts = append(reading.Parts, span)
	}
	return reading
}
