package machine

import (
	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// parseRehearsed parses a whole text under Repair. Before each stretch it lets the planner
// run ahead with no actions, to find the next error while there is still time to mend its cause.
func parseRehearsed(m *Machine) {
	for !m.log.isOver() {
		plan := planAhead(m)
		var g goal = theEnd{}
		if plan.Kind == repair.InsertCloser {
			g = cursorGoal{m, plan.Closer.At}
		}
		switch {
		case m.run(g):
			m.recovering().recover(surroundings{})
		case !m.log.state.over:
			m.recovering().insertCloser(plan.Closer)
		}
	}
	m.rewound.release()
}

// planAhead returns the plan that a rehearsal of m leads to, and leaves m as it was.
func planAhead(m *Machine) repair.Plan {
	r := rehearsal{m}
	if r.isTooLarge() || m.forks.isLong() {
		return repair.Plan{}
	}
	notes := m.driver.Notes
	m.driver.Notes = nil
	m.rewound.save(m)
	m.driver.Mute(true)
	m.forks.beCareless(true)
	plan := m.recovering().planner.Plan(&repair.Situation{At: m.at, Rehearsal: r, Text: m.scanner.Text.Bytes})
	m.forks.beCareless(false)
	m.rewound.restore(m)
	m.driver.Notes = notes
	return plan
}

// A rehearsal is a muted machine, as the planner may run it.
type rehearsal struct{ m *Machine }

// isTooLarge reports whether the stack is too deep to be saved and searched for each error.
func (r rehearsal) isTooLarge() bool {
	const most = 1000 // symbols
	return r.m.driver.Stack().Depth > most
}

func (r rehearsal) View() stack.View { return planningView(r.m) }

func (r rehearsal) RunToError() (lexer.Choice, bool) {
	stuck := r.m.run(theEnd{})
	wrong := r.m.next
	wrong.Reach = min(r.m.driver.Reader.Furthest(), len(r.m.scanner.Text.Bytes)+1)
	return wrong, stuck && !r.isTooLarge()
}

func (r rehearsal) Rewind() {
	r.m.rewound.restore(r.m)
	r.m.driver.Mute(true)
}

func (r rehearsal) Next() *lexer.Choice {
	r.m.choose(r.m.accepts)
	return &r.m.next
}

// Step goes on until all stacks have read up to one place.
func (r rehearsal) Step() (lexer.Cursor, bool) {
	moved := r.m.forks.isOpen() && r.m.forks.read() || r.m.shiftNext()
	for moved && r.m.forks.isStaggered() && !r.m.log.state.over {
		moved = r.m.step()
	}
	return r.m.at, moved && !r.m.log.state.over
}

// A cursorGoal is reached at a cursor that a rehearsal has passed.
type cursorGoal struct {
	m  *Machine
	at lexer.Cursor
}

func (g cursorGoal) limit() int    { return g.at.Offset }
func (g cursorGoal) reached() bool { return g.m.at == g.at && !g.m.forks.isStaggered() }
