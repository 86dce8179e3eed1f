package lr

import (
	"errors"
	"fmt"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/lookahead"
)

// ErrNotKnown is the error of [Class.LeastK] when its search is past its limit.
var ErrNotKnown = errors.New("not known: the search for the least k outgrows its limit of 5,000,000 steps")

const maxLookaheadSteps = 5_000_000

var contexts = map[Method]lookahead.Context{SLR1: lookahead.Rule, LALR1: lookahead.State, LR1: lookahead.Stack}

// LeastK returns the least k, up to limit, for which the grammar is SLR(k), LALR(k)
// or LR(k), as m is SLR1, LALR1 or LR1. IELR1 stands for LR1. If there is none, ok is
// false. If the grammar's Method is LR0, k is 0. The limit must be from 1 to 30.
//
// It looks only at the conflicts that one token leaves. If that takes more than
// 5,000,000 steps, the error is [ErrNotKnown].
func (c *Class) LeastK(m Method, limit int) (k int, ok bool, err error) {
	if m == IELR1 {
		m = LR1
	}
	context, valid := contexts[m]
	switch {
	case !valid:
		return 0, false, fmt.Errorf("the least k is defined for SLR, LALR and LR, not for %v", m)
	case limit < 1 || limit > lookahead.MaxK:
		return 0, false, fmt.Errorf("the limit on k must be from 1 to %d, not %d", lookahead.MaxK, limit)
	case c.Method == LR0:
		return 0, true, nil
	case c.failed[m] == nil:
		return 1, true, nil
	case limit == 1:
		return 0, false, nil
	}
	return leastK(c.failed[m], context, limit)
}

// leastK returns the least number of tokens, up to limit, that decide every conflict of from.
func leastK(from *Automaton, context lookahead.Context, limit int) (k int, ok bool, err error) {
	a := from.data()
	searcher := lookahead.New(a, hidden.Open(first.Build(from.grammar)).First)
	searcher.Steps = maxLookaheadSteps
	for s := range automaton.State(len(a.States)) {
		for _, c := range a.States[s].Conflicts {
			actions := a.AppendActions(nil, s, c.Terminal)
			conflict := lookahead.Conflict{State: s, Terminal: c.Terminal, Actions: actions}
			needed, known := searcher.Least(conflict, context, limit)
			if !known {
				return 0, false, ErrNotKnown
			}
			if needed > limit {
				return 0, false, nil
			}
			k = max(k, needed)
		}
	}
	return k, true, nil
}
