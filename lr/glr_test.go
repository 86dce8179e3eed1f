package lr_test

import (
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

func TestWarningsAllowForGLR(t *testing.T) {
	const name = `%token name [a-z]+; `
	const op = name + `%token OP \+?=; `
	for _, c := range []struct {
		rules, plain string
		staysTrue    bool
		accepts      string
	}{
		{rules: "s: a '+' '+' | b '+' '-'; a: '!'; b: '!'", plain: "can never be reduced", accepts: "!+-"},
		{rules: "%right '+'; s: a '+' '+' | '!' '+' '-'; a: '!' %prec '+'", plain: "never be reduced", staysTrue: true},
		{rules: name + "s: 'on' '!' | name '?'", plain: "hides name", accepts: "on?"},
		{rules: op + "s: name OP name | name '=' '!'", plain: "loses the text", staysTrue: true},
		{
			rules: op + "s: a OP name | a '=' '!' | b '=' name; a: name; b: name",
			plain: "loses the text", accepts: "x = x",
		},
	} {
		b := testkit.Builder(c.rules)
		b.Keywords(grammar.Soft())
		a := testkit.Must(lr.Build(testkit.Must(b.Build())(t), lr.IELR1))(t)
		general := testkit.Must(table.Build(a, table.GLR()))(t)
		if got := messages(append(a.Warnings(), a.HiddenNames()...)); !strings.Contains(got, c.plain) {
			t.Errorf("%s: want %q in\n%s", c.rules, c.plain, got)
		}
		got := messages(append(general.Automaton().Warnings(), general.Automaton().HiddenNames()...))
		if strings.Contains(got, c.plain) != c.staysTrue {
			t.Errorf("%s: with GLR, got\n%s", c.rules, got)
		}
		p := testkit.Must(tree.NewParser(general))(t)
		lostSentences(t, p, got)
		if _, err := p.Parse(c.accepts); c.accepts != "" && err != nil {
			t.Errorf("%s: %v", c.rules, err)
		}
	}
}

func TestWarnsOfPreferWithoutGLR(t *testing.T) {
	b := grammar.New()
	b.Rule("s").Is("'x'").Prefer(1)
	general := testkit.Table(t, b, lr.IELR1, table.GLR()).Automaton()
	if got := general.Warnings(); len(got) > 0 {
		t.Errorf("with GLR, got %v", got)
	}
	plain := testkit.Must(table.Build(general))(t).Automaton()
	if got := messages(plain.Warnings()); got != "Prefer has no effect, because the table is built without GLR()" {
		t.Errorf("got %q", got)
	}

	b = testkit.Builder("%token name [a-z]+; s: 'on' <name or keyword>")
	b.Keywords(grammar.Soft())
	if got := testkit.Table(t, b, lr.IELR1).Automaton().Warnings(); len(got) > 0 {
		t.Errorf("with no Prefer declared, got %v", got)
	}
}
