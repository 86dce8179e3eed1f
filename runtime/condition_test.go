package runtime_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
)

// wantReadings checks for each input its labels and tokens, or else its error. It
// does so with and without Repair, which must not change what is valid.
func wantReadings(t *testing.T, b *grammar.Builder, cases map[string]string) {
	t.Helper()
	p := parserOf(t, b)
	for input, want := range cases {
		n, err := p.Parse(input, runtime.KeepTrivia())
		got := fmt.Sprint(err)
		if err == nil {
			got = n.String()
		}
		if got != want {
			t.Errorf("on %q:\ngot  %s\nwant %s", input, got, want)
		}
		plain, _ := p.Parse(input)
		repaired, repairs := p.Parse(input, runtime.Repair(), runtime.KeepTrivia())
		same := err != nil || plain.Equal(n) && repaired.Equal(n) && repairs == nil
		if !same || repaired == nil || repaired.Source() != input {
			t.Errorf("on %q: got %v, and with Repair %v, %v", input, plain, repaired, repairs)
		}
	}
}

func TestWhole(t *testing.T) {
	const rules = "%token W [a-z]+; %left '-' '&&'; %left '&'; " +
		"s: W ':=' e | W '--'; e: W | e '-' e | e '&&' e | '-' e | '&' e"
	wantReadings(t, testkit.Builder(rules), map[string]string{
		"x := a--b": `(s "x" ":=" (e (e "a") "-" (e "-" (e "b"))))`,
	})
	strict := map[string]string{
		"x := a--b":  `1:7: unexpected "--", expected "-", "&&" or end of input`,
		"x := &&y":   `1:6: unexpected "&&", expected W, "-" or "&"`,
		"x := a- -b": `(s "x" ":=" (e (e "a") "-" (e "-" (e "b"))))`,
	}
	b := testkit.Builder(rules)
	b.LongestMatch()
	wantReadings(t, b, strict)

	b = testkit.Builder("s: (K '=' ('on' | N))*; %token N [0-9]+")
	b.Token("K", `[a-z0-9-]+`, grammar.Whole())
	b.Keywords(grammar.Soft())
	wantReadings(t, b, map[string]string{
		"a = on-line = 2": `1:5: unexpected K "on-line", expected N or "on"`,
		"on = on b = 2":   `(s "on" "=" "on" "b" "=" "2")`,
	})
}

func TestLineBreaksAsInGo(t *testing.T) {
	b := testkit.Builder("%token W [a-z]+; %left '+'; s: (e ';')*; e: W | e '+' e | '(' e ')' | '{' s '}'")
	b.Skip(`//.*|/\*([^*]|\*+[^*/])*\*+/|\\\n`)
	b.LineBreaks("';'").After("W", "')'", "'}'")
	wantReadings(t, b, map[string]string{
		"a\n\n// c\nb":       `(s (e "a") "" (e "b") "")`,
		"a /* \n */ b\r\n":   `(s (e "a") "" (e "b") "")`,
		"a +\nb;\n":          `(s (e (e "a") "+" (e "b")) ";")`,
		"a \\\n+ b // c":     `(s (e (e "a") "+" (e "b")) "")`,
		"{\na\n}\n":          `(s (e "{" (s (e "a") "") "}") "")`,
		"a /* */ b":          `1:9: unexpected W "b", expected ";" or "+"`,
		"(a // c\n)":         `1:8: unexpected end of line, expected "+" or ")"`,
		"a\n+ b":             `2:1: unexpected "+", expected W, "(", "{" or end of input`,
		"(a":                 `1:3: unexpected end of input, expected "+" or ")"; "(" at 1:1 is not closed`,
		"{\n\t{\n\t\ta\n}\n": `5:1: unexpected end of input, expected W, "(", "{" or "}"; "{" at 1:1 is not closed`,
	})
	for input, want := range map[string]string{
		"{\n\t{\n\t\ta\n\tb\n}\n": "{ { a  +} +; b  } ",
		"(c\nd\n":                 "( c +)  d ",
	} {
		n, err := parserOf(t, b).Parse(input, runtime.Repair())
		if words(n) != want || len(err.(runtime.ErrorList)) != 1 {
			t.Errorf("on %q: got %q\n%v", input, words(n), err)
		}
	}
}

func TestLineBreaksByContext(t *testing.T) {
	b := testkit.Builder("%token W [a-z0-9]+; %left '+'; %left '.'; " +
		"s: e (NL e)*; e: W | e '+' e | e '.' W | '[' (e ',')* ']'")
	b.Skip(`//.*`)
	b.LineBreaks("NL").NotBefore("'.'")
	wantReadings(t, b, map[string]string{
		"a +\nb":        `(s (e (e "a") "+" (e "b")))`,
		"[1,\n2\n,\n]":  `(s (e "[" (e "1") "," (e "2") "," "]"))`,
		"a\n// c\n.b\n": `(s (e (e "a") "." "b"))`,
		"\na\n\nb\n":    `(s (e "a") "" (e "b"))`,
		"a\n+ b":        `2:1: unexpected "+", expected W or "["`,
	})
}

func TestVerbatim(t *testing.T) {
	b := testkit.Builder(`%token Q '[^']*'; s: Q`)
	b.Verbatim()
	p := parserOf(t, b)
	for _, input := range []string{"'x\ry\rz'", "'x\r\ny'", "'\xff\xfe\x00'"} {
		if n := testkit.Must(p.Parse(input))(t); n.Children[0].Text != input {
			t.Errorf("%q became %q", input, n.Children[0].Text)
		}
	}
	for input, want := range map[string]string{
		"\uFEFF'a'":          `1:1: unexpected "\ufeff", expected Q`,
		"\xff\xfe'\x00'\x00": `1:1: unexpected "\xff\xfe", expected Q`,
		"'a\rb\rc' ?":        `1:9: unexpected "?", expected end of input`,
	} {
		if _, err := p.Parse(input); fmt.Sprint(err) != want {
			t.Errorf("on %q: got %v, want %s", input, err, want)
		}
	}
}

// typedefs returns a parser of a little C, whose value says what each statement is.
func typedefs(t *testing.T) *runtime.Parser[string] {
	b := testkit.Builder(`%token W [A-Za-z]+; s: st*; open: '{' %as open; ` +
		`st: 'typedef' 'int' W ';' %as typedef | T '*'? W ';' %as declaration | W '*' W ';' %as product | ` +
		`open s '}' %as block`)
	isType := func(types *[]string, name string) bool { return slices.Contains(*types, name) }
	b.Token("T", `[A-Za-z]+`, grammar.When(isType))
	b.Literal("'int'", grammar.Soft())
	built := testkit.Table(t, b, lr.IELR1)
	return testkit.Must(runtime.NewParser(built, runtime.Actions[string]{
		Token: func(token runtime.Token) (string, error) { return token.Text, nil },
		Reduce: func(r runtime.Reduction[string]) (string, error) {
			types := r.State.(*[]string)
			switch label := built.Grammar().Label(r.Production); label {
			case "open":
				*types = append(*types, "{")
			case "typedef":
				*types = append(*types, r.Values[2])
			case "block":
				*types = (*types)[:slices.Index(*types, "{")]
				return r.Values[1], nil
			case "":
				return strings.Join(r.Values, ""), nil
			default:
				return label + ";", nil
			}
			return "", nil
		},
	}))(t)
}

func TestFeedback(t *testing.T) {
	p := typedefs(t).With(runtime.Repair())
	for _, c := range []struct {
		input, want string
		errors      int
	}{
		{"{ typedef int T; T * x; } T * x;", "declaration;product;", 0},
		{"{ typedef int int; int * int; } int * x;", "declaration;product;", 0},
		{"a * ; { typedef int T; T * x; } T * x;", "product;declaration;product;", 1},
		{"{ typedef int T  T x; T * x; } T * x;", "declaration;declaration;product;", 1},
		{"{ typedef int T; T * x } T * x;", "declaration;product;", 1},
		{"{ typedef int T; ? T * x; } ? T * x;", "declaration;product;", 2},
	} {
		got, err := p.Parse(c.input, runtime.WithState(new([]string)))
		list, _ := err.(runtime.ErrorList)
		if got != c.want || len(list) != c.errors {
			t.Errorf("on %q: got %s\n%v", c.input, got, err)
		}
	}
	_, err := p.Parse("a * b;")
	const want = "a token needs state of type *[]string, but the parse has <nil>"
	if !strings.HasPrefix(fmt.Sprint(err), want) {
		t.Errorf("got %v", err)
	}
}

func TestBodyBelow(t *testing.T) {
	b := testkit.Builder(`%token W [a-z]+; %token Q "[^"]*"; s: ('(' e (',' e)* ')' ';')*; e: W | Q | DOC`)
	b.Token("DOC", `<<[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
	b.LineBreaks("';'")
	wantReadings(t, b, map[string]string{
		"(a, <<END, b)\n  x\nEND\n(c)": `(s "(" (e "a") "," (e "<<END\n  x\n") ` +
			`"," (e "b") ")" "" "(" (e "c") ")" "")`,

		"(<<A,\r\n)\r\nA\r\n<<B)\r\nB": `(s "(" (e "<<A\n)\n") "," (e "<<B\n") ")" "")`,
		"(<<END)\nx\nENDING\n":         `1:2: unterminated DOC: no line holds only "END"`,
		"(<<END, \"a\nb\")\nEND\n(c)\n": `1:9: Q must end on its line, ` +
			`since the next belongs to a here-document`,
	})
}

func TestConditionMistakes(t *testing.T) {
	for want, declare := range map[string]func(*grammar.Builder){
		"matches the empty string": func(b *grammar.Builder) { b.Literal("'a'", grammar.FollowedBy(`x*`)) },
		"$ can only end":           func(b *grammar.Builder) { b.Literal("'a'", grammar.FollowedBy(`$x`)) },
		"missing closing )":        func(b *grammar.Builder) { b.Literal("'a'", grammar.NotFollowedBy(`(`)) },
		"of no use without":        func(b *grammar.Builder) { b.Literal("'a'", grammar.Delimiter(`a`)) },
		"a token with a Delimiter": func(b *grammar.Builder) { b.Literal("'a'", grammar.BodyBelow()) },
		"remembers no delimiter": func(b *grammar.Builder) {
			b.Literal("'a'", grammar.Delimiter(`a`), grammar.Pop())
		},
		"When with no function":      func(b *grammar.Builder) { b.Literal("'a'", grammar.When[int](nil)) },
		"s, which is not a terminal": func(b *grammar.Builder) { b.LineBreaks("';'").After("s") },
		"would never be read":        func(b *grammar.Builder) { b.LineBreaks(`'\n'`) },
	} {
		b := testkit.Builder("s: 'a' ';'")
		declare(b)
		if _, err := b.Build(); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestConditionOnLineEnds(t *testing.T) {
	b := testkit.Builder(`%token W [a-z]+; s: (W | DOS)*`)
	b.Token("DOS", `!`, grammar.FollowedBy(`\r\n`))
	wantReadings(t, b, map[string]string{"a!\r\n": `(s "a" "!")`})

	// The newline that a text lacks is subject to conditions too.
	b = grammar.New()
	b.Literal(`'\n'`, grammar.FollowedBy(`a`))
	b.Rule("s").Is(`'a' '\n' 'a'?`)
	if n, err := parserOf(t, b).Parse("a"); err == nil {
		t.Errorf("got %v", n)
	}
}

func TestLongestClosingToken(t *testing.T) {
	b := testkit.Builder(`s: OPEN TEXT* CLOSE`)
	b.Token("OPEN", `<[A-Z]`, grammar.Delimiter(`[A-Z]`), grammar.Push("body"))
	b.Token("CLOSE", `>+[A-Z]`, grammar.Delimiter(`[A-Z]`), grammar.In("body"), grammar.Pop())
	b.Token("TEXT", `>*[A-Z]`, grammar.In("body"))
	closer := strings.Repeat(">", 256) + "A"
	wantReadings(t, b, map[string]string{
		"<A" + closer:  `(s "<A" "` + closer + `")`,
		"<A>" + closer: `1:261: unexpected end of input, expected CLOSE or TEXT; the delimiter "A" is not closed`,
	})
}

func TestLexWithoutParser(t *testing.T) {
	b := testkit.Builder(`%token W [a-z]; s: (W | T | CALL | '+' W | '.' | ';')*`)
	b.Token("T", `[a-z]`, grammar.When(func(any, string) bool { return true }))
	b.Token("CALL", `\(`, grammar.Adjacent())
	b.LineBreaks("';'").NotBefore("'.'")
	g := testkit.Must(b.Build())(t)
	l := testkit.Must(lex.Build(g))(t)
	if got := lexedTokens(g, l, "+\na\n."); got != `["'+'+" "';'" "Wa" "'.'."]` {
		t.Errorf("got %s", got)
	}
	_, err := l.Scan(runtime.NewFile("", " (")).Next()
	if fmt.Sprint(err) != `1:2: unexpected "("; CALL must directly follow the token before` {
		t.Errorf("got %v", err)
	}
}
