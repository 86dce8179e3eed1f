package grammar_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
)

func TestLowering(t *testing.T) {
	for text, want := range map[string]string{
		"s: 'a' b | ε; b: \"x\" | '\\''":  `s ::= 'a' b | ε b ::= 'x' | '\''`,
		"s: 'a'? ('b' | 'c')":             "s ::= 'a' 'b' | 'a' 'c' | 'b' | 'c'",
		"s: 'k'* 'm' | 'k'+":              "s ::= 'k'+ 'm' | 'm' | 'k'+ 'k'+ ::= 'k' | 'k'+ 'k'",
		"s: 'd'? 'd'? 'd'":                "s ::= 'd' 'd' 'd' | 'd' 'd' | 'd'",
		"s: ('a'?)+":                      "s ::= ('a'?)+ | ε ('a'?)+ ::= 'a' | ('a'?)+ 'a'",
		"E: 'x' E' 'y'; E': E'+' | ε":     "E ::= 'x' E' 'y' E' ::= E '+' | ε",
		"s: 'item' item; item: 'z'; s: ε": "s ::= 'item' item | ε item ::= 'z'",
	} {
		if got := strings.Join(strings.Fields(testkit.Grammar(t, text).String()), " "); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestNumbering(t *testing.T) {
	g := testkit.Grammar(t, "%start s t; s: 'a'+ %as many; t: 'b'; s: t")
	var got []string
	for p := range grammar.Production(g.NumProductions()) {
		got = append(got, strings.TrimSpace(g.Format(p)+" "+g.Label(p)))
	}
	want := []string{"s' → s", "s → 'a'+ many", "t → 'b'", "s → t", "'a'+ → 'a'", "'a'+ → 'a'+ 'a'", "t' → t"}
	if !slices.Equal(got, want) || testkit.Names(g, g.Starts()) != "s t" {
		t.Errorf("got %q", got)
	}
}

func TestManyOptionsStaySmall(t *testing.T) {
	for _, n := range []int{24, 240} {
		rhs := "s: 'h'"
		for i := range n {
			rhs += fmt.Sprintf(" 't%d'?", i)
		}
		if size := testkit.Grammar(t, rhs).NumProductions(); size > 6*n {
			t.Errorf("%d options make %d productions", n, size)
		}
	}
	nested := "'z'"
	for i := range 60 {
		nested = fmt.Sprintf("(%s 'a%d'? 'b%d'?)", nested, i, i)
	}
	if size := testkit.Grammar(t, "s: "+nested).NumProductions(); size > 10000 {
		t.Errorf("nested options make %d productions", size)
	}
}

// randomExpr returns an EBNF expression over 'a', 'b' and 'c', to stand inside
// depth parentheses.
func randomExpr(r *rand.Rand, depth int) string {
	maxTerms := []int{12, 3, 2}[depth]
	operators := []string{"", "?", "?", "?", "*"}
	if depth > 0 {
		operators = append(operators, "+")
	}
	var s string
	for range 1 + r.IntN(maxTerms) {
		if depth == 2 || r.IntN(4) > 0 {
			s += fmt.Sprintf(" '%c'", 'a'+r.IntN(3))
		} else {
			s += " (" + randomExpr(r, depth+1) + " |" + randomExpr(r, depth+1) + ")"
		}
		s += operators[r.IntN(len(operators))]
	}
	return s
}

// An EBNF expression over letters is also a regular expression.
func TestLoweringAgainstRegexp(t *testing.T) {
	for seed := range testkit.Rounds(100) {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		text := randomExpr(r, 0)
		re := regexp.MustCompile("^" + strings.NewReplacer(" ", "", "'", "").Replace(text) + "$")
		g := testkit.Grammar(t, "%terminals 'a' 'b' 'c'; s:"+text)
		if g.NumProductions() > 200 {
			continue // too slow for the naive recogniser
		}
		e := testkit.NewEarley(g)
		input := ""
		for len(input) < 7 {
			if got := slices.Contains(e.Expected(), grammar.End); got != re.MatchString(input) {
				t.Fatalf("%s on %q: accepted is %v", text, input, got)
			}
			letter := r.IntN(3)
			e = e.Read(grammar.Symbol(2 + letter))
			input += string(rune('a' + letter))
		}
	}
}

func TestAllMistakesAtOnce(t *testing.T) {
	b := grammar.New()
	_, _, line, _ := runtime.Caller(0)
	b.Token("NUMBER", `[0-9`)
	b.Token("NUMBER", `x`)
	b.Rule("expr").
		Is("expr '+' NUMBR").
		Or("loop").
		Or("expr + expr").
		Or("'-' expr").Prec("NEG")
	b.Rule("loop").Is("'(' loop ')'")
	b.Start("exp")
	_, err := b.Build()
	var list grammar.ErrorList
	if !errors.As(err, &list) {
		t.Fatalf("got %v", err)
	}
	var got []string
	for _, d := range list {
		got = append(got, fmt.Sprint(d.Location.Line-line, " ", d.Message))
	}
	want := []string{
		"1 token NUMBER has a bad pattern `[0-9`: missing closing ]: `[0-9`",
		fmt.Sprint("2 token NUMBER is declared twice: first at grammar_test.go:", line+1),
		"4 rule expr uses NUMBR, which is undefined; did you mean NUMBER?",
		"7 Prec names NEG, which has no precedence; declare it with Left, Right, NonAssoc or Precedence",
		"8 rule loop derives no sentence: every alternative needs a rule that never ends, such as loop; " +
			"add one that does not",
		"9 start symbol exp is undefined; did you mean expr?",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	if !strings.HasPrefix(err.Error(), fmt.Sprint("grammar_test.go:", line+1, ": token NUMBER")) {
		t.Errorf("got %v", err)
	}
}

func TestMistakes(t *testing.T) {
	type B = *grammar.Builder
	for want, declare := range map[string]func(B){
		"matches the empty string":            func(b B) { b.Token("Z", `z*`) },
		"skipped text has a bad pattern":      func(b B) { b.Skip(`(a|)`) },
		"cannot use anchors":                  func(b B) { b.Token("Z", `^z`) },
		`cannot use \b`:                       func(b B) { b.Token("Z", `z\b`) },
		`"+" is not a name`:                   func(b B) { b.Left("+") },
		"precedence of 'a' is declared twice": func(b B) { b.Left("'a'"); b.Right("'a'") },
		"s is a rule, and only terminals":     func(b B) { b.Left("s") },
		"as a rule here, and as a token":      func(b B) { b.Terminals("s") },
		"the name error is reserved":          func(b B) { b.Rule("error").Is("") },
		"rule t has no alternatives":          func(b B) { b.Rule("t") },
		"column 5 of \"'a' ('b'\": this ( is": func(b B) { b.Rule("t").Is("'a' ('b'") },
		"this ) closes nothing":               func(b B) { b.Rule("t").Is("'a')") },
		"literal is never closed":             func(b B) { b.Rule("t").Is("'a") },
		`unexpected ","; a literal is quoted`: func(b B) { b.Rule("t").Is("s , s") },
		"two operators in a row":              func(b B) { b.Rule("t").Is("s*?") },
		"nested more than 100 deep":           func(b B) { b.Rule("t").Is(strings.Repeat("(", 1e6)) },
		"more than 1000 operators":            func(b B) { b.Rule("t").Is(strings.Repeat("s? ", 1e5)) },
		"a literal may not be empty":          func(b B) { b.Rule("t").Is("''") },
		"not valid UTF-8":                     func(b B) { b.Rule("t").Is(`'\xff'`) },
		"repeats something that matches":      func(b B) { b.Rule("t").Is("()*") },
		"did you mean the literal 'a'?":       func(b B) { b.Rule("t").Is("a") },
		"needs Token or Terminals too":        func(b B) { b.Left("P"); b.Rule("t").Is("P") },
		"rule t uses $end":                    func(b B) { b.Rule("t").Is("s $end") },
		"start symbol 'a' is a token":         func(b B) { b.Start("'a'") },
		`mode "m" is never entered`:           func(b B) { b.Token("T", "t", grammar.In("m")) },
		`mode "m" has no tokens`:              func(b B) { b.Token("T", "t", grammar.Push("m")) },
		`'|' cannot be read after '{', which leaves the lexer in mode "m"`: func(b B) {
			b.Rule("s").Is("'{' '|' '}'")
			b.Literal("'{'", grammar.Push("m"))
			b.Literal("'}'", grammar.In("m"))
		},
		"call Indentation":            func(b B) { b.Rule("t").Is("NEWLINE") },
		"cannot be Soft":              func(b B) { b.Token("T", "t", grammar.Soft()) },
		"declared twice in mode main": func(b B) { b.Literal("'a'"); b.Literal("'a'") },
		"brackets in pairs":           func(b B) { b.Indentation("'a'") },
		`label "a b" is not a name`:   func(b B) { b.Rule("t").Is("s").As("a b") },
		`\x1b`:                        func(b B) { b.Token("T", "(\x1b") },
	} {
		b := testkit.Builder("s: 'a'")
		declare(b)
		_, err := b.Build()
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), ".go:") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := grammar.New().Build(); err == nil {
		t.Error("the empty grammar was accepted")
	}
}

func TestWarnings(t *testing.T) {
	b := testkit.Builder("%token N [0-9]; %left NEG '^'; s: 'a'; u: 'b'*")
	b.Literal("'goto'")
	var got []string
	for _, w := range testkit.Must(b.Build())(t).Warnings() {
		got = append(got, w.Message)
	}
	want := []string{"token N is not used in any rule", "rule u cannot be reached from s"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestMissingPopIsAWarning(t *testing.T) {
	b := testkit.Builder("s: ('{' '}')*")
	b.Literal("'{'", grammar.Push("m"))
	b.Literal("'}'", grammar.In("m"))
	g := testkit.Must(b.Build())(t)
	if got := fmt.Sprint(g.Warnings()); !strings.Contains(got, `'{' cannot be read after '}'`) {
		t.Errorf("got %s", got)
	}
}

func TestGrammarIsImmutable(t *testing.T) {
	b := grammar.New()
	alt := b.Rule("s").Is("'a' 'b'")
	g := testkit.Must(b.Build())(t)
	alt.As("late").Or("'c'")
	g.RHS(1)[0] = 0
	g.Productions(g.LHS(1))[0] = 0
	if g.String() != "s ::= 'a' 'b'\n" || g.Label(1) != "" {
		t.Errorf("got %v", g)
	}
}

func FuzzNotation(f *testing.F) {
	f.Add("'a' (s | \"b\"? t)* t+", "ε | 'x'")
	f.Fuzz(func(t *testing.T, s, u string) {
		b := grammar.New()
		b.Rule("s").Is(s)
		b.Rule("t").Is(u)
		g, err := b.Build()
		if err == nil && !strings.HasPrefix(g.String(), "s ::= ") {
			t.Errorf("got %v", g)
		}
		if err != nil && !strings.HasPrefix(err.Error(), "grammar_test.go:") {
			t.Errorf("no place in %v", err)
		}
	})
}
