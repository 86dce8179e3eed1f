// Package testkit holds what the tests of several packages need: grammars in
// one line, the shared grammars, random grammars, and references to compare
// with.
package testkit

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

// Methods lists every method, the weakest first.
var Methods = []lr.Method{lr.LR0, lr.SLR1, lr.LALR1, lr.IELR1, lr.LR1}

// Builder declares a grammar written as "%left '+'; e: e '+' e | 'n'": parts
// separated by "; ", each a rule or a directive. An alternative may end in
// "%prec NAME" or "%as label". The directives are %left, %right, %nonassoc,
// %precedence, %start, %terminals, and "%token NAME pattern". White space is
// skipped.
func Builder(text string) *grammar.Builder {
	b := grammar.New()
	b.Skip(`\s+`)
	directives := map[string]func(...string){
		"%left": b.Left, "%right": b.Right, "%nonassoc": b.NonAssoc, "%precedence": b.Precedence,
		"%start": b.Start, "%terminals": b.Terminals,
		"%token": func(words ...string) { b.Token(words[0], strings.Join(words[1:], " ")) },
	}
	for part := range strings.SplitSeq(text, "; ") {
		words := strings.Fields(part)
		if directive := directives[words[0]]; directive != nil {
			directive(words[1:]...)
			continue
		}
		rule := b.Rule(strings.TrimSuffix(words[0], ":"))
		for _, text := range alternatives(words[1:]) {
			rhs, label, _ := strings.Cut(text, "%as ")
			rhs, prec, _ := strings.Cut(rhs, "%prec ")
			alt := rule.Is(rhs)
			if prec != "" {
				alt.Prec(strings.TrimSpace(prec))
			}
			if label != "" {
				alt.As(label)
			}
		}
	}
	return b
}

// alternatives cuts the words of a rule at each bar that is outside brackets.
func alternatives(words []string) []string {
	dropLiterals := strings.NewReplacer("'('", "", "')'", "")
	var list []string
	depth, start := 0, 0
	for i, word := range append(words, "|") {
		if word == "|" && depth <= 0 {
			list = append(list, strings.Join(words[start:i], " "))
			start = i + 1
		}
		bare := dropLiterals.Replace(word)
		depth += strings.Count(bare, "(") - strings.Count(bare, ")")
	}
	return list
}

// Must returns a function that returns v, or ends the test if err is not nil:
// Must(b.Build())(t).
func Must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

// Grammar builds a grammar written as for [Builder].
func Grammar(t testing.TB, text string) *grammar.Grammar {
	t.Helper()
	return Must(Builder(text).Build())(t)
}

// Automaton builds the automaton of a grammar written as for [Builder].
func Automaton(t testing.TB, text string, m lr.Method) *lr.Automaton {
	t.Helper()
	return Must(lr.Build(Grammar(t, text), m))(t)
}

// Table builds the table of b's grammar.
func Table(t testing.TB, b *grammar.Builder, m lr.Method, opts ...table.Option) *table.Table {
	t.Helper()
	g := Must(b.Build())(t)
	a := Must(lr.Build(g, m))(t)
	return Must(table.Build(a, opts...))(t)
}

// Symbols looks up names that are separated by spaces.
func Symbols(t testing.TB, g *grammar.Grammar, names string) []grammar.Symbol {
	t.Helper()
	var symbols []grammar.Symbol
	for _, name := range strings.Fields(names) {
		s, ok := g.Lookup(name)
		if !ok {
			t.Fatalf("no symbol %s", name)
		}
		symbols = append(symbols, s)
	}
	return symbols
}

// Names is the inverse of [Symbols].
func Names(g *grammar.Grammar, symbols []grammar.Symbol) string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = g.Name(s)
	}
	return strings.Join(names, " ")
}

// Slow reports whether the slow comparisons should run, as they do in CI.
func Slow() bool { return os.Getenv("VIABLE_SLOW") != "" }

// Rounds returns how many random cases to try: quick, or ten times as many
// when the slow comparisons run.
func Rounds(quick int) int {
	if Slow() {
		return 10 * quick
	}
	return quick
}

// Missing skips a test that lacks something from outside the project, or fails
// it in a slow run, for which everything should have been installed.
func Missing(t testing.TB, what string) {
	t.Helper()
	if Slow() {
		t.Fatalf("%s is not installed, and VIABLE_SLOW is set", what)
	}
	t.Skipf("%s is not installed", what)
}

// Tool returns the path of a program that the test compares with.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name)
	}
	return path
}
