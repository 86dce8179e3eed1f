package dense_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/table"
)

// actionsLeft returns what a GLR parser does in s on a terminal.
func actionsLeft(a *automaton.Automaton, s automaton.State, terminal cfg.Symbol) []automaton.Action {
	if c := a.Conflict(s, terminal); c != nil && !c.Settled {
		return a.Left(s, terminal)
	}
	return []automaton.Action{a.Action(s, terminal)}
}

// The text of 'a' can also be read as 'b' here, as that of a soft keyword can be read as a name.
func TestForksHoldTheActionsThatAreLeft(t *testing.T) {
	type sort struct{ stored, conflict, lexical bool }
	counts := map[sort]int{}
	rounds := testkit.Rounds(300)
	for seed := range rounds {
		packed, ok := randomTable(t, seed, table.GLR())
		if !ok {
			continue
		}
		a := packed.A
		keyword := a.G.ByName["'a'"]
		name := a.G.ByName["'b'"]
		d := dense.New(packed, wantAll(a.G), func(x cfg.Symbol) []cfg.Symbol {
			if x == keyword {
				return []cfg.Symbol{name}
			}
			return nil
		})
		for s := range automaton.State(len(a.States)) {
			allows := func(x cfg.Symbol) bool { return actionsLeft(a, s, x)[0].Kind != automaton.Error }
			for x := range cfg.Symbol(a.G.NumTerminals) {
				want := actionsLeft(a, s, x)
				lexical := x == keyword && allows(keyword) && allows(name)
				cell := d.At(d.Row(s), x)
				fork := dense.Fork{Cells: []dense.Cell{cell}}
				if cell.IsFork() {
					fork = *d.Fork(cell)
				}
				var got []automaton.Action
				for _, c := range fork.Cells {
					got = append(got, decode(t, d, c))
				}
				if !slices.Equal(got, want) || fork.Lexical != lexical || cell.IsFork() != (lexical || len(want) > 1) {
					t.Fatalf("seed %d: state %d on %d has %v in %+v, want %v, %t", seed, s, x, got, fork, want, lexical)
				}
				if shifts := d.Shifts(d.Row(s), x); shifts != (want[0].Kind == automaton.Shift) {
					t.Fatalf("seed %d: Shifts is %t for the actions %v", seed, shifts, want)
				}
				counts[sort{stored: d.Cells != nil, conflict: len(want) > 1, lexical: lexical}]++
			}
		}
	}
	if len(counts) < 8 {
		t.Errorf("some sort of cell never occurred: %+v", counts)
	}
}
