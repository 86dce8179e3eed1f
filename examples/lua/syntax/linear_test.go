package syntax

import (
	goruntime "runtime"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
)

func TestLinear(t *testing.T) {
	const sample = "local function f(a, ...) --[[c]]\n if a then return {[1] = a .. [[s]], (\"t\")} end\nend -- d\n"
	pumps := append(testkit.Pumps(1, sample, testkit.Rounds(6)),
		testkit.Pump{"x=", "({[", ""},
		testkit.Pump{"", "if x then\n", ""},
		testkit.Pump{"x=", "(", "", "--c\n", ""},
		testkit.Pump{"x=", "a..", "", "a..a..) ", ""},
		testkit.Pump{"", "x = = 1 ", "", "[=[", ""},
	)
	testkit.LinearParser(t, Parser(), nil, pumps...)
}

// To close all that is open costs a small multiple of parsing the text that closes it.
func TestCostOfEnding(t *testing.T) {
	const multiple = 4
	Parser() // is built on first use
	parse := func(text string, opts ...runtime.Option) error {
		goruntime.GC() // twice empties the pool, so that each parse pays for its stack
		goruntime.GC()
		block, err := Parse(text, opts...)
		if len(block) == 0 {
			t.Errorf("no tree: %.200v", err)
		}
		return err
	}
	for _, valid := range []testkit.Pump{
		{"x=", "(", "1", ")"},
		{"x=", "({[", "1", "]=1})"},
		{"", "if x then\n", "", "end\n"},
	} {
		n := testkit.Rounds(100_000) / len(valid[1])
		text := valid.Text(n)
		whole := testkit.Measure(parse, text, 0)
		open := testkit.Measure(parse, valid[:2].Text(n), 100, runtime.Repair())
		t.Logf("%q: %d bytes valid cost %+v, and left open %+v", valid[1], len(text), whole, open)
		if open.Bytes > multiple*whole.Bytes || open.Steps > multiple*int64(len(text)) {
			t.Errorf("%q costs too much", valid[1])
		}
	}
}
