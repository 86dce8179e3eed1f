package main

import (
	"errors"
	"io"
	"strings"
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

// A typist types a line only when all those before have had their answer.
type typist struct {
	t       *testing.T
	lines   []string
	answers []string // all that is to have been written before each line
	out     strings.Builder
}

func (u *typist) Read(p []byte) (int, error) {
	if u.out.String() != u.answers[0] {
		u.t.Errorf("before %q the output is %q, want %q", u.lines, u.out.String(), u.answers[0])
	}
	if len(u.lines) == 0 {
		return 0, io.EOF
	}
	n := copy(p, u.lines[0])
	u.lines = u.lines[1:]
	u.answers = u.answers[1:]
	return n, nil
}

func TestAnswersAsTyped(t *testing.T) {
	u := &typist{
		t:       t,
		lines:   []string{"1 + 2\n", "\n", "3 * * 4\r\n", "1 / 0\n", "-2\n", "2 ^ 3"},
		answers: []string{"", "3\n", "3\n", "3\n", "3\n", "3\n-2\n", "3\n-2\n"},
	}
	var errs strings.Builder
	right := converse(u, &u.out, &errs)
	const want = `3:5: unexpected "*", expected number, "-" or "("
 3 | 3 * * 4
   |     ^
4:1: division by zero
 4 | 1 / 0
   | ^~~~~
`
	if right || u.out.String() != "3\n-2\n8\n" || errs.String() != want {
		t.Errorf("got %v, %q and\n%s", right, u.out.String(), errs.String())
	}
}
