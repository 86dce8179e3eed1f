package runtime

import (
	"math"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/resume"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file does the jobs of package resume.

// A runnerBox holds a resume.Runner[V, Option]. It is not generic, or go doc would
// show it.
type runnerBox = hidden.Box[any]

// A marker is the part of a parse that comes to marks.
type marker struct {
	next  int
	mark  func(resume.Mark) bool
	state []byte
}

// resume is a resume.Runner.
func (p *Parser[V]) resume(job *resume.Job[V], opts []Option) (V, bool) {
	run := p.begin(opts)
	if run.isResumable(job.Size) {
		run.marker = &marker{next: job.Next}
		run.marker.mark = func(m resume.Mark) bool {
			goesOn := job.Mark(run.evaluator, m)
			run.marker.next = job.Next
			return goesOn
		}
		if job.Begin != nil {
			job.Begin(run.evaluator)
		}
		run.resume(job.Text, job.More, job.Offset, job.State)
		run.marker = nil
	}
	accepted := run.accepted
	value, err := p.end(run)
	return value, accepted && err == nil
}

// isResumable reports whether what p makes of an input of some size depends on its
// text alone.
func (p *parse) isResumable(size int) bool {
	s := p.settings
	return !p.lang.lexer.HearsParser() && s.disambiguate == nil && size <= s.maxBytes
}

// resume parses up to the first error, or until the marker says to stop.
func (p *parse) resume(text string, more func() (string, bool), offset int, state string) {
	scanner := &p.driver.Scanner
	p.ownSettings().trivia = false
	p.settings.repair = false
	if more == nil {
		p.source.load(text)
	} else {
		scanner.Resume(p.lang.partial(), text, lexer.Cursor{}, func(*lexer.Choice) bool {
			longer, ok := more()
			if ok {
				p.source.extend(longer)
			}
			return ok
		})
		p.source.connect(text)
	}
	scanner.TrustMatches()
	if state != "" && p.driver.Restore(int32(offset), scanner.Restore(offset, []byte(state))) != driver.Done {
		return
	}
	p.readToError(scanner, math.MaxInt, new(obstacle))
}

// passesMark gives the marker a mark, if one is due and the parse is at one. It
// reports whether the parse goes on.
func (p *parse) passesMark() bool {
	m := p.marker
	scanner := &p.driver.Scanner
	end := int(p.driver.End())
	if end < m.next || scanner.Offset != end || p.forking.isOpen() {
		return true
	}
	var lexerSaved, driverSaved bool
	m.state, lexerSaved = p.lang.lexer.AppendState(m.state[:0], scanner.Cursor())
	m.state, driverSaved = p.driver.AppendState(m.state)
	if !lexerSaved || !driverSaved {
		return true
	}
	if m.mark(resume.Mark{Offset: end, State: m.state, Reach: scanner.Furthest()}) {
		return true
	}
	p.accepted = true
	p.log.over = true
	return false
}
