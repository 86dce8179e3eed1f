package shadow_test

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/shadow"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

func newFinder(t *testing.T, b *grammar.Builder) (*shadow.Finder, *cfg.Grammar) {
	g := testkit.Must(b.Build())(t)
	a := hidden.Open(testkit.Must(lr.Build(g, lr.LALR1))(t))
	return shadow.New(a), a.G
}

func ruleOf(g *cfg.Grammar, name string) *cfg.LexRule {
	i := slices.IndexFunc(g.Lexicon.Rules, func(r cfg.LexRule) bool { return r.Symbol == g.ByName[name] })
	return &g.Lexicon.Rules[i]
}

// Every token here matches some of the same four texts, so package regexp can try them all.
func TestRivalsAndTiesAgreeWithRegexp(t *testing.T) {
	names := []string{"A", "B", "C", "D"}
	rounds := testkit.Rounds(150)
	var unread, tied int
	for seed := range rounds {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		b := testkit.Builder("S: A B C D")
		matchers := map[string][]string{}
		for _, name := range names {
			halves := []string{"a", "b", "[ab]"}
			pattern := halves[r.IntN(3)] + halves[r.IntN(3)]
			b.Token(name, pattern)
			for _, text := range regexp.MustCompile(pattern).FindAllString("aa ab ba bb", -1) {
				matchers[text] = append(matchers[text], name)
			}
		}
		f, g := newFinder(t, b)

		wantRivals, wantTies := contests(matchers)
		rivals := map[[2]string]bool{}
		for loser, winners := range f.Rivals() {
			for _, winner := range winners {
				rivals[[2]string{g.Name(winner.Symbol), g.Name(loser)}] = true
			}
		}
		ties := map[[2]string]bool{}
		for _, tie := range f.Ties() {
			pair := [2]string{g.Name(tie.Winner.Symbol), g.Name(tie.Loser.Symbol)}
			if !slices.Contains(matchers[tie.Text], pair[0]) || !slices.Contains(matchers[tie.Text], pair[1]) {
				t.Fatalf("seed %d: %v do not both match %q", seed, pair, tie.Text)
			}
			ties[pair] = true
		}
		if !maps.Equal(rivals, wantRivals) || !maps.Equal(ties, wantTies) {
			t.Fatalf("seed %d: got the rivals %v and ties %v, want %v and %v", seed, rivals, ties, wantRivals, wantTies)
		}
		unread += len(rivals)
		tied += len(ties) - len(rivals)
	}
	if min(unread, tied) < rounds/2 {
		t.Errorf("there were only %d rivals and %d other ties", unread, tied)
	}
}

// contests takes the tokens that match each text, the winner first, and returns pairs of a winner and a loser. Any
// two tokens with a text in common tie. A token has rivals only if it wins no text at all.
func contests(matchers map[string][]string) (rivals, ties map[[2]string]bool) {
	wins := map[string]bool{}
	for _, names := range matchers {
		wins[names[0]] = true
	}
	rivals = map[[2]string]bool{}
	ties = map[[2]string]bool{}
	for _, names := range matchers {
		for i, loser := range names {
			if !wins[loser] {
				rivals[[2]string{names[0], loser}] = true
			}
			for _, winner := range names[:i] {
				ties[[2]string{winner, loser}] = true
			}
		}
	}
	return rivals, ties
}

// A reserved word takes its text from a token everywhere, so that is no tie. A condition leaves the outcome open.
func TestKindsOfWinner(t *testing.T) {
	for _, c := range []struct {
		options      []grammar.TokenOption
		rivals, ties int
	}{
		{rivals: 1},
		{options: []grammar.TokenOption{grammar.Soft()}, rivals: 1, ties: 1},
		{options: []grammar.TokenOption{grammar.AtLineStart()}},
	} {
		b := testkit.Builder("%token T if; S: 'if' T")
		b.Literal("'if'", c.options...)
		f, _ := newFinder(t, b)
		if len(f.Rivals()) != c.rivals || len(f.Ties()) != c.ties {
			t.Errorf("got the rivals %v and ties %v, want %d and %d", f.Rivals(), f.Ties(), c.rivals, c.ties)
		}
	}
}

// W matches the one text of T. But if W's match can run on and stop inside a name, the lexer may fall back on T.
func TestWinnerThatMayOverrunIsNoRival(t *testing.T) {
	for tokens, want := range map[string]int{
		"%token W ab?; %token T a; S: W T":                    1,
		"%token W ab?; %token T a; %token N [a-z]+; S: W T N": 0,
		"%token W ab?; %token T a; S: W T 'ab'":               0,
	} {
		f, g := newFinder(t, testkit.Builder(tokens))
		if got := len(f.Rivals()[g.ByName["T"]]); got != want {
			t.Errorf("%s: T has %d rivals, want %d", tokens, got, want)
		}
	}
}

func TestSkippedTextHidesToken(t *testing.T) {
	for _, c := range []struct{ skip, token, afterSpace, branch string }{
		{skip: `[ ;]+`, token: `;`, afterSpace: `[ ;]+`, branch: `; [ ;]+`},
		{skip: ` +;?`, token: `;`, afterSpace: ` +;?`},
		{skip: `#\w*`, token: `[#$]\w+`, branch: `# #\w*`},
		{skip: `#\d*`, token: `[#$]\w+`},
		{skip: `#`, token: `[^ ]`},
	} {
		b := grammar.New()
		b.Skip(c.skip)
		b.Token("T", c.token)
		b.Rule("S").Is("T")
		f, g := newFinder(t, b)
		afterSpace := ""
		if skip := f.SkipAfterSpace(ruleOf(g, "T")); skip != nil {
			afterSpace = skip.Pattern
		}
		branch := ""
		if first, skip := f.SkippedBranch(ruleOf(g, "T")); skip != nil {
			branch = string(first) + " " + skip.Pattern
		}
		if afterSpace != c.afterSpace || branch != c.branch {
			t.Errorf("%+v: got %q and %q", c, afterSpace, branch)
		}
	}
}
