package grammar_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

func TestOrKeywordAndDisplay(t *testing.T) {
	b := grammar.New()
	b.Skip(` +`)
	b.Token("NAME", `[a-z]+`, grammar.Display("name"))
	b.Rule("block").Is("'do' path 'end'")
	b.Rule("path").Display("a path").Is("NAME ('.' <NAME or keyword>)*")
	a := testkit.Must(lr.Build(testkit.Must(b.Build())(t), lr.LALR1))(t)
	p := testkit.Must(tree.NewParser(testkit.Must(table.Build(a))(t)))(t)
	for input, want := range map[string]string{
		"do a.end.b end": `(block "do" (path "a" "." "end" "." "b") "end")`,
		"do a.":          "expected name",
		"do":             "expected a path",
	} {
		if got := fmt.Sprint(p.Parse(input)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", input, got, want)
		}
	}

	b.Rule("path").Is("<block or keyword>")
	if _, err := b.Build(); err == nil || !strings.Contains(err.Error(), "block is not a token") {
		t.Errorf("got %v", err)
	}
}

func TestOrKeywordClass(t *testing.T) {
	for rhs, want := range map[string]bool{"<NAME or keyword> | '-' 'x'": true, "<NAME or keyword> | 'x' '-'": false} {
		b := grammar.New()
		b.Terminals("NAME")
		b.Rule("s").Is(rhs)
		if class := testkit.Must(lr.Classify(testkit.Must(b.Build())(t)))(t); class.LL1 != want {
			t.Errorf("%s: LL(1) is %v", rhs, class.LL1)
		}
	}
}
