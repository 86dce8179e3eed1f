package runtime_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
)

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

func randomText(r *rand.Rand, most int, pieces ...string) string {
	var text strings.Builder
	for range r.IntN(most + 1) {
		text.WriteString(pick(r, pieces...))
	}
	return text.String()
}

// A naiveRule is a token as package regexp matches it.
type naiveRule struct {
	name                string // "" to skip
	pattern             *regexp.Regexp
	followed, shunned   *regexp.Regexp
	lineStart, adjacent bool
	whole               bool
}

func (n naiveRule) conditional() bool {
	return n.followed != nil || n.shunned != nil || n.lineStart || n.adjacent
}

// end returns where the match at start ends, or start if there is none.
func (n naiveRule) end(text string, start, lastEnd int) int {
	end := start + len(n.pattern.FindString(text[start:]))
	switch {
	case n.followed != nil && !n.followed.MatchString(text[end:]),
		n.shunned != nil && n.shunned.MatchString(text[end:]),
		n.lineStart && start > 0 && text[start-1] != '\n',
		n.adjacent && start != lastEnd:
		return start
	}
	return end
}

func anchored(pattern string) *regexp.Regexp {
	re := regexp.MustCompile(`^(?:` + pattern + `)`)
	if !strings.Contains(pattern, "*?") && !strings.Contains(pattern, "+?") {
		re.Longest()
	}
	return re
}

// declareRandom declares a token with random conditions. No pattern has a word
// character, so the rules about words play no part.
func declareRandom(r *rand.Rand, b *grammar.Builder, name, pattern string, rarity int) naiveRule {
	lookaheads := []string{
		`-`, `\+-`, ` *\.`, `[^-]`, `$`, `(?m:$)`, `-|$`, `\n`, `.*?€`, `[-+]*\.`, `(?s:.)`, `\s+(?m:$)`,
	}
	n := naiveRule{name: name, pattern: anchored(pattern)}
	var opts []grammar.TokenOption
	if r.IntN(rarity) == 0 {
		next := pick(r, lookaheads...)
		n.followed = anchored(next)
		opts = append(opts, grammar.FollowedBy(next))
	}
	if r.IntN(rarity) == 0 {
		next := pick(r, lookaheads...)
		n.shunned = anchored(next)
		opts = append(opts, grammar.NotFollowedBy(next))
	}
	if r.IntN(rarity) == 0 {
		n.lineStart = true
		opts = append(opts, grammar.AtLineStart())
	}
	if r.IntN(rarity) == 0 {
		n.adjacent = true
		opts = append(opts, grammar.Adjacent())
	}
	if r.IntN(3) == 0 {
		n.whole = true
		opts = append(opts, grammar.Whole())
	}
	if name == "" {
		b.Skip(pattern, opts...)
	} else {
		b.Token(name, pattern, opts...)
	}
	return n
}

// naiveTokens lists the tokens of text, or gives "error". The token called unwanted
// can never come next.
func naiveTokens(rules []naiveRule, text, unwanted string) string {
	var list []string
	lastEnd := 0
	for start := 0; start < len(text); {
		end := func(n naiveRule) int { return n.end(text, start, lastEnd) }
		matches := slices.DeleteFunc(slices.Clone(rules), func(n naiveRule) bool { return end(n) == start })
		slices.SortStableFunc(matches, func(a, b naiveRule) int { return end(b) - end(a) })
		if slices.ContainsFunc(matches, func(n naiveRule) bool { return n.whole && end(n) == end(matches[0]) }) {
			longest := end(matches[0])
			matches = slices.DeleteFunc(matches, func(n naiveRule) bool { return end(n) < longest })
		}
		i := slices.IndexFunc(matches, func(n naiveRule) bool { return n.name != unwanted })
		if i < 0 {
			return "error"
		}
		next := end(matches[i])
		if matches[i].name != "" {
			list = append(list, matches[i].name+text[start:next])
			lastEnd = next
		}
		start = next
	}
	return fmt.Sprintf("%q", list)
}

func parsedTokens(g *grammar.Grammar, n *tree.Node, err error) string {
	if err != nil {
		return "error"
	}
	var list []string
	for token := range n.Tokens() {
		list = append(list, g.Name(token.Symbol)+token.Text)
	}
	return fmt.Sprintf("%q", list)
}

func lexedTokens(g *grammar.Grammar, l *lex.Lexer, text string) string {
	var list []string
	for s := l.Scan(runtime.NewFile("", text)); ; {
		token, err := s.Next()
		if err != nil {
			return "error"
		}
		if token.Symbol == grammar.End {
			return fmt.Sprintf("%q", list)
		}
		list = append(list, g.Name(token.Symbol)+token.Text)
	}
}

// randomLexicon declares tokens of which all but X can come anywhere. It returns them
// in the order in which they win ties.
func randomLexicon(r *rand.Rand, b *grammar.Builder) []naiveRule {
	patterns := []string{
		`-`, `-+`, `\+`, `[-+]+`, `\+-?`, `\.\.?`, `-\.|\+`, `€+`, `\.(?s:.*?)\.`, `\+.+?-`, `-[-+]*?\.`, `\+[^-]*`,
	}
	var rules []naiveRule
	for _, name := range []string{"A", "X", "B", "", "C"} {
		rules = append(rules, declareRandom(r, b, name, pick(r, patterns...), 4))
	}
	rules = append(rules, declareRandom(r, b, "", `[ \n]+`, 1000), declareRandom(r, b, "D", `[^ \n]`, 12))
	b.Rule("s").Is("(A | B | C | D)*")
	conditional := slices.DeleteFunc(slices.Clone(rules), func(n naiveRule) bool { return !n.conditional() })
	return append(conditional, slices.DeleteFunc(rules, naiveRule.conditional)...)
}

func TestConditionsAgreeWithRegexp(t *testing.T) {
	accepted := 0
	for seed := range testkit.Rounds(200) {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		b := grammar.New()
		rules := randomLexicon(r, b)
		verbatim := seed%3 == 0
		if verbatim {
			b.Verbatim()
		}
		p := parserOf(t, b)
		g := testkit.Must(b.Build())(t)
		l := testkit.Must(lex.Build(g))(t)
		for range 25 {
			text := pick(r, "", "", "\uFEFF") + randomText(r, 10, "-", "-", "+", "+", ".", "€", " ", "\n", "\r\n")
			seen := text
			if !verbatim {
				seen = strings.ReplaceAll(strings.TrimPrefix(text, "\uFEFF"), "\r\n", "\n")
			}
			want := naiveTokens(rules, seen, "X")
			for _, opts := range [][]runtime.Option{nil, {runtime.KeepTrivia()}, {runtime.Repair()}} {
				n, err := p.Parse(text, opts...)
				if got := parsedTokens(g, n, err); got != want {
					t.Fatalf("seed %d, %q: got %s, %v; want %s", seed, text, got, err, want)
				}
			}
			if got, want := lexedTokens(g, l, text), naiveTokens(rules, seen, "none"); got != want {
				t.Fatalf("seed %d, %q: package lex gives %s, want %s", seed, text, got, want)
			}
			if want != "error" {
				accepted++
			}
		}
	}
	if accepted < 2500 {
		t.Errorf("only %d texts were accepted", accepted)
	}
}
