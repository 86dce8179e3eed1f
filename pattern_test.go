package viable_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/tree"
)

const (
	identifierPattern = `[\p{XID_Start}_]\p{XID_Continue}*`
	commentPattern    = `/\*(?s:.*?)\*/`
	longStringPattern = `"""(?s:.*?)"""`
)

// namesAndStrings returns a parser of names, long strings and the operators / and *.
func namesAndStrings() *viable.Parser[[]string] {
	g := viable.New()
	g.Skip(`\s+`)
	g.Skip(commentPattern)
	name := viable.Token(g, "name", identifierPattern, viable.Text)
	long := viable.Token(g, "string", longStringPattern, viable.Text)
	product := viable.Seq3(name, viable.OneOf("/", "*"), name, func(a, op, b string) string { return a + op + b })
	return viable.MustCompile(viable.Many(viable.Choice(name, long, product)))
}

func TestNonGreedyAndIdentifiers(t *testing.T) {
	typed := namesAndStrings()
	b := new(grammar.Builder)
	b.Skip(`\s+|` + commentPattern)
	b.Token("name", identifierPattern)
	b.Token("string", longStringPattern)
	b.Rule("s").Is("(name | string | name ('/' | '*') name)*")
	byName := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
	for text, want := range map[string]string{
		"a /* x */ b /* y */ c":       "[a b c]",
		"a /**/ b /***/ * /*/\r\n*/c": "[a b*c]",
		`"""a"b""" c """"""`:          `["""a"b""" c """"""]`,
		"_1 e\u0301 a·b Ⅷ ℘ 名前":       "[_1 e\u0301 a·b Ⅷ ℘ 名前]",
		"a /* x * /":                  "1:3: unterminated comment",
		`a """b""`:                    "1:3: unterminated string",
	} {
		value, err := typed.Parse(text)
		got := fmt.Sprint(value)
		var syntaxErr *viable.SyntaxError
		if errors.As(err, &syntaxErr) && syntaxErr.Incomplete {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
		}
		if _, other := byName.Parse(text); fmt.Sprint(other) != fmt.Sprint(err) {
			t.Errorf("%q: by name, got %v; want %v", text, other, err)
		}
	}
	for _, text := range []string{"1a", "·a", "a²", "a /* x */ */"} {
		if value, err := typed.Parse(text); err == nil {
			t.Errorf("%q is read as %q", text, value)
		}
	}
}

func TestNonGreedyWithOtherFeatures(t *testing.T) {
	p := namesAndStrings()
	for text, want := range map[string]int{"/* a ": 0, "/* a */": 2, "/* a */ /* b": 0, `"""a"`: 1} {
		if got, err := p.Complete(text, len(text)); len(got) != want || err != nil {
			t.Errorf("%q: got %v, %v; want %d completions", text, got, err, want)
		}
	}
	if got, err := p.Parse("a /* x */ ? b /* y */ c", viable.Repair()); len(got) == 0 || got[len(got)-1] != "c" {
		t.Errorf("repaired: %q, %v", got, err)
	}
	if _, missed := parsetest.New(p).Covering(); len(missed) > 0 {
		t.Errorf("no sentence for %v", missed)
	}
	testkit.LinearParser(t, p, nil, testkit.Pumps(1, `a /* b */ """c""" /* d`, 6)...)
}
