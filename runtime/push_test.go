package runtime_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
)

func TestPushParser(t *testing.T) {
	p := parser(t, arithmetic)
	g := p.Table().Grammar()
	feed := func(push *runtime.PushParser[*tree.Node], name, text string) error {
		return push.Feed(runtime.Token{Symbol: testkit.Symbols(t, g, name)[0], Text: text})
	}
	sum := p.NewPushParser()
	feed(sum, "NUM", "1")
	product := sum.Clone()
	feed(sum, "'+'", "+")
	if se := syntaxError(t, feed(sum, "')'", ")")); !slices.Equal(se.Expected, []string{"NUM", "'('"}) {
		t.Errorf("got %v", se)
	}
	if _, err := sum.Finish(); !syntaxError(t, err).Incomplete {
		t.Errorf("got %v", err)
	}
	feed(product, "'*'", "*")
	feed(sum, "NUM", "2")
	feed(product, "NUM", "3")
	a := testkit.Must(sum.Finish())(t)
	b := testkit.Must(product.Finish())(t)
	if a.String() != `(add (e "1") "+" (e "2"))` || b.String() != `(e (e "1") "*" (e "3"))` {
		t.Errorf("got %v and %v", a, b)
	}
	if feed(sum, "'+'", "+") == nil || sum.Expected() != nil {
		t.Error("a finished parse went on")
	}
}
