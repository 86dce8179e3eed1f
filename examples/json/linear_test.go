package main

import (
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

func TestLinear(t *testing.T) {
	const sample = `{"a": [1, true, {"b\n": null}], "c": [[], -2e3]}`
	pumps := append(testkit.Pumps(1, sample, testkit.Rounds(6)),
		testkit.Pump{"", `[{"a":`, "", "\r\n", ""},
		testkit.Pump{"", "[", "", "1,2 3,", ""},
		testkit.Pump{"[", `"\q",1,2,`, "", "\xff", ""},
	)
	testkit.LinearParser(t, parser, nil, pumps...)
}
