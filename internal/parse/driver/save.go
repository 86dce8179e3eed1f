package driver

import (
	"encoding/binary"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/stack"
)

// AppendState appends the states on the stack, or returns false if they are so many
// that to save them again and again would take more than linear time.
func (d *Driver) AppendState(b []byte) ([]byte, bool) {
	const most = 256
	s := &d.stack
	if s.Depth > most {
		return b, false
	}
	for _, frame := range s.Frames[:s.Depth] {
		b = binary.AppendUvarint(b, uint64(d.table.State(frame.Under)))
	}
	return binary.AppendUvarint(b, uint64(d.table.State(s.Top))), true
}

// Restore gives a driver that has just begun the states from AppendState. All their
// symbols count as empty, at an offset. The evaluator has no values for them.
func (d *Driver) Restore(offset int32, state []byte) Outcome {
	s := &d.stack
	next := func() dense.Row {
		n, size := binary.Uvarint(state)
		state = state[size:]
		return d.table.Row(automaton.State(n))
	}
	s.Top = next()
	s.End = offset
	for len(state) > 0 {
		if s.Depth == len(s.Frames) && d.grow() == TooDeep {
			return TooDeep
		}
		s.Frames[s.Depth] = stack.Frame{Under: s.Top, Start: offset}
		s.Top = next()
		s.Depth++
	}
	return Done
}
