package glr_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/testkit"
)

// read parses a sentence in one fork, and returns the tree that the steps of r build.
func (l *language) read(r *glr.Reader, sentence []cfg.Symbol) (tree string, f *glr.Fork) {
	p := l.begin()
	p.fork.Open()
	p.feed(sentence...)
	p.feed(cfg.End)
	r.Begin(l.g, p.fork.Forest(), p.fork.AppendStack(nil))
	var trees []string
	for step, ok := r.Next(); ok; step, ok = r.Next() {
		if step.Shifts {
			trees = append(trees, l.g.Symbols[p.fork.Forest().Nodes[step.Token].Symbol].Text)
		} else if !l.g.IsStart(step.Prod) {
			first := len(trees) - len(l.g.RHS(step.Prod))
			trees = append(trees[:first], fmt.Sprintf("%d(%s)", step.Prod, strings.Join(trees[first:], "")))
		}
	}
	return strings.Join(trees, " "), &p.fork
}

// A winner is a tree that no other of the same symbols and text is preferred to.
type winner struct {
	tree     string
	own, sum int32
}

// winners finds them by trying every production, and every way to divide the text.
func (l *language) winners(x cfg.Symbol, text []cfg.Symbol) (all []winner) {
	if slices.Equal(text, []cfg.Symbol{x}) {
		return []winner{{tree: l.g.Symbols[x].Text}}
	}
	for _, p := range l.g.Symbols[x].Prods {
		own := l.g.Prods[p].Prefer
		for _, w := range l.sequences(l.g.RHS(p), text) {
			all = append(all, winner{fmt.Sprintf("%d(%s)", p, w.tree), own, own + w.sum})
		}
	}
	order := func(a, b winner) int { return cmp.Or(cmp.Compare(b.own, a.own), cmp.Compare(b.sum, a.sum)) }
	slices.SortFunc(all, order)
	return slices.DeleteFunc(slices.Clone(all), func(w winner) bool { return order(w, all[0]) != 0 })
}

func (l *language) sequences(symbols, text []cfg.Symbol) (all []winner) {
	if len(symbols) == 0 && len(text) == 0 {
		return []winner{{}}
	}
	isSolid := func(x cfg.Symbol) bool { return !l.g.Symbols[x].Nullable }
	for cut := 0; len(symbols) > 0 && cut <= len(text); cut++ {
		if cut == 0 && isSolid(symbols[0]) || cut == len(text) && slices.ContainsFunc(symbols[1:], isSolid) {
			continue // or a rule would wait for itself
		}
		for _, head := range l.winners(symbols[0], text[:cut]) {
			for _, tail := range l.sequences(symbols[1:], text[cut:]) {
				all = append(all, winner{tree: head.tree + tail.tree, sum: head.sum + tail.sum})
			}
		}
	}
	return all
}

func TestReaderTakesAPreferredTree(t *testing.T) {
	var r glr.Reader
	tied, settled := 0, 0
	for l, random := range randomLanguages(t, 300) {
		for length := range 6 {
			sentence, ok := l.wander(random, length)
			if !ok {
				continue
			}
			want := l.winners(l.g.StartSymbol(0), sentence)
			got, f := l.read(&r, sentence)
			if !slices.ContainsFunc(want, func(w winner) bool { return w.tree == got }) || r.Tied != (len(want) > 1) {
				t.Fatalf("%v\n%s, tied: %t, want one of %v", l.grammar, got, r.Tied, want)
			}
			if r.Tied {
				tied++
			} else if readings(f.Forest(), f.Root()) > 1 {
				settled++
			}
		}
	}
	if tied < 30 || settled < 30 {
		t.Errorf("only %d sentences were tied, and %d settled by preference", tied, settled)
	}
}

func TestCompareSettlesATie(t *testing.T) {
	l := compile(t, testkit.Builder("e: e '-' e | 'n'"))
	sentence := l.symbols(t, "'n' '-' 'n' '-' 'n' '-' 'n'")
	for sign, want := range map[int]string{
		1:  "1(2(n)-1(2(n)-1(2(n)-2(n))))",
		-1: "1(1(1(2(n)-2(n))-2(n))-2(n))",
	} {
		// Nodes are numbered as they are made, so the longer of two first parts has the higher number.
		r := glr.Reader{Compare: func(a, b glr.Reading) int { return sign * cmp.Compare(a.Parts[0], b.Parts[0]) }}
		if got, _ := l.read(&r, sentence); got != want || r.Tied {
			t.Errorf("%s, tied: %t, want %s", got, r.Tied, want)
		}
	}
	asked := 0
	r := glr.Reader{Compare: func(a, b glr.Reading) int { asked++; return 0 }}
	l.read(&r, sentence)
	if !r.Tied || asked != 2 {
		t.Errorf("for three outermost readings, Compare has no answer %d times; tied: %t", asked, r.Tied)
	}
}

func TestSmallestTieLooksIntoReadingsNotTaken(t *testing.T) {
	l := compile(t, testkit.Builder("s: 'x' 'n' 'y' | 'x' e 'y'; e: a | b; a: 'n'; b: 'n'"))
	var r glr.Reader
	_, f := l.read(&r, l.symbols(t, "'x' 'n' 'y'"))
	check := func(want string) {
		t.Helper()
		a, b := r.Tie[0], r.Tie[1]
		n := f.Forest().Nodes[a.Node]
		got := fmt.Sprintf("%s from %d to %d by %d or %d", l.g.Name(n.Symbol), n.Start, n.End, a.Prod, b.Prod)
		if got != want {
			t.Errorf("the tie is %s, want %s", got, want)
		}
	}
	check("s from 0 to 3 by 1 or 2")
	r.SmallestTie(f.AppendStack(nil))
	check("e from 1 to 2 by 3 or 4")
}
