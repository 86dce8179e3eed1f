package viable_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable"
)

func TestStateAndFailure(t *testing.T) {
	_, w := words()
	errUnknown := errors.New("unknown")
	state := viable.State[map[string]int]()
	lookup := viable.Seq3(w, state, viable.Here(), func(name string, vars map[string]int, c viable.Context) int {
		value, ok := vars[name]
		if !ok {
			c.Fail(fmt.Errorf("%s is %w", name, errUnknown))
		}
		return value
	})
	// The division is not reached after a failure.
	inverse := viable.Many(viable.Seq1(lookup.After("/"), func(n int) int { return 12 / n }))
	vars := viable.WithState(map[string]int{"a": 3, "b": 4})
	check(t, inverse, map[string]string{"/a /b": "[4 3]", "/a\n/ c": "2:3: c is unknown"}, vars)
	const noState = "1:1: an action needs state of type map[string]int, but the parse has <nil>; " +
		"give it with viable.WithState"
	check(t, inverse, map[string]string{"/a": noState})
	careful := viable.Many(viable.Seq2(lookup.Between("(", ")"), viable.Here(), func(_ int, c viable.Context) bool {
		return c.Repaired()
	}))
	got := fmt.Sprint(viable.MustCompile(careful).Parse("(c) (a) (d)", vars, viable.Repair()))
	if got != "[true false true] 1:2: c is unknown\n1:10: d is unknown" {
		t.Errorf("got %s", got)
	}
	check(t, inverse, map[string]string{"/a /b": noState}, viable.Repair())
	if _, err := viable.MustCompile(inverse).ParseBytes([]byte("/c"), vars); !errors.Is(err, errUnknown) {
		t.Errorf("got %v", err)
	}
}

func TestRecovery(t *testing.T) {
	_, expr := calculator()
	marked := viable.Seq2(expr.Then(";"), viable.Here(), func(n int, c viable.Context) string {
		return fmt.Sprint(n, map[bool]string{true: "?"}[c.Repaired()])
	})
	const input = "1; (2; 3 * (); 99999999999999999999 + 4; 5;"
	got, err := viable.MustCompile(viable.Many(marked)).Parse(input, viable.Repair())
	if fmt.Sprint(got) != "[1 2? 0? 4? 5]" || len(err.(viable.ErrorList)) != 3 || !errors.Is(err, strconv.ErrRange) {
		t.Errorf("got %v, %v", got, err)
	}

	_, w := words()
	broken := viable.Seq1(viable.ErrorToken(), func(e *viable.SyntaxError) []string {
		return []string{"bad:" + e.Skipped.Text()}
	})
	line := viable.Choice(viable.SepBy1(w, ","), broken).Then(";")
	lines, err := viable.MustCompile(viable.Many(line)).Parse("a, b; c, d e; f, g;")
	if fmt.Sprint(lines) != "[[a b] [bad:c, d e] [f g]]" || err == nil {
		t.Errorf("got %v, %v", lines, err)
	}
}

func TestFailuresInOneAlternative(t *testing.T) {
	g, w := words()
	inline := viable.Seq2(w, viable.Here(), func(s string, c viable.Context) string {
		if c.Repaired() {
			return "?"
		}
		if s != "ok" {
			c.Fail(errors.New(s))
		}
		return s
	})
	rule := viable.Rule[string](g, "rule").Is(inline)
	for _, last := range []viable.Sym[string]{inline, rule} {
		join := func(a, b, c string) string { return a + b + c }
		p := viable.MustCompile(viable.Seq3(inline, inline, last, join)).With(viable.Repair())
		got, err := p.Parse("x ok y")
		lines := strings.Split(fmt.Sprint(err), "\n")
		if got != "xoky" || !slices.Equal(slices.Sorted(slices.Values(lines)), []string{"1:1: x", "1:6: y"}) {
			t.Errorf("got %q, %v", got, err)
		}
		got, err = p.Parse("x y z", viable.MaxErrors(1))
		list, _ := err.(viable.ErrorList)
		if got != "" || len(list) != 2 || !errors.As(list[1], new(*viable.LimitError)) {
			t.Errorf("got %q, %v", got, err)
		}
	}
}

func TestFailuresFromRightToLeft(t *testing.T) {
	g, w := words()
	failure := errors.New("no")
	item := viable.Seq2(w, viable.Here(), func(_ string, c viable.Context) bool {
		c.Fail(failure)
		return true
	})
	list := viable.Rule[bool](g, "list")
	more := viable.Seq3(item, list, viable.Here(), func(_, rest bool, c viable.Context) bool {
		return rest && c.Repaired()
	})
	list.Is(viable.Const(true), more)
	const n = 100_000
	marked, err := viable.MustCompile(list).Parse(strings.Repeat("a ", n), viable.Repair(), viable.MaxErrors(n))
	if !marked || len(err.(viable.ErrorList)) != n {
		t.Errorf("got %v, with %d errors", marked, len(err.(viable.ErrorList)))
	}
}
