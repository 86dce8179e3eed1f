package glr

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
)

// A descent is a way down from a head.
type descent struct {
	to    vertexID
	start int32 // of what it has popped
	owed  int32 // symbols that it must still pop
	from  int   // the descent before, or -1
}

// UnwindForError finds the stacks that have the least input to give up before the terminal
// error can come next. The wrong token starts at offset. A head that cannot take error
// pops at least as many symbols as closed says of its state, so that nothing whole
// is opened again.
//
// It returns false unless there are several such stacks, which may share a head.
func (f *Fork) UnwindForError(offset int32, closed func(automaton.State) int32) (stack.Unwinding, bool) {
	var ways []descent
	var todo []int
	seen := map[descent]bool{}
	add := func(d descent) {
		key := descent{to: d.to, owed: d.owed}
		if !seen[key] && !f.vertices[d.to].inSingle {
			seen[key] = true
			todo = append(todo, len(ways))
			ways = append(ways, d)
		}
	}
	for _, head := range f.now.heads {
		add(descent{to: head, start: offset, from: -1})
	}
	var u stack.Unwinding
	var heads []vertexID
	for len(todo) > 0 {
		f.steps += int64(len(todo))
		i := slices.MaxFunc(todo, func(a, b int) int { return int(ways[a].start - ways[b].start) })
		todo = slices.DeleteFunc(todo, func(other int) bool { return other == i })
		way := ways[i]
		if len(heads) > 0 && way.start < u.Start {
			break
		}
		if way.owed == 0 && f.takesError(way.to) {
			if len(heads) == 0 {
				u = stack.Unwinding{Start: way.start, Popped: f.popped(ways, i)}
			}
			heads = append(heads, way.to)
			continue
		}
		if way.from < 0 {
			way.owed = closed(f.table.State(f.vertices[way.to].row))
		}
		for e := f.vertices[way.to].edges; e != 0; e = f.edges[e].next {
			start := f.forest.Nodes[f.edges[e].label].Start
			add(descent{to: f.edges[e].to, start: start, owed: max(0, way.owed-1), from: i})
		}
	}
	if len(heads) == 0 || len(heads) == 1 && f.vertices[heads[0]].alone {
		return stack.Unwinding{}, false
	}
	u.Keep = f.view.copyOf(heads)
	return u, true
}

func (f *Fork) takesError(v vertexID) bool {
	defer f.rewind(f.mark())
	return f.try([]vertexID{v}, cfg.Error)
}

// popped returns the symbols that a descent has popped, the latest first.
func (f *Fork) popped(ways []descent, i int) []cfg.Symbol {
	var symbols []cfg.Symbol
	for i = ways[i].from; i >= 0; i = ways[i].from {
		state := f.table.State(f.vertices[ways[i].to].row)
		symbols = append(symbols, f.table.A.Symbol[state])
	}
	slices.Reverse(symbols)
	return symbols
}

// KeepOnly drops all stacks but those that UnwindForError has returned.
func (f *Fork) KeepOnly(s stack.Copy) { f.now.heads = slices.Clone(f.view.headsOf(s)) }
