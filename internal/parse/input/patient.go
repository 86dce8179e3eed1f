package input

import (
	"io"
	"time"
)

// A patientReader reads on another goroutine, so that its caller can stop waiting.
//
// It serves one case. A Match function that has run out of text starts again when there is
// more, so to call it after each of many reads would be quadratic. But to wait until the
// text is much longer would hang a sender that has finished the token and awaits an answer.
// So the window waits only while the reader keeps delivering. That decides how often the
// function is called, and never what it finds.
type patientReader struct {
	pending chan readResult // of the read that is under way, if any
}

type readResult struct {
	n        int
	err      error
	panicked any
}

// patience is how long a reader may be silent before it counts as having no more for now.
const patience = 10 * time.Millisecond

// read reads from r into room, or takes up the read that is under way. If impatient is set,
// it returns 0 and nil when r is silent.
func (p *patientReader) read(r io.Reader, room []byte, impatient bool) (int, error) {
	if p.pending == nil {
		p.pending = make(chan readResult, 1)
		go readInto(r, room, p.pending)
	}
	var silent <-chan time.Time
	if impatient {
		silent = time.After(patience)
	}
	var result readResult
	select {
	case <-silent:
		return 0, nil
	case result = <-p.pending:
	}
	p.pending = nil
	if result.panicked != nil {
		panic(result.panicked)
	}
	return result.n, result.err
}

func readInto(r io.Reader, room []byte, done chan<- readResult) {
	var result readResult
	defer func() {
		result.panicked = recover()
		done <- result
	}()
	result.n, result.err = r.Read(room)
}
