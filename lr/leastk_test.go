package lr_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

var families = []lr.Method{lr.SLR1, lr.LALR1, lr.LR1}

// leastKs returns the least k for SLR, LALR and LR, with - for none and ? for not known.
func leastKs(t *testing.T, class *lr.Class, limit int) (text string) {
	for _, m := range families {
		k, ok, err := class.LeastK(m, limit)
		switch {
		case errors.Is(err, lr.ErrNotKnown) && !ok:
			text += "?"
		case err != nil:
			t.Fatal(err)
		case ok:
			text += fmt.Sprint(k)
		default:
			text += "-"
		}
	}
	return text
}

func TestLeastKAgainstKnuth(t *testing.T) {
	const limit = 3
	met := map[string]int{}
	for seed := range testkit.Rounds(300) {
		g := testkit.Grammar(t, testkit.RandomLookahead(seed))
		if seed%5 == 0 {
			g = testkit.Random(seed, seed%2 == 0).Grammar(t)
		}
		want := []byte("---")
		for k := limit; k >= 1; k-- {
			is := testkit.NewKnuth(t, g, k).Classes()
			for i, m := range families {
				if is[m] {
					want[i] = byte('0' + k)
				}
			}
		}
		got := leastKs(t, testkit.Must(lr.Classify(g))(t), limit)
		if strings.ReplaceAll(got, "0", "1") != string(want) {
			t.Errorf("%v\ngot %s, want %s", g, got, want)
		}
		met[got]++
	}
	for _, kind := range []string{"---", "111", "222", "333", "-22"} {
		if met[kind] == 0 {
			t.Errorf("no grammar gave %s: %v", kind, met)
		}
	}
}

func TestLeastK(t *testing.T) {
	const clash = "S: 'a' A x 'd' | 'b' B x 'd' | 'a' B x 'e' | 'b' A x 'e'; A: 'c'; B: 'c'; x: "
	for rules, want := range map[string]string{
		"S: 'a' S | 'b'":                      "000",
		testkit.Expression:                    "111",
		testkit.Assignment:                    "-11",
		testkit.MergeClash:                    "--1",
		testkit.DanglingElse:                  "---",
		testkit.Palindromes:                   "---",
		clash + "'x'":                         "--2",
		clash + "'x' 'y' 'x' 'y' | ε":         "--5",
		clash + "'x'+":                        "---",
		"S: r+; r: 'id' ':' b; b: ε | b 'id'": "222",
	} {
		if got := leastKs(t, testkit.Must(lr.Classify(testkit.Grammar(t, rules)))(t), 8); got != want {
			t.Errorf("%s: got %s, want %s", rules, got, want)
		}
	}
}

func TestLeastKLimits(t *testing.T) {
	// 4²⁰ words can follow both reductions before a token decides.
	rules := "S: A x 'y' | B x 'z'; A: 'c'; B: 'c'; d: '0' | '1' | '2' | '3'; x:" + strings.Repeat(" d", 20)
	class := testkit.Must(lr.Classify(testkit.Grammar(t, rules)))(t)
	if _, ok, err := class.LeastK(lr.IELR1, 30); ok || !errors.Is(err, lr.ErrNotKnown) {
		t.Errorf("up to 30: got %v, %v", ok, err)
	}
	if got := leastKs(t, class, 20); got != "---" {
		t.Errorf("up to 20: got %s", got)
	}
	for m, limit := range map[lr.Method]int{lr.LR0: 2, lr.SLR1: 0, lr.LR1: 31} {
		if _, _, err := class.LeastK(m, limit); err == nil || errors.Is(err, lr.ErrNotKnown) {
			t.Errorf("%v up to %d: got %v", m, limit, err)
		}
	}
}

// Precedence aside, the operators of each are ambiguous.
func TestLeastKOfSharedGrammars(t *testing.T) {
	for _, name := range testkit.SharedNames {
		class := testkit.Must(lr.Classify(testkit.Shared(t, name).Grammar(t)))(t)
		if got := leastKs(t, class, 3); got != "---" {
			t.Errorf("%s: got %s", name, got)
		}
	}
}
