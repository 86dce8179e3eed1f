package machine_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

// A branch is a parse of pushed tokens, which may have begun as the clone of another.
type branch struct {
	*recorder
	push   *machine.Push
	fed    []source.Token // those that were not refused
	earley testkit.Earley
}

func (b *branch) clone(l language) *branch {
	c := &branch{recorder: l.recorder(), fed: slices.Clone(b.fed), earley: b.earley}
	c.push = b.push.CloneTo(&c.Machine)
	c.events = slices.Clone(b.events)
	return c
}

// Clones and refused tokens must leave each parse as if it had been given its own tokens alone.
func TestClonesGoOnByThemselves(t *testing.T) {
	files := []*source.File{source.NewFile("a", "", false), source.NewFile("b", "", false)}
	finished := 0
	for seed := range testkit.Rounds(300) {
		g := testkit.Random(seed, false).Grammar(t)
		built, err := table.Build(testkit.Must(lr.Build(g, lr.LALR1))(t), table.GLR())
		if err != nil { // it has a cycle
			continue
		}
		l := testkit.Must(newLanguage(built))(t)
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		branches := []*branch{{recorder: l.recorder(), earley: testkit.NewEarley(g)}}
		branches[0].push = machine.NewPush(&branches[0].Machine)
		for n := range 25 {
			b := branches[r.IntN(len(branches))]
			expected := cfg.Convert[cfg.Symbol](b.earley.Expected())
			if got := b.push.Expected(); !slices.Equal(got, expected) {
				t.Fatalf("seed %d: after %v it expects %v, want %v", seed, b.fed, got, expected)
			}
			token := source.Token{Symbol: cfg.Error + 1 + cfg.Symbol(r.IntN(l.g.NumTerminals-2))}
			token.Span = files[r.IntN(2)].Span(n, n+1)
			refusal := b.push.Feed(&token)
			if (refusal == nil) != slices.Contains(expected, token.Symbol) {
				t.Fatalf("seed %d: after %v, %v gets the refusal %v", seed, b.fed, token, refusal)
			}
			if refusal == nil {
				b.fed = append(b.fed, token)
				b.earley = b.earley.Read(grammar.Symbol(token.Symbol))
			}
			if r.IntN(6) == 0 {
				branches = append(branches, b.clone(l))
			}
		}
		for _, b := range branches {
			alone := l.recorder()
			push := machine.NewPush(&alone.Machine)
			for _, token := range b.fed {
				push.Feed(&token)
			}
			for _, p := range []*machine.Push{push, b.push} {
				p.Feed(&source.Token{Symbol: cfg.End, Span: p.End()})
			}
			endsAlike := b.push.Accepted() == push.Accepted() && b.push.End() == push.End()
			if !slices.Equal(b.events, alone.events) || !endsAlike {
				t.Fatalf("seed %d, %v: accepted %t by\n%v, want\n%v",
					seed, b.fed, b.push.Accepted(), b.events, alone.events)
			}
			if push.Accepted() {
				finished++
			}
		}
	}
	if finished < 100 {
		t.Errorf("only %d parses were accepted", finished)
	}
}
