package first_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
)

func spell(g *grammar.Grammar, sequences [][]grammar.Symbol) (list []string) {
	for _, s := range sequences {
		list = append(list, testkit.Names(g, s))
	}
	slices.Sort(list)
	return list
}

// enumerate tries every string of up to k terminals on an Earley recogniser, and
// returns those that begin a sentence of start, or are one.
func enumerate(t *testing.T, p testkit.Plain, start string, k int, withEnd bool) []string {
	p.Start = start
	g := p.Grammar(t)
	var found [][]grammar.Symbol
	var extend func(testkit.Earley, []grammar.Symbol)
	extend = func(e testkit.Earley, read []grammar.Symbol) {
		if len(read) == k {
			found = append(found, read)
			return
		}
		for _, next := range e.Expected() {
			longer := append(slices.Clip(read), next)
			switch {
			case next != grammar.End:
				extend(e.Read(next), longer)
			case withEnd:
				found = append(found, longer)
			default:
				found = append(found, read)
			}
		}
	}
	extend(testkit.NewEarley(g), nil)
	return spell(g, found)
}

// after names the rule that derives all that can come after a symbol.
func after(name string) string { return "after_" + strings.Trim(name, "'") }

func TestKAgainstEnumeration(t *testing.T) {
	for seed := range testkit.Rounds(90) {
		p := testkit.Random(seed, false)
		g := p.Grammar(t)
		sets := first.Build(g)
		k := 1 + seed%3
		more := *p
		more.Rules = append(slices.Clone(p.Rules), testkit.Rule{LHS: after(p.Start)})
		names := []string{p.Start}
		for _, r := range p.Rules {
			for i, name := range r.RHS {
				rest := append(slices.Clone(r.RHS[i+1:]), after(r.LHS))
				more.Rules = append(more.Rules, testkit.Rule{LHS: after(name), RHS: rest})
				names = append(names, name)
			}
		}
		checkFirst := func(sequence ...string) {
			probe := *p
			probe.Rules = append(slices.Clone(p.Rules), testkit.Rule{LHS: "probe", RHS: sequence})
			got := testkit.Must(sets.FirstK(k, testkit.Symbols(t, g, strings.Join(sequence, " "))...))(t)
			want := enumerate(t, probe, "probe", k, false)
			if !slices.Equal(spell(g, got), want) || !slices.IsSortedFunc(got, slices.Compare) {
				t.Errorf("%v\nFIRST_%d%v = %q, want %q", p, k, sequence, spell(g, got), want)
			}
		}
		checkFirst(p.Rules[0].RHS...)
		slices.Sort(names)
		for _, name := range slices.Compact(names) {
			checkFirst(name)
			got := testkit.Must(sets.FollowK(k, testkit.Symbols(t, g, name)[0]))(t)
			want := enumerate(t, more, after(name), k, true)
			if !slices.Equal(spell(g, got), want) || !slices.IsSortedFunc(got, slices.Compare) {
				t.Errorf("%v\nFOLLOW_%d(%s) = %q, want %q", p, k, name, spell(g, got), want)
			}
		}
	}
}

func TestFollowKLeavesOutUnreachableRules(t *testing.T) {
	g := testkit.Grammar(t, "s: p 'z'; p: 'm'; unused: p 'u' 'u'")
	got := spell(g, testkit.Must(first.Build(g).FollowK(2, testkit.Symbols(t, g, "p")[0]))(t))
	if !slices.Equal(got, []string{"'z' $end"}) {
		t.Errorf("got %q", got)
	}
}

func TestKIsRefused(t *testing.T) {
	for _, c := range []struct {
		rules string
		k     int
		want  string
	}{
		{testkit.Expression, 0, "at least 1, not 0"},
		{testkit.Expression, -1, "at least 1, not -1"},
		{testkit.Expression, 50, "outgrow the limit"},
		{"s: s 'a' | ε", 1 << 30, "outgrow the limit"},
	} {
		g := testkit.Grammar(t, c.rules)
		sets := first.Build(g)
		_, firstErr := sets.FirstK(c.k, g.Starts()...)
		_, followErr := sets.FollowK(c.k, g.Starts()[0])
		for _, err := range []error{firstErr, followErr} {
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s, k = %d: got %v", c.rules, c.k, err)
			}
		}
	}
}

func TestKOnSharedGrammars(t *testing.T) {
	for _, name := range []string{"lua", "promql"} {
		g := testkit.Shared(t, name).Grammar(t)
		sets := first.Build(g)
		for x := range grammar.Symbol(g.NumSymbols()) {
			var heads []grammar.Symbol
			for _, sequence := range testkit.Must(sets.FollowK(2, x))(t) {
				heads = append(heads, sequence[0])
			}
			if !slices.Equal(slices.Compact(heads), sets.Follow(x)) {
				t.Errorf("%s: FOLLOW_2(%s) does not extend FOLLOW", name, g.Name(x))
			}
		}
	}
}
