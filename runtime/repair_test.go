package runtime_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
)

// words returns the tokens of a tree, with a plus before those that are inserted.
func words(n *tree.Node) string {
	var list []string
	for token := range n.Tokens() {
		if token.Inserted {
			list = append(list, "+"+token.Text)
		} else {
			list = append(list, token.Text)
		}
	}
	return strings.Join(list, " ")
}

func putLines() *grammar.Builder {
	b := grammar.New()
	b.Skip(` +`)
	b.Token("NUM", `[0-9]+`)
	b.Literal(`'\n'`, grammar.Display("end of line"))
	b.Rule("s").Is("line*")
	b.Rule("line").Is(`'put' NUM '\n'`)
	b.Rule("line").Is(`'put' error '\n'`).As("broken")
	return b
}

func TestEachBrokenLineIsAnError(t *testing.T) {
	const input = "put\nput\nput\n"
	endRecovery := func(r runtime.Reduction[int]) (int, error) {
		r.EndRecovery()
		return 0, nil
	}
	actions := runtime.Actions[int]{Labels: map[string]func(runtime.Reduction[int]) (int, error){"broken": endRecovery}}
	for _, m := range testkit.Methods[1:] {
		built := testkit.Table(t, putLines(), m)
		quiet := testkit.Must(runtime.NewParser(built, runtime.Actions[int]{}))(t)
		eager := testkit.Must(runtime.NewParser(built, actions))(t)
		for p, want := range map[*runtime.Parser[int]]int{quiet: 1, quiet.With(runtime.Repair()): 3, eager: 3} {
			if _, err := p.Parse(input); len(err.(runtime.ErrorList)) != want {
				t.Errorf("%v: want %d errors, got\n%v", m, want, err)
			}
		}
	}
	// Here the token that would prompt the reduction is itself the next error.
	built := testkit.Table(t, testkit.Builder("s: line*; line: 'a' ';' | 'b' | error ';' %as broken"), lr.IELR1)
	_, err := testkit.Must(runtime.NewParser(built, actions))(t).Parse("?; ?; ?;")
	if len(err.(runtime.ErrorList)) != 3 {
		t.Errorf("got\n%v", err)
	}
}

func TestMisspeltKeywordsAreReplaced(t *testing.T) {
	messages := parser(t, "%token W [A-Za-z]+; s: m+; m: 'message' W '{' '}'")
	for _, c := range []struct {
		p           *tree.Parser
		input, want string
	}{
		{messages, "mesage P {}", "+message P { }"},
		{messages, "message P {} messsage Q {} message R {}", "message P { } +message Q { } message R { }"},
		{statements(t), "x = 1; pritn y; y = 2;", "x = 1 ; +print y ; y = 2 ;"},
		{statements(t), "whiel x do print 1; end", "+while x do print 1 ; end"},
		{statements(t), "while x doo print 1; end", "while x +do print 1 ; end"},
	} {
		n, err := c.p.Parse(c.input, runtime.Repair(), runtime.KeepTrivia())
		if words(n) != c.want || len(err.(runtime.ErrorList)) != 1 || n.Source() != c.input {
			t.Errorf("on %q: got %s\n%v", c.input, words(n), err)
		}
	}
}

func TestStringsAreClosedAtTheEndOfTheirLine(t *testing.T) {
	const good = "say(\"one\");\nsay(\"${x} two\");\nsay(y);\n"
	for _, text := range []string{`[^"$\n]+`, `[^"$]+`} {
		b := testkit.Builder(`%token W [a-z]+; s: line*; line: W '(' e ')' ';'; e: W | '"' (T | '${' e '}')* '"'`)
		b.Token("T", text, grammar.In("s"))
		b.Literal(`'"'`, grammar.Push("s"))
		b.Literal(`'"'`, grammar.In("s"), grammar.Pop())
		b.Literal("'${'", grammar.In("s"), grammar.Push(grammar.MainMode))
		b.Literal("'}'", grammar.Pop())
		p := parserOf(t, b)
		rest := words(testkit.Must(p.Parse(good))(t))
		for broken, want := range map[string]string{
			"say(\"abc);\n":   `say ( " abc); +" +) +; `,
			"say(\"abc);\r\n": `say ( " abc); +" +) +; `,
			"say(\"${a}\n":    `say ( " ${ a } +" +) +; `,
		} {
			n, err := p.Parse(broken+good, runtime.Repair())
			if words(n) != want+rest || len(err.(runtime.ErrorList)) != 1 || syntaxError(t, err).Pos.Line > 2 {
				t.Errorf("%s on %q: got %s\n%v", text, broken, words(n), err)
			}
		}
	}
}

const indented = `f {
	if {
		a;
	} else {
		b;
		if { c; }
		d;
	}
	e;
}
g {
	h;
}
`

func TestIndentationPlacesAMissingCloser(t *testing.T) {
	p := parser(t, "%token W [a-z]+; s: (W block)*; block: '{' st* '}'; st: W ';' | 'if' block ('else' block)?")
	want := words(testkit.Must(p.Parse(indented))(t))
	for _, original := range []string{indented, strings.NewReplacer("\t", "  ", "\n", "\r\n").Replace(indented)} {
		for i := range len(original) {
			if original[i] != '}' {
				continue
			}
			input := original[:i] + original[i+1:]
			line := 1 + strings.Count(input[:i], "\n")
			n, err := p.Parse(input, runtime.Repair(), runtime.KeepTrivia())
			near := syntaxError(t, err).Pos.Line - line
			restored := strings.ReplaceAll(words(n), "+", "") == want && n.Source() == input
			if !restored || len(err.(runtime.ErrorList)) != 1 || near < 0 || near > 1 {
				t.Errorf("without the brace on line %d: got %s\n%v", line, words(n), err)
			}
		}
	}
	_, err := p.Parse("f {\n\tif {\n\t\ta;\n\tb;\n}\n", runtime.Repair())
	const message = `4:2: missing "}" before this line, which is not indented under "{" at 2:5 (repair: insert "}")`
	if fmt.Sprint(err) != message {
		t.Errorf("got %v, want %s", err, message)
	}
}

func TestIndentationAloneIsNoError(t *testing.T) {
	p := statements(t).With(runtime.Repair())
	testkit.Must(p.Parse("while a do\n  x = 1;\ny = 2;\n    end\n"))(t)
	_, err := p.Parse("while a do\n  x = 1;\ny = 2;\n    end\nz = ;")
	if len(err.(runtime.ErrorList)) != 1 || syntaxError(t, err).Pos.Line != 5 {
		t.Errorf("got %v", err)
	}
}

func TestErrorAfterALineBreakIsReportedOnce(t *testing.T) {
	b := testkit.Builder("item: 'a' '='? ';' | '=' 'a' ';' | error ';' | '{' item* '}'")
	b.LineBreaks("';'")
	p := parserOf(t, b)
	wantItems(t, p, "{}\n?\n", `{ }|? <2:1: unexpected "?", expected "a", "=", "{" or end of input>`)
	wantItems(t, p, "=\n?\na\n", `= <2:1: unexpected "?", expected "a">|? |a `)
}

func TestSpaceBeforeAnInsertedQuoteIsNotInTheString(t *testing.T) {
	b := testkit.Builder(`s: ('say' '"' text '"')*`)
	b.Literal(`'"'`, grammar.Push("string"))
	b.Literal(`'"'`, grammar.In("string"), grammar.Pop())
	b.Token("text", `[^"]+`, grammar.In("string"))
	p := parserOf(t, b).With(runtime.Repair())
	const text = `say  hello" say "x"`
	const want = `say +" hello " say " x "`
	for _, opts := range [][]runtime.Option{nil, {testkit.Untuned()}} {
		if n, _ := p.Parse(text, opts...); words(n) != want {
			t.Errorf("with %d options: got %s", len(opts), words(n))
		}
	}
	wantItems(t, p, text, want+`<1:6: unexpected "hello", expected "\"" (repair: insert "\"")>`)
}
