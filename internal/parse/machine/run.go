package machine

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file is the loop that every way of parsing runs.

// parse runs until the parse is over, and recovers from the errors on the way.
func (m *Machine) parse() {
	for m.run(theEnd{}) {
		m.recovering().recover(surroundings{})
	}
}

// run shifts tokens until the parse is over or the goal is reached. It returns true if it
// comes first to a token that cannot come next, which is then m.next.
func (m *Machine) run(g goal) (stuck bool) {
	for {
		m.runTuned(g)
		if m.log.isOver() {
			return false
		}
		if m.isSteered {
			m.settle()
		}
		if m.log.state.over || g.reached() {
			return false
		}
		if !m.step() {
			return !m.log.state.over
		}
	}
}

// runTuned has the driver read and shift tokens by itself for as long as there is nothing to
// choose. The parse would be the same without it.
func (m *Machine) runTuned(g goal) {
	if m.forks.isOpen() || m.recovery.isQuiet() || m.settings.Plain {
		return
	}
	if !m.scans() {
		m.pullTokens()
		return
	}
	reader := &m.driver.Reader
	for !m.log.isOver() && reader.Seek(&m.at) {
		const interval = 256 // bytes between looks at a context
		from := m.at.Offset
		limit := g.limit()
		isCutShort := m.settings.Context != nil && limit > from+interval
		if isCutShort {
			limit = from + interval
		}
		token, outcome := m.driver.Read(limit, m.forks.decider())
		m.check(outcome, token)
		if m.log.state.over {
			return
		}
		if outcome == driver.Rejected {
			reader.Unread(token)
		}
		reader.Pass(m.driver.Last())
		if !isCutShort || outcome != driver.Done || reader.Stopped() || m.at.Offset == from {
			return
		}
	}
}

// pullTokens is runTuned for the user's tokens.
func (m *Machine) pullTokens() {
	pulled := m.queue.Seek(&m.at)
	if pulled == nil || m.log.state.over || m.settings.Context != nil { // which is looked at for each token
		return
	}
	m.given = pulled
	token, outcome := m.driver.Pull(m.pull)
	m.check(outcome, token)
	m.at.Offset = m.queue.Pulled()
	if outcome == driver.Rejected {
		m.at.Offset--
	}
}

// step shifts the next token, or returns false if there is none that can come next.
func (m *Machine) step() bool {
	if m.forks.isOpen() && m.forks.read() {
		return true
	}
	return m.choose(m.accepts) && m.shiftNext()
}

// shiftNext is step for a token that has been chosen.
func (m *Machine) shiftNext() bool {
	shifted := m.feed(m.next.Token)
	if !shifted && m.forks.openFor(m.next.Symbol) && m.forks.read() {
		return true
	}
	if !shifted && !m.shift(m.next.Token) {
		return false
	}
	m.at = m.next.After
	return true
}

// choose makes m.next the next token, and reports whether the parse goes on.
func (m *Machine) choose(viable lexer.Viable) bool {
	if m.scans() {
		m.scanner.ChooseInto(&m.next, &m.at, viable)
	} else {
		m.next = m.input.Tokens().Choose(m.at, viable)
	}
	return m.take(&m.next)
}

// take tells the input that the parse has come to a choice, and reports whether it goes on.
func (m *Machine) take(c *lexer.Choice) bool {
	var err error
	m.given, err = m.input.Take(c)
	if err != nil {
		m.log.fail(err)
	}
	return !m.log.state.over
}

// shift shifts one token on every stack that can take it, or returns false if none can.
func (m *Machine) shift(token lexer.Token) bool {
	return m.feed(token) || m.forks.feed(token) || m.shiftNamedEnd(token)
}

// feed is shift for a token that leads to no fork.
func (m *Machine) feed(token lexer.Token) bool {
	if m.log.state.over || m.forks.isOpen() {
		return false
	}
	outcome := m.driver.Feed(token)
	m.check(outcome, token)
	if outcome == driver.Rejected || outcome == driver.TooDeep {
		return false
	}
	m.recovery.noteShift()
	return true
}

// shiftNamedEnd gives a rejected token a second chance, in a grammar whose rules have a
// name for the end of the input. As in Bison, that name and End are one token, which is
// read again and again.
func (m *Machine) shiftNamedEnd(token lexer.Token) bool {
	alias := m.lang.g.EndAlias
	isEnd := token.Symbol == cfg.End || token.Symbol == alias
	if alias == cfg.End || !isEnd || m.log.state.over || !m.accepts(cfg.End) {
		return false
	}
	if token.Symbol == cfg.End {
		if m.given != nil {
			m.given.Symbol = alias
		}
		view := m.view()
		for range view.AliasesOwed(view.Current()) {
			m.shift(lexer.Token{Symbol: alias, Start: token.Start, End: token.End})
		}
	}
	token.Symbol = cfg.End
	return m.feed(token) || m.forks.feed(token)
}

// settle makes the reductions that need no lookahead.
func (m *Machine) settle() {
	if !m.log.state.over && !m.forks.isOpen() {
		m.check(m.driver.Settle(), lexer.Token{Start: m.driver.End()})
	}
}

// check deals with what the driver has made of a token.
func (m *Machine) check(outcome driver.Outcome, token lexer.Token) {
	switch outcome {
	case driver.Accepted:
		m.log.accept()
	case driver.Rejected:
		m.forget(token.Start)
	case driver.TooDeep:
		m.log.exceed("MaxDepth", m.settings.MaxDepth, token.Start)
	}
}

// forget says that the tokens from an offset onwards are no part of the value.
func (m *Machine) forget(offset int32) {
	if m.driver.Notes != nil {
		m.input.Forget(offset)
	}
}
