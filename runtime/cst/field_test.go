package cst_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
)

func words(rhs string) *grammar.Builder {
	b := grammar.New()
	b.Skip(` +`)
	b.Token("W", `[a-z]+`)
	b.Rule("s").Is(rhs)
	return b
}

func withItems(t *testing.T, rhs string) *cst.Parser {
	b := words(rhs)
	b.Rule("item").Hide().Is("W | '(' W+ ')' | W '!'").Or("'?'").As("unknown")
	return testkit.Must(cst.NewParser(testkit.Table(t, b, lr.IELR1)))(t)
}

func fieldText(n cst.Node, name string) string {
	var texts []string
	for child := range n.Fields(name) {
		texts = append(texts, child.Text())
	}
	return strings.Join(texts, "|")
}

func TestFields(t *testing.T) {
	many := strings.Repeat("a b! (c d) ", 400)
	tests := []struct{ rhs, text, x, y string }{
		{"x:item '=' y:item", "a = (b c)", "a", "(b c)"},
		{"x:item? '=' y:item?", "= b", "", "b"},
		{"x:item* '=' y:item*", "a (b c) d! = e f", "a|(b c)|d!", "e|f"},
		{"x:item y:'=' x:item", "a = b", "a|b", "="},
		{"x:(item y:'=' item)", "a = b", "a|b", "="},
		{"('+' x:item | '-' y:item)", "- b", "", "b"},
		{"x:(item (',' item)*) y:';'", "a, b, c;", "a|,|b|,|c", ";"},
		{"y:'=' item* x:';'", "= " + many + ";", ";", "="},
		{"'0'? '1'? '2'? '3'? '4'? x:'5'? '6'? '7'? '8'? y:item?", "1 5 8 a", "5", "a"},
	}
	for _, test := range tests {
		root := testkit.Must(withItems(t, test.rhs).Parse(test.text))(t).Root()
		for name, want := range map[string]string{"x": test.x, "y": test.y, "z": "", "": ""} {
			first, _, _ := strings.Cut(want, "|")
			if got := fieldText(root, name); got != want || root.Field(name).Text() != first {
				t.Errorf("%s: field %q is %q, first %v; want %q", test.rhs, name, got, root.Field(name), want)
			}
		}
	}
}

func TestFieldThatRepairInserted(t *testing.T) {
	tree, err := withItems(t, "x:item '=' item y:';'").Parse("a = b", runtime.Repair())
	if err == nil || !tree.Root().Field("y").Inserted() || tree.Root().Field("x").Inserted() {
		t.Errorf("got %v, %v", tree, err)
	}
}

func TestHide(t *testing.T) {
	var names []string
	for n := range testkit.Must(withItems(t, "item*").Parse("a b! ?"))(t).Root().Children() {
		names = append(names, n.Name())
	}
	if got := fmt.Sprint(names); got != "[W item unknown]" {
		t.Errorf("the children are %s", got)
	}
}

func TestTypedFields(t *testing.T) {
	g := viable.New()
	g.Skip(` +`)
	word := viable.Token(g, "W", `[a-z]+`, viable.Text)
	value := viable.Rule[string](g, "value").Is(word).Hide()
	call := viable.Rule[int](g, "call").Is(viable.Seq2(
		word.Field("name").Then("("), viable.SepBy(value, ",").Field("args").Then(")"),
		func(_ string, args []string) int { return len(args) }))
	typed := testkit.Must(viable.Compile(call))(t)
	if n, err := typed.Parse("f(a, b)"); n != 2 || err != nil {
		t.Errorf("the action got %d arguments, %v", n, err)
	}
	root := testkit.Must(testkit.Must(cst.NewParser(typed.Table()))(t).Parse("f(a, b)"))(t).Root()
	if fieldText(root, "name") != "f" || fieldText(root, "args") != "a|,|b" || !root.Field("args").IsToken() {
		t.Errorf("got %v", root)
	}
}

func TestBadFields(t *testing.T) {
	for rhs, want := range map[string]string{
		"W (',' x:W)*":                       "the field x inside (',' W)*; name the whole repetition",
		"x: W":                               `unexpected ":"`,
		"x:":                                 `unexpected ":"`,
		"x:y:W":                              `unexpected ":"`,
		strings.Repeat("x:('a' | 'b') ", 13): "combinations of options and choices beside its fields",
	} {
		if _, err := words(rhs).Build(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", rhs, err, want)
		}
	}
	g := viable.New()
	word := viable.Token(g, "W", `[a-z]+`, viable.Text)
	_, err := viable.Compile(viable.Rule[string](g, "s").Is(word.Hide().Field("")))
	for _, want := range []string{"Hide needs a symbol made by Rule", "the name of a Field is empty"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
