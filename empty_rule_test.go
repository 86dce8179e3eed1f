package viable_test

import (
	"fmt"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
)

// A TokenSource has an empty rule reduced before the token at which it starts is read.
func TestSpanThatStartsWithAnEmptyRule(t *testing.T) {
	g, word := words()
	mark := viable.Rule[string](g, "mark")
	mark.Is(viable.Seq1(viable.Here(), func(c viable.Context) string { return fmt.Sprint(c.Span().Start) }))
	part := viable.Seq4(mark, mark, word, viable.Here(), func(at, _, _ string, c viable.Context) string {
		return fmt.Sprint(at, " ", c.Span().Start, c.Span().End)
	})
	p := viable.MustCompile(part.Between("(", ")"))
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	if got := fmt.Sprint(p.ParseTokens(lexer.Scan(runtime.NewFile("", "(  ab )")))); got != "1 3 5<nil>" {
		t.Errorf("got %s", got)
	}
}
