package stack_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/testkit/scene"
)

func TestCopiesLeaveTheStackAlone(t *testing.T) {
	s := scene.Stop(t, "e: e '+' t | t; t: 'n' | '(' e ')'", "( n + ( n")
	g := s.Automaton.G
	view := s.View()
	shift := func(from stack.Copy, names string) (stack.Copy, bool) {
		for name := range strings.FieldsSeq(names) {
			var ok bool
			from, ok = view.Shift(from, g.ByName[name])
			if !ok {
				return from, false
			}
		}
		return from, true
	}
	closed, _ := shift(view.Current(), "')' ')'")
	longer, _ := shift(view.Current(), "'+' 'n' ')' '+' 'n' ')'")
	if !view.Allows(closed, cfg.End) || view.Hash(closed) != view.Hash(longer) {
		t.Error("two ways to close both brackets differ")
	}
	if _, ok := shift(view.Current(), "')' ')' ')'"); ok {
		t.Error("three brackets close two")
	}
	if got := g.Names(stack.Expected(view, g)); !slices.Equal(got, []string{"'+'", "')'"}) {
		t.Errorf("afterwards it expects %v", got)
	}
	var starts []int32
	for top := view.Current(); ; {
		below, ok := view.Pop(top)
		if !ok {
			break
		}
		starts = append(starts, view.Start(top))
		top = below
	}
	if !slices.Equal(starts, []int32{8, 6, 4, 2, 0}) {
		t.Errorf("the symbols start at %v", starts)
	}
}

func TestLongRunsAreRemembered(t *testing.T) {
	s := scene.Stop(t, "s: l 'y' | 'z' l 'z'; l: 'x' l | 'x'", strings.Repeat("x ", 10_000))
	view := s.View()
	z := s.Automaton.G.ByName["'z'"]
	for range 100 {
		if stack.Accepts(view, z) {
			t.Fatal("z can come")
		}
	}
	if view.Steps() > 50_000 { // each alone takes 10,000
		t.Errorf("100 tries took %d steps", view.Steps())
	}
}
