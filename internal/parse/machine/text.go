package machine

import (
	"fmt"
	"io"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file parses a whole text.

// ParseText parses all of a text.
func ParseText(m *Machine, text string) {
	m.begin(0)
	load(m, text)
	parseLoaded(m)
}

// ParseReader parses all that r holds. It reads at most one byte more than MaxBytes allows.
func ParseReader(m *Machine, r io.Reader) {
	const chunk = 1 << 15
	m.begin(0)
	var text strings.Builder
	for !m.log.isOver() && text.Len() <= m.settings.MaxBytes {
		// io.CopyN would drop an error that comes with the last byte asked for.
		want := int64(min(chunk, m.settings.MaxBytes+1-text.Len()))
		got, err := io.Copy(&text, io.LimitReader(r, want))
		if err != nil {
			m.log.fail(err)
		}
		if got < want {
			break
		}
	}
	load(m, text.String())
	parseLoaded(m)
}

// load makes a text the input of m, with all that it includes.
func load(m *Machine, text string) {
	s := m.settings
	var in input.Input = &m.text
	err := m.text.Load(&m.scanner, text, &s.Options)
	if err == nil && m.lang.Includes && !m.log.state.over {
		var whole *input.Assembly
		whole, err = m.text.Include(m.lang.lexer, &s.Options, s.State, m.log.contextErr)
		if err == nil {
			in = whole
		}
	}
	if err != nil {
		m.log.fail(m.log.reworded(err))
	}
	m.scan(in)
}

func parseLoaded(m *Machine) {
	if m.isSteered {
		checkState(m)
	}
	if m.settings.Repair && !m.isSteered { // a rehearsal runs no action, so it could not steer
		parseRehearsed(m)
	} else {
		m.parse()
	}
}

// checkState ends the parse if its state is not what the lexer needs.
func checkState(m *Machine) {
	if needed, wrong := m.lang.lexer.WrongState(m.settings.State); wrong && !m.settings.Tape.Playing() {
		const format = "a token needs state of type %s, but the parse has %T; give it with WithState"
		m.log.fail(fmt.Errorf(format, needed, m.settings.State))
	}
}

// A Forest is every reading of a text.
type Forest struct {
	*glr.Forest
	Root   glr.NodeID // for the added start symbol S'
	Source string
	TextOf func(lexer.Token) string // good until the machine is released; nil if each token is just its bytes
	Places input.Copyable
	Trivia bool // spans are to know what lies between tokens
}

// ParseForest parses all of a text with one fork from its start to its end, and with no
// recovery. It returns false if there is an error.
func ParseForest(m *Machine, text string) (Forest, bool) {
	if m.forks == nil {
		m.forks = newForks(m)
	}
	m.begin(0)
	load(m, text)
	checkState(m)
	m.forks.keepsAll = true
	m.forks.fork.Open()
	if m.run(theEnd{}) {
		m.recovering().report(surroundings{})
	}
	if !m.log.state.accepted {
		return Forest{}, false
	}
	f := Forest{Root: m.forks.fork.Root(), Source: m.scanner.Text.Bytes}
	if m.scanner.Altered() != 0 {
		f.TextOf = m.scanner.TextOf
	}
	f.Forest = m.forks.fork.TakeForest()
	f.Places = m.input.(input.Copyable).Copy()
	f.Trivia = m.settings.Trivia
	return f, true
}

// ParseTokens parses all the tokens from a lexer of the user's own.
func ParseTokens(m *Machine, from input.TokenSource) {
	openQueue(m, from)
	m.parse()
	if err := m.queue.Unreported(); err != nil {
		m.log.state.errs = append(m.log.state.errs, err)
	}
}

// openQueue begins a parse of the user's tokens.
func openQueue(m *Machine, from input.TokenSource) {
	if m.queue == nil {
		m.queue = new(input.Queue)
		m.pull = m.queue.Pull
	}
	m.queue.Open(from, m.lang.g.NumTerminals, &m.settings.Options)
	m.input = m.queue
	m.isSteered = true
	m.driver.Env.Altered = cfg.AllSymbols
	m.begin(0)
}
