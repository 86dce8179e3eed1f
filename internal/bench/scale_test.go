package bench

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

// allocated returns the bytes that work allocates when nothing is pooled.
func allocated(work func()) float64 {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func growth(name string, small, large func()) {
	times := medians(11, timed("", small), timed("", large))
	timeRatio := float64(times[1]) / float64(times[0])
	memoryRatio := allocated(large) / allocated(small)
	fmt.Printf("    %-34s time %5.1f×  memory %5.1f×\n", name, timeRatio, memoryRatio)
}

func BenchmarkLargerInput(b *testing.B) {
	calc := viable.MustCompile(Calc())
	json := viable.MustCompile(JSON())
	fmt.Println("ten times the input")
	for _, c := range []struct {
		name  string
		text  func(n int) string
		parse func(string) error
	}{
		{"a long list", func(n int) string { return "[" + strings.Repeat("true,", n) + "null]" }, discard(json)},
		{"right recursion", func(n int) string { return strings.Repeat("-", n) + "1" }, discard(calc)},
		{"deep nesting", nested, discard(calc)},
		{"one huge token", func(n int) string { return `"` + strings.Repeat("0123456789", n) + `"` }, discard(json)},
	} {
		small := c.text(100_000)
		large := c.text(1_000_000)
		if err := c.parse(large); err != nil {
			b.Fatal(err)
		}
		growth(c.name, func() { c.parse(small) }, func() { c.parse(large) })
	}
}

func nested(n int) string { return strings.Repeat("(1+", n) + "1" + strings.Repeat(")", n) }

func discard[T any](p *viable.Parser[T]) func(string) error {
	return func(text string) error {
		_, err := p.Parse(text)
		return err
	}
}

// layers returns a grammar of n kinds of statement, each with a keyword and
// rules of its own, around one kind of expression.
func layers(n int) *testkit.Plain {
	p := &testkit.Plain{Start: "file", Terminals: []string{"ID"}}
	rule := func(lhs, rhs string) { p.Rules = append(p.Rules, testkit.Rule{LHS: lhs, RHS: strings.Fields(rhs)}) }
	rule("file", "")
	rule("file", "file statement ';'")
	rule("sum", "sum '+' term")
	rule("sum", "term")
	rule("term", "'(' sum ')'")
	rule("term", "ID")
	for i := range n {
		p.Terminals = append(p.Terminals, fmt.Sprint("K", i))
		rule("statement", fmt.Sprintf("K%d list%[1]d", i))
		rule(fmt.Sprint("list", i), fmt.Sprint("item", i))
		rule(fmt.Sprint("list", i), fmt.Sprintf("list%d ',' item%[1]d", i))
		rule(fmt.Sprint("item", i), "ID '=' sum")
		rule(fmt.Sprint("item", i), fmt.Sprintf("'[' list%d ']'", i))
	}
	return p
}

func BenchmarkLargerGrammar(b *testing.B) {
	small := layers(200)
	large := layers(2000)
	transitions := func(p *testkit.Plain) (n float64) {
		a := testkit.Table(b, p.Builder(), lr.IELR1).Automaton()
		for s := range lr.State(a.NumStates()) {
			for range a.Transitions(s) {
				n++
			}
		}
		return n
	}
	fmt.Printf("ten times the grammar (%d productions), with %.1f× the transitions\n",
		len(large.Rules), transitions(large)/transitions(small))
	growth("builder to IELR(1) table",
		func() { testkit.Table(b, small.Builder(), lr.IELR1) },
		func() { testkit.Table(b, large.Builder(), lr.IELR1) })
}
