package automaton_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/testkit"
)

// actionsOfItems lists what s could do on a terminal. It can shift if one of its items expects the terminal, and
// make each reduction that has the terminal as a lookahead.
func actionsOfItems(a *automaton.Automaton, s automaton.State, terminal cfg.Symbol) (actions []automaton.Action) {
	if len(expecting(a, s, terminal)) > 0 {
		actions = append(actions, automaton.Action{Kind: automaton.Shift, To: a.Next(s, terminal)})
	}
	for _, r := range a.States[s].Reductions {
		switch {
		case !r.Lookaheads.Has(int(terminal)):
		case slices.Contains(a.G.Starts, r.Prod):
			actions = slices.Insert(actions, 0, automaton.Action{Kind: automaton.Accept})
		default:
			actions = append(actions, automaton.Action{Kind: automaton.Reduce, Prod: r.Prod})
		}
	}
	return actions
}

func TestActionsFollowFromItems(t *testing.T) {
	rounds := testkit.Rounds(150)
	var settled, unsettled int
	for seed := range rounds {
		a := randomAutomaton(t, seed)
		var got, want []string
		a.EachUnsettled(func(s automaton.State, terminal cfg.Symbol, left []automaton.Action) {
			got = append(got, fmt.Sprint(s, terminal, left))
		})
		for s := range automaton.State(len(a.States)) {
			for terminal := range cfg.Symbol(a.G.NumTerminals) {
				if checkCell(t, seed, a, s, terminal) < 2 {
					continue
				}
				if left := a.Left(s, terminal); len(left) > 1 {
					want = append(want, fmt.Sprint(s, terminal, left))
					unsettled++
				} else {
					settled++
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: EachUnsettled visits %q, want %q", seed, got, want)
		}
	}
	if min(settled, unsettled) < rounds/4 {
		t.Errorf("only %d conflicts were settled and %d unsettled", settled, unsettled)
	}
}

// checkCell checks each way to ask what s does on a terminal, and returns the number of actions that compete.
func checkCell(t *testing.T, seed int, a *automaton.Automaton, s automaton.State, terminal cfg.Symbol) int {
	where := fmt.Sprintf("seed %d, state %d, %s", seed, s, a.G.Name(terminal))
	all := actionsOfItems(a, s, terminal)
	if got := a.AppendActions(nil, s, terminal); !slices.Equal(got, all) {
		t.Fatalf("%s: the actions are %v, want %v", where, got, all)
	}
	if conflict := a.Conflict(s, terminal); (conflict != nil) != (len(all) > 1) {
		t.Fatalf("%s: the conflict is %v, for the actions %v", where, conflict, all)
	}
	var want, last automaton.Action
	if len(all) > 0 {
		resolved, _ := a.Resolve(terminal, all, nil)
		want = resolved.Chosen
	}
	a.EachAction(s, -1, func(x cfg.Symbol, action automaton.Action) {
		if x == terminal {
			last = action
		}
	})
	if got := a.Action(s, terminal); got != want || last != want {
		t.Fatalf("%s: Action gives %v and EachAction %v, want %v", where, got, last, want)
	}
	return len(all)
}

// A state is forced if it has one complete item, which is not that of a start symbol, and expects no terminal.
func TestForcedAndTheItemsOfReductions(t *testing.T) {
	rounds := testkit.Rounds(100)
	forced := 0
	for seed := range rounds {
		a := randomAutomaton(t, seed)
		for s := range automaton.State(len(a.States)) {
			var items []cfg.Item
			for _, r := range a.States[s].Reductions {
				items = append(items, a.Items(s, a.ReduceAction(r.Prod))...)
			}
			complete := expecting(a, s, cfg.None)
			if !slices.Equal(items, complete) {
				t.Fatalf("seed %d: state %d reduces the items %v, want %v", seed, s, items, complete)
			}
			want := len(complete) == 1 && !slices.Contains(a.G.Starts, a.G.ProdOf[complete[0]])
			for terminal := range cfg.Symbol(a.G.NumTerminals) {
				want = want && len(expecting(a, s, terminal)) == 0
			}
			if p, ok := a.Forced(s); ok != want || ok && p != a.G.ProdOf[complete[0]] {
				t.Fatalf("seed %d: Forced(%d) = %d, %t, with the complete items %v", seed, s, p, ok, complete)
			}
			if want {
				forced++
			}
		}
	}
	if forced < rounds {
		t.Errorf("only %d states were forced", forced)
	}
}
