package driver

import "context"

// A Meter lets this module's tests count the steps of a parse. It is given as the
// parse's context, which takes no option of its own that users would see.
type Meter struct {
	context.Context

	// Steps are those of the view and the scanner, in all the parses that have
	// ended. The tuned loop counts none: it goes over each token once.
	Steps int

	// Allowance, if not 0, is the budget of each search for a repair. The usual
	// one would hide all other work on any input that is quick to test.
	Allowance int
}

// Read adds the steps of the parse that d is about to be released from.
func (m *Meter) Read(d *Driver) { m.Steps += d.probe.Steps() + d.Scanner.Steps() }
