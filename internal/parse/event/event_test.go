package event_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/testkit"
)

func TestEachShiftAndReductionHasItsOwnKind(t *testing.T) {
	g := hidden.Open(testkit.Grammar(t, testkit.Expression))
	uses := make([]int, event.NumKinds(g))
	for terminal := range cfg.Symbol(g.NumTerminals) {
		kind := event.Shift(terminal)
		uses[kind]++
		if p, ok := kind.Production(g); ok {
			t.Errorf("the shift of %s is taken for a reduction by %d", g.Name(terminal), p)
		}
	}
	for want := range cfg.Prod(len(g.Prods)) {
		kind := event.Reduce(g, want)
		uses[kind]++
		if got, ok := kind.Production(g); got != want || !ok {
			t.Errorf("the reduction by %d gives %d, %t", want, got, ok)
		}
	}
	if slices.Min(uses) != 1 || slices.Max(uses) != 1 {
		t.Errorf("the kinds are used %v times", uses)
	}
}

func TestUniformHandlesEveryKind(t *testing.T) {
	g := hidden.Open(testkit.Grammar(t, testkit.Expression))
	calls := 0
	for _, handle := range event.NewUniform(g, func(*event.Event) { calls++ }).Reserve(1) {
		handle(new(event.Event))
	}
	if calls != event.NumKinds(g) {
		t.Errorf("got %d calls for %d kinds", calls, event.NumKinds(g))
	}
}

func TestRecogniseWantsNoEvent(t *testing.T) {
	g := hidden.Open(testkit.Grammar(t, testkit.Expression))
	if wanted := event.Recognise[int](g).Wanted; !slices.Equal(wanted, make([]bool, event.NumKinds(g))) {
		t.Errorf("got %v", wanted)
	}
}
