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
	"github.com/viable-go/viable/internal/scan/sample"
	"github.com/viable-go/viable/internal/testkit"
)

func oneOf(r *rand.Rand, list ...string) string { return list[r.IntN(len(list))] }

// randomPattern returns a pattern in which a group is followed by one of the operators.
func randomPattern(r *rand.Rand, depth int, operators []string) string {
	if depth == 0 {
		return oneOf(r, "a", "b", "é", "ab", ".", "[ab]", "[^a]", "(?i:A)", "")
	}
	left := randomPattern(r, depth-1, operators)
	right := randomPattern(r, r.IntN(depth), operators)
	return oneOf(r, left+right, "(?:"+left+"|"+right+")", "("+left+")"+oneOf(r, operators...)+right)
}

// randomRule returns a rule, and what package regexp makes of it.
func randomRule(t *testing.T, r *rand.Rand) (cfg.LexRule, *regexp.Regexp) {
	operators := []string{"*", "+", "?", "{1,2}"}
	if r.IntN(4) > 0 {
		operators = append(operators, "*?", "+?", "??", "{1,3}?", "{2,}?")
	}
	pattern := randomPattern(r, 4, operators)
	reference := regexp.MustCompile("^(?:" + pattern + ")")
	if !nonGreedyOperator.MatchString(pattern) {
		reference.Longest()
	}
	re := testkit.Must(syntax.Parse(pattern, syntax.Perl))(t)
	return cfg.LexRule{Pattern: pattern, Regexp: re, Modes: []int{0}}, reference
}

var nonGreedyOperator = regexp.MustCompile(`[*+?}]\?`)

// matchLength returns the length of a rule's last match at the start of text, or -1.
func matchLength(d *dfa.DFA, rule int, text string) int {
	length := -1
	for end := range text + "." {
		if slices.Contains(d.Matches(text[:end], 0), dfa.Rule(rule)) {
			length = end
		}
	}
	return length
}

func TestRulesMatchAsRegexpDoes(t *testing.T) {
	rounds := testkit.Rounds(600)
	refused := 0
	for seed := range rounds {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		lexicon := cfg.Lexicon{Modes: []string{"main"}}
		var references []*regexp.Regexp
		for range 3 {
			rule, reference := randomRule(t, r)
			lexicon.Rules = append(lexicon.Rules, rule)
			references = append(references, reference)
		}
		d, tooLarge := dfa.Compile(&lexicon)
		if tooLarge != nil {
			t.Logf("seed %d: %v, because of %s", seed, tooLarge, lexicon.Rules[tooLarge.Rule].Pattern)
			refused++
			continue
		}
		for i, reference := range references {
			for range 20 {
				text := randomText(r)
				want := -1
				if span := reference.FindStringIndex(text); span != nil {
					want = span[1]
				}
				if got := matchLength(d, i, text); got != want {
					t.Fatalf("seed %d: %s takes %d bytes of %q, want %d", seed, reference, got, text, want)
				}
			}
			text := sample.Text(&lexicon.Rules[i], r)
			if text != "" && !reference.MatchString("") && reference.FindString(text) != text {
				t.Fatalf("seed %d: %s does not take all of its sample %q", seed, reference, text)
			}
		}
	}
	if refused > rounds/200 {
		t.Errorf("%d of %d lexicons are too large", refused, rounds)
	}
}

func randomText(r *rand.Rand) string {
	var text strings.Builder
	for range r.IntN(10) {
		text.WriteString(oneOf(r, "a", "a", "b", "b", "é", "\n"))
	}
	return text.String()
}
