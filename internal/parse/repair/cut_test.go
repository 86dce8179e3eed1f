package repair_test

import (
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/testkit/scene"
)

// reduceAndPlan carries out the plans that are to reduce. It returns their rules, and the plan after them.
func reduceAndPlan(t *testing.T, p *repair.Planner, s *scene.Stopped) (rules []string, last repair.Plan) {
	g := s.Automaton.G
	situation := repair.Situation{At: s.At, Wrong: s.Found.Token}
	for range 1000 {
		situation.View = s.View()
		last = p.Plan(&situation)
		if last.Kind != repair.Reduce {
			return rules, last
		}
		rules = append(rules, g.Name(g.Prods[last.Prod].LHS))
		s.Reduce(last.Prod, s.Found.Start)
	}
	t.Fatalf("it reduces for ever: %v", rules[:10])
	return nil, last
}

func TestDefaultReductionsKeepAClosedBlockClosed(t *testing.T) {
	const rules = "p: p s | s; s: 'go' ';' | block 'end' | error ';'; block: '{' p '}'"
	for _, c := range []struct{ text, reduced, lost string }{
		{"{ go; } ? ; go;", "block", "{ go; } ?"},
		{"{ go; go } ; }", "", "go }"},
	} {
		s := scene.Stop(t, rules, c.text)
		p := planner(s)
		p.Repairs = false
		reduced, plan := reduceAndPlan(t, p, s)
		lost := c.text[plan.Cut.Start:plan.Cut.End]
		if strings.Join(reduced, " ") != c.reduced || plan.Kind != repair.ShiftError || lost != c.lost {
			t.Errorf("%s: it reduces to %v, and gives up %q by a plan of kind %d", c.text, reduced, lost, plan.Kind)
		}
		if s := scene.Stop(t, rules, c.text); fallback(s).Kind == repair.Reduce {
			t.Errorf("%s: it reduces, though the input may be edited", c.text)
		}
	}
}

func TestEmptyDefaultReductionsEnd(t *testing.T) {
	s := scene.Stop(t, "%left low; %left 'y'; s: a s 'x' | 'y' | 'y' error; a: ε %prec low", "?")
	p := planner(s)
	p.Repairs = false
	if reduced, plan := reduceAndPlan(t, p, s); len(reduced) == 0 || plan.Kind != repair.None {
		t.Errorf("it reduces to %v, and ends with a plan of kind %d", reduced, plan.Kind)
	}
}

func TestDeepStackIsReducedToItsEnd(t *testing.T) {
	text := strings.Repeat("x ", 200) + "? ;"
	s := scene.Stop(t, "s: l 'end' | 'y' error ';'; l: 'x' l tail | 'x'; tail: ε", text)
	p := planner(s)
	p.Repairs = false
	if reduced, _ := reduceAndPlan(t, p, s); s.Stack().Depth != 1 {
		t.Errorf("after %d reductions, %d symbols are left", len(reduced), s.Stack().Depth)
	}
}
