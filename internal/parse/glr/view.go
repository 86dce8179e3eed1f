package glr

import (
	"math"
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/stack"
)

// A view is the stack.View of a parse that may fork. A copy is a single stack of
// the probe's, or else a set of heads in the graph. What Pop, State and Start say
// of a set holds for one of its stacks.
type view struct {
	*Fork
	sets [][]vertexID
}

// isSet is the Top of a copy whose Under indexes view.sets.
const isSet dense.Row = math.MaxUint32

// View returns a view of all the stacks. The copies that it made before are dropped.
func (f *Fork) View() stack.View {
	f.probe.Forget()
	if !f.open {
		f.reset()
	}
	f.view.sets = f.view.sets[:0]
	return &f.view
}

// Accepts reports whether t can come next on some stack.
func (f *Fork) Accepts(t cfg.Symbol) bool { return f.view.Allows(f.view.Current(), t) }

// Takes is Accepts for End as it is, with no alias before it.
func (f *Fork) Takes(t cfg.Symbol) bool { return f.view.takes(f.view.Current(), t) }

// current is the copy for the heads of the fork.
var current = stack.Copy{Top: isSet, Under: -1}

func (v *view) Current() stack.Copy {
	if v.open {
		return current
	}
	return v.probe.Current()
}

func (v *view) End() int32 {
	if v.open {
		return v.now.end
	}
	return v.probe.End()
}

func (v *view) Steps() int { return v.probe.Steps() + int(v.steps) }

// headsOf returns the heads of s.
func (v *view) headsOf(s stack.Copy) []vertexID {
	switch {
	case s == current:
		return v.now.heads
	case s.Top == isSet:
		return v.sets[s.Under]
	}
	return []vertexID{v.addSingle(s, v.probe.End())}
}

// copyOf returns the copy that has the given heads.
func (v *view) copyOf(heads []vertexID) stack.Copy {
	if head := &v.vertices[heads[0]]; len(heads) == 1 && head.inSingle {
		return head.single
	}
	v.sets = append(v.sets, heads)
	return stack.Copy{Top: isSet, Under: int32(len(v.sets) - 1)}
}

// single returns the one stack that goes through head as a copy of the probe's,
// which is quicker to try tokens on, and equal to others that have the same states.
func (v *view) single(head vertexID) stack.Copy {
	var rows []dense.Row
	for !v.vertices[head].inSingle {
		v.steps++
		rows = append(rows, v.vertices[head].row)
		head = v.edges[v.vertices[head].edges].to
	}
	s := v.vertices[head].single
	for _, row := range slices.Backward(rows) {
		s = v.probe.Push(s, row)
	}
	return s
}

func (v *view) Offers(s stack.Copy, t cfg.Symbol) bool {
	return s.Top == isSet || v.probe.Offers(s, t)
}

func (v *view) Allows(s stack.Copy, t cfg.Symbol) bool {
	return v.takes(s, t) || t == cfg.End && v.AliasesOwed(s) > 0
}

func (v *view) takes(s stack.Copy, t cfg.Symbol) bool {
	if s.Top != isSet {
		if cell := v.probe.Meets(s, t); !cell.IsFork() {
			return cell != dense.Error
		}
	}
	m := v.mark()
	defer v.rewind(m)
	return v.try(v.headsOf(s), t)
}

func (v *view) AliasesOwed(s stack.Copy) int {
	g := v.table.G
	if g.EndAlias == cfg.End {
		return 0
	}
	for n := 1; n <= len(g.After); n++ {
		var ok bool
		s, ok = v.Shift(s, g.EndAlias)
		if !ok {
			break
		}
		if v.takes(s, cfg.End) {
			return n
		}
	}
	return 0
}

func (v *view) AllowsAll(s stack.Copy, terminals []cfg.Symbol) bool {
	ok := true
	for i := 0; ok && i < len(terminals); i++ {
		s, ok = v.Shift(s, terminals[i])
	}
	return ok
}

func (v *view) Shift(s stack.Copy, t cfg.Symbol) (stack.Copy, bool) {
	if t == cfg.End {
		return s, v.Allows(s, t)
	}
	if s.Top != isSet {
		reduced, cell := v.probe.Reduce(s, t)
		if cell&dense.Shifts != 0 {
			return v.probe.Push(reduced, cell.Row()), true
		}
		if !cell.IsFork() {
			return s, false
		}
		s = reduced
	}
	m := v.mark()
	if !v.try(v.headsOf(s), t) {
		v.rewind(m)
		return s, false
	}
	heads := v.shift(nil, 0)
	if len(heads) > 1 || !v.vertices[heads[0]].alone {
		return v.copyOf(heads), true
	}
	s = v.single(heads[0])
	v.rewind(m)
	return s, true
}

func (v *view) Reduced(s stack.Copy, t cfg.Symbol) []automaton.State {
	if s.Top != isSet && !v.probe.Meets(s, t).IsFork() {
		return v.probe.Reduced(s, t)
	}
	m := v.mark()
	defer v.rewind(m)
	var states []automaton.State
	if !v.try(v.headsOf(s), t) {
		for _, row := range v.phase.stuck {
			states = append(states, v.table.State(row))
		}
	}
	for _, shift := range v.phase.shifts {
		states = append(states, v.table.State(v.vertices[shift.from].row))
	}
	for _, accepting := range v.phase.accepts {
		states = append(states, v.table.State(v.vertices[accepting].row))
	}
	return states
}

func (v *view) Pop(s stack.Copy) (stack.Copy, bool) {
	if s.Top != isSet {
		return v.probe.Pop(s)
	}
	e := v.oldestEdge(v.headsOf(s)[0])
	if e == 0 {
		return s, false
	}
	v.steps++
	return v.copyOf([]vertexID{v.edges[e].to}), true
}

// Unwind is for a parse that is not forked.
func (v *view) Unwind(s stack.Copy, t cfg.Symbol) (stack.Copy, bool) { return v.probe.Unwind(s, t) }

func (v *view) State(s stack.Copy) automaton.State {
	if s.Top != isSet {
		return v.probe.State(s)
	}
	return v.table.State(v.vertices[v.headsOf(s)[0]].row)
}

func (v *view) Start(s stack.Copy) int32 {
	if s.Top != isSet {
		return v.probe.Start(s)
	}
	e := v.edges[v.oldestEdge(v.headsOf(s)[0])]
	if e.label == 0 { // it has only been tried
		return v.startAbove(e.to)
	}
	return v.forest.Nodes[e.label].Start
}

// startAbove returns where the input starts that has been read since a vertex.
func (v *view) startAbove(below vertexID) int32 {
	var older edgeID // than any edge to it
	if !v.vertices[below].inSingle {
		older = v.oldestEdge(below)
	}
	for _, e := range slices.Backward(v.edges[older:]) {
		v.steps++
		if e.to == below && e.label != 0 {
			return v.forest.Nodes[e.label].Start
		}
	}
	return v.End()
}

// Hash tells any two sets apart, even if they have the same stacks. That only
// costs a search some steps.
func (v *view) Hash(s stack.Copy) uint64 {
	if s.Top != isSet {
		return v.probe.Hash(s)
	}
	return uint64(s.Under)
}
