package dfa

import (
	"regexp/syntax"
	"slices"
)

// This file makes a pattern with a non-greedy operator match as in package regexp.
//
// A state keeps the nodes of such a rule in the order in which a backtracking
// matcher would try them, and drops those that come after a match, which could
// only find matches that are less preferred. The last match that the DFA passes
// is then the most preferred one. RE2's DFA does the same.

// NonGreedy reports whether re has a non-greedy operator.
func NonGreedy(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		if re.Flags&syntax.NonGreedy != 0 {
			return true
		}
	}
	return slices.ContainsFunc(re.Sub, NonGreedy)
}

// normalize takes nodes that are in order of rule and then of preference, and
// returns those that make up a state, in the same storage. It sorts the nodes of
// a rule that takes the longest match, since their order means nothing.
func (n *nfa) normalize(nodes []int32) []int32 {
	isMatch := func(i int32) bool { return n.nodes[i].kind == match }
	kept := nodes[:0]
	for len(nodes) > 0 {
		own := n.ofFirstRule(nodes)
		nodes = nodes[len(own):]
		if !n.nonGreedy[n.nodes[own[0]].rule] {
			slices.Sort(own)
		} else if i := slices.IndexFunc(own, isMatch); i >= 0 {
			own = own[:i+1]
		}
		kept = append(kept, own...)
	}
	return kept
}

// ofFirstRule returns the leading nodes that belong to the same rule as the first.
func (n *nfa) ofFirstRule(nodes []int32) []int32 {
	rule := n.nodes[nodes[0]].rule
	count := 1
	for count < len(nodes) && n.nodes[nodes[count]].rule == rule {
		count++
	}
	return nodes[:count]
}
