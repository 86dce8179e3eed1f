package dfa_test

import (
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/testkit"
)

// patternRule returns a rule of the main mode, and a regexp that matches the same whole texts.
func patternRule(t *testing.T, pattern string) (cfg.LexRule, *regexp.Regexp) {
	re := testkit.Must(syntax.Parse(pattern, syntax.Perl))(t)
	return cfg.LexRule{Pattern: pattern, Regexp: re, Modes: []int{0}}, regexp.MustCompile("^(?:" + pattern + ")$")
}

// greedyRule is like patternRule for a random literal or greedy pattern.
func greedyRule(t *testing.T, r *rand.Rand) (cfg.LexRule, *regexp.Regexp) {
	if r.IntN(3) > 0 {
		return patternRule(t, randomPattern(r, 3, []string{"*", "+", "?", "{1,2}", "{2,}"}))
	}
	rule := cfg.LexRule{Literal: oneOf(r, "a", "ab", "é", "aé", "a b", "a  b"), Fold: r.IntN(2) == 0}
	pattern := rule.Literal
	if r.IntN(2) == 0 {
		rule.Spaces = []rune{'\n', ' '}
		pattern = strings.Join(strings.Fields(pattern), "[\n ]+")
	}
	if rule.Fold {
		pattern = "(?i)" + pattern
	}
	return rule, regexp.MustCompile("^(?:" + pattern + ")$")
}

// compile returns the DFA of rules that may be in two modes.
func compile(t *testing.T, rules ...cfg.LexRule) *dfa.DFA {
	d, tooLarge := dfa.Compile(&cfg.Lexicon{Modes: []string{"main", "other"}, Rules: rules})
	if tooLarge != nil {
		t.Fatal(tooLarge)
	}
	return d
}

// allTexts returns every text of up to so many characters of the alphabet, the shortest first.
func allTexts(alphabet string, most int) []string {
	texts := []string{""}
	for i := 0; len([]rune(texts[i])) < most; i++ {
		for _, c := range alphabet {
			texts = append(texts, texts[i]+string(c))
		}
	}
	return texts
}

func TestSubsetConstructionAgreesWithRegexp(t *testing.T) {
	texts := append(allTexts("abAéÉ \n", 3), "a \nb", "a  b", "A  B", "abab", "aabb", "ababab")
	rounds := testkit.Rounds(80)
	ties := 0
	for seed := range rounds {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		rules := make([]cfg.LexRule, 4)
		references := make([]*regexp.Regexp, len(rules))
		for i := range rules {
			rules[i], references[i] = greedyRule(t, r)
			rules[i].Modes = [][]int{{0}, {1}, {0, 1}}[r.IntN(3)]
		}
		d := compile(t, rules...)
		for mode := range 2 {
			for _, text := range texts {
				var want []dfa.Rule
				for i, reference := range references {
					if slices.Contains(rules[i].Modes, mode) && reference.MatchString(text) {
						want = append(want, dfa.Rule(i))
					}
				}
				if got := d.Matches(text, mode); !slices.Equal(got, want) {
					t.Fatalf("seed %d, mode %d: %q matches %v of %q, want %v", seed, mode, text, got, references, want)
				}
				if len(want) > 1 {
					ties++
				}
			}
			checkExamples(t, seed, d, mode, texts)
		}
		checkAlive(t, seed, d)
	}
	if ties < rounds {
		t.Errorf("only %d texts matched several rules", ties)
	}
}

// checkAlive checks that the rules alive in a state are those that match there or in a state that it leads to.
func checkAlive(t *testing.T, seed int, d *dfa.DFA) {
	for s, alive := range d.Alive {
		var want []dfa.Rule
		for _, later := range d.Reach([]dfa.State{dfa.State(s)}) {
			want = append(want, d.Accepts[later]...)
		}
		slices.Sort(want)
		want = slices.Compact(want)
		if !slices.Equal(alive, want) || (len(alive) == 0) != (dfa.State(s) == dfa.Dead) {
			t.Fatalf("seed %d: state %d has the rules %v alive, want %v", seed, s, alive, want)
		}
	}
}

// checkExamples checks that each example leads to its state, and that no text that matches is shorter than its example.
func checkExamples(t *testing.T, seed int, d *dfa.DFA, mode int, texts []string) {
	run := func(text string) dfa.State {
		s := d.Starts[mode]
		for _, c := range text {
			s = d.Next(s, d.Class(c))
		}
		return s
	}
	examples := map[dfa.State][]rune{}
	for _, e := range d.Examples(mode) {
		if run(e.Text) != e.State || len(d.Accepts[e.State]) == 0 {
			t.Fatalf("seed %d: %q is no example of a match in state %d", seed, e.Text, e.State)
		}
		examples[e.State] = []rune(e.Text)
	}
	for _, text := range texts {
		example, ok := examples[run(text)]
		if len(d.Matches(text, mode)) > 0 && (!ok || len(example) > len([]rune(text))) {
			t.Fatalf("seed %d: the state of %q has the example %q", seed, text, example)
		}
	}
}

// By Unicode's rules, which a pattern follows, the Kelvin sign is a capital k.
func TestFoldedKeywordStaysASCII(t *testing.T) {
	pattern, _ := patternRule(t, "(?i)ask")
	d := compile(t, cfg.LexRule{Literal: "ask", Fold: true, Modes: []int{0}}, pattern)
	for text, want := range map[string][]dfa.Rule{"aSK": {0, 1}, "as\u212A": {1}} {
		if got := d.Matches(text, 0); !slices.Equal(got, want) {
			t.Errorf("%+q matches the rules %v, want %v", text, got, want)
		}
	}
}

func TestLimitBlamesTheRuleThatExplodes(t *testing.T) {
	lexicon := cfg.Lexicon{Modes: []string{"main"}}
	for _, pattern := range []string{"[ab]+", "[ab]*a[ab]{15}", "a{40}"} {
		rule, _ := patternRule(t, pattern)
		lexicon.Rules = append(lexicon.Rules, rule)
	}
	d, tooLarge := dfa.Compile(&lexicon)
	if d != nil || tooLarge == nil || tooLarge.Rule != 1 || !strings.HasSuffix(tooLarge.Error(), "20000 states") {
		t.Errorf("got the error %#v", tooLarge)
	}
}
