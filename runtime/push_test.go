package runtime_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
)

func TestPushParser(t *testing.T) {
	p := parser(t, arithmetic)
	g := p.Table().Grammar()
	feed := func(push *runtime.PushParser[*tree.Node], name, text string) error {
		return push.Feed(runtime.Token{Symbol: testkit.Symbols(t, g, name)[0], Text: text})
	}
	sum := p.NewPushParser()
	feed(sum, "NUM", "1")
	product := sum.Clone()
	feed(sum, "'+'", "+")
	if se := syntaxError(t, feed(sum, "')'", ")")); !slices.Equal(se.Expected, []string{"NUM", "'('"}) {
		t.Errorf("got %v", se)
	}
	if _, err := sum.Finish(); !syntaxError(t, err).Incomplete {
		t.Errorf("got %v", err)
	}
	feed(product, "'*'", "*")
	feed(sum, "NUM", "2")
	feed(product, "NUM", "3")
	a := testkit.Must(sum.Finish())(t)
	b := testkit.Must(product.Finish())(t)
	if a.String() != `(add (e "1") "+" (e "2"))` || b.String() != `(e (e "1") "*" (e "3"))` {
		t.Errorf("got %v and %v", a, b)
	}
	if feed(sum, "'+'", "+") == nil || sum.Expected() != nil {
		t.Error("a finished parse went on")
	}
}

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
