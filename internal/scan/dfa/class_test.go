package dfa_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"
	"unicode"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/testkit"
)

// edges has the characters at which random ranges start and end.
var edges = []rune{0, '\n', '0', 'K', 'a', 'b', 0x7F, 0x80, 'é', 'λ', 0xD7FF, 0xE000, 0xFFFD, 0x10000, unicode.MaxRune}

// randomClass returns a pattern for one character.
func randomClass(r *rand.Rand) string {
	if r.IntN(3) == 0 {
		return oneOf(r, `.`, `(?s).`, `\pL`, `\P{Lu}`, `\p{Greek}`, `\w`, `(?i)k`, `(?i)[λ-ς]`, `[\d\s]`)
	}
	pattern := oneOf(r, "[", "[^")
	for range 1 + r.IntN(3) {
		low := r.IntN(len(edges))
		high := min(low+r.IntN(3), len(edges)-1)
		pattern += fmt.Sprintf(`\x{%x}-\x{%x}`, edges[low], edges[high])
	}
	return pattern + "]"
}

// Two characters must be in one class if, and only if, the same patterns match them.
func TestClassesAgreeWithRegexp(t *testing.T) {
	probes := "kΛσΣς\u212A _"
	for _, c := range edges {
		probes += string([]rune{c - 1, c, c + 1})
	}
	rounds := testkit.Rounds(150)
	classes := 0
	for seed := range rounds {
		r := rand.New(rand.NewPCG(uint64(seed), 2))
		rules := make([]cfg.LexRule, 1+r.IntN(6))
		references := make([]*regexp.Regexp, len(rules))
		for i := range rules {
			rules[i], references[i] = patternRule(t, randomClass(r))
		}
		d := compile(t, rules...)
		classOf := map[string]dfa.Class{}
		for _, c := range probes {
			var want []dfa.Rule
			for i, reference := range references {
				if reference.MatchString(string(c)) {
					want = append(want, dfa.Rule(i))
				}
			}
			if got := d.Matches(string(c), 0); !slices.Equal(got, want) {
				t.Fatalf("seed %d: %U matches %v of %s, want %v", seed, c, got, references, want)
			}
			if class, ok := classOf[fmt.Sprint(want)]; ok && class != d.Class(c) {
				t.Fatalf("seed %d: %U is not in class %d, though %s treat it alike", seed, c, class, references)
			}
			classOf[fmt.Sprint(want)] = d.Class(c)
		}
		classes += len(classOf)
	}
	if classes < 4*rounds {
		t.Errorf("%d lexicons had only %d classes", rounds, classes)
	}
}
