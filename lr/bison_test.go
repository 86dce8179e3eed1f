package lr_test

import (
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

type bisonState struct {
	Transitions []struct {
		Symbol string `xml:"symbol,attr"`
		State  int    `xml:"state,attr"`
	} `xml:"actions>transitions>transition"`
	Errors []struct {
		Symbol string `xml:"symbol,attr"`
	} `xml:"actions>errors>error"`
	Reductions []struct {
		Symbol  string `xml:"symbol,attr"`
		Rule    string `xml:"rule,attr"`
		Enabled bool   `xml:"enabled,attr"`
	} `xml:"actions>reductions>reduction"`
}

// chosen returns what a's parser does in s on t, if the state has any action on it.
func chosen(a *lr.Automaton, conflicts map[[2]int]lr.Action, s lr.State, t grammar.Symbol) (lr.Action, bool) {
	switch actions := a.Actions(s, t); len(actions) {
	case 0:
		return lr.Action{}, false
	case 1:
		return actions[0], true
	}
	return conflicts[[2]int{int(s), int(t)}], true
}

func winners(a *lr.Automaton) map[[2]int]lr.Action {
	m := map[[2]int]lr.Action{}
	for _, c := range a.Conflicts() {
		m[[2]int{int(c.State), int(c.Lookahead)}] = c.Chosen
	}
	return m
}

// bisonStates returns the automaton that Bison builds for p.
func bisonStates(t *testing.T, p *testkit.Plain, m lr.Method) []bisonState {
	t.Helper()
	kind := map[lr.Method]string{lr.LALR1: "lalr", lr.IELR1: "ielr", lr.LR1: "canonical-lr"}[m]
	dir, _ := testkit.Bison(t, p.String(),
		"--xml=g.xml", "-Flr.default-reduction=accepting", "-Flr.type="+kind, "-Wnone")
	var report struct {
		States []bisonState `xml:"automaton>state"`
	}
	text := testkit.Must(os.ReadFile(filepath.Join(dir, "g.xml")))(t)
	if err := xml.Unmarshal(text, &report); err != nil {
		t.Fatal(err)
	}
	return report.States
}

// compareWithBison walks the automaton of p in step with Bison's, comparing every cell.
func compareWithBison(t *testing.T, p *testkit.Plain, m lr.Method) {
	t.Helper()
	states := bisonStates(t, p, m)
	g := p.Grammar(t)
	a := testkit.Must(lr.Build(g, m))(t)
	if want := len(states) - 1; a.NumStates() != want {
		t.Fatalf("%s, %v: %d states, Bison has %d\n%v", p.Name, m, a.NumStates(), want, p)
	}
	conflicts := winners(a)
	theirs := map[lr.State]int{0: 0}
	for queue := []lr.State{0}; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		state := states[theirs[s]]
		want := map[string]string{}
		got := map[string]string{}
		for _, r := range state.Reductions {
			if r.Enabled {
				want[r.Symbol] = "r" + r.Rule
			}
		}
		for _, tr := range state.Transitions {
			want[tr.Symbol] = "shift"
			if tr.Symbol == "$end" {
				want[tr.Symbol] = "acc"
				continue
			}
			to, _ := a.Goto(s, testkit.Symbols(t, g, tr.Symbol)[0])
			if known, ok := theirs[to]; !ok {
				theirs[to] = tr.State
				queue = append(queue, to)
			} else if known != tr.State {
				t.Fatalf("%s, %v: state %d is both %d and %d of Bison's\n%v", p.Name, m, to, known, tr.State, p)
			}
		}
		for _, e := range state.Errors {
			want[e.Symbol] = "err"
		}
		for x := range a.Transitions(s) {
			got[g.Name(x)] = "shift"
		}
		for x := grammar.End; g.IsTerminal(x); x++ {
			if action, ok := chosen(a, conflicts, s, x); ok && action.Kind != lr.Shift {
				got[g.Name(x)] = action.String()
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%s, %v: state %d has %v, Bison's %d has %v\n%v", p.Name, m, s, got, theirs[s], want, p)
		}
	}
}

func TestSharedGrammarsAgainstBison(t *testing.T) {
	for _, name := range testkit.SharedNames {
		for _, m := range []lr.Method{lr.LALR1, lr.LR1} {
			t.Run(fmt.Sprint(name, "/", m), func(t *testing.T) {
				p := testkit.Shared(t, name)
				if _, recorded := p.Bison["lr1"]; m == lr.LR1 && !recorded {
					t.Skip("too large for canonical LR(1) in Bison")
				}
				if !testkit.Slow() && (m == lr.LR1 || len(p.Rules) > 400) {
					t.Skip("slow; set VIABLE_SLOW")
				}
				t.Parallel()
				compareWithBison(t, p, m)
			})
		}
	}
}

func TestRandomGrammarsAgainstBison(t *testing.T) {
	for seed := range testkit.Rounds(30) {
		p := testkit.Random(seed, seed%3 > 0)
		compareWithBison(t, p, lr.LALR1)
		compareWithBison(t, p, lr.LR1)
	}
}
