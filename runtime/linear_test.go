package runtime_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// Each of these is quadratic if recovery is done simply.
func TestLinearRecovery(t *testing.T) {
	const junk = "? ? ? ? ? ? ? ? ? ? ? ? " // more than a search will delete
	for _, c := range []struct {
		name, grammar string
		pump          testkit.Pump
	}{
		{"no error production on a deep stack", "s: '(' s ')' | 'a'* | '!' error ';'",
			testkit.Pump{"", "(", "", "a a a " + junk}},
		{"nothing to resume at", "s: line*; line: 'a' | error ';'",
			testkit.Pump{"", "a a a " + junk}},
		{"nothing to resume at, far down", "s: e | error ';'; e: '(' e ')' | 'a'*",
			testkit.Pump{"", "(", "", "a a a " + junk}},
		{"errors in a right-recursive list", "s: l | '=' l ';'; l: 'a' l | 'a'",
			testkit.Pump{"", "a a a a ; "}},
		{"an ending before many comments", "s: '(' s ')' | 'a'",
			testkit.Pump{"", "(", "", " \r\n"}},
		{"an error symbol that grows", "s: l; l: 'a' | error 'a' 'a' 'a' 'b'",
			testkit.Pump{"", "a a a ?\r\n"}},
		{"default reductions that never end", "s: '(' s ')' | i*; i: 'a' | error ';' | '[' x; " +
			"x: e x 'b' | 'c'; e: ε",
			testkit.Pump{"", "(", "", "a a a [ ? ; "}},
		{"a long token that is never chosen", "%token LONG <[^>]*>; s: ('a' | '<' 'a' | '=' LONG)*",
			testkit.Pump{"", "a a a < < ", ">"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			a := testkit.Automaton(t, c.grammar, lr.LALR1)
			tab := testkit.Must(table.Build(a, table.AllowConflicts()))(t)
			testkit.LinearParser(t, testkit.Must(tree.NewParser(tab))(t), nil, c.pump)
		})
	}
}

// A Match function is not asked where its token cannot come, so it may read far.
func TestLinearMatch(t *testing.T) {
	read := 0
	b := testkit.Builder("s: 'a' ('<' 'a')* | TAG")
	b.Token("TAG", "<", grammar.Match(func(rest string) (int, error) {
		read += len(rest)
		return 0, io.ErrUnexpectedEOF
	}))
	p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
	text := "a" + strings.Repeat("<a", 1000)
	testkit.Must(p.Complete(text, len(text)))(t)
	if read > len(text) {
		t.Errorf("completion had %d bytes read, of %d", read, len(text))
	}
	testkit.LinearParser(t, p, nil,
		testkit.Pump{"a", "<a<a a"},
		testkit.Pump{"a", "<a<a<"},
		testkit.Pump{"a", "<a<a ? ? ? ? ? ? ? ? ? ? ? ?"},
	)
}

func TestLinearRandomGrammars(t *testing.T) {
	tried := 0
	for seed := range testkit.Rounds(30) {
		r := rand.New(rand.NewPCG(uint64(seed), 2))
		plain := testkit.Random(seed, seed%2 == 0)
		for range seed % 3 {
			rule := plain.Rules[r.IntN(len(plain.Rules))]
			rhs := append([]string{"error"}, plain.Terminals[:r.IntN(2)]...)
			before := rule.RHS[:r.IntN(len(rule.RHS)+1)]
			plain.Rules = append(plain.Rules, testkit.Rule{LHS: rule.LHS, RHS: slices.Concat(before, rhs)})
		}
		a := testkit.Must(lr.Build(plain.Grammar(t), testkit.Methods[seed%len(testkit.Methods)]))(t)
		tab, err := table.Build(a, table.AllowConflicts())
		if err != nil {
			continue // it could reduce forever
		}
		tried++
		var sample strings.Builder
		for range 12 {
			sample.WriteString(strings.Trim(plain.Terminals[r.IntN(len(plain.Terminals))], "'") + " ")
		}
		t.Run(plain.Name, func(t *testing.T) {
			p := testkit.Must(tree.NewParser(tab))(t)
			testkit.LinearParser(t, p, nil, testkit.Pumps(seed, sample.String(), 2)...)
		})
	}
	if tried < 15 {
		t.Errorf("only %d grammars were tried", tried)
	}
}

// reworded is an error that wraps others, and has a text of its own.
type reworded struct {
	text string
	errs []error
}

func (e reworded) Error() string   { return e.text }
func (e reworded) Unwrap() []error { return e.errs }

// counted is the cause of an error, and counts how often its message is made.
type counted struct{ calls *int }

func (c counted) Error() string {
	*c.calls++
	return "wrong"
}

// Render looks for each message in the text, so it has to stop if a wrapper has
// reworded them all.
func TestRenderGivesUpOnLostMessages(t *testing.T) {
	const n = 10_000
	searches := 0
	lost := reworded{text: strings.Repeat("something else\n", n)}
	for range n {
		lost.errs = append(lost.errs, &runtime.ActionError{Err: counted{&searches}})
	}
	if runtime.Render(lost) != lost.text || searches > n/10 {
		t.Errorf("the text was changed, or was searched %d times", searches)
	}

	// A few do not keep the rest from being quoted.
	_, err := statements(t).Parse("x = ;")
	got := runtime.Render(errors.Join(reworded{text: "first", errs: lost.errs[:200]}, err))
	if want := fmt.Sprint("first\n", runtime.Render(err)); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestShortForksAreLinear(t *testing.T) {
	p := general(t, testkit.Builder(arrows+"; e: '[' error ']'"))
	pumps := testkit.Pumps(15, "(a, b) => (c);\n(a, (b), c);\n(a) => (b, c) => [?];\n", testkit.Rounds(3))
	pumps = append(pumps, testkit.Pump{"", "(a, b) => (c, d);"}, testkit.Pump{"(", "a, ", "b) => ", "(a) => ", "c;"})
	testkit.LinearParser(t, p, nil, pumps...)

	p = general(t, testkit.Builder("s: a l 'x' | b l 'y'; a: ε; b: ε; l: ('n' 'n' ';' | error ';')*"))
	testkit.LinearParser(t, p, nil, testkit.Pump{"", "n n; n; n n;", "y"})
}
