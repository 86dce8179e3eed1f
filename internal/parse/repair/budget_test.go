package repair_test

import (
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/testkit/scene"
)

func TestSearchKeepsToItsAllowance(t *testing.T) {
	s := scene.Stop(t, blocks, "go "+strings.Repeat("? ", 30))
	for _, allowance := range []int{1000, 10_000, 100_000} {
		p := planner(s)
		p.Allowance = allowance
		before := s.View().Steps()
		kind := plan(p, s).Kind
		// The view's steps are only a part of the work that is counted.
		if steps := s.View().Steps() - before; kind != repair.SkipInput || steps < allowance/20 || steps > allowance {
			t.Errorf("a search with %d steps takes %d, for a plan of kind %d", allowance, steps, kind)
		}
	}
}

func TestLaterSearchesPayForALongToken(t *testing.T) {
	const allowance = 1000
	s := scene.Stop(t, blocks, "go n go"+strings.Repeat(" ", 100*allowance)+"n;")
	p := planner(s)
	p.Allowance = allowance
	plan(p, s)

	// The same planner now meets an error that is cheap to mend.
	s = scene.Stop(t, blocks, "go n go n;")
	p.Tokens = &s.Scanner
	skipped := 0
	for skipped < 100 && plan(p, s).Kind != repair.MakeEdits {
		skipped++
	}
	if skipped < 2 || skipped == 100 {
		t.Errorf("%d searches were not made", skipped)
	}
}

func TestCancelledSearchStops(t *testing.T) {
	s := scene.Stop(t, blocks, "go "+strings.Repeat("? ", 30))
	p := planner(s)
	before := s.View().Steps()
	view := s.View()
	p.Cancelled = func() bool { return view.Steps()-before > 100 }
	kind := plan(p, s).Kind
	if steps := s.View().Steps() - before; kind == repair.MakeEdits || steps > 200 {
		t.Errorf("cancelled after 100 steps, it takes %d, for a plan of kind %d", steps, kind)
	}
}
