package lookahead_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/lookahead"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

// A subject is an automaton with its conflicts, and a Searcher that has steps to spare.
type subject struct {
	*lookahead.Searcher
	a         *automaton.Automaton
	conflicts []lookahead.Conflict
}

func newSubject(t *testing.T, g *grammar.Grammar, m lr.Method) subject {
	a := hidden.Open(testkit.Must(lr.Build(g, m))(t))
	s := subject{Searcher: lookahead.New(a, hidden.Open(first.Build(g)).First), a: a}
	s.Steps = math.MaxInt32
	for state := range automaton.State(len(a.States)) {
		for _, c := range a.States[state].Conflicts {
			actions := a.AppendActions(nil, state, c.Terminal)
			s.conflicts = append(s.conflicts, lookahead.Conflict{State: state, Terminal: c.Terminal, Actions: actions})
		}
	}
	return s
}

// least returns the number of tokens that decide every conflict, or limit+1.
func (s subject) least(t *testing.T, context lookahead.Context, limit int) int {
	most := 1
	for _, c := range s.conflicts {
		k, known := s.Least(c, context, limit)
		if !known {
			t.Fatal("the steps ran out")
		}
		most = max(most, k)
	}
	return most
}

func TestLeastAgreesWithItemSets(t *testing.T) {
	const limit = 3
	contexts := []lookahead.Context{lookahead.Rule, lookahead.State, lookahead.Stack}
	methods := []lr.Method{lr.SLR1, lr.LALR1, lr.LR1}
	rounds := testkit.Rounds(60)
	var lengthened, helpedByContext int
	for seed := range rounds {
		rules := testkit.RandomLookahead(seed)
		g := testkit.Grammar(t, rules)
		var classes []map[lr.Method]bool
		for k := range limit {
			classes = append(classes, testkit.NewKnuth(t, g, k+1).Classes())
		}
		var found []int
		for i, m := range methods {
			want := 1
			for want <= limit && !classes[want-1][m] {
				want++
			}
			if got := newSubject(t, g, m).least(t, contexts[i], limit); got != want {
				t.Fatalf("%s: %v needs %d tokens, want %d", rules, m, got, want)
			}
			found = append(found, want)
		}
		if 1 < found[2] && found[2] <= limit {
			lengthened++
		}
		if found[2] < found[0] {
			helpedByContext++
		}
	}
	if min(lengthened, helpedByContext) < rounds/20 {
		t.Errorf("more tokens helped only %d grammars, and context %d", lengthened, helpedByContext)
	}
}

// In each grammar 'c' is an A or a B, and the next token is 'a' either way.
func TestEachContextKnowsMoreThanTheLast(t *testing.T) {
	const limit = 5
	for rules, want := range map[string][3]int{
		"S: 'x' A 'a' 'b' | 'x' B 'a' 'd'":                                 {2, 2, 2},
		"S: 'x' A 'a' 'b' | 'x' B 'a' 'd' | 'y' A 'a' 'd' 'd'":             {3, 2, 2},
		"S: 'x' A 'a' 'b' | 'x' B 'a' 'd' | 'y' A 'a' 'd' | 'y' B 'a' 'b'": {limit + 1, limit + 1, 2},
		"S: A 'a'+ 'b' | B 'a'+ 'd'":                                       {limit + 1, limit + 1, limit + 1},
	} {
		s := newSubject(t, testkit.Grammar(t, rules+"; A: 'c'; B: 'c'"), lr.LALR1)
		var got [3]int
		for _, context := range []lookahead.Context{lookahead.Rule, lookahead.State, lookahead.Stack} {
			got[context] = s.least(t, context, limit)
		}
		if got != want {
			t.Errorf("%s: got %v, want %v", rules, got, want)
		}
	}
}

// farChoice returns a grammar with one conflict, which the kth token decides.
func farChoice(t *testing.T, k int) subject {
	rules := "S: A C 'b' | B C 'd'; A: 'c'; B: 'c'; C:" + strings.Repeat(" 'a'", k-1)
	return newSubject(t, testkit.Grammar(t, rules), lr.LALR1)
}

func TestLeastReachesMaxK(t *testing.T) {
	for _, want := range []int{lookahead.MaxK, lookahead.MaxK + 1} {
		if got := farChoice(t, want).least(t, lookahead.Stack, lookahead.MaxK); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

// Wherever the steps run out, the answer is withheld, and nothing half done spoils the next search.
func TestLeastRunsOutOfSteps(t *testing.T) {
	const want = 4
	s := farChoice(t, want)
	s.least(t, lookahead.Stack, 10)
	needed := math.MaxInt32 - s.Steps
	for steps := range needed + 1 {
		s := farChoice(t, want)
		s.Steps = steps
		if k, known := s.Least(s.conflicts[0], lookahead.Stack, 10); known != (steps == needed) {
			t.Fatalf("with %d of %d steps, got %d, %t", steps, needed, k, known)
		}
		s.Steps = math.MaxInt32
		if got := s.least(t, lookahead.Stack, 10); got != want {
			t.Fatalf("after a search of %d steps, got %d, want %d", steps, got, want)
		}
	}
}

// shortestStacks returns, by state, a shortest stack that has the state on top.
func shortestStacks(a *automaton.Automaton) map[automaton.State][]automaton.State {
	stacks := map[automaton.State][]automaton.State{0: {0}}
	for queue := []automaton.State{0}; len(queue) > 0; queue = queue[1:] {
		info := a.States[queue[0]]
		for _, to := range slices.Concat(info.Shifts, info.Gotos) {
			if stacks[to] == nil {
				stacks[to] = append(slices.Clone(stacks[queue[0]]), to)
				queue = append(queue, to)
			}
		}
	}
	return stacks
}

// knuthWords returns, in order, the lookaheads that begin with a terminal and call for an action.
func knuthWords(actions map[string][]grammar.Production, action automaton.Action, terminal cfg.Symbol) [][]cfg.Symbol {
	code := grammar.Production(action.Prod)
	if action.Kind == automaton.Shift {
		code = -1
	}
	var words [][]cfg.Symbol
	for text, codes := range actions {
		word := cfg.Convert[cfg.Symbol]([]rune(text))
		if word[0] == terminal && slices.Contains(codes, code) {
			words = append(words, word)
		}
	}
	slices.SortFunc(words, slices.Compare)
	return words
}

func TestWordsAgreeWithItemSets(t *testing.T) {
	const k, most = 3, 4
	rounds := testkit.Rounds(60)
	var cutShort, whole int
	for seed := range rounds {
		g := testkit.Random(seed, false).Grammar(t)
		knuth := testkit.NewKnuth(t, g, k)
		s := newSubject(t, g, lr.LR1)
		stacks := shortestStacks(s.a)
		for _, c := range s.conflicts[:min(len(s.conflicts), 3)] {
			var prefix []grammar.Symbol
			for _, state := range stacks[c.State][1:] {
				prefix = append(prefix, grammar.Symbol(s.a.Symbol[state]))
			}
			actions := knuth.Actions(knuth.After(prefix...))
			for _, action := range c.Actions {
				want := knuthWords(actions, action, c.Terminal)
				if len(want) > most {
					want = want[:most]
					cutShort++
				} else {
					whole++
				}
				got := s.Words(stacks[c.State], action, c.Terminal, k, most)
				if !slices.EqualFunc(got, want, slices.Equal) {
					t.Fatalf("seed %d: %v in state %d has the words %v, want %v", seed, action, c.State, got, want)
				}
			}
		}
	}
	if min(cutShort, whole) < rounds/4 {
		t.Errorf("only %d lists were cut short and %d were whole", cutShort, whole)
	}
}

func TestWordsRunsOutOfSteps(t *testing.T) {
	s := farChoice(t, 4)
	c := s.conflicts[0]
	s.Steps = 0
	if words := s.Words(shortestStacks(s.a)[c.State], c.Actions[0], c.Terminal, 2, 1); words != nil {
		t.Errorf("got %v", words)
	}
}
