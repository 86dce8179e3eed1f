package diagnose_test

import (
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/diagnose"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/testkit/scene"
)

const rules = "%token name [a-z]+; %nonassoc '<'; %left '+' '-'; %left '*'; " +
	"s: 'print' value ';' | 'let' name ';'; " +
	"value: name | '0' | '1' | '(' value ')' | '[' ']' | value ('<' | '+' | '-' | '*') value"

// report returns the first error of an input. Repaired says whether all before it counts as repaired.
func report(t *testing.T, input string, repaired bool) *fault.Syntax {
	s := scene.Stop(t, rules, input)
	file := source.NewFile("", input, false)
	r := diagnose.Reporter{
		Automaton: s.Automaton,
		First:     func() bitset.Matrix { return hidden.Open(first.Build(s.Grammar)).First },
		Lexer:     s.Lexer,
		Scanner:   &s.Scanner,
		Span:      func(start, end int32) source.Span { return file.Span(int(start), int(end)) },
		Repaired:  func(start, end int32) bool { return repaired },
	}
	found := source.Token{Symbol: s.Found.Symbol, Span: r.Span(s.Found.Start, s.Found.End)}
	found.Text = found.Span.Text()
	if s.Found.Fault != nil {
		found.Symbol = cfg.Error
	}
	expected := stack.Expected(s.View(), s.Automaton.G)
	return r.Report(&diagnose.Mistake{View: s.View(), Before: s.At, Wrong: s.Found, Found: found, Expected: expected})
}

func TestReport(t *testing.T) {
	for input, want := range map[string]string{
		"":                 `unexpected end of input, expected "print" or "let"`,
		"print ;":          `unexpected ";", expected value`,
		"print a b;":       `unexpected name "b", expected operator or ";"`,
		"print ?":          `unexpected "?", expected value`,
		"pritn a;":         `unexpected name "pritn", expected "print" or "let"; did you mean "print"?`,
		"print a < b < c;": `unexpected "<", expected ";", "+", "-" or "*"; "<" does not associate, so this needs brackets`,
		"print (a + (b)":   `unexpected end of input, expected operator or ")"; "(" at 1:7 is not closed`,
		"print (a\n;":      `unexpected ";", expected operator or ")"; "(" at 1:7 is not closed`,
		"print (a\n; )":    `unexpected ";", expected operator or ")"`,
		"let print;":       `unexpected "print", expected name; "print" is a reserved word`,
	} {
		if got := report(t, input, false).Message; got != want {
			t.Errorf("%q:\n got %s\nwant %s", input, got, want)
		}
	}
}

func TestBracketIsNotBlamedAfterARepair(t *testing.T) {
	if got := report(t, "print (a", false).Unclosed.Text(); got != "(" {
		t.Errorf("without a repair, %q is unclosed", got)
	}
	if got := report(t, "print (a", true).Unclosed.Text(); got != "" {
		t.Errorf("after a repair, %q is unclosed", got)
	}
}
