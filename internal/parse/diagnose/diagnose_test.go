package diagnose_test

import (
	"strings"
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/parse/diagnose"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/testkit/scene"
)

const rules = "%token name [a-z]+; %nonassoc '<'; %left '+' '-'; %left '*'; " +
	"s: 'print' value ';' | 'let' name ';'; " +
	"value: name | '0' | '1' | '(' value ')' | '[' ']' | value ('<' | '+' | '-' | '*') value"

type text string

func (t text) Slice(start, end int32) string { return string(t[start:end]) }
func (t text) Line(offset int32) int         { return 1 + strings.Count(string(t[:offset]), "\n") }

func sceneOf(t *testing.T, input text) *diagnose.Scene {
	s := scene.Stop(t, rules, string(input))
	return &diagnose.Scene{
		Automaton: s.Automaton,
		First:     func() bitset.Matrix { return hidden.Open(first.Build(s.Grammar)).First },
		Lexer:     s.Lexer,
		View:      s.View(),
		Text:      input,
		Repaired:  func(start, end int32) bool { return false },
		Expected:  stack.Expected(s.View(), s.Automaton.G),
		Found: diagnose.Token{
			Symbol: s.Found.Symbol,
			Text:   input.Slice(s.Found.Start, s.Found.End),
			Line:   input.Line(s.Found.Start),
		},
	}
}

func TestSummary(t *testing.T) {
	for input, want := range map[text]string{
		"":          `"print" "let"`,
		"print ;":   "value",
		"print a b": `operator ";"`,
	} {
		if got := strings.Join(sceneOf(t, input).Summary(), " "); got != want {
			t.Errorf("%s: %s, want %s", input, got, want)
		}
	}
}

func TestHint(t *testing.T) {
	for _, test := range []struct {
		input  text
		cause  diagnose.Cause
		symbol string
	}{
		{"pritn a;", diagnose.Misspelt, "print"},
		{"print a < b < c;", diagnose.NonAssociative, ""},
		{"print (a + (b)", diagnose.Unclosed, "("},
		{"let print;", diagnose.Reserved, ""},
		{"print a b;", diagnose.Unknown, ""},
	} {
		s := sceneOf(t, test.input)
		hint := s.Hint()
		if symbol := s.Automaton.G.Symbols[hint.Symbol].Text; hint.Cause != test.cause || symbol != test.symbol {
			t.Errorf("%s: cause %d and %q", test.input, hint.Cause, symbol)
		}
	}
}
