package lr_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

func TestClassify(t *testing.T) {
	for text, want := range map[string]string{
		"s: '(' s ')' | 'x'":                       "LR(0), LL(1)",
		testkit.Expression:                         "SLR(1), not LL(1)",
		testkit.Assignment:                         "LALR(1), not LL(1)",
		testkit.MergeClash:                         "LR(1), not LL(1)",
		testkit.Palindromes:                        "not LR(1), not LL(1)",
		"%left '+'; e: e '+' e | 'n'":              "not LR(1), not LL(1)",
		"E: T X; X: '+' T X | ε; T: 'n'":           "SLR(1), LL(1)",
		"s: a 'a' a 'b' | b 'b' b 'a'; a: ε; b: ε": "LALR(1), LL(1)",
		"e: t ('+' t)*; t: '-'? 'n' | '(' e ')'":   "SLR(1), LL(1)",
		"s: 'a'? 'a' 'b'":                          "LR(0), not LL(1)",
		"s: 'a'+ 'a' 'b'":                          "SLR(1), not LL(1)",
		"s: ('a' 'b'?)+ | 'c'":                     "SLR(1), LL(1)",
		"s: ('a' 'a'?)+":                           "not LR(1), not LL(1)",
	} {
		if got := testkit.Must(lr.Classify(testkit.Grammar(t, text)))(t).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	for _, book := range testkit.Textbooks(t) {
		c := testkit.Must(lr.Classify(book.Grammar(t)))(t)
		if want := lr.Method(slices.Index(testkit.MethodKeys, book.Class) + 1); c.Method != want {
			t.Errorf("%s: got %v, want %s", book.Name, c, book.Class)
		}
	}
}

func TestClassAgainstEveryMethod(t *testing.T) {
	for seed := range testkit.Rounds(1000) {
		p := testkit.Random(seed, true)
		g := p.Grammar(t)
		c := testkit.Must(lr.Classify(g))(t)
		for _, m := range testkit.Methods {
			member := len(testkit.Must(lr.Build(g, m))(t).Conflicts()) == 0
			inClass := c.Method != 0 && c.Method <= m
			wrongConflicts := member != (c.Conflicts(m) == nil)
			wrongMethod := m != lr.IELR1 && member != inClass
			wrongLL1 := c.LL1 && c.Method == 0
			if wrongConflicts || wrongMethod || wrongLL1 {
				t.Fatalf("got %v, but %v is %v\n%v", c, m, member, p)
			}
		}
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string][]string{
		"%left '+'; %right NEG; e: e '+' e | '-' e %prec NEG | 'n'": nil,
		"%left '+' '*' X; %left '('; e: e '+' e | '(' e ')' | 'n'": {
			"the precedence of '*' and X settles no conflict",
			"the precedence of '(' settles no conflict",
		},
		`s: 'a' '\n'`: {
			`this pattern also skips '\n' after a space, though the rules use it; leave it out of the pattern`,
		},
		"%token W [a-z]+; %token M jan|feb; s: W M": nil,
		"%token W [a-z]+; %token M jan|feb; s: W | M": {
			"token M is never read where W can come too, " +
				"which matches the same text and wins the tie; declare it first",
		},
		"s: a | b; a: 'x'; b: 'x'; u: 'y'": {
			"rule u cannot be reached from s",
			"b → 'x' can never be reduced, because conflicts are decided against it",
		},
		"%left 'x'; s: a 'x' | 'x' 'x' 'y'; a: 'x'": {
			"s → 'x' 'x' 'y' can never be reduced, because conflicts are decided against it",
		},
	} {
		var got []string
		for _, w := range testkit.Automaton(t, text, lr.IELR1).Warnings() {
			got = append(got, w.Message)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q", text, got)
		}
	}
}

func BenchmarkClassify(b *testing.B) {
	g := testkit.Shared(b, "postgres").Grammar(b)
	for b.Loop() {
		testkit.Must(lr.Classify(g))(b)
	}
}
