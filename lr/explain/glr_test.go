package explain_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

func TestGLRIsOfferedWhereItBuilds(t *testing.T) {
	offered := map[bool]int{}
	for seed := range testkit.Rounds(150) {
		p := testkit.Random(seed, seed%2 == 0)
		a := testkit.Must(lr.Build(p.Grammar(t), lr.IELR1))(t)
		_, err := table.Build(a, table.GLR())
		for _, group := range explain.Conflicts(a, explain.MaxSteps(200)).Groups {
			offers := strings.Contains(group.Remedy.Text, "GLR()")
			if group.Kind == explain.MoreLookahead {
				offered[offers]++
			}
			due := err == nil && group.Kind == explain.MoreLookahead && len(p.Precedence) == 0
			if offers && err != nil || !offers && due {
				t.Errorf("%v\nGLR gives %v, and the remedy is\n%s", p, err, group.Remedy.Text)
			}
		}
	}
	if offered[true] < 5 || offered[false] < 5 {
		t.Errorf("too few came up: %v", offered)
	}
}

var preferAdvice = regexp.MustCompile(`Prefer\(1\) on (\w+) → ([^.]*)\.`)

func TestPreferIsOfferedWhereItChooses(t *testing.T) {
	for _, c := range []struct {
		rules, input string
		helps        bool
	}{
		{"s: a; s: b; a: 'x'; b: 'x'", "x", true},
		{"s: a b; a: 'x'; a: 'x' 'y'; b: 'z'; b: 'y' 'z'; b: 'y'", "x y z", true},
		{"l: d; l: l ',' d; d: 'x'; d: 'x' ',' 'x' 'x'; d: 'x' 'x'", "x , x x", true},
		{"s: a a; a: 'x'; a: 'x' 'x'", "x x x", false},
		{"s: s s; s: 'x'", "x x x", false},
		{"s: a; s: b; a: 'x'; b: 'x'; b: b", "x", false},
	} {
		remedy := explain.Conflicts(testkit.Automaton(t, c.rules, lr.IELR1)).Groups[0].Remedy.Text
		m := preferAdvice.FindStringSubmatch(remedy)
		if (m != nil) != c.helps {
			t.Errorf("%s: got\n%s", c.rules, remedy)
		}
		if m == nil {
			continue
		}
		for prefer := range 2 {
			b := grammar.New()
			b.Skip(` `)
			for alt := range strings.SplitSeq(c.rules, "; ") {
				lhs, rhs, _ := strings.Cut(alt, ": ")
				if added := b.Rule(lhs).Is(rhs); lhs == m[1] && rhs == m[2] {
					added.Prefer(prefer)
				}
			}
			_, err := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.IELR1, table.GLR())))(t).Parse(c.input)
			var ambiguity *runtime.AmbiguityError
			if prefer == 0 && !errors.As(err, &ambiguity) || prefer == 1 && err != nil {
				t.Errorf("%s with Prefer(%d) on %s: got %v", c.rules, prefer, m[2], err)
			}
		}
	}
}
