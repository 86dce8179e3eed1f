package stack

import "github.com/viable-go/viable/internal/model/cfg"

// jumps remembers long runs of reductions over real frames.
//
// A right-recursive list is reduced all the way down before a wrong token is
// noticed, so to try one after each item would be quadratic. A run is remembered
// for each stretch of the stack that it enters, and a later run that enters the
// stretch in the same way jumps to its end.
type jumps struct {
	known [][]jump // by stretch
	trail []Copy   // where the current run has entered stretches
}

type jump struct {
	from, to Copy
	terminal cfg.Symbol
}

// popsFor returns what stands for the terminal in the jumps of Unwind, which are
// runs of pops and not of reductions.
func popsFor(t cfg.Symbol) cfg.Symbol { return ^t }

// stretch is the number of frames in a stretch.
const stretch = 32

func stretchOf(s Copy) int { return int(s.Under / stretch) }

// take returns where a run on t that has entered a stretch at s goes on from.
func (j *jumps) take(s Copy, t cfg.Symbol) Copy {
	if i := stretchOf(s); i < len(j.known) {
		for _, jump := range j.known[i] {
			if jump.from == s && jump.terminal == t {
				return jump.to
			}
		}
	}
	j.trail = append(j.trail, s)
	return s
}

// land remembers that the current run ended at to, if it was long.
func (j *jumps) land(t cfg.Symbol, to Copy) {
	if len(j.trail) < 2 {
		return
	}
	for _, from := range j.trail {
		i := stretchOf(from)
		for len(j.known) <= i {
			j.known = append(j.known, nil)
		}
		j.known[i] = append(j.known[i], jump{from, to, t})
	}
}

// keep forgets the jumps that depend on more than the lowest n frames.
func (j *jumps) keep(n int) {
	j.known = j.known[:min(len(j.known), n/stretch)]
}
