package shadow_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/scan/shadow"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// lostTexts returns the text of every loss of every tie.
func lostTexts(f *shadow.Finder) (texts []string) {
	for _, tie := range f.Ties() {
		for loss := range f.Losses(tie) {
			texts = append(texts, loss.Text)
		}
	}
	return texts
}

// overlapping returns two forms of a random grammar, in which N takes the place of 'b' and stands for "a" or "n".
// In the first, N is a token that ties with the soft keyword 'a'. In the second, N is a rule, so nothing is lost.
func overlapping(t *testing.T, seed int) (withToken, withRule *grammar.Grammar) {
	p := testkit.Random(seed, false)
	p.Terminals = nil
	for _, rule := range p.Rules {
		for i, name := range rule.RHS {
			if name == "'b'" {
				rule.RHS[i] = "N"
			}
		}
	}
	first := p.Builder()
	first.Literal("'a'", grammar.Soft())
	first.Token("N", "[an]")
	second := p.Builder()
	second.Rule("N").Is("'a'").Or("'n'")
	return testkit.Must(first.Build())(t), testkit.Must(second.Build())(t)
}

// isSentence asks an Earley recogniser about a text in which each letter is a literal of g.
func isSentence(t *testing.T, g *grammar.Grammar, text string) bool {
	e := testkit.NewEarley(g)
	for _, letter := range strings.Join(strings.Fields(text), "") {
		e = e.Read(testkit.Symbols(t, g, strconv.QuoteRune(letter))[0])
	}
	return slices.Contains(e.Expected(), grammar.End)
}

func TestLossesAreSentencesThatTheParserRejects(t *testing.T) {
	rounds := testkit.Rounds(300)
	found := 0
	for seed := range rounds {
		g, withRule := overlapping(t, seed)
		a := testkit.Must(lr.Build(g, lr.LALR1))(t)
		tab, err := table.Build(a, table.AllowConflicts())
		if err != nil {
			continue // The table would reduce forever, so there is no parser to ask.
		}
		parser := testkit.Must(runtime.NewParser(tab, runtime.Actions[int]{}))(t)
		for _, text := range lostTexts(shadow.New(hidden.Open(a))) {
			found++
			if !isSentence(t, withRule, text) {
				t.Fatalf("seed %d: %q is no sentence", seed, text)
			}
			if _, err := parser.Parse(text); err == nil {
				t.Fatalf("seed %d: the parser accepts %q", seed, text)
			}
		}
	}
	if found < rounds/10 {
		t.Errorf("only %d losses were found", found)
	}
}

func TestLossesOfASoftKeyword(t *testing.T) {
	for rules, want := range map[string][]string{
		"S: 'go' '!' | N '?'":   {"go ?"},
		"S: 'go' '!' | N '!'":   nil,
		"S: 'go' '!' | '?' N":   nil,
		"S: 'go' | N | N '.' N": {"go . x"},
		"S: '(' A ')' | '[' B ']'; A: 'go' | N N; B: 'go' N | N": {"( go x )", "[ go ]"},
		"%terminals X; S: 'go' '!' | N X":                        nil,
	} {
		b := testkit.Builder("%token N [a-z]+; " + rules)
		b.Literal("'go'", grammar.Soft())
		f, _ := newFinder(t, b)
		if got := lostTexts(f); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", rules, got, want)
		}
	}
}

func TestLossesAreSpelledWithModesAndIndentation(t *testing.T) {
	b := testkit.Builder("%token N [a-z]+; S: ':' NEWLINE INDENT A NEWLINE DEDENT; A: 'go' | N '<' TEXT '>'")
	b.Indentation()
	b.Literal("'go'", grammar.Soft())
	b.Literal("'<'", grammar.Push("tag"))
	b.Token("TEXT", "[0-9]+", grammar.In("tag"))
	b.Literal("'>'", grammar.In("tag"), grammar.Pop())
	f, _ := newFinder(t, b)
	if got, want := lostTexts(f), []string{":\n  go <1>\n"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The text "go ?" is lost, unless a second reading or a function of the user's may save it.
func TestNoLossIsClaimedThatCouldBeSaved(t *testing.T) {
	builder := func() *grammar.Builder {
		b := testkit.Builder("%token N [a-z]+; S: 'go' '!' | N '?'")
		b.Literal("'go'", grammar.Soft())
		return b
	}
	glr := testkit.Table(t, builder(), lr.LALR1, table.GLR())
	if got := lostTexts(shadow.New(hidden.Open(glr.Automaton()))); got != nil {
		t.Errorf("with GLR, got %q", got)
	}
	b := builder()
	b.Skip("go", grammar.Match(func(string) (int, error) {
		t.Error("the Match function was called")
		return 0, nil
	}))
	f, _ := newFinder(t, b)
	if got := lostTexts(f); got != nil {
		t.Errorf("with Match, got %q", got)
	}
}

func TestSwallowed(t *testing.T) {
	for _, c := range []struct{ skip, want string }{
		{skip: `#.*`, want: "( # 1 )"},
		{skip: `##.*`},
		{skip: `# .*`}, // The sentence can still be written without spaces.
		{skip: `//.*`},
	} {
		b := testkit.Builder(`%token N \d+; S: '(' '#' N ')'`)
		b.Skip(c.skip)
		f, g := newFinder(t, b)
		if loss, ok := f.Swallowed(ruleOf(g, "'#'")); loss.Text != c.want || ok != (c.want != "") {
			t.Errorf("%s: got %q, %t; want %q", c.skip, loss.Text, ok, c.want)
		}
	}
}
