package viable_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
)

// The values of tokens wait while the parse is forked, also those that recovery makes.
func TestTypedRecoveryInAFork(t *testing.T) {
	g, w := words()
	skipped := viable.Seq1(viable.ErrorToken(), func(e *viable.SyntaxError) string {
		return "<" + e.Skipped.Text() + ">"
	})
	argument := viable.Rule[string](g, "argument").Is(viable.Choice(w, skipped).Between("(", ")"))
	form := func(name, mark string) viable.Sym[string] {
		head := viable.Rule[string](g, name).Is(viable.Seq1(w, strings.ToUpper))
		return viable.Seq3(head, viable.Many1(argument), viable.OneOf(mark),
			func(head string, arguments []string, mark string) string {
				return fmt.Sprint(name, " ", head, arguments, mark)
			})
	}
	statement := viable.Rule[string](g, "statement").Is(form("call", "!"), form("query", "?"))
	p := testkit.Must(viable.Compile(viable.Many(statement), viable.GLR()))(t)
	for _, c := range []struct {
		input, want string
		opts        []viable.Option
	}{
		{input: "f(a)(b)? g(c)!", want: "[query F[a b]? call G[c]!]"},
		{input: "f(a 1)(b)(2)? g(3)!", want: "[query F[<a 1> b <2>]? call G[<3>]!]"},
		{input: "f(a)(b? g c)!", want: "[query F[a b]? call G[c]!]", opts: []viable.Option{viable.Repair()}},
	} {
		got, err := p.Parse(c.input, c.opts...)
		if fmt.Sprint(got) != c.want {
			t.Errorf("%q: got %v, %v", c.input, got, err)
		}
	}
}
