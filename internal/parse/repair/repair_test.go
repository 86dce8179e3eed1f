package repair_test

import (
	"strings"
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/testkit/scene"
)

const blocks = "p: s*; s: 'go' e ';' | '{' s* '}' | 'try' error '!'; e: 'n' | '(' e ')' | '[' e ',' e ']'"

// planner returns a planner for a parse that has stopped, which may edit its input.
func planner(s *scene.Stopped) *repair.Planner {
	conventions := repair.NewConventions(s.Automaton.G, hidden.Open(first.Build(s.Grammar)).First)
	return &repair.Planner{
		Automaton:   s.Automaton,
		Conventions: func() *repair.Conventions { return conventions },
		Invalid:     s.Lexer.Invalid,
		Repairs:     true,
		Tokens:      &s.Scanner,
		Cancelled:   func() bool { return false },
	}
}

func plan(p *repair.Planner, s *scene.Stopped) repair.Plan {
	return p.Plan(&repair.Situation{View: s.View(), At: s.At, Wrong: s.Found.Token})
}

// fallback returns the plan of a planner whose search has no steps to spend.
func fallback(s *scene.Stopped) repair.Plan {
	p := planner(s)
	p.Allowance = -1
	return plan(p, s)
}

func spell(s *scene.Stopped, edits []repair.Edit) string {
	signs := map[repair.EditKind]string{repair.Insert: "+", repair.Delete: "-", repair.Keep: "="}
	var words []string
	for _, e := range edits {
		words = append(words, signs[e.Kind]+s.Automaton.G.Symbols[e.Symbol].Text)
	}
	return strings.Join(words, " ")
}

func TestSearch(t *testing.T) {
	for text, want := range map[string]string{
		"go n go n;":     "+;",
		"go n n; go n;":  "-n",
		"go (n]; go n;":  "+) -]",
		"go [n n; go n;": "+, =n +]",
	} {
		s := scene.Stop(t, blocks, text)
		if got := spell(s, plan(planner(s), s).Edits); got != want {
			t.Errorf("%s: %q, want %q", text, got, want)
		}
	}
}

func TestEnding(t *testing.T) {
	for text, want := range map[string]string{
		"go n":          "+;",
		"{ { go ([":     "+n +, +n +] +) +; +} +}",
		"{ go n; go [n": "+, +n +] +; +}",
	} {
		s := scene.Stop(t, blocks, text)
		ending := fallback(s)
		if got := spell(s, ending.Edits); ending.Kind != repair.SkipInput || got != want {
			t.Errorf("%s: %q, want %q", text, got, want)
		}
	}
	s := scene.Stop(t, blocks, "try")
	if ending := fallback(s); ending.Kind != repair.SkipAndStop {
		t.Errorf("what only an error can end is ended by %q", spell(s, ending.Edits))
	}
}

func TestCuts(t *testing.T) {
	text := "{ try go n ! }"
	s := scene.Stop(t, blocks, text)
	p := planner(s)
	p.Repairs = false
	resumed := plan(p, s)
	cut := resumed.Cut
	if resumed.Kind != repair.ShiftError || text[cut.Start:cut.End] != "go n" {
		t.Errorf("an error production gives up %v", cut)
	}

	text = "go n; go ((] ] , go n; go n;"
	s = scene.Stop(t, blocks, text)
	skip := fallback(s)
	cut, next := skip.Cut, skip.Next
	if lost := text[cut.Start:cut.End]; lost != "go ((] ] ," || next.Start != 17 {
		t.Errorf("the fallback gives up %q, and goes on at %d", lost, next.Start)
	}
}
