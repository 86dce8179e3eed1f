package explain_test

import (
	"strings"
	"testing"

	"github.com/viable-go/viable"
)

type sym = viable.Sym[int]

func count(list []int) int { return len(list) }

func first(a, _ int) int { return a }

// Each grammar is declared as it was, and then as its remedy says.
func TestTypedAdviceWorksWhenFollowed(t *testing.T) {
	for _, c := range []struct {
		advice  string
		inputs  []string
		declare func(g *viable.Grammar, name sym, followed bool) sym
	}{
		{"accept any e in place of name", []string{"(a)", "(a) => b", "(a, b) => (c)"}, declareArrow},
		{"inline l (make it a Choice, or a plain symbol", []string{"(a)", "(a, b,)"}, declareTrailingComma},
		{"once, and use that one symbol in both places", []string{"a b ;", "a b ."}, declareTwins},
		{"cannot see the operators inside the rule op", []string{"a + b * c"}, declareOperators},
	} {
		compile := func(followed bool) (*viable.Parser[int], error) {
			g := viable.New()
			g.Skip(`\s+`)
			name := viable.Token(g, "name", `[a-z]+`, func(string) (int, error) { return 1, nil })
			return viable.Compile(c.declare(g, name, followed))
		}
		_, err := compile(false)
		if err == nil || !strings.Contains(strings.Join(strings.Fields(err.Error()), " "), c.advice) {
			t.Errorf("want %q in\n%v", c.advice, err)
		}
		t.Log(err)
		p, err := compile(true)
		if err != nil {
			t.Fatalf("after %q: %v", c.advice, err)
		}
		for _, input := range c.inputs {
			if _, err := p.Parse(input); err != nil {
				t.Errorf("after %q: %v", c.advice, err)
			}
		}
	}
}

func declareArrow(g *viable.Grammar, name sym, followed bool) sym {
	e := viable.Rule[int](g, "e")
	parameters := viable.Seq1(viable.SepBy1(name, ","), count)
	if followed {
		parameters = viable.Seq2(e, viable.Seq1(viable.Many(e.After(",")), count), first)
	}
	return e.Is(name, e.Between("(", ")"), viable.Seq2(parameters.Between("(", ")").Then("=>"), e, first))
}

func declareTrailingComma(g *viable.Grammar, name sym, followed bool) sym {
	l := viable.Seq1(viable.SepBy1(name, ","), count)
	if !followed {
		l = viable.Rule[int](g, "l").Is(l)
	}
	comma := viable.Optional(viable.Const(1, ","), 0)
	return viable.Rule[int](g, "s").Is(viable.Seq2(l, comma, first).Between("(", ")"))
}

func declareTwins(g *viable.Grammar, name sym, followed bool) sym {
	a := viable.Many1(viable.Seq1(name, func(n int) int { return n }))
	b := viable.Many1(viable.Seq1(name, func(n int) int { return -n }))
	if followed {
		b = a
	}
	return viable.Rule[int](g, "s").Is(viable.Seq1(a.Then(";"), count), viable.Seq1(b.Then("."), count))
}

func declareOperators(g *viable.Grammar, name sym, followed bool) sym {
	op := viable.OneOf("+", "*")
	if followed {
		g.Left("+")
		g.Left("*")
	} else {
		op = viable.Rule[string](g, "op").Is(op)
	}
	e := viable.Rule[int](g, "e")
	return e.Is(name, viable.Seq3(e, op, e, func(a int, _ string, b int) int { return a + b }))
}
