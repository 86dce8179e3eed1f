package lr_test

import (
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

// differs walks a in step with the canonical automaton, and reports whether it
// ever does something else where that has an action.
func differs(a, canonical *lr.Automaton) bool {
	g := a.Grammar()
	ours := winners(a)
	theirs := winners(canonical)
	seen := map[[2]lr.State]bool{}
	for queue := [][2]lr.State{{0, 0}}; len(queue) > 0; queue = queue[1:] {
		s, c := queue[0][0], queue[0][1]
		for t := grammar.End; g.IsTerminal(t); t++ {
			got, _ := chosen(a, ours, s, t)
			want, ok := chosen(canonical, theirs, c, t)
			if ok && (got.Kind != want.Kind || got.Production != want.Production) {
				return true
			}
		}
		for x, next := range canonical.Transitions(c) {
			to, _ := a.Goto(s, x)
			if pair := [2]lr.State{to, next}; !seen[pair] {
				seen[pair] = true
				queue = append(queue, pair)
			}
		}
	}
	return false
}

func TestIELRActsAsCanonical(t *testing.T) {
	split := 0
	rounds := testkit.Rounds(6000)
	for seed := range rounds {
		p := testkit.Random(seed, seed%2 == 0)
		g := p.Grammar(t)
		lalr := testkit.Must(lr.Build(g, lr.LALR1))(t)
		ielr := testkit.Must(lr.Build(g, lr.IELR1))(t)
		canonical := testkit.Must(lr.Build(g, lr.LR1))(t)
		if differs(ielr, canonical) {
			t.Fatalf("%s: IELR(1) differs from LR(1)\n%v", p.Name, p)
		}
		got, want := counts(ielr), counts(canonical)
		newConflicts := got.ShiftReduce+got.ReduceReduce > 0 && want.ShiftReduce+want.ReduceReduce == 0
		if got.States > want.States || newConflicts {
			t.Fatalf("%s: IELR(1) has %+v, LR(1) %+v\n%v", p.Name, got, want, p)
		}
		if differs(lalr, canonical) {
			split++
		}
	}
	if split < rounds/50 {
		t.Errorf("only %d of %d grammars needed splitting", split, rounds)
	}
}

func TestIELRActsAsCanonicalOnRealGrammars(t *testing.T) {
	for _, name := range []string{"awk", "lua", "promql"} {
		g := testkit.Shared(t, name).Grammar(t)
		if differs(testkit.Must(lr.Build(g, lr.IELR1))(t), testkit.Must(lr.Build(g, lr.LR1))(t)) {
			t.Errorf("%s: IELR(1) differs from LR(1)", name)
		}
	}
}
