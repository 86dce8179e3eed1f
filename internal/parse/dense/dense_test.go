package dense_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/compact"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

// tooLong is a right-hand side whose length does not fit a stored cell. A grammar that has it gets a table that makes
// its cells when they are needed.
var tooLong = strings.Repeat(" 'a'", 32)

// randomTable returns the table of a random grammar, or false if its parser would never end. Every grammar gets a
// chain of rules of one symbol, which is rare by chance. Each odd seed also adds a production that is too long.
func randomTable(t *testing.T, seed int, option table.Option) (*compact.Table, bool) {
	b := testkit.Random(seed, true).Builder()
	b.Rule("S").Is("'z' Outer")
	b.Rule("Outer").Is("Inner")
	b.Rule("Inner").Is("'z'")
	if seed%2 == 1 {
		b.Rule("Unused").Is(tooLong)
	}
	g := testkit.Must(b.Build())(t)
	a := testkit.Must(lr.Build(g, lr.LALR1))(t)
	built, err := table.Build(a, option)
	if err != nil {
		return nil, false
	}
	return hidden.Open(built), true
}

func wantAll(g *cfg.Grammar) []bool { return slices.Repeat([]bool{true}, event.NumKinds(g)) }

// decode returns the action in a cell that is no fork. It checks what a reduction says of its production.
func decode(t *testing.T, d *dense.Table, c dense.Cell) automaton.Action {
	switch {
	case c&dense.Shifts != 0:
		return automaton.Action{Kind: automaton.Shift, To: d.State(c.Row())}
	case c&dense.Reduces != 0:
		length, kind, lhs := d.Reduction(c)
		p, _ := kind.Production(d.G)
		if int(length) != len(d.G.RHS(p)) || lhs != d.G.Prods[p].LHS {
			t.Fatalf("%s pops %d symbols and pushes symbol %d", d.G.ProdString(p), length, lhs)
		}
		return automaton.Action{Kind: automaton.Reduce, Prod: p}
	case c == dense.Accept:
		return automaton.Action{Kind: automaton.Accept}
	case c != dense.Error:
		t.Fatalf("the cell %#x holds no action", c)
	}
	return automaton.Action{}
}

// shortcut returns the transition of s on x, as a parser finds it that skips each unwanted reduction of one symbol
// which is all that a state can do. It also returns how many it skipped.
func shortcut(a *automaton.Automaton, s automaton.State, x cfg.Symbol, wanted []bool) (automaton.State, int) {
	to := a.Next(s, x)
	for skipped := 0; ; skipped++ {
		p, forced := a.Forced(to)
		if !forced || len(a.G.RHS(p)) != 1 || wanted[event.Reduce(a.G, p)] {
			return to, skipped
		}
		to = a.Next(s, a.G.Prods[p].LHS)
	}
}

// checkCells compares every cell with the automaton, and returns how many skip more than one reduction.
func checkCells(t *testing.T, name string, d *dense.Table, wanted []bool) (chains int) {
	a := d.A
	for s := range automaton.State(len(a.States)) {
		var forced automaton.Action
		if p, ok := a.Forced(s); ok {
			forced = automaton.Action{Kind: automaton.Reduce, Prod: p}
		}
		if got := decode(t, d, d.Forced(d.Row(s))); got != forced {
			t.Fatalf("%s: state %d is forced to %v, want %v", name, s, got, forced)
		}
		for x := range cfg.Symbol(len(a.G.Symbols)) {
			var want automaton.Action
			if a.G.IsTerminal(x) {
				want = a.Action(s, x)
			} else if a.Next(s, x) != automaton.NoState {
				want.Kind = automaton.Shift
			}
			isWanted := want.Kind == automaton.Reduce && wanted[event.Reduce(a.G, want.Prod)]
			if want.Kind == automaton.Shift {
				to, skipped := shortcut(a, s, x, wanted)
				want.To = to
				isWanted = a.G.IsTerminal(x) && wanted[event.Shift(x)]
				if skipped > 1 {
					chains++
				}
			}
			cell := d.At(d.Row(s), x)
			if got := decode(t, d, cell); got != want || (cell&dense.Wanted != 0) != isWanted {
				t.Fatalf("%s: state %d on %s has %#x, %v; want %v, %t", name, s, a.G.Name(x), cell, got, want, isWanted)
			}
		}
	}
	return chains
}

func TestCellsAgreeWithTheAutomaton(t *testing.T) {
	rounds := testkit.Rounds(300)
	var chains [2]int
	for seed := range rounds {
		packed, ok := randomTable(t, seed, table.AllowConflicts())
		if !ok {
			continue
		}
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		wanted := make([]bool, event.NumKinds(packed.A.G))
		for kind := range wanted {
			wanted[kind] = r.IntN(3) == 0
		}
		d := dense.New(packed, wanted, nil)
		if stored := d.Cells != nil; stored != (seed%2 == 0) {
			t.Fatalf("seed %d: that the cells are stored is %t", seed, stored)
		}
		chains[seed%2] += checkCells(t, fmt.Sprint("seed ", seed), d, wanted)
	}
	if min(chains[0], chains[1]) < rounds/10 {
		t.Errorf("too few stored or made cells skipped several reductions: %v", chains)
	}
}

// The last production has the greatest length that fits a stored cell, and the greatest kind or the one after it.
func TestLargestFieldsFit(t *testing.T) {
	const mostKinds = 4096
	for _, kinds := range []int{mostKinds, mostKinds + 1} {
		b := testkit.Builder("%start S; S:" + strings.Repeat(" 'a'", 31))
		const used = 5 // These are the kinds for End, Error, 'a' and the two productions.
		for i := range kinds - used {
			b.Terminals(fmt.Sprint("unused", i))
		}
		packed := hidden.Open(testkit.Table(t, b, lr.LALR1))
		wanted := wantAll(packed.A.G)
		d := dense.New(packed, wanted, nil)
		if stored := d.Cells != nil; stored != (kinds == mostKinds) {
			t.Errorf("with %d kinds, that the cells are stored is %t", len(wanted), stored)
		}
		checkCells(t, fmt.Sprint(kinds, " kinds"), d, wanted)
	}
}
