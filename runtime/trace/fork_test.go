package trace_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/trace"
	"github.com/viable-go/viable/table"
)

func TestWritingAFork(t *testing.T) {
	tab := testkit.Table(t, testkit.Builder("s: a 'x' 'y' | b 'x' 'z'; a: ε; b: ε"), lr.LALR1, table.GLR())
	var b strings.Builder
	testkit.Must(trace.Parse(tab, "x z"))(t).WriteTable(&b)
	if !strings.Contains(b.String(), "r4: b → ε (fork; not r3)\n") || !strings.HasSuffix(b.String(), "acc\n") {
		t.Errorf("got\n%s", &b)
	}
}

func TestTokensOfTheReadingThatIsFollowed(t *testing.T) {
	const rules = "%token W [a-z]+; s: (a W+ '>>' '?' | b W+ '>' '>' '!' ';' | c ';')*; a: ε; b: ε; c: '#' | c c"
	tab := testkit.Table(t, testkit.Builder(rules), lr.LALR1, table.GLR())
	for _, c := range []struct {
		input, shifted string
		last           lr.ActionKind
	}{
		{"x y >> ?", "W W '>>' '?'", lr.Accept},
		{"x y >> ! ;", "W W '>' '>' '!' ';'", lr.Accept},
		{"x y >> ! ?", "W W '>' '>' '!'", lr.Error},
		{"x y !", "W W", lr.Error},
		{"x y §", "W W", lr.Error},
		{"# # # ; x !", "'#' '#' '#' ';' W", lr.Error}, // after an ambiguity
	} {
		for _, opts := range [][]runtime.Option{nil, {runtime.Repair()}} {
			tr, _ := trace.Parse(tab, c.input, opts...)
			steps := slices.Collect(tr.Steps())
			last := steps[len(steps)-1]
			var shifted []grammar.Symbol
			for _, token := range tr.Tokens[:last.Read] {
				shifted = append(shifted, token.Symbol)
			}
			if got := testkit.Names(tab.Grammar(), shifted); got != c.shifted || last.Action.Kind != c.last {
				t.Errorf("%q: got %s, and at last %v", c.input, got, last.Action)
			}
		}
	}
	var ambiguity *runtime.AmbiguityError
	if tr, err := trace.Parse(tab, "# # # ;"); tr != nil || !errors.As(err, &ambiguity) {
		t.Errorf("got %v, %v", tr, err)
	}
}

func TestForksAgreeWithTheParser(t *testing.T) {
	second := runtime.Disambiguate(func(a, b runtime.Reading, state any) int { return +1 })
	forked := map[bool]int{} // by whether the input is right
	for seed := range testkit.Rounds(400) {
		g := testkit.Random(seed, seed%3 == 0).Grammar(t)
		a := testkit.Must(lr.Build(g, testkit.Methods[seed%len(testkit.Methods)]))(t)
		tab, err := table.Build(a, table.GLR())
		if err != nil {
			continue
		}
		var want []grammar.Production
		note := func(r runtime.Reduction[int]) (int, error) {
			want = append(want, r.Production)
			return 0, nil
		}
		p := testkit.Must(runtime.NewParser(tab, runtime.Actions[int]{Reduce: note}))(t)
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		for range 20 {
			var text string
			for range r.IntN(6) {
				text += string("aabbc"[r.IntN(5)]) + " "
			}
			want = nil
			_, err := p.Parse(text, second)
			tr, _ := trace.Parse(tab, text, second)
			var got []grammar.Production
			var last trace.Step
			for last = range tr.Steps() {
				if last.Action.Kind == lr.Reduce {
					got = append(got, last.Action.Production)
				}
			}
			ok := last.Action.Kind == lr.Accept && slices.Equal(got, want)
			var syntax *runtime.SyntaxError
			if errors.As(err, &syntax) {
				ok = last.Action.Kind == lr.Error && 2*last.Read == syntax.Pos.Offset
			}
			if !ok {
				t.Fatalf("%q: got %v and %+v; want %v, %v, by\n%v", text, got, last, want, err, g)
			}
			if len(tr.Choices()) > 0 {
				forked[err == nil]++
			}
		}
	}
	if min(forked[true], forked[false]) < 100 {
		t.Errorf("too few inputs forked: %v", forked)
	}
}
