package main

import (
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

func TestLinear(t *testing.T) {
	const sample = "-(1 + 2.5) * 3 ^ (4 / 0) - 6"
	pumps := append(testkit.Pumps(1, sample, testkit.Rounds(6)),
		testkit.Pump{"", "2^", "", "1 1^2^", ""},
		testkit.Pump{"", "1/0^", "1"},
		testkit.Pump{"", "(", "", " ", ""},
	)
	testkit.LinearParser(t, calc, nil, pumps...)
}
