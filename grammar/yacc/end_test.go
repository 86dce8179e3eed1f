package yacc_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/grammar/yacc"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
)

func treeParser(t *testing.T, text string) *tree.Parser {
	b, _, err := yacc.Read("g.y", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
}

func TestEndInARule(t *testing.T) {
	const (
		end   = "%token END 0 \"end of file\"\n%%\n"
		lines = end + "s: line | s line; line: 'a' ';' | 'a' END"
	)
	for _, test := range []struct{ grammar, input, want string }{
		{end + "file: block END; block: 'a'", "a", `(file (block "a") "")`},
		{end + `s: 'a' "end of file"`, "a", `(s "a" "")`},
		{"%token END 0x0\n%%\ns: END", "", `(s "")`},
		{"%%\ns: 'a' YYEOF", "a", `(s "a" "")`},
		{"%%\ns: 'a' $end", "a", `(s "a" "")`},
		{end + "s: 'a' s END | 'b'", "aab", `(s "a" (s "a" (s "b") "") "")`},
		{lines, "a;a", `(s (s (line "a" ";")) (line "a" ""))`},
		{lines, "a;", `(s (line "a" ";"))`},
		{lines, "aa", `1:2: unexpected "a", expected ";" or end of input`},
		{end + "s: 'a' END 'b'", "a", "1:2: unexpected end of input"},
		{end + "s: l 'b'; l: 'a' | l END", "a", "1:2: unexpected end of input"},
	} {
		original := treeParser(t, test.grammar)
		g := original.Table().Grammar()
		if warnings := g.Warnings(); len(warnings) > 0 {
			t.Errorf("%q: %v", test.grammar, warnings)
		}
		check := func(n *tree.Node, err error) {
			t.Helper()
			got := fmt.Sprint(err)
			if err == nil {
				got = n.String()
			}
			if !strings.HasPrefix(got, test.want) {
				t.Errorf("%q on %q: got %s, want %s", test.grammar, test.input, got, test.want)
			}
		}
		check(original.Parse(test.input))
		check(original.Parse(test.input, runtime.KeepTrivia()))
		check(original.ParseTokens(testkit.Must(lex.Build(g))(t).Scan(runtime.NewFile("", test.input))))
		check(treeParser(t, written(t, g)).Parse(test.input))
	}
}

func TestEndFromALexer(t *testing.T) {
	p := treeParser(t, "%token END 0\n%%\ns: 'a' END")
	symbols := testkit.Symbols(t, p.Table().Grammar(), "'a' END")
	for ends := range 3 {
		push := p.NewPushParser()
		push.Feed(runtime.Token{Symbol: symbols[0], Text: "a"})
		if !slices.Contains(push.Expected(), grammar.End) {
			t.Errorf("expected only %v", push.Expected())
		}
		for range ends {
			if err := push.Feed(runtime.Token{Symbol: symbols[1]}); err != nil {
				t.Fatal(err)
			}
		}
		if got := fmt.Sprint(push.Finish()); got != `(s "a" "") <nil>` {
			t.Errorf("after %d: got %s", ends, got)
		}
	}
}

func TestEndWithRepair(t *testing.T) {
	p := treeParser(t, "%token END 0\n%%\ns: '(' 'a' ')' END")
	for input, want := range map[string]string{
		"(a":   `(s "(" "a" <')'> "")`,
		"(a))": `(s "(" "a" ")" "")`,
		"":     `(s <'('> <'a'> <')'> "")`,
	} {
		if n, err := p.Parse(input, runtime.Repair()); err == nil || fmt.Sprint(n) != want {
			t.Errorf("%q: got %v, %v", input, n, err)
		}
	}
}
