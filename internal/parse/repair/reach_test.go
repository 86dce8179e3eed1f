package repair_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/internal/testkit/scene"
)

// junk returns n tokens of the grammar blocks, or texts that are nearly such.
func junk(r *rand.Rand, n int) string {
	words := strings.Fields("go n ; { } try ! ( ) [ , ] ? g gon")
	var b strings.Builder
	for range n {
		b.WriteString(words[r.IntN(len(words))] + " ")
	}
	return b.String()
}

// describe returns all that a plan says, in a form that is the same for another scanner.
func describe(p repair.Plan) string {
	cut := p.Cut
	return fmt.Sprint(p.Kind, p.Edits, cut.Keep, cut.From.Offset, cut.Start, cut.End, p.Next, p.Symbol, p.Prod, p.Reach,
		p.Closer.At.Offset, p.Closer.Edits, p.Closer.Start)
}

func TestPlanDoesNotDependOnTextPastItsReach(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	bounded := map[repair.Kind]int{}
	for round := range testkit.Rounds(300) {
		planFor := func(text string) (repair.Plan, *scene.Stopped) {
			s := scene.Stop(t, blocks, text)
			p := planner(s)
			p.Repairs = round%3 > 0
			p.Allowance = []int{0, -1, 20_000}[round%3]
			return plan(p, s), s
		}
		begun := []string{"go n; ", "{ go [n, ", "try ", "{ try go "}[r.IntN(4)]
		text := begun + junk(r, 1+r.IntN(4)) + strings.Repeat("go (n); ", r.IntN(100)) + junk(r, 3) + "! go n; go n;"
		want, s := planFor(text)
		reach := max(want.Reach, s.Found.Reach) // the wrong token is the caller's
		if reach > len(text) {
			continue
		}
		bounded[want.Kind]++
		for _, rest := range []string{"", "o", junk(r, 5)} {
			if got, _ := planFor(text[:reach] + rest); describe(got) != describe(want) {
				t.Fatalf("%q has the plan %s, but with %q from %d, %s",
					text, describe(want), rest, reach, describe(got))
			}
		}
	}
	for _, kind := range []repair.Kind{repair.MakeEdits, repair.ShiftError, repair.SkipInput} {
		if bounded[kind] < 10 {
			t.Errorf("only %d plans of kind %d stopped short of the end", bounded[kind], kind)
		}
	}
}

// An earlier token has looked past the wrong one.
func TestReachOfAnEarlierToken(t *testing.T) {
	const withBlocks = "%token note #[^#]*#; p: s*; " +
		"s: 'go' 'n' ';' | '#' | note | 'if' '{' s* '}' | 'def' '{' s* '}' '!'"
	text := "#\ndef {\n  if {\n    go n;\n  go n;\n}!\n" + strings.Repeat("go n;\n", 10)
	r := &rehearsal{Stopped: scene.Stop(t, withBlocks, text)}
	want := r.plan(planner(r.Stopped))
	r = &rehearsal{Stopped: scene.Stop(t, withBlocks, text+"#")}
	if got := r.plan(planner(r.Stopped)); want.Reach <= len(text) && got.Kind != want.Kind {
		t.Errorf("kind %d with reach %d of %d; with # appended, kind %d", want.Kind, want.Reach, len(text), got.Kind)
	}
}

// A second plan relies on what the first has read up to the end.
func TestReachOfWhatIsRemembered(t *testing.T) {
	s := scene.Stop(t, blocks, "try go go go go")
	p := planner(s)
	p.Repairs = false
	a, b := plan(p, s), plan(p, s)
	if b.Reach != a.Reach {
		t.Errorf("kind %d with reach %d, and then kind %d with reach %d", a.Kind, a.Reach, b.Kind, b.Reach)
	}
}
