package main

import (
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

func TestLinear(t *testing.T) {
	const sample = "x = f(1, (2 + y)) * 3; g(x);"
	pumps := append(testkit.Pumps(1, sample, testkit.Rounds(6)),
		testkit.Pump{"x = ", "f(", "", "1 1, 2, ", ""},
	)
	testkit.LinearParser(t, testkit.Must(newParser())(t), nil, pumps...)
}
