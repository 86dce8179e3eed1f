package explain_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
	"github.com/viable-go/viable/runtime/trace"
	"github.com/viable-go/viable/table"
)

var tokensShown = regexp.MustCompile(`In the example, [a-z ]+ needs ([^;]*); [a-z ]+ needs ([^.]*)\.`)

// wordsFor returns the lookaheads that begin with that of c, and on which canonical
// LR(k) takes the action of an example.
func wordsFor(t *testing.T, g *grammar.Grammar, c explain.Conflict, side, k int) (words []string) {
	e := c.Examples[side]
	action := e.Action.Production
	if e.Action.Kind == lr.Shift {
		action = -1
	}
	knuth := testkit.NewKnuth(t, g, k)
	for lookahead, actions := range knuth.Actions(knuth.After(e.Symbols[:e.Dot]...)) {
		var word []grammar.Symbol
		for _, r := range lookahead {
			word = append(word, grammar.Symbol(r))
		}
		if word[0] == c.Lookahead && slices.Contains(actions, action) {
			words = append(words, testkit.Names(g, word))
		}
	}
	slices.Sort(words)
	return words
}

func TestTokensAgainstKnuth(t *testing.T) {
	met := map[int]int{}
	for seed := range testkit.Rounds(150) {
		g := testkit.Grammar(t, testkit.RandomLookahead(seed))
		a := testkit.Must(lr.Build(g, lr.IELR1))(t)
		needed := 1 // by the whole grammar
		for _, group := range explain.Conflicts(a, explain.MaxSteps(2000)).Groups {
			all := true
			for _, c := range group.Conflicts {
				needed = max(needed, c.Tokens)
				if c.Tokens == 0 {
					needed = 4
					all = false
				}
			}
			text := group.Remedy.Text
			claims := strings.Contains(text, "No ambiguity is possible")
			if claims != all || strings.Contains(text, "only briefly") != all {
				t.Errorf("%v\nall are decided: %v, but the remedy is\n%s", g, all, text)
			}
			if c := group.Shortest(); c.Tokens > 0 {
				checkTokensShown(t, g, c, text)
			}
		}
		want := 1
		for want < 4 && !testkit.NewKnuth(t, g, want).Classes()[lr.LR1] {
			want++
		}
		if needed != want {
			t.Errorf("%v\nits conflicts need %d tokens, want %d", g, needed, want)
		}
		met[needed]++
	}
	if met[2] < 3 || met[3] < 3 || met[4] < 3 {
		t.Errorf("too few came up: %v", met)
	}
}

func checkTokensShown(t *testing.T, g *grammar.Grammar, c explain.Conflict, text string) {
	m := tokensShown.FindStringSubmatch(text)
	if m == nil {
		t.Fatalf("%v\nno tokens in\n%s", g, text)
	}
	for side, list := range m[1:] {
		want := wordsFor(t, g, c, side, c.Tokens)
		list, more := strings.CutSuffix(list, " or others")
		got := strings.Split(strings.ReplaceAll(list, " or ", ", "), ", ")
		wrong := slices.ContainsFunc(got, func(word string) bool { return !slices.Contains(want, word) })
		if wrong || more != (len(got) < len(want)) {
			t.Errorf("%v\nwant %q in\n%s", g, want, text)
		}
	}
}

func TestGLRFollowsTheTokensShown(t *testing.T) {
	const rules = "%token id [a-z]; rules: rule | rules rule; rule: id ':' body; body: ε | body id"
	remedy := explain.Conflicts(testkit.Automaton(t, rules, lr.IELR1)).Groups[0].Remedy.Text
	for _, want := range []string{"shifting needs id $end or id id; reducing needs id ':'.", "within two tokens"} {
		if !strings.Contains(remedy, want) {
			t.Errorf("want %q in\n%s", want, remedy)
		}
	}
	glr := testkit.Table(t, testkit.Builder(rules), lr.IELR1, table.GLR())
	for input, want := range map[string]lr.ActionKind{"a : b": lr.Shift, "a : b c": lr.Shift, "a : b :": lr.Reduce} {
		if got := testkit.Must(trace.Parse(glr, input))(t).Choices(); got[0].Kind != want {
			t.Errorf("%s: got %v", input, got)
		}
	}
}

func TestTokensAreNotGuessed(t *testing.T) {
	a := testkit.Automaton(t, "s: a 'x' 'y' | b 'x' 'z'; a: 'c'; b: 'c'", lr.IELR1)
	for steps, want := range map[int]int{1: 0, 1000: 2} {
		group := explain.Conflicts(a, explain.MaxSteps(steps)).Groups[0]
		claims := strings.Contains(group.Remedy.Text, "No ambiguity is possible")
		if got := group.Conflicts[0].Tokens; got != want || claims != (want > 0) {
			t.Errorf("in %d steps: got %d tokens, and\n%s", steps, got, group.Remedy.Text)
		}
	}
}
