package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/lookahead"
	"github.com/viable-go/viable/lr"
)

// This file finds the conflicts that a few more tokens decide.

const (
	maxTokens = 3 // that are tried
	maxWords  = 3 // sequences of them that are shown for an action
)

var numberWords = [maxTokens + 1]string{2: "two", 3: "three"}

// search returns a searcher that has the steps for one question, and a function
// to call when it is answered.
func (x *explainer) search() (s *lookahead.Searcher, done func()) {
	if x.searcher == nil {
		x.searcher = lookahead.New(x.Automaton, x.first)
	}
	budget := x.steps
	if x.lookedAhead/10 > x.steps {
		budget /= 50
	}
	x.searcher.Steps = budget
	return x.searcher, func() { x.lookedAhead += budget - x.searcher.Steps }
}

// decidingTokens returns how many tokens decide among all the actions that compete
// in c, whatever the stack, or 0 if it does not find that maxTokens do.
func (x *explainer) decidingTokens(c clash) int {
	searcher, done := x.search()
	defer done()
	conflict := lookahead.Conflict{State: c.state, Terminal: c.lookahead, Actions: x.Left(c.state, c.lookahead)}
	k, known := searcher.Least(conflict, lookahead.Stack, maxTokens)
	if !known || k > maxTokens {
		return 0
	}
	return k
}

// groupTokens returns how many tokens decide every one of the findings, or 0.
func groupTokens(findings []finding) int {
	k := 0
	for _, f := range findings {
		if f.Tokens == 0 {
			return 0
		}
		k = max(k, f.Tokens)
	}
	return k
}

// tokensInExample returns a sentence on which tokens decide the example of f, or "".
func (x *explainer) tokensInExample(f *finding) string {
	if f.Tokens == 0 {
		return ""
	}
	one, other := x.tokensFor(f, 0), x.tokensFor(f, 1)
	if one == "" || other == "" {
		return ""
	}
	return fmt.Sprintf("In the example, %s; %s. ", one, other)
}

// tokensFor says what must come next for one action of f to be right in its example.
// It returns "" if the steps run out.
func (x *explainer) tokensFor(f *finding, side int) string {
	searcher, done := x.search()
	defer done()
	words := searcher.Words(f.prefix, f.actions[side], f.lookahead, f.Tokens, maxWords+1)
	if words == nil {
		return ""
	}
	var list []string
	for _, word := range words {
		list = append(list, strings.Join(x.G.Names(word), " "))
	}
	if len(list) > maxWords {
		list = slices.Replace(list, maxWords, len(list), "others")
	}
	verb := strings.ToLower(verbs[f.Examples[side].Action.Kind])
	if f.Examples[0].Action.Kind == lr.Reduce {
		verb = [...]string{"the first reduction", "the second"}[side]
	}
	return verb + " needs " + prose.List(list, "or")
}
