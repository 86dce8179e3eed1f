package parsetest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/trace"
)

// quote shows an input in a message.
func quote(input string) string {
	const most = 400
	if len(input) > most {
		return fmt.Sprintf("%q...", input[:most])
	}
	return fmt.Sprintf("%q", input)
}

// accepted returns the value of input, or reports its error.
func (k *Kit[V]) accepted(t testing.TB, input string) (V, bool) {
	t.Helper()
	value, err := k.parse(input)
	if err != nil {
		t.Errorf("%s is rejected:\n%s", quote(input), runtime.Render(err))
	}
	return value, err == nil
}

// Accepts asserts that each input parses without any error.
func (k *Kit[V]) Accepts(t testing.TB, inputs ...string) {
	t.Helper()
	for _, input := range inputs {
		k.accepted(t, input)
	}
}

// Rejects asserts that the first error in input, from the syntax, an action or an
// ambiguity, is at the given "line:column". If any terminals are given, they must be
// exactly those expected there, in any order. They are spelled as in the grammar,
// though a literal needs no quotes.
func (k *Kit[V]) Rejects(t testing.TB, input, at string, expected ...string) {
	t.Helper()
	_, err := k.parse(input)
	if err == nil {
		parsed := k.outcome(input, nil)
		t.Errorf("%s is accepted, but should be rejected at %s; it parses as\n%s", quote(input), at, parsed)
		return
	}
	var pos runtime.Position
	var got []string
	switch e := listOf(err)[0].(type) {
	case *runtime.SyntaxError:
		pos = e.Pos
		got = e.Expected
	case *runtime.ActionError:
		pos = e.Pos
	case *runtime.AmbiguityError:
		pos = e.Pos
	case *runtime.LimitError:
		pos = e.Pos
	}
	pos.Filename = ""
	if pos.String() != at {
		t.Errorf("%s is rejected at %v, not at %s:\n%s", quote(input), pos, at, runtime.Render(err))
		return
	}
	if diff := diffSets(k.spelled(expected), got); expected != nil && diff != "" {
		t.Errorf("%s is rejected at %s, but other terminals are expected there:\n%s", quote(input), at, diff)
	}
}

// spelled quotes the names that are those of literals without their quotes.
func (l *language) spelled(names []string) (list []string) {
	for _, name := range names {
		if _, ok := l.g.ByName[name]; !ok && l.g.ByName[cfg.Quote(name)] != 0 {
			name = cfg.Quote(name)
		}
		list = append(list, name)
	}
	return list
}

// diffSets returns a line for each string that is in just one of the sets.
func diffSets(want, got []string) string {
	var lines []string
	for _, s := range want {
		if !slices.Contains(got, s) {
			lines = append(lines, "  missing: "+s)
		}
	}
	for _, s := range got {
		line := "  extra:   " + s
		if !slices.Contains(want, s) && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

// Lexes asserts that input is cut into the given tokens, each written as its
// name in the grammar, or as name=text. As far as the input parses, the tokens
// are those that the parser gets in context; it need not parse.
func (k *Kit[V]) Lexes(t testing.TB, input string, tokens ...string) {
	t.Helper()
	tokens = k.spelled(tokens)
	found, err := k.tokens(input)
	if err != nil {
		t.Errorf("%s cannot be read: %v", quote(input), err)
		return
	}
	var got []string
	for i, token := range found {
		name := k.table.Grammar().Name(token.Symbol)
		if i >= len(tokens) || tokens[i] != name {
			name += "=" + token.Text
		}
		if token.Symbol != grammar.End {
			got = append(got, name)
		}
	}
	if diff := cmp.Diff(tokens, got); diff != "" {
		t.Errorf("%s has other tokens (-want +got):\n%s", quote(input), diff)
	}
}

// tokens returns the tokens of input. A syntax error is no error here.
func (l *language) tokens(input string) ([]runtime.Token, error) {
	if l.lexer == nil {
		opts, err := l.asTested(input, runtime.Start(l.g.Name(l.start)))
		if err != nil {
			return nil, err
		}
		tr, err := trace.Parse(l.table, input, opts...)
		if tr == nil {
			return nil, err
		}
		return tr.Tokens, nil
	}
	var tokens []runtime.Token
	source := l.lexer(input)
	for {
		token, err := source.Next()
		if token.Symbol == grammar.End {
			return tokens, nil
		}
		tokens = append(tokens, token)
		if err != nil {
			return tokens, nil
		}
	}
}

// Tree asserts that input parses to a tree, written as tree.Node's String method
// writes it, with any white space between the parts. A typed parser has a tree too.
func (k *Kit[V]) Tree(t testing.TB, input, want string) {
	t.Helper()
	if _, ok := k.accepted(t, input); !ok {
		return
	}
	if got := k.outcome(input, nil).tree; indent(want) != got {
		t.Errorf("%s has another tree (-want +got):\n%s", quote(input), diffLines(indent(want), got))
	}
}

func diffLines(want, got string) string {
	return cmp.Diff(strings.Split(want, "\n"), strings.Split(got, "\n"))
}

// Conflicts asserts that the conflicts which precedence does not settle are just
// these, or none. Each is written as the lookahead and the production that loses,
// as in "'else': s → 'if' e s". A failure lists them in that form.
func (k *Kit[V]) Conflicts(t testing.TB, conflicts ...string) {
	t.Helper()
	var got []string
	hidden.Open(k.table.Automaton()).EachUnsettled(func(_ automaton.State, t cfg.Symbol, left []automaton.Action) {
		for _, loser := range left[1:] {
			got = append(got, k.g.Name(t)+": "+k.g.ProdString(loser.Prod))
		}
	})
	if diff := diffSets(conflicts, got); diff != "" {
		t.Errorf("the grammar has other conflicts:\n%s\n\n%v", diff, explain.Conflicts(k.table.Automaton()))
	}
}

// Class asserts that the grammar belongs to the class of m, so that m builds it
// without conflicts and without the help of precedence.
func (k *Kit[V]) Class(t testing.TB, m lr.Method) {
	t.Helper()
	g := k.table.Grammar()
	class, err := lr.Classify(g)
	if err != nil {
		t.Errorf("the grammar cannot be classified: %v", err)
		return
	}
	conflicts := class.Conflicts(m)
	if conflicts == nil {
		return
	}
	c := conflicts[0]
	text := fmt.Sprintf("the grammar is %v; %v has %s, the first on %s between",
		class, m, prose.Count(len(conflicts), "conflict"), g.Name(c.Lookahead))
	for _, item := range c.Items {
		text += fmt.Sprintf("\n  %v: %s", g.Location(item.Production), item.Format(g))
	}
	t.Error(text)
}

// NoWarnings asserts that the grammar has no unused token, unreachable rule, idle
// precedence, production that can never be reduced, or token that the lexer hides.
func (k *Kit[V]) NoWarnings(t testing.TB) {
	t.Helper()
	if warnings := k.table.Automaton().Warnings(); len(warnings) > 0 {
		t.Errorf("the grammar has %s:\n%v", prose.Count(len(warnings), "warning"), grammar.ErrorList(warnings))
	}
}
