package compact_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/compact"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

// spread adds unused terminals and rules after the grammar's own. A table groups its symbols in blocks of 64, and
// this puts those of one state in blocks that are the same, adjacent or far apart.
func spread(p *testkit.Plain, r *rand.Rand) {
	added := 0
	someNames := func() (names []string) {
		for range []int{0, 0, 30, 63, 64, 400}[r.IntN(6)] {
			added++
			names = append(names, fmt.Sprint("unused", added))
		}
		return names
	}
	var terminals []string
	for _, terminal := range p.Terminals {
		terminals = append(terminals, terminal)
		terminals = append(terminals, someNames()...)
	}
	p.Terminals = terminals

	var rules []testkit.Rule
	for i, rule := range p.Rules {
		if i > 0 && rule.LHS != p.Rules[i-1].LHS {
			for _, name := range someNames() {
				rules = append(rules, testkit.Rule{LHS: name})
			}
		}
		rules = append(rules, rule)
	}
	p.Rules = rules
}

// plainAction asks the automaton, which searches its lists.
func plainAction(a *automaton.Automaton, s automaton.State, x cfg.Symbol) automaton.Action {
	if a.G.IsTerminal(x) {
		return a.Action(s, x)
	}
	if to := a.Next(s, x); to != automaton.NoState {
		return automaton.Action{Kind: automaton.Shift, To: to}
	}
	return automaton.Action{}
}

// farApart reports whether two transitions have so many symbols between them that their blocks would be mostly empty.
func farApart(a *automaton.Automaton, targets []automaton.State) bool {
	return len(targets) == 2 && a.Symbol[targets[1]]-a.Symbol[targets[0]] >= 5*64
}

func TestEveryCellAgreesWithTheAutomaton(t *testing.T) {
	rounds := testkit.Rounds(150)
	counts := map[string]int{}
	for seed := range rounds {
		p := testkit.Random(seed, true)
		spread(p, rand.New(rand.NewPCG(uint64(seed), 1)))
		method := testkit.Methods[seed%len(testkit.Methods)]
		a := hidden.Open(testkit.Must(lr.Build(p.Grammar(t), method))(t))
		table := compact.Pack(a)
		for s := range automaton.State(len(a.States)) {
			for x := range cfg.Symbol(len(a.G.Symbols)) {
				if got, want := table.Action(s, x), plainAction(a, s, x); got != want {
					t.Fatalf("seed %d: state %d does %v on %s, want %v", seed, s, got, a.G.Name(x), want)
				}
			}
			countFeatures(a, &a.States[s], counts)
		}
	}
	for _, feature := range strings.Fields("reductions forbidden shifts gotos") {
		if counts[feature] < rounds/30 {
			t.Errorf("too few states have the feature %q: %v", feature, counts)
		}
	}
}

// countFeatures counts what makes a state hard to pack: several reductions, a terminal that precedence forbids, and
// shifts or gotos that are far apart.
func countFeatures(a *automaton.Automaton, info *automaton.StateInfo, counts map[string]int) {
	if len(info.Reductions) > 1 {
		counts["reductions"]++
	}
	for _, c := range info.Conflicts {
		if c.Chosen.Kind == automaton.Error {
			counts["forbidden"]++
		}
	}
	if farApart(a, info.Shifts) {
		counts["shifts"]++
	}
	if farApart(a, info.Gotos) {
		counts["gotos"]++
	}
}
