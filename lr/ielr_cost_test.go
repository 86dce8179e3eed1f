package lr_test

import (
	"errors"
	"fmt"
	"math/rand"
	"runtime"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

// allocated returns the bytes that it takes to build an automaton.
func allocated(t *testing.T, g *grammar.Grammar, m lr.Method) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	testkit.Must(lr.Build(g, m))(t)
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// tangle returns a random grammar with four productions for each rule, and
// conflicts nearly everywhere. Odd seeds give it precedence.
func tangle(seed, rules, terminals int) string {
	r := rand.New(rand.NewSource(int64(seed)))
	terminal := func() string { return fmt.Sprintf(" 't%d'", r.Intn(terminals)) }
	symbols := func() (text string) {
		for range 1 + r.Intn(4) {
			if r.Intn(2) == 0 {
				text += terminal()
			} else {
				text += fmt.Sprint(" n", r.Intn(rules))
			}
		}
		return text
	}
	var parts []string
	if seed%2 == 1 {
		parts = []string{"%left 't0' 't1'", "%nonassoc 't2'", "%right 't3' 't4'"}
	}
	for i := range rules {
		rule := fmt.Sprintf("n%d:%s |%s n%d |%s |%s", i, terminal(), symbols(), (i+1)%rules, symbols(), symbols())
		parts = append(parts, rule)
	}
	return strings.Join(parts, "; ")
}

// subsets returns a grammar with few LR(1) states, whose one conflict has an
// annotation for every way of halving n items, since 'a' and 'b' permute them.
func subsets(n int) string {
	parts := []string{"s: 'p' all | 'q' all 'y'"}
	var starts []string
	for i := range n {
		starts = append(starts, fmt.Sprintf("n%d", i))
		swapped := i
		if i < 2 {
			swapped = 1 - i
		}
		end := []string{"u", "v"}[2*i/n]
		parts = append(parts, fmt.Sprintf("n%d: 'a' n%d | 'b' n%d | 'c' %s", i, (i+1)%n, swapped, end))
	}
	parts = append(parts, "all: "+strings.Join(starts, " | "), "u: 'z'", "v: 'z'")
	return strings.Join(parts, "; ")
}

func TestIELRIsCheapOnAnAmbiguousDraft(t *testing.T) {
	text := "e: 'n' | t | '(' e ')'; t: 'n' | '[' e ']' t"
	for i := range 40 {
		text += fmt.Sprintf("; e: e 'infix%d' e | 'open%[1]d' e 'close%[1]d' | 'prefix%[1]d' t", i)
	}
	g := testkit.Grammar(t, text)
	lalr, ielr := allocated(t, g, lr.LALR1), allocated(t, g, lr.IELR1)
	if ielr > 10*lalr {
		t.Errorf("IELR(1) allocates %d bytes, LALR(1) %d", ielr, lalr)
	}
}

func TestIELRBoundsItsAnnotations(t *testing.T) {
	g := testkit.Grammar(t, subsets(30))
	if bytes := allocated(t, g, lr.IELR1); bytes > 4<<20 {
		t.Errorf("IELR(1) allocates %d bytes", bytes)
	}
	if differs(testkit.Must(lr.Build(g, lr.IELR1))(t), testkit.Must(lr.Build(g, lr.LR1))(t)) {
		t.Error("IELR(1) differs from LR(1)")
	}
}

func TestIELROnTangles(t *testing.T) {
	for seed := range testkit.Rounds(6) {
		g := testkit.Grammar(t, tangle(seed, 14, 8))
		ielr, canonical := allocated(t, g, lr.IELR1), allocated(t, g, lr.LR1)
		if ielr > 4*canonical {
			t.Errorf("seed %d: IELR(1) allocates %d bytes, LR(1) %d", seed, ielr, canonical)
		}
		want := testkit.Must(lr.Build(g, lr.LR1))(t)
		if differs(testkit.Must(lr.Build(g, lr.IELR1))(t), want) {
			t.Errorf("seed %d: IELR(1) differs from LR(1)", seed)
		}
		if differs(testkit.Must(lr.BuildByMerging(g))(t), want) {
			t.Errorf("seed %d: the merged states differ from LR(1)", seed)
		}
	}
}

func TestIELRKeepsToMaxStates(t *testing.T) {
	_, err := lr.Build(testkit.Grammar(t, testkit.MergeClash), lr.IELR1, lr.MaxStates(13))
	var limit *lr.LimitError
	if !errors.As(err, &limit) {
		t.Errorf("14 states with a limit of 13: got %v", err)
	}
}

func TestMergingActsAsCanonical(t *testing.T) {
	split := 0
	rounds := testkit.Rounds(1000)
	for seed := range rounds {
		p := testkit.Random(seed, seed%2 == 0)
		g := p.Grammar(t)
		lalr := testkit.Must(lr.Build(g, lr.LALR1))(t)
		merged := testkit.Must(lr.BuildByMerging(g))(t)
		canonical := testkit.Must(lr.Build(g, lr.LR1))(t)
		if differs(merged, canonical) {
			t.Fatalf("%s: the merged states differ from LR(1)\n%v", p.Name, p)
		}
		if len(merged.Conflicts()) > 0 && len(canonical.Conflicts()) == 0 {
			t.Fatalf("%s: merging makes a conflict\n%v", p.Name, p)
		}
		if merged.NumStates() > lalr.NumStates() {
			split++
		}
	}
	if split < rounds/50 || split > rounds/2 {
		t.Errorf("%d of %d grammars were split", split, rounds)
	}
}
