package machine

import (
	"errors"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/diagnose"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Push is a parse that is given its tokens one at a time, and does not recover.
type Push struct {
	m    *Machine
	busy bool // in a callback, or left by a panic in one
}

// NewPush begins such a parse, and runs the callbacks that need no token.
func NewPush(m *Machine) *Push {
	m.Settings().Repair = false
	openQueue(m, nil)
	if !m.log.isOver() {
		m.settle()
	}
	return &Push{m: m}
}

// Feed shifts a token. If the token is refused, it returns why and nothing has changed. Any
// other error ends the parse, and is for Err.
func (p *Push) Feed(t *source.Token) (refusal error) {
	m := p.m
	if m.log.state.accepted {
		return errors.New("the parse is already finished")
	}
	if p.busy {
		m.log.fail(errors.New("the parse cannot go on: a callback panicked, or called Feed"))
	}
	if m.log.isOver() {
		return nil
	}
	m.queue.Current = *t
	m.given = &m.queue.Current
	shifted, err := m.queue.Try(t, p.shift)
	if err != nil || shifted {
		return err
	}
	mistake := diagnose.Mistake{View: m.view(), Found: *t}
	mistake.Expected = stack.Expected(mistake.View, m.lang.g)
	return m.log.reworded(m.recovering().reporter.Report(&mistake))
}

// shift returns false if the token cannot come next.
func (p *Push) shift(token lexer.Token) bool {
	m := p.m
	p.busy = true
	shifted := m.shift(token)
	if shifted {
		m.settle()
	}
	m.forks.reportAmbiguity()
	p.busy = false
	return shifted || m.log.state.over
}

// Err returns the error that has ended the parse, if any has.
func (p *Push) Err() error {
	if errs := p.m.log.state.errs; len(errs) > 0 {
		return errs[0]
	}
	return nil
}

// Accepted reports whether End has been fed, and there is a value.
func (p *Push) Accepted() bool { return p.m.log.state.accepted }

// End returns the empty span at the end of the last token.
func (p *Push) End() source.Span { return p.m.input.Span(p.m.end(), p.m.end()) }

// Expected returns the terminals that can come next.
func (p *Push) Expected() []cfg.Symbol {
	if p.m.log.state.over {
		return nil
	}
	return stack.Expected(p.m.view(), p.m.lang.g)
}

// CloneTo returns a copy of the parse, which runs on another machine of the same language.
// The caller copies the values.
func (p *Push) CloneTo(m *Machine) *Push {
	*m.Settings() = *p.m.settings
	openQueue(m, nil)
	p.m.queue.CopyTo(m.queue)
	var s snapshot
	s.save(p.m)
	s.log.errs = slices.Clip(s.log.errs)
	s.restore(m)
	return &Push{m: m, busy: p.busy}
}
