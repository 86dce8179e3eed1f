package runtime_test

import (
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
)

const conditionalSample = "%a%;\nAB : ;\nf(1..2), 3., x'y';\n/* c */<<A, \"q\", <<B;\none\nA\nB\n[T[ ]U] ${g(h)} ]T];\n"

func TestConditionsAreLinear(t *testing.T) {
	pumps := []testkit.Pump{
		{"", "<<A;\n"},
		{"", "<<A, "},
		{"", "<<A, ", "a;\n", "x\nA\n"},
		{"", "a <<A\n", "A\n"},
		{"", "<<A \"\nA\n"},
		{"", "<<A '\nA\n"},
		{"", "A", "", " "},
		{"", " /* "},
		{"[", "A", "[", "]A"},
		{"", "[A[${"},
		{"a", "\n/**/", ",b"},
	}
	for name, b := range layouts() {
		t.Run(name, func(t *testing.T) {
			testkit.LinearParser(t, parserOf(t, b), nil, pumps...)
			testkit.LinearParser(t, parserOf(t, b), nil, testkit.Pumps(len(name), conditionalSample, 2)...)
		})
	}
}

func TestLookaheadsAreLinear(t *testing.T) {
	b := testkit.Builder(`s: (LONG | SHORT | '-' | OPEN TEXT* CLOSE)*`)
	b.Token("LONG", `-+`, grammar.FollowedBy(`!`))
	b.Token("SHORT", `-`, grammar.FollowedBy(`-*\?`))
	b.Token("OPEN", `#+`, grammar.Delimiter(`#+`), grammar.Push("raw"))
	b.Token("CLOSE", `#+`, grammar.Delimiter(`#+`), grammar.In("raw"), grammar.Pop())
	b.Token("TEXT", `[^#]+|#`, grammar.In("raw"))
	testkit.LinearParser(t, parserOf(t, b), nil,
		testkit.Pump{"", "-"}, testkit.Pump{"", "-", "?"}, testkit.Pump{"# ", "#"}, testkit.Pump{"", "#", " ", "##"})
}
