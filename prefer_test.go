package viable_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
)

// chosen returns the value of input under GLR, or "ambiguous".
func chosen(t *testing.T, start viable.Sym[string], input string) string {
	t.Helper()
	value, err := testkit.Must(viable.Compile(start, viable.GLR()))(t).Parse(input)
	var ambiguity *viable.AmbiguityError
	if errors.As(err, &ambiguity) {
		return "ambiguous"
	}
	return testkit.Must(value, err)(t)
}

func TestPreferGoesByTheAlternativeAndThenBySum(t *testing.T) {
	for _, c := range []struct {
		ownA, partA, withinA, ownB, withinB int
		want                                string
	}{
		{want: "ambiguous"},
		{ownA: 1, want: "a"},
		{ownA: -1, want: "b"},
		{ownA: 1, withinB: 5, want: "a"},
		{partA: 1, withinB: 5, want: "a"},
		{ownA: 1, partA: 2, ownB: 3, want: "ambiguous"},
		{ownA: 2, ownB: 2, withinA: 1, withinB: 2, want: "b"},
		{withinA: 3, withinB: 3, want: "ambiguous"},
	} {
		g := viable.New()
		a := viable.Rule[string](g, "a").Is(viable.Const("a", "+").Prefer(c.withinA))
		b := viable.Rule[string](g, "b").Is(viable.Const("b", "+").Prefer(c.withinB))
		s := viable.Rule[string](g, "s").Is(a.Prefer(c.partA).Then(";").Prefer(c.ownA), b.Then(";").Prefer(c.ownB))
		if got := chosen(t, s, "+;"); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestPreferInAListCountsForEachItem(t *testing.T) {
	for input, want := range map[string]string{"+": "plain", "++": "ambiguous", "+++": "preferred"} {
		g := viable.New()
		plus := viable.OneOf("+")
		named := func(name string, item viable.Sym[string]) viable.Sym[string] {
			return viable.Seq1(viable.Many1(item), func([]string) string { return name })
		}
		a := viable.Rule[string](g, "a").Is(named("preferred", plus.Prefer(1)))
		b := viable.Rule[string](g, "b").Is(named("plain", plus.Prefer(0)).Prefer(2))
		if got := chosen(t, viable.Rule[string](g, "s").Is(a, b), input); got != want {
			t.Errorf("%s: got %s, want %s", input, got, want)
		}
	}
}

func TestPreferOutOfRange(t *testing.T) {
	s := viable.Rule[int](viable.New(), "s").Is(viable.Const(0, "+").Prefer(math.MaxInt32).Prefer(1))
	if _, err := viable.Compile(s, viable.GLR()); !strings.Contains(fmt.Sprint(err), "does not fit in 32 bits") {
		t.Errorf("got %v", err)
	}
}

func TestSoftKeywordAsANameIsNoAmbiguity(t *testing.T) {
	for input, want := range map[string]string{
		"a.on": "a/on", "on.on": "on/on", "a.end": "a/end", "on a": "a", "!on": "ambiguous", "!end": "ambiguous",
	} {
		g := viable.New()
		g.Skip(` `)
		g.Literal("on", viable.Soft())
		name := viable.Token(g, "name", `[a-z]+`, viable.Text)
		s := viable.Rule[string](g, "s").Is(
			viable.Seq2(name.Then("."), viable.OrKeyword(name), func(a, b string) string { return a + "/" + b }),
			name.After("on"),
			viable.OrKeyword(name).After("!"),
			viable.OneOf("on", "end").After("!"),
		)
		if got := chosen(t, s, input); got != want {
			t.Errorf("%s: got %s, want %s", input, got, want)
		}
	}
}
