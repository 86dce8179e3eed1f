package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/lookahead"
	"github.com/viable-go/viable/lr"
)

// A tokenFinder finds the tokens after the lookahead that decide a conflict, if a few do.
type tokenFinder struct {
	a        *automaton.Automaton
	first    bitset.Matrix
	budget   budget
	searcher *lookahead.Searcher // This is nil until it is needed.
}

const (
	maxTokens = 3 // that are tried
	maxWords  = 3 // sequences of them that are shown for an action
)

var numberWords = [maxTokens + 1]string{2: "two", 3: "three"}

// search returns a searcher that has the steps for one question, and a function
// to call when it is answered.
func (t *tokenFinder) search() (s *lookahead.Searcher, done func()) {
	if t.searcher == nil {
		t.searcher = lookahead.New(t.a, t.first)
	}
	allowance := t.budget.allowance()
	t.searcher.Steps = allowance
	return t.searcher, func() { t.budget.spent += allowance - t.searcher.Steps }
}

// decidingTokens returns how many tokens decide among all the actions that compete
// in c, whatever the stack, or 0 if it does not find that maxTokens do.
func (t *tokenFinder) decidingTokens(c clash) int {
	searcher, done := t.search()
	defer done()
	conflict := lookahead.Conflict{State: c.state, Terminal: c.lookahead, Actions: t.a.Left(c.state, c.lookahead)}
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
func (t *tokenFinder) tokensInExample(f *finding) string {
	if f.Tokens == 0 {
		return ""
	}
	one, other := t.tokensFor(f, 0), t.tokensFor(f, 1)
	if one == "" || other == "" {
		return ""
	}
	return fmt.Sprintf("In the example, %s; %s. ", one, other)
}

// tokensFor says what must come next for one action of f to be right in its example.
// It returns "" if the steps run out.
func (t *tokenFinder) tokensFor(f *finding, side int) string {
	searcher, done := t.search()
	defer done()
	words := searcher.Words(f.prefix, f.actions[side], f.lookahead, f.Tokens, maxWords+1)
	if words == nil {
		return ""
	}
	var list []string
	for _, word := range words {
		list = append(list, strings.Join(t.a.G.Names(word), " "))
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
