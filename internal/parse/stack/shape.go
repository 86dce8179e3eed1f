package stack

import "github.com/viable-go/viable/internal/parse/dense"

// A Shape is the states of a stack, which alone decide what can come next. The zero
// Shape is that of no stack.
type Shape struct {
	rows []dense.Row // from the bottom to the top
}

// Record makes s the shape of the current stack.
func (p *Probe) Record(s *Shape) {
	s.rows = s.rows[:0]
	for _, frame := range p.real.Frames[:p.real.Depth] {
		s.rows = append(s.rows, frame.Under)
	}
	s.rows = append(s.rows, p.real.Top)
}

// Has reports whether s is the shape of the current stack.
func (p *Probe) Has(s *Shape) bool {
	depth := p.real.Depth
	if len(s.rows) != depth+1 || s.rows[depth] != p.real.Top {
		return false
	}
	for i := depth - 1; i >= 0; i-- {
		if s.rows[i] != p.real.Frames[i].Under {
			return false
		}
	}
	return true
}
