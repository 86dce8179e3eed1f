package yacc_test

import (
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/grammar/yacc"
	"github.com/viable-go/viable/internal/testkit"
)

func TestWriteKeepsTheTerminalsOfTheLexer(t *testing.T) {
	b := grammar.New()
	b.Token("name", `\w+`)
	b.Token("call", `\(`, grammar.Adjacent())
	b.LineBreaks("EOL")
	b.Rule("s").Is(`name call '(' EOL`)
	g := testkit.Must(b.Build())(t)
	if got := g.String(); got != "s ::= name call '(' EOL\n" {
		t.Errorf("the grammar prints as %q", got)
	}
	var file strings.Builder
	if err := yacc.Write(&file, g); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"%token call\n", "%token EOL\n", ": name call '(' EOL\n"} {
		if !strings.Contains(file.String(), line) {
			t.Errorf("%q is missing from\n%s", line, &file)
		}
	}
}
