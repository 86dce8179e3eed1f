package dfa

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A pattern such as (a|b)*a(a|b){24} needs exponentially many states. These
// limits are far above what real lexers need, and are reached in a fraction of
// a second.
const (
	maxStates = 20_000  // beyond one for each character of a literal
	maxSteps  = 1 << 24 // transitions, and NFA nodes visited
)

// A LimitError says that the DFA would be too large.
type LimitError struct {
	Rule  Rule // the one most to blame
	Limit string
}

func (e *LimitError) Error() string { return "the lexer outgrows its limit of " + e.Limit }

// A builder does the subset construction.
type builder struct {
	*DFA
	nfa     nfa
	subsets intern.Table[int32] // by state, its read and match nodes, normalized
	rules   arena.Of[Rule]
	steps   int

	visited      []int32 // by node, the last closure to reach it
	closures     int32
	stack, nodes []int32
}

// Compile returns the DFA of lexicon, or a *LimitError.
func Compile(lexicon *cfg.Lexicon) (*DFA, *LimitError) {
	b := &builder{DFA: new(DFA)}
	literals := 0
	for i := range lexicon.Rules {
		b.nfa.add(Rule(i), &lexicon.Rules[i])
		literals += len(lexicon.Rules[i].Literal)
	}
	members := b.classify(b.nfa.sets.Lists)
	b.visited = make([]int32, len(b.nfa.nodes))
	likelyStates := literals*3/4 + len(lexicon.Rules)
	b.next = make([]State, 0, min(maxSteps/16, likelyStates*b.NumClasses))
	b.Accepts = make([][]Rule, 0, literals+32)
	b.Alive = make([][]Rule, 0, literals+32)
	b.state(nil) // Dead
	for mode := range lexicon.Modes {
		var starts []int32
		for i, r := range lexicon.Rules {
			if slices.Contains(r.Modes, mode) {
				starts = append(starts, b.nfa.starts[i])
			}
		}
		b.Starts = append(b.Starts, b.state(starts))
	}
	moves := make([][]int32, b.NumClasses)
	for s := 0; s < len(b.subsets.Lists); s++ {
		if len(b.subsets.Lists) > maxStates+literals {
			return nil, &LimitError{Rule: b.blame(), Limit: fmt.Sprint(maxStates, " states")}
		}
		if b.steps > maxSteps {
			return nil, &LimitError{Rule: b.blame(), Limit: fmt.Sprint(maxSteps, " steps to build")}
		}
		b.expand(b.subsets.Lists[s], members, moves)
	}
	return b.DFA, nil
}

// expand appends the row of the state that has the given nodes.
func (b *builder) expand(nodes []int32, members [][]Class, moves [][]int32) {
	for _, i := range nodes {
		if n := &b.nfa.nodes[i]; n.kind == read {
			for _, c := range members[n.set] {
				moves[c] = append(moves[c], n.out)
			}
			b.steps += len(members[n.set])
		}
	}
	var last []int32 // within an identifier, nearly all classes move alike
	to := Dead
	for c, move := range moves {
		if len(move) == 0 {
			b.next = append(b.next, Dead)
			continue
		}
		if !slices.Equal(move, last) {
			last = move
			to = b.state(move)
		}
		b.next = append(b.next, to)
		moves[c] = move[:0]
	}
	b.steps += len(moves)
}

// state returns the state for the ε-closure of the given nodes.
func (b *builder) state(from []int32) State {
	nodes := b.closure(from)
	s, isNew := b.subsets.Add(nodes)
	if isNew {
		b.addRules(nodes)
	}
	return State(s)
}

// closure returns, normalized, the read and match nodes that ε-transitions reach
// from the given ones. The result is valid until the next call.
func (b *builder) closure(from []int32) []int32 {
	b.closures++
	stack := append(b.stack[:0], from...)
	slices.Reverse(stack) // so that nodes are visited in order of preference
	nodes := b.nodes[:0]
	for len(stack) > 0 {
		i := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if b.visited[i] == b.closures {
			continue
		}
		b.visited[i] = b.closures
		b.steps++
		switch n := &b.nfa.nodes[i]; n.kind {
		case split:
			stack = append(stack, n.alt, n.out)
		case read, match:
			nodes = append(nodes, i)
		}
	}
	nodes = b.nfa.normalize(nodes)
	b.stack = stack
	b.nodes = nodes
	return nodes
}

// addRules appends Accepts and Alive for the new state that has the given nodes.
func (b *builder) addRules(nodes []int32) {
	accepts := make([]Rule, 0, 8)
	alive := make([]Rule, 0, 8)
	for _, i := range nodes {
		n := &b.nfa.nodes[i]
		if len(alive) == 0 || alive[len(alive)-1] != n.rule {
			alive = append(alive, n.rule)
		}
		if n.kind == match {
			accepts = append(accepts, n.rule)
		}
	}
	b.Accepts = append(b.Accepts, b.rules.Clone(accepts))
	b.Alive = append(b.Alive, b.rules.Clone(alive))
}

// blame returns the rule that would have the most states on its own.
func (b *builder) blame() Rule {
	counts := make([]int, len(b.nfa.starts))
	var parts intern.Table[int32]
	for _, nodes := range b.subsets.Lists {
		for len(nodes) > 0 {
			own := b.nfa.ofFirstRule(nodes)
			if _, isNew := parts.Add(own); isNew {
				counts[b.nfa.nodes[own[0]].rule]++
			}
			nodes = nodes[len(own):]
		}
	}
	return Rule(slices.Index(counts, slices.Max(counts)))
}
