package repair_test

import (
	"testing"

	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/testkit/scene"
)

func TestGuessIsTakenIfItGetsAsFarAsAny(t *testing.T) {
	const rules = `%token name [a-z]+; p: s*; s: 'while' name ';' | 'print' name ';' | name '=' name ';' | 'do' '{' '}'`
	for _, c := range []struct {
		text, meant string
		back        bool
		want        string
	}{
		{"whlie x; print y;", "", false, "+="},
		{"whlie x; print y;", "'while'", true, "unshift +while"},
		{"whlie x; print y;", "'do'", true, "+="},
		{"= x; print y;", "'while'", false, "+while -="},
		{"= x; print y;", "'print'", false, "+print -="},
		{"x x; print y;", "'='", false, "+="},
		{"x x; print y;", "'{'", false, "+="},
	} {
		s := scene.Stop(t, rules, c.text)
		guess := repair.Guess{Meant: s.Automaton.G.ByName[c.meant], Back: c.back}
		edits := planner(s).Plan(&repair.Situation{View: s.View(), At: s.At, Wrong: s.Found.Token, Guess: guess}).Edits
		got := spell(s, edits)
		if len(edits) > 0 && edits[0].Kind == repair.Unshift {
			got = "unshift" + got
		}
		if got != c.want {
			t.Errorf("%s, with the guess %s: %q, want %q", c.text, c.meant, got, c.want)
		}
	}
}

func TestAllThatIsOpenIsClosedWhateverItCosts(t *testing.T) {
	s := scene.Stop(t, blocks, "go ((((((n go n; go n; go n;")
	p := planner(s)
	p.Allowance = 200 // too few steps for the search to come to seven edits
	if got, want := spell(s, plan(p, s).Edits), "+) +) +) +) +) +) +;"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
