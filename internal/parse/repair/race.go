package repair

import (
	"cmp"
	"math"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
)

// A runner is a successful attempt that is parsing on.
type runner struct {
	attempt int32
	stack   stack.Copy
	spot    spotID
	stuck   bool
	reach   int32 // in tokens from the error
}

const (
	accepted = math.MaxInt32 // the reach of a runner that has come to the end
	farthest = 1 << 14       // tokens that runners parse, at most, to be told apart
)

// race parses on from each success, and returns the first of those that get
// furthest, or nil if there are none.
func (r *reader) race(runners []runner) *runner {
	var best *runner
	for goal := int32(8); len(runners) > 0; goal *= 2 {
		if len(runners) == 1 && r.Completes == nil && !r.Doubts {
			r.runAlone(&runners[0], max(goal, horizon))
			return &runners[0]
		}
		for i := range runners {
			r.runTo(&runners[i], goal)
		}
		leader := slices.MaxFunc(runners, func(a, b runner) int { return cmp.Compare(a.reach, b.reach) })
		best = &leader
		runners = r.remaining(runners)
		decided := goal >= horizon && (len(runners) == 1 || r.exhausted())
		if decided || best.reach == accepted || goal >= farthest {
			break
		}
	}
	return best
}

// remaining drops the runners that are stuck, and those that have come to have
// the same stack as an earlier one.
func (r *reader) remaining(runners []runner) []runner {
	met := map[situation]bool{}
	return slices.DeleteFunc(runners, func(x runner) bool {
		key := situation{stack: r.View.Hash(x.stack), spot: x.spot}
		again := met[key]
		met[key] = true
		return x.stuck || again
	})
}

// runTo parses on until x has reached the goal or is stuck.
func (r *reader) runTo(x *runner, goal int32) {
	for x.reach != accepted {
		x.reach = r.spots[x.spot].tokens
		if x.reach >= goal {
			return
		}
		m, ok := r.shift(x.stack, x.spot)
		if !ok || r.steps() > 2*r.budget {
			x.stuck = true
			return
		}
		x.stack = m.stack
		x.spot = m.spot
		if m.symbol == cfg.End {
			x.reach = accepted
		}
	}
}

// runAlone is runTo for the last runner of a race, which leaves no spots for
// others. To keep them took a third of the time of a typical repair.
func (r *reader) runAlone(x *runner, goal int32) {
	at := r.spots[x.spot].at
	viable := func(t cfg.Symbol) bool { return r.View.Allows(x.stack, t) }
	for x.reach = max(x.reach, r.spots[x.spot].tokens); x.reach < goal && r.steps() <= 2*r.budget; x.reach++ {
		next := r.Input.Choose(at, nil)
		after, ok := r.View.Shift(x.stack, next.Symbol)
		if !ok && !next.Sole {
			next = r.Input.Choose(next.At, viable)
			after, ok = r.View.Shift(x.stack, next.Symbol)
		}
		r.work += cursorCost + (next.After.Offset-at.Offset)/bytesPerStep
		if ok && next.Symbol == cfg.End || !ok && r.stops(x.stack) {
			x.reach = accepted
			return
		}
		if !ok {
			return
		}
		x.stack = after
		at = next.After
	}
}
