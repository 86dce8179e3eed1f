package routes

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// The checks of TestRoutesAgree show that the routes differ no more than the manual says. These
// examples show that they do differ so.

func parserOf(t *testing.T, b *grammar.Builder, opts ...table.Option) *tree.Parser {
	return testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1, opts...)))(t)
}

func errorsOfEach(p *tree.Parser, text string) error {
	var errs []error
	for _, err := range p.ParseEach(strings.NewReader(text)) {
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

func wantMessage(t *testing.T, route string, err error, want string) {
	t.Helper()
	if fmt.Sprint(err) != want {
		t.Errorf("%s:\n got %v\nwant %s", route, err, want)
	}
}

func TestPrefixAndStreamLackTheRestOfTheText(t *testing.T) {
	b := testkit.Builder("s: '{' s* '}' | 'a' '(' ')' ';'")
	b.Skip(`#.*`)
	p := parserOf(t, b)
	for _, test := range []struct {
		text, whole, part string
		repairs           bool
	}{
		{
			text:    "{\n  {\n    a();\n  a();\n}\n",
			whole:   `4:3: missing "}" before this line, which is not indented under "{" at 2:3 (repair: insert "}")`,
			part:    `6:1: unexpected end of input, expected "{", "}" or "a"; "{" at 1:1 is not closed (repair: insert "}")`,
			repairs: true,
		},
		{
			text:  "a(\n;",
			whole: `2:1: unexpected ";", expected ")"; "(" at 1:2 is not closed`,
			part:  `2:1: unexpected ";", expected ")"`,
		},
		{text: "#\ra();\r", whole: "<nil>", part: `1:8: unexpected end of input, expected "{" or "a"`},
		{
			text:  "a\x00(\x00",
			whole: "1:1: the input is UTF-16; save it as UTF-8",
			part:  `1:2: unexpected "\x00", expected "("`,
		},
	} {
		p := p
		if test.repairs {
			p = p.With(runtime.Repair())
		}
		_, err := p.Parse(test.text)
		wantMessage(t, "Parse", err, test.whole)
		_, _, err = p.ParsePrefix(test.text)
		wantMessage(t, "ParsePrefix", err, test.part)
		if test.whole == "<nil>" { // all of it is a comment, and a stream may have no item
			test.part = "<nil>"
		}
		wantMessage(t, "ParseEach", errorsOfEach(p, test.text), test.part)
	}
}

func TestCompleteSeesNoLineEndAfterTheCursor(t *testing.T) {
	b := testkit.Builder("s: 'a'+")
	b.Skip(`#.*`)
	p := parserOf(t, b)
	const text = "#\ra \ra \r"
	for cursor, want := range map[int]int{4: 0, 7: 1} { // at the first, all that has been typed is a comment
		if list, _ := p.Complete(text, cursor); len(list) != want {
			t.Errorf("at %d: %v", cursor, list)
		}
	}
}

func TestUsersTokensAreExpectedByTheRulesAlone(t *testing.T) {
	b := testkit.Builder("s: 'f' '(' | 'f' ';'")
	b.Literal("'('", grammar.Adjacent())
	p := parserOf(t, b)
	_, err := p.Parse("f f")
	wantMessage(t, "Parse", err, `1:3: unexpected "f", expected ";"`)

	file := runtime.NewFile("", "f f")
	f := testkit.Symbols(t, p.Table().Grammar(), "'f'")[0]
	tokens := tokenList{{Symbol: f, Text: "f", Span: file.Span(0, 1)}, {Symbol: f, Text: "f", Span: file.Span(2, 3)}}
	_, err = p.ParseTokens(&tokens)
	wantMessage(t, "ParseTokens", err, `1:3: unexpected "f", expected "(" or ";"`)
}

func TestCSTSpanStartsAtText(t *testing.T) {
	p := parserOf(t, testkit.Builder("s: e ';'; e: '(' 'a' ')'"))
	const text = "? a);"
	n, _ := p.Parse(text, runtime.Repair())
	concrete, _ := testkit.Must(cst.NewParser(p.Table()))(t).Parse(text, runtime.Repair())
	if got, want := n.Children[0].Span.Text(), "? a)"; got != want {
		t.Errorf("tree: %q, want %q", got, want)
	}
	if got, want := concrete.Root().FirstChild().Text(), "a)"; got != want {
		t.Errorf("cst: %q, want %q", got, want)
	}
}

func TestAmbiguityBeforeASyntaxError(t *testing.T) {
	const rules = "s: e ';' s?; e: e '+' e | 'n'"
	const text = "n+n+n; n n"
	p := parserOf(t, testkit.Builder(rules), table.GLR())
	if _, err := p.Parse(text); isAmbiguous(err) || firstSyntaxError(err) == nil {
		t.Errorf("Parse: %v", err)
	}
	items := parserOf(t, testkit.Builder("s: e ';'; e: e '+' e | 'n'"), table.GLR())
	if err := errorsOfEach(items, text); !isAmbiguous(err) {
		t.Errorf("ParseEach: %v", err)
	}
	b := testkit.Builder(rules + " | odd")
	b.Token("odd", `o`, grammar.When(func(*state, string) bool { return true }))
	_, err := parserOf(t, b, table.GLR()).Parse(text, runtime.WithState(new(state)))
	if !isAmbiguous(err) || firstSyntaxError(err) != nil {
		t.Errorf("with When: %v", err)
	}
}
