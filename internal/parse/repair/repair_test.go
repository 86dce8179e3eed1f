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

func mender(s *scene.Stopped) *repair.Mender {
	return &repair.Mender{
		Automaton: s.Automaton,
		Habits:    repair.NewHabits(s.Automaton.G, hidden.Open(first.Build(s.Grammar)).First),
		View:      s.View(),
		Input:     &s.Scanner,
		Invalid:   s.Lexer.Invalid,
		Cancelled: func() bool { return false },
	}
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
		if got := spell(s, mender(s).Search(s.At, repair.Guess{})); got != want {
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
		edits, ok := mender(s).Ending()
		if got := spell(s, edits); !ok || got != want {
			t.Errorf("%s: %q, want %q", text, got, want)
		}
	}
	s := scene.Stop(t, blocks, "try")
	if edits, ok := mender(s).Ending(); ok {
		t.Errorf("what only an error can end is ended by %q", spell(s, edits))
	}
}

func TestCuts(t *testing.T) {
	text := "{ try go n ! }"
	s := scene.Stop(t, blocks, text)
	cut, ok := mender(s).Resync(s.At, s.Found.Start)
	if !ok || text[cut.Start:cut.End] != "go n" {
		t.Errorf("Resync gives up %v", cut)
	}

	text = "go n; go ((] ] , go n; go n;"
	s = scene.Stop(t, blocks, text)
	cut, next := mender(s).Skip(s.At)
	if lost := text[cut.Start:cut.End]; lost != "go ((] ] ," || next.Start != 17 {
		t.Errorf("Skip gives up %q, and goes on at %d", lost, next.Start)
	}
}
