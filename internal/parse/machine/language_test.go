package machine_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

func TestStartSymbols(t *testing.T) {
	m := statements(t).recorder()
	for start, want := range map[string]string{
		"p": "true []",
		"s": `false [unexpected name "y"`,
		"e": `false ["e" is not a start symbol; the grammar's Start has p and s]`,
	} {
		m.reset().Settings().Start = start
		machine.ParseText(&m.Machine, "x = 1; y = 2;")
		if got := fmt.Sprint(m.Finish()); !strings.HasPrefix(got, want) {
			t.Errorf("from %s: %s, want %s", start, got, want)
		}
	}
}

func TestRuleMustVanishInFewReductions(t *testing.T) {
	// With n levels of doubling, r0 takes 2^(n+1) - 1 reductions to match nothing.
	for levels, want := range map[int]string{
		15: "<nil>",
		16: "rule r0 takes more than 65536 reductions to match nothing",
	} {
		rules := "s: r0 'x'"
		for i := range levels {
			rules += fmt.Sprintf("; r%d: r%d r%[2]d", i, i+1)
		}
		_, err := newLanguage(testkit.Table(t, testkit.Builder(fmt.Sprintf("%s; r%d: ε", rules, levels)), lr.LALR1))
		if !strings.HasSuffix(fmt.Sprint(err), want) {
			t.Errorf("%d levels: %v, want %s", levels, err, want)
		}
	}
}
