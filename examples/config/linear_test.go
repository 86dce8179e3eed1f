package main

import (
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

func TestLinear(t *testing.T) {
	const sample = "a:\n  b = [1, true] # c\n  d:\n    e = \"x${b}\\n\"\nf = a.b\n"
	pumps := append(testkit.Pumps(1, sample, testkit.Rounds(6)),
		testkit.Pump{"a = [", "1, 2, = ", "\n"},
		testkit.Pump{"a = ", `"${`, "", "# c\n", ""},
		testkit.Pump{"", "a:\n    b = 1\n  c = 2\n\td = 3\n", ""},
		testkit.Pump{"", "a:\nb = 1\n", ""},
	)
	testkit.LinearParser(t, parser, newState, pumps...)
}
