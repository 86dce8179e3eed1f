package repair

import (
	"cmp"
	"math"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
)

// A trial is a successful attempt that is parsing on.
type trial struct {
	attempt int32
	stack   stack.Copy
	spot    spotID
	stuck   bool
	reach   int32 // in tokens from the error
}

const (
	accepted = math.MaxInt32 // the reach of a trial that has come to the end
	farthest = 1 << 14       // tokens that trials parse, at most, to be told apart
)

// furthest parses on from each success, and returns the first of those that get
// furthest, or nil if there are none.
func (r *reader) furthest(trials []trial) *trial {
	var best *trial
	for goal := int32(8); len(trials) > 0; goal *= 2 {
		if len(trials) == 1 && r.Completes == nil && r.Lenient == nil {
			r.runLast(&trials[0], max(goal, horizon))
			return &trials[0]
		}
		for i := range trials {
			r.runTo(&trials[i], goal)
		}
		leader := slices.MaxFunc(trials, func(a, b trial) int { return cmp.Compare(a.reach, b.reach) })
		best = &leader
		trials = r.remaining(trials)
		decided := goal >= horizon && (len(trials) == 1 || r.exhausted())
		if decided || best.reach == accepted || goal >= farthest {
			break
		}
	}
	return best
}

// remaining drops the trials that are stuck, and those that have come to have
// the same stack as an earlier one.
func (r *reader) remaining(trials []trial) []trial {
	met := map[situation]bool{}
	return slices.DeleteFunc(trials, func(x trial) bool {
		key := situation{stack: r.view.Hash(x.stack), spot: x.spot}
		again := met[key]
		met[key] = true
		return x.stuck || again
	})
}

// runTo parses on until x has reached the goal or is stuck.
func (r *reader) runTo(x *trial, goal int32) {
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

// runLast is runTo for the last trial that is left, which leaves no spots for
// others. To keep them took a third of the time of a typical repair.
func (r *reader) runLast(x *trial, goal int32) {
	at := r.spots[x.spot].at
	viable := func(t cfg.Symbol) bool { return r.view.Allows(x.stack, t) }
	for x.reach = max(x.reach, r.spots[x.spot].tokens); x.reach < goal && r.steps() <= 2*r.budget; x.reach++ {
		next := r.tokens.Choose(at, nil)
		after, ok := r.view.Shift(x.stack, next.Symbol)
		if !ok && !next.Sole {
			next = r.tokens.Choose(at, viable)
			after, ok = r.view.Shift(x.stack, next.Symbol)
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
