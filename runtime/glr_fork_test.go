package runtime_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/grammar/yacc"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/table"
)

func TestErrorProductionsKeepEveryReading(t *testing.T) {
	p := general(t, testkit.Builder("%token W [a-z]+; s: st*; a: W; b: W; args: '(' (W+ | error) ')'; "+
		"st: a args ';' | b args '!' | a '[' (W | error) ']' | b '[' (W W | error) ']'"))
	for _, c := range []struct {
		input, want string
		errors      int
	}{
		{"f (x 1) ;", `(s (st (a "f") (args "(" "x 1" ")") ";"))`, 1},
		{"f (x 1) ! g (2) ;", `(s (st (b "f") (args "(" "x 1" ")") "!") (st (a "g") (args "(" "2" ")") ";"))`, 2},
		{"f [1] g (x) !", `(s (st (a "f") "[" "1" "]") (st (b "g") (args "(" "x" ")") "!"))`, 1}, // a tie
	} {
		n, err := p.Parse(c.input)
		if n.String() != c.want || len(err.(runtime.ErrorList)) != c.errors {
			t.Errorf("%q: got %v\n%v", c.input, n, err)
		}
	}
}

func TestSourceFailsInAFork(t *testing.T) {
	p := general(t, testkit.Builder("s: a 'x'* | b 'x'* 'y'; a: ε; b: ε"))
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	n, err := p.ParseTokens(lexer.Scan(runtime.NewFile("", "x x ? y")))
	if n != nil || fmt.Sprint(err) != `1:5: unexpected "?"` {
		t.Errorf("got %v, %v", n, err)
	}
}

func TestNamedEndInAFork(t *testing.T) {
	const source = "%token END 0\n%%\ns: a 'x' 'x' END | b 'x' 'x' 'y' END | b 'x' 'x' 'z'; a: ; b: ;"
	b, _, err := yacc.Read("end.y", strings.NewReader(source))
	if err != nil {
		t.Fatal(err)
	}
	p := general(t, b)
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	for text, want := range map[string]string{"xx": "a", "xxy": "b", "xxz": "b"} {
		n := testkit.Must(p.Parse(text))(t)
		fed := testkit.Must(p.ParseTokens(lexer.Scan(runtime.NewFile("", text))))(t)
		if n.Children[0].Name != want || spans(fed) != spans(n) || fed.String() != n.String() {
			t.Errorf("%q: got %s, and from tokens %s", text, spans(n), spans(fed))
		}
	}
}

func TestLimitsAndFailuresInAFork(t *testing.T) {
	built := testkit.Table(t, testkit.Builder("%token W [a-z]+; s: a e '!' | b e '?'; a: ε; b: ε; e: '(' e ')' | W"),
		lr.IELR1, table.GLR())
	var seen []string
	p := testkit.Must(runtime.NewParser(built, runtime.Actions[int]{Token: func(t runtime.Token) (int, error) {
		seen = append(seen, t.Text)
		switch t.Text {
		case "panic":
			panic(t.Text)
		case "bad":
			return 0, errors.New("refused")
		}
		return 0, nil
	}}))(t)
	if _, err := p.Parse("((bad))?"); fmt.Sprint(seen) != "[( ( bad]" || !strings.HasPrefix(fmt.Sprint(err), "1:3: ") {
		t.Errorf("got %v after %v", err, seen)
	}
	func() {
		defer func() {
			if got := recover(); got != "panic" {
				t.Errorf("recovered %v", got)
			}
		}()
		p.Parse("(panic)?")
	}()
	testkit.Must(p.Parse("(x)?", runtime.MaxDepth(4)))(t)
	var limit *runtime.LimitError
	_, err := p.Parse("((((((x))))))?", runtime.MaxDepth(4))
	if !errors.As(err, &limit) || limit.Limit != "MaxDepth" || limit.Pos.Offset != 3 {
		t.Errorf("got %v", err)
	}
}

func TestStateBetweenForks(t *testing.T) {
	b := testkit.Builder("%token W [a-z]+; s: st*; a: ε; b: ε; " +
		"st: a 'def' W ';' %as define | b 'def' W '!' | a T '*' W ';' %as declare | b W '*' W ';' %as multiply")
	b.Token("T", `[a-z]+`, grammar.When(func(types map[string]bool, text string) bool { return types[text] }))
	built := testkit.Table(t, b, lr.IELR1, table.GLR())
	p := testkit.Must(runtime.NewParser(built, runtime.Actions[string]{
		Token: func(t runtime.Token) (string, error) { return t.Text, nil },
		Reduce: func(r runtime.Reduction[string]) (string, error) {
			label := built.Grammar().Label(r.Production)
			if label == "define" {
				r.State.(map[string]bool)[r.Values[2]] = true
			}
			if label == "" {
				return strings.Join(r.Values, " "), nil
			}
			return label, nil
		},
	}))(t)
	got, err := p.Parse("t*x; def t; t*x; u*x;", runtime.WithState(map[string]bool{}))
	if got != "multiply define declare multiply" {
		t.Errorf("got %q, %v", got, err)
	}
}
