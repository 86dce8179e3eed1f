package main

import (
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

func TestLinear(t *testing.T) {
	const sample = `select a, b where not (a < 1 or b in ("x", 2)) and c is null limit 3`
	pumps := append(testkit.Pumps(1, sample, testkit.Rounds(6)),
		testkit.Pump{"select a where ", "not ", "", "a a = 1 and ", ""},
	)
	testkit.LinearParser(t, parser, nil, pumps...)
}
