// Package lookahead finds how many tokens decide a conflict.
//
// It builds no LR(k) items. It starts from the conflict's one terminal, and
// lengthens that word for as long as two actions can both be followed by it.
// What can follow an action is found by walking back through the automaton from
// its items to those that gave rise to them, matching the word on the way.
package lookahead

import (
	"slices"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// MaxK is the most tokens that can be asked about.
const MaxK = 30

// A Context is how much a parser knows of what came before a conflict.
type Context int

const (
	Rule  Context = iota // the rule of each item, as in SLR(k)
	State                // the state, as in LALR(k)
	Stack                // the whole stack, as in LR(k)
)

// A Conflict is actions that compete in a state on a terminal.
type Conflict struct {
	State    automaton.State
	Terminal cfg.Symbol
	Actions  []automaton.Action
}

// A Searcher answers questions about one automaton, in which precedence has no say.
type Searcher struct {
	// Steps is how many are left. Set it before asking.
	Steps int

	a            *automaton.Automaton
	first        bitset.Matrix
	predecessors func(automaton.State) []automaton.State
	closer       *automaton.Closer
	expecting    map[automaton.State]map[cfg.Symbol][]cfg.Item
	words        map[string]*word
}

// New returns a Searcher for a, given FIRST of each symbol.
func New(a *automaton.Automaton, first bitset.Matrix) *Searcher {
	return &Searcher{
		a:            a,
		first:        first,
		predecessors: a.Predecessors(),
		closer:       automaton.NewCloser(a.G),
		expecting:    map[automaton.State]map[cfg.Symbol][]cfg.Item{},
		words:        map[string]*word{},
	}
}

func (s *Searcher) spent() bool { return s.Steps < 0 }

// Least returns the least number of tokens that decide c, or limit+1 if limit
// tokens do not. It returns false if the steps run out. The limit is from 1 to MaxK.
func (s *Searcher) Least(c Conflict, context Context, limit int) (k int, known bool) {
	k = 1
	for i, a := range c.Actions {
		for _, b := range c.Actions[:i] {
			p := pair{Searcher: s, state: c.State, context: context, limit: limit}
			p.actions = [2]automaton.Action{a, b}
			k = max(k, p.least(nil, c.Terminal))
			if s.spent() {
				return 0, false
			}
			if k > limit {
				return k, true
			}
		}
	}
	return k, true
}

// A pair is two actions of a state, to be told apart.
type pair struct {
	*Searcher
	state   automaton.State
	actions [2]automaton.Action
	context Context
	limit   int
}

// least returns how many tokens tell the actions apart on inputs that begin with
// before and then t, or limit+1. Each action can be followed by these in the context
// Rule or State; it remains to be seen whether both can on one Stack.
func (p *pair) least(before []cfg.Symbol, t cfg.Symbol) int {
	terminals := append(slices.Clip(before), t)
	if p.context == Stack && !p.onOneStack(p.word(before), t) {
		return len(terminals)
	}
	if t == cfg.End || len(terminals) == p.limit {
		return p.limit + 1
	}
	walk := walk{Searcher: p.Searcher, word: p.word(terminals)}
	start := place(p.state)
	if p.context == Rule {
		start = anywhere
	}
	one := walk.next(start, p.a.Items(p.state, p.actions[0]))
	other := walk.next(start, p.a.Items(p.state, p.actions[1]))
	k := len(terminals) + 1
	for next := range one.All() {
		if k > p.limit || p.spent() {
			break
		}
		if other.Has(next) {
			k = max(k, p.least(terminals, cfg.Symbol(next)))
		}
	}
	return k
}

// Words returns the first n sequences that begin with t and can come next if an
// action is taken on a stack, which runs from an initial state to the action's.
// Each has k terminals, or fewer if it ends in End. It returns nil if the steps run out.
func (s *Searcher) Words(stack []automaton.State, action automaton.Action, t cfg.Symbol, k, n int) [][]cfg.Symbol {
	top := len(stack) - 1
	items := s.a.Items(stack[top], action)
	var words [][]cfg.Symbol
	var extend func([]cfg.Symbol)
	extend = func(terminals []cfg.Symbol) {
		if len(terminals) == k || terminals[len(terminals)-1] == cfg.End {
			words = append(words, terminals)
			return
		}
		walk := walk{Searcher: s, word: s.word(terminals), stack: stack}
		for next := range walk.next(place(top), items).All() {
			if len(words) < n && !s.spent() {
				extend(append(slices.Clip(terminals), cfg.Symbol(next)))
			}
		}
	}
	extend([]cfg.Symbol{t})
	if s.spent() {
		return nil
	}
	return words
}
