package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A machine runs an automaton, and takes every action that precedence leaves.
// It accepts what a parser could, however its conflicts were decided.
type machine struct {
	*automaton.Automaton
	frames  []frame
	numbers map[frame]stack
	steps   int

	// maxRise is how much the reductions before one token may add to a stack,
	// and cut says that a stack has been dropped for that.
	maxRise int
	cut     bool

	// fork is the first state in which the last read had a choice, or NoState.
	fork automaton.State
}

// A stack indexes machine.frames. Equal stacks have equal numbers.
type stack int32

const emptyStack stack = -1

// A frame is a state on top of a stack.
type frame struct {
	below stack
	state automaton.State
}

// A reading is the stacks that a machine has after some tokens.
type reading struct {
	stacks  []stack // sorted
	partial bool    // there may be more
}

// rejected reports whether the tokens are certain to be an error.
func (r reading) rejected() bool { return len(r.stacks) == 0 && !r.partial }

// maxStacks bounds the stacks that one token is tried on, as empty productions
// can make them endless.
const maxStacks = 100

func newMachine(a *automaton.Automaton) *machine {
	return &machine{Automaton: a, numbers: map[frame]stack{}, maxRise: maxStacks}
}

func (m *machine) push(below stack, state automaton.State) stack {
	f := frame{below, state}
	s, ok := m.numbers[f]
	if !ok {
		s = stack(len(m.frames))
		m.frames = append(m.frames, f)
		m.numbers[f] = s
	}
	return s
}

// replace returns s with lhs in place of its last n symbols.
func (m *machine) replace(s stack, n int, lhs cfg.Symbol) stack {
	for range n {
		s = m.frames[s].below
	}
	return m.push(s, m.Next(m.frames[s].state, lhs))
}

// begin returns the reading of no tokens from a start state.
func (m *machine) begin(start automaton.State) reading {
	return reading{stacks: []stack{m.push(emptyStack, start)}}
}

// actions returns those of state on t that precedence leaves.
func (m *machine) actions(state automaton.State, t cfg.Symbol) []automaton.Action {
	all := m.AppendActions(nil, state, t)
	if len(all) < 2 {
		return all
	}
	c, left := m.Resolve(t, all, nil)
	if c.Chosen.Kind == automaton.Error {
		return nil
	}
	return left
}

// read returns r after more tokens. After End, it has the stacks that accept.
func (m *machine) read(r reading, tokens ...cfg.Symbol) reading {
	for _, t := range tokens {
		r = m.readOne(r, t)
	}
	return r
}

func (m *machine) readOne(r reading, t cfg.Symbol) reading {
	m.fork = automaton.NoState
	next := reading{partial: r.partial}
	work := slices.Clone(r.stacks)
	rises := make([]int, len(work))
	for i := 0; i < min(len(work), maxStacks); i++ {
		m.steps++
		s := work[i]
		actions := m.actions(m.frames[s].state, t)
		if len(actions) > 1 && m.fork == automaton.NoState {
			m.fork = m.frames[s].state
		}
		for _, action := range actions {
			if action.Kind != automaton.Reduce {
				next.stacks = append(next.stacks, m.push(s, action.To))
				continue
			}
			p := &m.G.Prods[action.Prod]
			rise := rises[i] + 1 - int(p.Len)
			if rise > m.maxRise {
				m.cut = true
				next.partial = true
			} else if reduced := m.replace(s, int(p.Len), p.LHS); !slices.Contains(work, reduced) {
				work = append(work, reduced)
				rises = append(rises, rise)
			}
		}
	}
	if len(work) > maxStacks {
		next.partial = true
	}
	slices.Sort(next.stacks)
	return next
}

// An ending is a stack, and the symbols that were added to reach it.
type ending struct {
	stack   stack
	symbols []cfg.Symbol
	length  int
}

// complete returns the fewest tokens that make a sentence of s, by the grammar
// alone, or false if they are too many.
func (m *machine) complete(s stack, shortest *cfg.Shortest) ([]cfg.Symbol, bool) {
	queue := []ending{{stack: s}}
	seen := map[stack]bool{}
	for ; len(queue) > 0 && queue[0].length <= maxSentence; queue = queue[1:] {
		e := queue[0]
		if seen[e.stack] {
			continue
		}
		seen[e.stack] = true
		for _, i := range m.States[m.frames[e.stack].state].Kernel {
			m.steps++
			next := ending{
				symbols: slices.Concat(e.symbols, m.G.Rest(i)),
				length:  e.length + shortest.Len(m.G.Rest(i)...),
			}
			if next.length > maxSentence {
				continue
			}
			if m.G.IsStart(m.G.ProdOf[i]) {
				return shortest.Append(nil, next.symbols...), true
			}
			next.stack = m.replace(e.stack, m.G.Dot(i), m.G.LHS(i))
			queue = insertByCost(queue, next, func(e ending) int { return e.length })
		}
	}
	return nil, false
}

// insertByCost puts v into a sorted queue, after all that cost no more.
func insertByCost[T any](queue []T, v T, cost func(T) int) []T {
	i := len(queue)
	for i > 0 && cost(queue[i-1]) > cost(v) {
		i--
	}
	return slices.Insert(queue, i, v)
}
