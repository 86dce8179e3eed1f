package driver

import (
	"encoding/binary"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/stack"
)

// A Saved is the driver's part of a snapshot. It keeps its storage from one use to the next.
type Saved struct {
	stack    stack.Stack
	unplaced int
	last     event.Kind
	muted    bool
}

// Save makes s hold the state of d.
func (d *Driver) Save(s *Saved) {
	s.stack.Head = d.stack.Head
	s.stack.Frames = append(s.stack.Frames[:0], d.stack.Frames[:d.stack.Depth]...)
	s.unplaced = d.unplaced
	s.last = d.last
	s.muted = d.muted
}

// Restore gives d a state that was saved from a driver of the same table. The evaluator is
// told nothing.
func (d *Driver) Restore(s *Saved) Outcome {
	for len(d.stack.Frames) < s.stack.Depth {
		if d.grow() == TooDeep {
			return TooDeep
		}
	}
	copy(d.stack.Frames, s.stack.Frames)
	d.stack.Head = s.stack.Head
	d.unplaced = s.unplaced
	d.last = s.last
	d.probe.Keep(0)
	if s.muted != d.muted {
		d.Mute(s.muted)
	}
	return Done
}

// AppendStates appends the states of s, without their places in the text.
func (s *Saved) AppendStates(b []byte, t *dense.Table) []byte {
	for _, frame := range s.stack.Frames {
		b = binary.AppendUvarint(b, uint64(t.State(frame.Under)))
	}
	return binary.AppendUvarint(b, uint64(t.State(s.stack.Top)))
}

// SetStates gives s the states from AppendStates. All their symbols count as empty, at an offset.
func (s *Saved) SetStates(b []byte, t *dense.Table, offset int32) {
	frames := s.stack.Frames[:0]
	for len(b) > 0 {
		state, size := binary.Uvarint(b)
		b = b[size:]
		frames = append(frames, stack.Frame{Under: t.Row(automaton.State(state)), Start: offset})
	}
	depth := len(frames) - 1
	head := stack.Head{Top: frames[depth].Under, End: offset, Depth: depth}
	*s = Saved{stack: stack.Stack{Head: head, Frames: frames[:depth]}}
}
