package shadow

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// This file runs the automaton on terminals, and finds short ways into and out
// of its states.

// longest bounds the terminals before a state, and those after it.
const longest = 200

// A stack is a parser's stack of states. It is never changed. The nil stack has
// rejected its input.
type stack struct {
	top   automaton.State
	below *stack
	depth int
}

func (s *stack) push(state automaton.State) *stack {
	return &stack{top: state, below: s, depth: s.depth + 1}
}

func (s *stack) pop(n int) *stack {
	for range n {
		s = s.below
	}
	return s
}

func (s *stack) equal(other *stack) bool {
	for s != nil && other != nil && s != other && s.top == other.top {
		s = s.below
		other = other.below
	}
	return s == other
}

// spent reports whether the search has run out of steps. Any stack that has
// become nil since then says nothing of the grammar.
func (f *Finder) spent() bool { return f.steps >= f.limit }

// read returns the stack after the terminals, of which End may be the last.
func (f *Finder) read(s *stack, terminals ...cfg.Symbol) *stack {
	for len(terminals) > 0 && s != nil {
		f.steps++
		if f.spent() { // which also ends a table that would reduce forever
			return nil
		}
		if f.forks(s.top, terminals[0]) {
			f.forked = true
		}
		switch action := f.a.Action(s.top, terminals[0]); action.Kind {
		case automaton.Error:
			return nil
		case automaton.Accept:
			return s
		case automaton.Shift:
			s = s.push(action.To)
			terminals = terminals[1:]
		case automaton.Reduce:
			p := &f.g.Prods[action.Prod]
			s = s.pop(int(p.Len))
			s = s.push(f.a.Next(s.top, p.LHS))
		}
	}
	return s
}

// forks reports whether a GLR parser may do more at t than take the table's action.
func (f *Finder) forks(s automaton.State, t cfg.Symbol) bool {
	if !f.a.IsGLR() {
		return false
	}
	c := f.a.Conflict(s, t)
	return c != nil && !c.Settled || f.reader.lexer.IsSoft(t)
}

// A route is a shortest way to a state from an initial one.
type route struct {
	length int // in terminals, or Unbounded
	from   automaton.State
}

// findRoutes sets f.routes, improving them until nothing changes.
func (f *Finder) findRoutes() {
	f.routes = slices.Repeat([]route{{length: cfg.Unbounded}}, len(f.a.States))
	var queue []automaton.State
	for i := range f.g.Starts {
		f.routes[i] = route{from: automaton.NoState}
		queue = append(queue, automaton.State(i))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, to := range slices.Concat(f.a.States[from].Shifts, f.a.States[from].Gotos) {
			length := f.routes[from].length + f.shortest.Len(f.a.Symbol[to])
			if length < f.routes[to].length && length <= longest {
				f.routes[to] = route{length: length, from: from}
				queue = append(queue, to)
			}
		}
	}
}

// A prefix is the beginning of a sentence.
type prefix struct {
	start     automaton.State
	terminals []cfg.Symbol
}

func (p prefix) with(terminals ...cfg.Symbol) prefix {
	return prefix{start: p.start, terminals: slices.Concat(p.terminals, terminals)}
}

func (f *Finder) run(p prefix) *stack { return f.read(&stack{top: p.start}, p.terminals...) }

// prefixOf returns a shortest prefix that leads to s, which has a route.
func (f *Finder) prefixOf(s automaton.State) prefix {
	from := f.routes[s].from
	if from == automaton.NoState {
		return prefix{start: s}
	}
	p := f.prefixOf(from)
	p.terminals = f.shortest.Append(p.terminals, f.a.Symbol[s])
	return p
}

// ending returns the fewest terminals that make a sentence of what s has read,
// by the productions alone. It is Dijkstra's search, in which a move finishes an
// item of the top state's kernel.
func (f *Finder) ending(s *stack) ([]cfg.Symbol, bool) {
	type way struct {
		stack     *stack
		terminals []cfg.Symbol
	}
	seen := map[[2]int]bool{}
	for ways := []way{{stack: s}}; len(ways) > 0 && !f.spent(); {
		w := ways[0]
		ways = ways[1:]
		key := [2]int{w.stack.depth, int(w.stack.top)}
		if seen[key] {
			continue
		}
		seen[key] = true
		for _, item := range f.a.States[w.stack.top].Kernel {
			f.steps++
			rest := f.g.Rest(item)
			if len(w.terminals)+f.shortest.Len(rest...) > longest {
				continue
			}
			terminals := f.shortest.Append(slices.Clip(w.terminals), rest...)
			if f.g.IsStart(f.g.ProdOf[item]) {
				return terminals, true
			}
			below := w.stack.pop(f.g.Dot(item))
			ways = append(ways, way{stack: below.push(f.a.Next(below.top, f.g.LHS(item))), terminals: terminals})
		}
		slices.SortStableFunc(ways, func(a, b way) int { return len(a.terminals) - len(b.terminals) })
	}
	return nil, false
}

// finish returns a short sentence that begins with p, if the automaton accepts it.
func (f *Finder) finish(p prefix) (prefix, bool) {
	s := f.run(p)
	if s == nil {
		return p, false
	}
	ending, ok := f.ending(s)
	return p.with(ending...), ok && f.read(f.read(s, ending...), cfg.End) != nil
}
