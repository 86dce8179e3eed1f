package automaton_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// The terminal has level 2. There is a production for each level, whose number is that level; 0 is no level.
func TestResolveFollowsTheRulesOfYacc(t *testing.T) {
	type list = []automaton.Action
	var (
		shift  = automaton.Action{Kind: automaton.Shift, To: 1}
		plain  = automaton.Action{Kind: automaton.Reduce, Prod: 0}
		looser = automaton.Action{Kind: automaton.Reduce, Prod: 1}
		equal  = automaton.Action{Kind: automaton.Reduce, Prod: 2}
		tight  = automaton.Action{Kind: automaton.Reduce, Prod: 3}
	)
	for name, c := range map[string]struct {
		assoc         cfg.Assoc
		noLevel       bool
		actions, left list
		forbidden     bool
		byAssoc       bool
	}{
		"a tighter terminal":   {assoc: cfg.Left, actions: list{shift, looser}, left: list{shift}},
		"a tighter production": {assoc: cfg.Right, actions: list{shift, tight}, left: list{tight}},

		"left":      {assoc: cfg.Left, actions: list{shift, equal}, left: list{equal}, byAssoc: true},
		"right":     {assoc: cfg.Right, actions: list{shift, equal}, left: list{shift}, byAssoc: true},
		"nonassoc":  {assoc: cfg.NonAssoc, actions: list{shift, equal}, forbidden: true, byAssoc: true},
		"unordered": {assoc: cfg.Unordered, actions: list{shift, equal}, left: list{shift, equal}},

		"a terminal without a level":   {noLevel: true, actions: list{shift, tight}, left: list{shift, tight}},
		"a production without a level": {actions: list{shift, plain}, left: list{shift, plain}},
		"two reductions":               {actions: list{looser, tight}, left: list{looser, tight}},
		"the shift beats one, then loses": {
			actions: list{shift, plain, looser, tight}, left: list{plain, tight},
		},
		"a beaten shift beats nothing": {
			actions: list{shift, tight, looser}, left: list{tight, looser},
		},
		"nonassoc forbids what is left": {
			assoc: cfg.NonAssoc, actions: list{shift, equal, looser}, left: list{looser},
			forbidden: true, byAssoc: true,
		},
	} {
		g := &cfg.Grammar{
			Symbols: []cfg.SymbolInfo{{Level: 2}},
			Prods:   []cfg.Production{{Level: 0}, {Level: 1}, {Level: 2}, {Level: 3}},
			Levels:  []cfg.LevelDecl{{}, {Assoc: c.assoc}, {}},
		}
		if c.noLevel {
			g.Symbols[0].Level = 0
		}
		want := automaton.Conflict{
			Settled:  len(c.left) < 2,
			Compared: len(c.left) < len(c.actions),
			ByAssoc:  c.byAssoc,
		}
		if !c.forbidden {
			want.Chosen = c.left[0]
		}
		a := automaton.Automaton{G: g}
		if got, left := a.Resolve(0, c.actions, nil); got != want || !slices.Equal(left, c.left) {
			t.Errorf("%s: got %+v and %v, want %+v and %v", name, got, left, want, c.left)
		}
	}
}
