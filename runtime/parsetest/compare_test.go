package parsetest_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

func TestComparisonFindsLexicalChanges(t *testing.T) {
	const text = "%token W [a-z]+; s: 'print' W"
	for _, c := range []struct {
		change func(*grammar.Builder)
		want   string
	}{
		{
			func(b *grammar.Builder) { b.Keywords(grammar.IgnoreCase()) },
			`the second grammar accepts and the first rejects "PRINT `,
		},
		{
			func(b *grammar.Builder) { b.Literal("'while'") },
			`the first grammar accepts and the second rejects "print while"`,
		},
		{func(b *grammar.Builder) { b.Skip("#.*") }, `unexpected "#"`},
	} {
		b := testkit.Builder(text)
		c.change(b)
		got := failure(t, func(tb testing.TB) { parsetest.Equivalent(tb, kit(t, text), kitOf(t, b)) })
		if !strings.Contains(got, c.want) {
			t.Errorf("got %s\nwant %s", got, c.want)
		}
	}
}

// The changes are not screened for whether they alter the language, so the
// count is a lower bound.
func TestComparisonFindsChanges(t *testing.T) {
	lua := testkit.Shared(t, "lua")
	original := kitOf(t, lua.Builder())
	r := rand.New(rand.NewPCG(1, 1))
	changes, found := 0, 0
	for changes < testkit.Rounds(5) {
		changed := *lua
		i := r.IntN(len(lua.Rules))
		changed.Rules = slices.Clone(lua.Rules)
		rhs := slices.Clone(lua.Rules[i].RHS)
		j := r.IntN(len(rhs) + 1)
		terminal := lua.Terminals[1+r.IntN(len(lua.Terminals)-1)]
		rule := lua.Rules[r.IntN(len(lua.Rules))].LHS
		symbol := []string{terminal, rule}[r.IntN(2)]
		switch kind := r.IntN(4); {
		case kind == 0:
			changed.Rules = slices.Delete(changed.Rules, i, i+1)
		case kind == 1:
			changed.Rules[i].RHS = slices.Insert(rhs, j, symbol)
		case j == len(rhs) || rhs[j] == symbol:
			continue
		case kind == 2:
			changed.Rules[i].RHS = slices.Delete(rhs, j, j+1)
		default:
			changed.Rules[i].RHS = slices.Replace(rhs, j, j+1, symbol)
		}
		g, err := changed.Builder().Build()
		if err != nil {
			continue
		}
		tab, err := table.Build(testkit.Must(lr.Build(g, lr.LALR1))(t), table.AllowConflicts())
		if err != nil {
			continue
		}
		changes++
		message := failure(t, func(tb testing.TB) {
			parsetest.Equivalent(tb, original, parsetest.New(testkit.Must(tree.NewParser(tab))(t)))
		})
		if message == "" {
			continue
		}
		_, rest, _ := strings.Cut(message, "rejects ")
		literal := testkit.Must(strconv.QuotedPrefix(rest))(t)
		witness := testkit.Must(strconv.Unquote(literal))(t)
		var names string
		for word := range strings.FieldsSeq(witness) {
			if !slices.Contains(lua.Terminals, word) {
				word = "'" + word + "'"
			}
			names += " " + word
		}
		base := testkit.Table(t, lua.Builder(), lr.LALR1, table.AllowConflicts())
		terminals := testkit.Symbols(t, g, names)
		marks := map[grammar.Production]bool{}
		if accepts(base, terminals, marks) == accepts(tab, terminals, marks) {
			t.Errorf("%s is no witness", names)
		}
		found++
	}
	t.Logf("%d of %d changes found", found, changes)
	if found*10 < changes*9 {
		t.Error("want at least nine in ten")
	}
}
