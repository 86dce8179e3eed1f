package runtime_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

func TestCompletionAgainstEarley(t *testing.T) {
	conflictFree(t, 600, func(p *tree.Parser, r *rand.Rand) {
		g := p.Table().Grammar()
		push := p.NewPushParser()
		for e, input := testkit.NewEarley(g), ""; len(input) < 20; {
			want := e.Expected()
			if got := push.Expected(); !slices.Equal(got, want) {
				t.Fatalf("after %q: Expected is %v, want %v\n%v", input, got, want, g)
			}
			var got []grammar.Symbol
			for _, c := range testkit.Must(p.Complete(input+" junk", len(input)))(t) {
				got = append(got, c.Symbol)
			}
			want = slices.DeleteFunc(want, func(x grammar.Symbol) bool { return x == grammar.End })
			if !slices.Equal(got, want) {
				t.Fatalf("after %q: offered %v, want %v\n%v", input, got, want, g)
			}
			if len(want) == 0 {
				return
			}
			next := want[r.IntN(len(want))]
			push = push.Clone()
			if push.Feed(runtime.Token{Symbol: next}) != nil {
				t.Fatalf("after %q: %s was refused", input, g.Name(next))
			}
			e = e.Read(next)
			input += strings.Trim(g.Name(next), "'") + " "
		}
	})
}

func TestCompletion(t *testing.T) {
	b := testkit.Builder(`%token W [a-z]+; %token S "[^"]*"; ` +
		`s: 'select' W ('where' W ('<' | '<=' | '!=') (W | S) | 'when' | 'order')`)
	b.Keywords(grammar.IgnoreCase())
	b.Skip(`#.*`)
	b.Skip(`<\*[^*]*\*>`)
	b.Skip(`--`, grammar.Match(func(s string) (int, error) { return len(strings.SplitN(s, "\n", 2)[0]), nil }))
	p := parserOf(t, b)
	for input, want := range map[string]string{ // each completion, with what it replaces
		"|":                        "'select':",
		"SE|":                      "'select':SE",
		"select|":                  "'select':select",
		"select a wh|at b":         "'where':what 'when':what",
		"select a |":               "'where': 'when': 'order':",
		"select a x|":              "",
		"select a where b <|":      "'<=':< W: S:",
		"select a where b !|":      "'!=':!",
		`select a where b < "x |`:  `S:"x `,
		"select a where b <* | *>": "",
		"select <* a *>|":          "W:",
		"select -- a |":            "",
		"select # a|":              "",
		"select # a\n|":            "W:",
		"where |":                  `1:1: unexpected "where", expected "select"`,
	} {
		text := strings.Replace(input, "|", "", 1)
		completions, err := p.Complete(text, strings.Index(input, "|"))
		var got []string
		for _, c := range completions {
			got = append(got, c.Name+":"+text[c.Start:c.End])
		}
		if err != nil {
			got = append(got, err.Error())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %s", input, got, want)
		}
	}
	if _, err := p.Complete("é", 1); err == nil {
		t.Error("a cursor within a character was accepted")
	}
}

func TestCompletionAfterRepair(t *testing.T) {
	b := testkit.Builder("%token W [a-z]+; s: 'select' W (',' W)* 'from' W ('where' W)? NEWLINE | " +
		"W '=' W NEWLINE | 'if' NEWLINE INDENT s DEDENT")
	b.Indentation()
	p := parserOf(t, b).With(runtime.Repair())
	for text, want := range map[string]string{
		"select a,, b ":                          "',' 'from'",
		"select a,, b fr":                        "'from'",
		"a ? b":                                  "W",
		"if\na ":                                 "'='",
		"select a,, ":                            "W",
		"select a " + strings.Repeat("? ", 9999): "',' 'from'",
	} {
		completions, err := p.Complete(text, len(text))
		var got []string
		for _, c := range completions {
			got = append(got, c.Name)
		}
		if strings.Join(got, " ") != want || err == nil {
			t.Errorf("%.20q: got %v, %v", text, got, err)
		}
	}
}

func TestManyCompletions(t *testing.T) {
	const n = 300_000 // a quadratic search for twins would not finish
	bangs := parser(t, "%token BANG ~+!; s: ('~' | BANG)*")
	if got := testkit.Must(bangs.Complete(strings.Repeat("~", n), n))(t); len(got) != n+2 {
		t.Errorf("%d completions", len(got))
	}
}

func TestAbandonedCompletionLeavesNoTrace(t *testing.T) {
	p := parser(t, `s: 'a' '\n'`)
	if _, err := p.Complete("abc", 3, runtime.MaxBytes(1)); err == nil {
		t.Error("the text is over the limit")
	}
	if _, err := p.Parse("a"); err != nil {
		t.Error(err)
	}
}

func TestConditionsInCompletion(t *testing.T) {
	p := parserOf(t, conditional("';'"))
	for input, want := range map[string]string{
		"AB":         "[LABEL]",
		"%a":         "[DIRECTIVE]",
		"a'b":        "[SUFFIX]",
		"AB ":        "[':']",
		"f ":         "[',' ';']",
		"a; ":        "[DOC F LABEL N OPEN Q W]",
		"a;\n":       "[DIRECTIVE DOC F LABEL N OPEN Q W]",
		"/* a":       "[]",
		"<<A;\nbody": "[]",
	} {
		var names []string
		for _, c := range testkit.Must(p.Complete(input, len(input)))(t) {
			names = append(names, c.Name)
		}
		slices.Sort(names)
		if got := fmt.Sprint(names); got != want {
			t.Errorf("on %q: got %s, want %s", input, got, want)
		}
	}
}

func completionsAtEnd(t *testing.T, p *tree.Parser, text string) string {
	t.Helper()
	var names []string
	for _, c := range testkit.Must(p.Complete(text, len(text)))(t) {
		names = append(names, fmt.Sprint(c.Name, "@", c.Start))
	}
	return strings.Join(names, " ")
}

func TestCompletionWhereATokenMayBeSkipped(t *testing.T) {
	for _, opts := range [][]table.Option{nil, {table.GLR()}} {
		b := grammar.New()
		b.Skip(`\s`)
		b.Rule("f").Is(`('a' '\n')*`)
		p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1, opts...)))(t)
		if got := completionsAtEnd(t, p, "a\n\n "); got != "'a'@4" {
			t.Errorf("with %d options: got %s", len(opts), got)
		}
	}
}

func TestCompletionWhereTheNextTokenDecidesTheLast(t *testing.T) {
	b := testkit.Builder("%token name [a-z]+; s: (key '->' name ';' | name ('or' name)* ';')*")
	b.Token("key", `[a-z]+`, grammar.FollowedBy(`\s*->`))
	b.LineBreaks("';'").NotBefore("'or'")
	p := parserOf(t, b)
	for text, want := range map[string]string{
		"a ":       "'->'@2 ';'@2 'or'@2",
		"a or b\n": "key@7 name@7 'or'@7",
		"a\no":     "key@2 name@2 'or'@2",
	} {
		got := strings.Fields(completionsAtEnd(t, p, text))
		if !sameSet(got, strings.Fields(want)) {
			t.Errorf("%q: got %v, want %s", text, got, want)
		}
	}
}

func sameSet(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

func TestCompletionInAForkWhereOneReadingSkipsAToken(t *testing.T) {
	b := grammar.New()
	b.Skip(`\s`)
	b.Rule("s").Is(`early '!' e '\n' 'x' | late '!' e '?'`)
	b.Rule("early").Is("ε")
	b.Rule("late").Is("ε")
	b.Rule("e").Is("'a' | e '.' 'a'")
	p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1, table.GLR())))(t)
	for text, want := range map[string]string{"! a\n ": "'x'@5 '?'@5 '.'@5", "! a\n . ": "'a'@7"} {
		if got := completionsAtEnd(t, p, text); !sameSet(strings.Fields(got), strings.Fields(want)) {
			t.Errorf("%q: %s, want %s", text, got, want)
		}
	}
}
