package runtime_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
)

// naiveCuts returns the ways to cut text into a sentence of literals. Each of the
// alternatives is a stack of its own, which takes the longest literal that it can.
func naiveCuts(alternatives []testkit.Earley, g *grammar.Grammar, text string) (cuts [][]grammar.Symbol) {
	for _, parse := range alternatives {
		var cut []grammar.Symbol
		rest := text
		for rest != "" {
			var longest grammar.Symbol
			length := 0
			for _, x := range parse.Expected() {
				literal := strings.Trim(g.Name(x), "'")
				if x != grammar.End && strings.HasPrefix(rest, literal) && len(literal) > length {
					longest = x
					length = len(literal)
				}
			}
			if length == 0 {
				break
			}
			parse = parse.Read(longest)
			cut = append(cut, longest)
			rest = rest[length:]
		}
		if rest == "" && slices.Contains(parse.Expected(), grammar.End) {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func TestLexerForksAgreeWithNaive(t *testing.T) {
	literals := []string{"'<'", "'>'", "'<<'", "'<>'", "'>>'", "'<<>'"}
	verdicts := map[int]int{}
	for seed := range testkit.Rounds(100) {
		r := rand.New(rand.NewPCG(uint64(seed), 15))
		var lists [2]string
		for i := range lists {
			r.Shuffle(len(literals), func(i, j int) { literals[i], literals[j] = literals[j], literals[i] })
			lists[i] = fmt.Sprintf("(%s | %s %s | %s | w)*",
				literals[0], literals[1], pick(r, literals...), literals[2])
		}
		// The oracle is told which list it reads. In w, the two stacks have one head.
		rules := fmt.Sprintf("%%start s; s: a w x | b w y; w: '='; x: %s; y: %s; ", lists[0], lists[1])
		p := general(t, testkit.Builder(rules+"a: ε; b: ε"))
		g := testkit.Grammar(t, rules+"a: '1'; b: '2'")
		marks := testkit.Symbols(t, g, "'1' '2'")
		alternatives := []testkit.Earley{testkit.NewEarley(g).Read(marks[0]), testkit.NewEarley(g).Read(marks[1])}
		for range 30 {
			text := "=" + randomText(r, 7, "<", ">", "<", ">", "=")
			cuts := naiveCuts(alternatives, g, text)
			verdicts[len(cuts)]++
			n, err := p.Parse(text)
			var syntax *runtime.SyntaxError
			var ambiguity *runtime.AmbiguityError
			ok := errors.As(err, &syntax)
			switch len(cuts) {
			case 1:
				ok = err == nil && words(n) == strings.ReplaceAll(testkit.Names(g, cuts[0]), "'", "")
			case 2:
				ok = errors.As(err, &ambiguity)
			}
			if !ok {
				t.Fatalf("%s on %q: got %v, %v; want %v", rules, text, n, err, cuts)
			}
		}
	}
	if min(verdicts[0], verdicts[1], verdicts[2]) < 200 {
		t.Errorf("the inputs were too one-sided: %v", verdicts)
	}
}

func TestSoftKeywordsAreTriedBothWays(t *testing.T) {
	b := testkit.Builder("%token W [a-z]+; s: st*; " +
		"st: 'do' W ';' | W W W ';' | W 'to' W '!' | 'do' 'to' 'do' '!' | W ';'")
	b.Keywords(grammar.Soft())
	p := general(t, b)
	g := p.Table().Grammar()
	r := rand.New(rand.NewPCG(15, 0))
	verdicts := map[int64]int{}
	for range testkit.Rounds(300) {
		text := randomText(r, 4, "do ", "to ", "x ") + pick(r, "; ", "! ") + pick(r, "", "do ; ", "do x ; ")
		ways := [][]grammar.Symbol{nil}
		for _, word := range strings.Fields(text) {
			names := map[string]string{"do": "'do' W", "to": "'to' W", "x": "W", ";": "';'", "!": "'!'"}[word]
			var longer [][]grammar.Symbol
			for _, x := range testkit.Symbols(t, g, names) {
				for _, way := range ways {
					longer = append(longer, append(slices.Clip(way), x))
				}
			}
			ways = longer
		}
		var readings int64
		for _, way := range ways {
			readings += testkit.Readings(g, way).Int64()
		}
		verdicts[min(readings, 2)]++
		_, err := p.Parse(text)
		var ambiguity *runtime.AmbiguityError
		if (err == nil) != (readings == 1) || errors.As(err, &ambiguity) != (readings > 1) {
			t.Fatalf("%q has %d readings: got %v", text, readings, err)
		}
	}
	if len(verdicts) < 3 {
		t.Errorf("the inputs were too one-sided: %v", verdicts)
	}
}
