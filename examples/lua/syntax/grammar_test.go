package syntax

import (
	"testing"

	"github.com/viable-go/viable/runtime/parsetest"
)

func TestGrammar(t *testing.T) {
	k := parsetest.New(Parser(), parsetest.TokenText("long string", "[[l]]"))
	k.Corpus(t, "testdata")
	k.Conflicts(t)
	k.NoWarnings(t)
	k.Covered(t)
}

func TestCarriageReturnEndsALine(t *testing.T) {
	for _, text := range []string{"x = 'a\rb'\n", "-- c\rx =\n"} {
		if _, err := Parser().Parse(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestValues(t *testing.T) {
	k := parsetest.New(Parser())
	a := &Name{Text: "a"}
	b := &Name{Text: "b"}
	table := &Table{[]Field{{String("b"), Number("0x1p4")}}}
	for text, want := range map[string]Expr{
		"-a ^ b .. a .. b":                       &Binary{&Unary{"-", &Binary{a, "^", b}}, "..", &Binary{a, "..", b}},
		"a:m{b = 0x1p4}\n(a)":                    &Call{&Call{a, "m", []Expr{table}}, "", []Expr{a}},
		`'\65\x42\u{20AC}\u{7FFFFFFF}\z  \n'`:    String("AB€\xFD\xBF\xBF\xBF\xBF\xBF\n"),
		"--[=[ ]] ]=] [==[\r\n]]\r\n]==] -- end": String("]]\n"),
	} {
		k.Value(t, "return "+text, Block{&Return{[]Expr{want}}}, parsetest.IgnoreSpans())
	}
	method := &Assign{[]Expr{&Index{a, String("b")}}, []Expr{&Function{Method: true}}}
	k.Value(t, "function a:b() end", Block{method}, parsetest.IgnoreSpans())
}
