package main

import (
	"errors"
	"testing"

	"github.com/viable-go/viable/runtime/parsetest"
)

func TestCalc(t *testing.T) {
	k := parsetest.New(calc)
	k.Value(t, "2 * (3 + 4)", 14)
	k.Value(t, "1 - 2 - 3 / 1.5", -3)
	k.Value(t, "-2 ^ 3 ^ 2", -512)
	k.Rejects(t, "1 +", "1:4", "number", "'-'", "'('")
	k.Rejects(t, "1 + 2 / 0", "1:5")
	if _, err := calc.Parse("1 / 0"); !errors.Is(err, errDivision) {
		t.Errorf("got %v", err)
	}
	k.NoWarnings(t)
	k.Covered(t)
}
