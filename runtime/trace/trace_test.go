package trace_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/trace"
)

func TestTextbookRuns(t *testing.T) {
	for _, book := range testkit.Textbooks(t) {
		for _, run := range book.Runs {
			tr, err := trace.Parse(testkit.Table(t, book.Builder(), lr.SLR1), run.Input)
			var reductions []int
			var last trace.Step
			for last = range tr.Steps() {
				if last.Action.Kind == lr.Reduce {
					reductions = append(reductions, int(last.Action.Production))
				}
			}
			if run.ErrorAtToken != nil {
				if err == nil || last.Action.Kind != lr.Error || last.Read != *run.ErrorAtToken {
					t.Errorf("%s on %q: got %+v, %v", book.Name, run.Input, last, err)
				}
			} else if err != nil || last.Action.Kind != lr.Accept || !slices.Equal(reductions, run.Reductions) {
				t.Errorf("%s on %q: got %v, %v", book.Name, run.Input, reductions, err)
			}
		}
	}
}

func TestWriting(t *testing.T) {
	tab := testkit.Table(t, testkit.Builder(testkit.Expression), lr.SLR1)
	var b strings.Builder
	tr, _ := trace.Parse(tab, "id ) id")
	tr.WriteTable(&b)
	tr.WriteDerivation(&b)
	source := testkit.Must(lex.Build(tab.Grammar()))(t).Scan(runtime.NewFile("", "id * id"))
	testkit.Must(trace.ParseTokens(tab, source))(t).WriteDerivation(&b)
	const want = `read  unread        symbols  states  action
----  ------------  -------  ------  ------------
      id ) id $end           0       s5
id    ) id $end     ['id']   0 5     r6: F → 'id'
id    ) id $end     [F]      0 3     r4: T → F
id    ) id $end     [T]      0 2     r2: E → T
id    ) id $end     E        0 1     err
  E
⇒ T
⇒ T '*' F
⇒ T '*' 'id'
⇒ F '*' 'id'
⇒ 'id' '*' 'id'
`
	if b.String() != want {
		t.Errorf("got\n%s", &b)
	}
}

func TestTokensThatDependOnTheirPlace(t *testing.T) {
	b := grammar.New()
	b.Token("name", `\w+`)
	b.Token("type", `\w+`, grammar.When(func(known, text string) bool { return text == known }))
	b.Token("document", `<<[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
	b.LineBreaks("EOL").After("name", "document")
	b.Rule("s").Is(`(type (name | document) EOL)*`)
	tab := testkit.Table(t, b, lr.LALR1)
	for _, test := range []struct {
		input, want string
		last        lr.ActionKind
	}{
		{"T x\nT <<E\nbody\nE\n", "type name EOL type document EOL $end", lr.Accept},
		{"T x y\nz", "type name name EOL name EOL $end", lr.Error},
	} {
		tr, _ := trace.Parse(tab, test.input, runtime.WithState("T"))
		var names []string
		for _, token := range tr.Tokens {
			names = append(names, tab.Grammar().Name(token.Symbol))
		}
		steps := slices.Collect(tr.Steps())
		if got := strings.Join(names, " "); got != test.want || steps[len(steps)-1].Action.Kind != test.last {
			t.Errorf("%q: got %s, and at last %v", test.input, got, steps[len(steps)-1].Action)
		}
		var table strings.Builder
		tr.WriteTable(&table)
		if strings.Count(table.String(), "\n") != len(steps)+2 {
			t.Errorf("a step is not one row:\n%s", &table)
		}
	}
	if _, err := trace.Parse(tab, "T x"); err == nil || !strings.Contains(err.Error(), "WithState") {
		t.Errorf("without state: %v", err)
	}
}

func TestEndsAtTheFirstError(t *testing.T) {
	tr, err := trace.Parse(testkit.Table(t, testkit.Builder("s: ('a' ';' | error ';')*"), lr.LALR1), "a ; ? ; a ; ;")
	steps := slices.Collect(tr.Steps())
	if len(err.(runtime.ErrorList)) != 1 || len(steps) != 3 || steps[2].Action.Kind != lr.Error || len(tr.Tokens) != 8 {
		t.Errorf("got %+v, %v", steps, err)
	}
}
