package runtime_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
)

func statements(t testing.TB) *tree.Parser {
	b := testkit.Builder("%left '+' '-'; %left '*' '/'; block: statement*; " +
		"statement: NAME '=' expression ';' | 'while' expression 'do' block 'end' | 'print' expression ';'; " +
		"expression: expression ('+' | '-' | '*' | '/') expression | '-' expression | " +
		"'(' expression ')' | NAME | NUM | STR")
	b.Token("NAME", `\pL+`, grammar.Display("name"))
	b.Token("NUM", `[0-9]+`, grammar.Display("number"))
	b.Token("STR", `"([^"\\\n]|\\n)*"`, grammar.Display("string"))
	b.Skip(`/\*([^*]|\*+[^*/])*\*+/`)
	return parserOf(t, b)
}

func TestMessages(t *testing.T) {
	p := statements(t)
	for _, c := range []struct {
		input, want string
		incomplete  bool
	}{
		{"x = );", `1:5: unexpected ")", expected expression`, false},
		{"x = 1 2;", `1:7: unexpected number "2", expected operator or ";"`, false},
		{"x =", `1:4: unexpected end of input, expected expression`, true},
		{"x = (1 +\n(2);", `2:4: unexpected ";", expected operator or ")"; "(" at 1:5 is not closed`, false},
		{"x = (1 +", `1:9: unexpected end of input, expected expression; "(" at 1:5 is not closed`, true},
		{"while x do\n print x;",
			`2:10: unexpected end of input, expected name, "while", "end" or "print"; ` +
				`"while" at 1:1 is not closed`, true},
		{"while x od end", `1:9: unexpected name "od", expected operator or "do"`, false},
		{"while x doo end", `1:9: unexpected name "doo", expected operator or "do"; did you mean "do"?`, false},
		{"pritn 1;", `1:7: unexpected number "1", expected "="; did you mean "print"?`, false},
		{"x = \"abc\ny", `1:5: unterminated string`, false},
		{`x = "abc`, `1:5: unterminated string`, true},
		{`x "abc`, `1:3: unterminated string`, false}, // no more of it would do
		{`x = "a\qb";`, `1:5: malformed string: unexpected "q" after "\"a\\"`, false},
		{"x = 1; /* note", `1:8: unterminated comment`, true},
		{"x = 1 /* note", `1:7: unterminated comment`, true},
		{"x = \x1b$$ 1;", `1:5: unexpected "\x1b$$", expected expression`, false},
		{"x " + strings.Repeat("y", 99),
			`1:3: unexpected name "` + strings.Repeat("y", 32) + `"..., expected "="`, false},
	} {
		_, err := p.Parse(c.input)
		if se := syntaxError(t, err); err.Error() != c.want || se.Incomplete != c.incomplete {
			t.Errorf("on %q:\ngot  %v (%v)\nwant %s", c.input, err, se.Incomplete, c.want)
		}
	}
	b := testkit.Builder("s: 'a' '/' 'a'")
	b.Skip(`/\*[^*]*\*/`)
	_, err := parserOf(t, b).Parse("a /* note")
	if err.Error() != "1:3: unterminated comment" || !syntaxError(t, err).Incomplete {
		t.Errorf("got %v", err)
	}
	_, err = parser(t, "%nonassoc '<'; e: e '<' e | 'n'").Parse("n < n < n")
	if !strings.HasSuffix(err.Error(), `; "<" does not associate, so this needs brackets`) {
		t.Errorf("got %v", err)
	}
	_, err = parser(t, "%token W [a-z]+; s: ('enum' | 'message') W").Parse("mesage a", runtime.Repair())
	const suggestion = `did you mean "message"? (repair: insert "message", then delete "mesage")`
	if !strings.HasSuffix(err.Error(), suggestion) {
		t.Errorf("got %v", err)
	}
	reword := runtime.Reword(func(e *runtime.SyntaxError) string { return strings.Join(e.Expected, "/") })
	_, err = p.Parse("x = )", runtime.Filename("f"), reword)
	if want := "f:1:5: NAME/NUM/STR/'-'/'('"; err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestRender(t *testing.T) {
	p := statements(t)
	long := strings.Repeat("1+", 500)
	for input, want := range map[string]string{
		"\tx =\t世界 while;\r\n": " 1 |     x = 世界 while;\n   |              ^~~~~\n",
		"\uFEFFx = \x1b\x07 )": " 1 | x = \\x1b\\a )\n   |     ^~~~~~\n",
		"x = (\n1;":            " 1 | x = (\n   |     ^ opened here\n 2 | 1;\n   |  ^\n",
		"x = " + long + ")" + long: " 1 | ..." + long[:60] + ")" + long[:59] + "...\n" +
			"   | " + strings.Repeat(" ", 63) + "^\n",
	} {
		_, err := p.Parse(input)
		if got := runtime.Render(err); got != err.Error()+"\n"+want {
			t.Errorf("on %.40q: got\n%swant\n%s", input, got, want)
		}
	}
}

func TestRenderKeepsAllTheText(t *testing.T) {
	_, a := parser(t, "s: 'x'").Parse("a")
	_, b := parser(t, "s: 'x'").Parse("b")
	textA := a.Error()
	quoteA := "\n 1 | a\n   | ^\n"
	textB := b.Error()
	quoteB := "\n 1 | b\n   | ^\n"
	for want, err := range map[string]error{
		"no place\n": errors.New("no place"),
		textA + quoteA + "disk full\n" + textB + quoteB: errors.Join(a, errors.New("disk full"), b),
		"loading: " + textA + " (again)" + quoteA:       fmt.Errorf("loading: %w (again)", a),
		"loading: " + textB + quoteB:                    fmt.Errorf("loading: %w", syntaxError(t, b)),
		textA + "; " + textB + quoteA + quoteB[1:]:      fmt.Errorf("%w; %w", a, b),
		"it is bad\n": fmt.Errorf("it is bad%.0w", a),
	} {
		if got := runtime.Render(err); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestNotClosedIsSaidOnlyIfTrue(t *testing.T) {
	p := parser(t, "%token W [a-z]+; s: l+; l: '{' W (',' W)* ','? '}'")
	for input, want := range map[string]bool{
		"{\na\nb,\n}":        false,
		"{\na\nb,\n":         true,
		"{\na\n{ b }":        true,
		"{\na\nb }\n{ c }":   false,
		"{\na\n{ b } c\n}\n": false,
	} {
		_, err := p.Parse(input)
		said := strings.HasSuffix(err.Error(), `"{" at 1:1 is not closed`)
		if said != want || said != (syntaxError(t, err).Unclosed.Text() == "{") {
			t.Errorf("on %q: %v", input, err)
		}
	}
	// The bracket that is open at the end is one that a repair made up.
	_, err := parser(t, "s: 'f' '(' 'a'* ')'").Parse("f a a a a a a a a", runtime.Repair())
	if strings.Contains(err.Error(), "not closed") {
		t.Error(err)
	}
}

func TestOnlyOperatorsAreCalledSo(t *testing.T) {
	const levels = "%token W [a-z]+; %left '{'; %left '+' '-'; %left '*' '/'; %left '!'; "
	for _, rules := range []string{
		"s: 'for' e '{' '}'; e: W | e ('+' | '-' | '*' | '/') e | e '!'",
		"s: 'for' e block; block: '{' '}'; e: W | sum | e '!'; sum: e ('+' | '-' | '*' | '/') e",
	} {
		_, err := parser(t, levels+rules).Parse("for x }")
		if want := `1:7: unexpected "}", expected operator or "{"`; err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestBlankTokensGoByTheirName(t *testing.T) {
	_, err := parserOf(t, putLines()).Parse("put\n")
	if want := "1:4: unexpected end of line, expected NUM"; err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestLongTokenBreaksOff(t *testing.T) {
	for _, rule := range []string{"(W '=' (short | long))*", "(W '=' (short | long)+)*"} {
		b := grammar.New()
		b.Skip(`\s+`)
		b.Token("W", `[a-z]+`)
		b.Token("short", `"([^"\\\n]|\\[n"])*"`)
		b.Token("long", `"""([^"\\]|\\[n"]|\\u\d{4}|""?[^"\\])*"""`)
		b.Rule("s").Is(rule)
		p := parserOf(t, b)
		for input, want := range map[string]string{
			"a=\"\"\"\nb\nc \\q\"\"\" d=\"\"": `3:3: malformed long: unexpected "q"`,
			`a="""b \u12x"""`:                 `1:8: malformed long: unexpected "x"`,
			"a=\"\"\"b\nc":                    "1:3: unterminated long",
			`a="""`:                           "1:3: unterminated long",
			`a="""b" ?`:                       "1:3: unterminated long",
			"a=\"b\nc":                        "1:3: unterminated short",
		} {
			_, err := p.Parse(input)
			e := syntaxError(t, err)
			if !strings.HasPrefix(e.Error(), want) || e.Incomplete != strings.HasSuffix(want, "long") {
				t.Errorf("%q: got %v, incomplete %v; want %s", input, e, e.Incomplete, want)
			}
			_, err = p.Parse(input, runtime.Repair())
			if strings.Contains(want, "long") && len(err.(runtime.ErrorList)) != 1 {
				t.Errorf("%q with repair: %v", input, err)
			}
		}
	}
}

func TestOnlyWhatCouldStandThereIsExpected(t *testing.T) {
	b := testkit.Builder("f: 'f' '(' ')' | 'f' ';' | 'f' '#' | 'g' '(' ')'")
	b.Literal("'('", grammar.Adjacent())
	b.Literal("'#'", grammar.AtLineStart())
	wantReadings(t, b, map[string]string{
		"f ?":  `1:3: unexpected "?", expected ";"`,
		"f?":   `1:2: unexpected "?", expected "(" or ";"`,
		"f\n?": `2:1: unexpected "?", expected "#" or ";"`,
		"f (":  `1:3: unexpected "(", expected ";"; "(" must directly follow the token before`,
		"g ?":  `1:3: unexpected "?"; "(" must directly follow the token before`,
	})
}
