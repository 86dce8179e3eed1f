package viable_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/tree"
)

// comparisons returns a parser of "a is not b" and the like, which skips a pattern.
func comparisons(skip string, opts ...viable.TokenOption) *viable.Parser[string] {
	g := viable.New()
	g.Skip(skip)
	g.Keywords(opts...)
	name := viable.Token(g, "name", `\pL[\pL\pN]*`, viable.Text)
	show := func(a, op, b string) string { return a + "/" + op + "/" + b }
	return viable.MustCompile(viable.Seq3(name, viable.OneOf("is", "is not", "is a"), name, show))
}

func TestSeveralWords(t *testing.T) {
	exact := comparisons(`\s+`, viable.IgnoreCase())
	spaced := comparisons(`\s+|#.*`, viable.AnySpace(), viable.IgnoreCase(), viable.Soft())
	oneLine := comparisons(`[ \t]+`, viable.AnySpace())
	for _, test := range []struct {
		p          *viable.Parser[string]
		text, want string // want is "" for an error
	}{
		{exact, "a is not b", "a/is not/b"},
		{exact, "a is not2", "a/is/not2"},
		{exact, "a is not٢", "a/is/not٢"},
		{exact, "a is note", "a/is/note"},
		{exact, "a is apple", "a/is/apple"},
		{exact, "a is  not b", ""},
		{exact, "a IS NOT b", ""},
		{spaced, "a IS \t\r\n Not b", "a/is not/b"},
		{spaced, "a is\nnot2", "a/is/not2"},
		{spaced, "is is  not not", "is/is not/not"},
		{spaced, "a isnot b", ""},
		{spaced, "a is #\n not b", ""},
		{spaced, "a is\u00a0not b", ""},
		{oneLine, "a is\t not b", "a/is not/b"},
		{oneLine, "a is\nnot b", ""},
	} {
		if got, err := test.p.Parse(test.text); got != test.want || (err != nil) != (test.want == "") {
			t.Errorf("%q: got %q, %v; want %q", test.text, got, err, test.want)
		}
	}
}

func TestAnySpaceWithOtherFeatures(t *testing.T) {
	p := comparisons(`\s+`, viable.AnySpace())
	const text = "a is \n no"
	var offered []string
	for _, c := range testkit.Must(p.Complete(text, len(text)))(t) {
		offered = append(offered, fmt.Sprint(c.Name, c.Start))
	}
	if got := strings.Join(offered, " "); got != "'is not'2 name7" {
		t.Errorf("completions: %s", got)
	}
	if got, err := p.Parse("a ? is\n\tnot b", viable.Repair()); got != "a/is not/b" || err == nil {
		t.Errorf("repaired: %q, %v", got, err)
	}
	if _, err := p.Parse("a b"); err == nil || !strings.Contains(err.Error(), `"is not"`) {
		t.Errorf("message: %v", err)
	}
	if _, missed := parsetest.New(p).Covering(); len(missed) > 0 {
		t.Errorf("no sentence for %v", missed)
	}
	testkit.LinearParser(t, p, nil, testkit.Pumps(1, "a is   not b", 4)...)
}

func TestAnySpaceByName(t *testing.T) {
	type B = *grammar.Builder
	for name, test := range map[string]struct {
		declare    func(B)
		spansLines bool
	}{
		"skipped":       {func(b B) { b.Skip(`\s+`) }, true},
		"one by one":    {func(b B) { b.Skip(` |\t{1,4}|\r?\n`) }, true},
		"a token":       {func(b B) { b.Skip(`\s`); b.Literal(`'\n'`) }, false},
		"after a slash": {func(b B) { b.Skip(`[ \t]+|\\\n`) }, false},
		"indentation":   {func(b B) { b.Indentation() }, false},
	} {
		b := new(grammar.Builder)
		test.declare(b)
		b.Token("NAME", `\w+`)
		b.Literal("'is not'", grammar.AnySpace(), grammar.Soft())
		b.Rule("s").Is("NAME ('is' | 'is not' NAME '!' | 'is' NAME '?') ';'")
		if name == "indentation" {
			b.Rule("s").Is("s NEWLINE")
		}
		p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
		parsetest.New(p).Accepts(t, "a is \t not b!;", "a is not2?;")
		if _, err := p.Parse("a is\nnot b!;"); (err == nil) != test.spansLines {
			t.Errorf("%s: across a line break: %v", name, err)
		}
	}
}

func TestAnySpaceMistakes(t *testing.T) {
	for literal, want := range map[string]string{
		"is not": "mode main skips no spaces",
		"< >":    "only for a literal that is words",
	} {
		g := viable.New()
		g.Literal(literal, viable.AnySpace())
		_, err := viable.Compile(viable.Token(g, "name", `\w+`, viable.Text).After(literal))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", literal, err, want)
		}
	}
}
