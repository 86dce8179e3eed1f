package lr_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/tree"
)

func TestConditionsHideNothing(t *testing.T) {
	uncalled := func(any, string) bool { panic("the function given to When was called") }
	conditions := map[string]grammar.TokenOption{
		"Adjacent":      grammar.Adjacent(),
		"AtLineStart":   grammar.AtLineStart(),
		"FollowedBy":    grammar.FollowedBy(`:`),
		"NotFollowedBy": grammar.NotFollowedBy(`!`),
		"When":          grammar.When(uncalled),
	}
	for name, condition := range conditions {
		b := grammar.New()
		b.Skip(`\s+`)
		b.Skip(`!.*`, condition)
		b.Token("name", `[a-z]+`)
		b.Token("key", `[a-z]+`, condition)
		b.Token("bang", `!`)
		b.Rule("s").Is(`(key ':' | name bang)*`)
		a := testkit.Table(t, b, lr.LALR1).Automaton()
		if got := messages(slices.Concat(a.Warnings(), a.HiddenNames())); got != "" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestHiddenNamesWithLineBreaks(t *testing.T) {
	b := grammar.New()
	b.Token("name", `[a-z]+`)
	b.Literal("'on'", grammar.Soft())
	b.LineBreaks("EOL")
	b.Rule("s").Is(`('on' name | name '=' name) EOL`)
	tab := testkit.Table(t, b, lr.LALR1)
	if got := messages(tab.Automaton().Warnings()); got != "" {
		t.Error(got)
	}
	p := testkit.Must(tree.NewParser(tab))(t)
	lost := lostSentences(t, p, messages(tab.Automaton().HiddenNames()))
	if len(lost) != 1 {
		t.Fatalf("the lost sentences are %q", lost)
	}
	if _, err := p.Parse("x" + lost[0]); err != nil {
		t.Errorf("%q is no sentence with another name either: %v", lost[0], err)
	}
}
