package yacc_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar/yacc"
	"github.com/viable-go/viable/internal/testkit"
)

func TestAsBisonReads(t *testing.T) {
	const twoRules = "%%\ns: 'a' ACTION | 'b' 'c' ACTION | s 'd';"
	withAction := func(action string) string { return strings.ReplaceAll(twoRules, "ACTION", action) }
	for name, text := range map[string]string{
		"empty strings":       "%name-prefix \"\"\n%token A \"\"\n%%\ns: A 'a' | \"\" 'b';",
		"an empty token":      "%%\ns: \"\" | 'a';",
		"string in a level":   "%left \"+\"\n%%\ne: e '+' e | 'n';",
		"string in a rule":    "%left '+'\n%%\ne: e \"+\" e | 'n';",
		"string after prec":   "%left '+'\n%%\ne: e '+' e %prec \"+\" | 'n';",
		"both in levels":      "%left '+'\n%right \"+\"\n%%\ne: e '+' e | e \"+\" e | 'n';",
		"its own alias":       "%token '+' \"+\"\n%left \"+\"\n%%\ne: e '+' e | 'n';",
		"one alias for two":   "%token A \"a\" B \"a\"\n%%\ns: A 'x' | \"a\" 'y' | B B;",
		"two aliases for one": "%token A \"a\"\n%token A \"b\"\n%%\ns: A 'x' | \"b\" 'y';",
		"predicates":          "%glr-parser\n" + withAction("%? \n{ ok } 'e'"),
		"backquotes":          withAction("{ x = `; }"),
		"digraphs":            withAction("{ if (x) <% y(); } if (z) { y(); %> a <<%b; }"),
		"continued comment":   withAction("{ // \\\n } \\ \n }\n }"),
		"comment in a rule":   withAction("// \\\n 'e'"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			g := testkit.Must(read(text))(t)
			if got, want := counts(t, g), bisonCounts(t, text); got != want {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func TestGoyaccAndGrmtools(t *testing.T) {
	const goyacc = "%{\npackage p\n%}\n"
	for _, test := range []struct{ text, want string }{
		{"%left\n%right ,\n%nonassoc <n>\n%left '+'\n%%\ne: e '+' e | 'n'", "e ::= e '+' e | 'n'"},
		{"%struct { n int }\n%token $A B$ →\n%%\n$s: $A B$ →", "$s ::= $A B$ →"},
		{"%left '+'\n%%\ne: e e %= '+' | '+'", "e ::= e e | '+'"},
		{goyacc + "%%\ns: 'a' { f(`{`) } | 'b' { f(`}`) }", "s ::= 'a' | 'b'"},
		{goyacc + "%%\ns: 'a' { // C:\\\n} | 'b' {\n}", "s ::= 'a' | 'b'"},
		{"%%\ns: 'a' { f(`\"}`) } | 'b' { f(`}`) }", "s ::= 'a' | 'b'"},
		{"%epp INT \"integer\"\n%avoid_insert \"INT\"\n%token INT\n%%\ns: 'INT' \"INT\" INT", "s ::= INT INT INT"},
		{"%actiontype Result<&'a str, ()>\n%left \"+\"\n%%\ne: e '+' e { f::<'a>() } | 'n'", "e ::= e '+' e | 'n'"},
		{"%parse-param p: &'a u8\n%expect-unused 'x'\n%%\ns: 'a' { g::<'a>() };", "s ::= 'a'"},
		{"%grmtools{yacckind: Grmtools}\n%%\nS -> a::B<'i>: T;\nT->(): 'a' { () };", "S ::= T T ::= 'a'"},
	} {
		g, err := read(test.text)
		if err != nil {
			t.Errorf("%q: %v", test.text, err)
			continue
		}
		got := strings.Join(strings.Fields(g.String()), " ")
		if got != test.want || counts(t, g).ShiftReduce != 0 {
			t.Errorf("%q: got %s, %+v", test.text, got, counts(t, g))
		}
	}
}

func TestWarnsOfTwoSpellings(t *testing.T) {
	g := testkit.Must(read("%left \"+\"\n%%\ne: e '+' e | 'n';"))(t)
	const want = `[g.y:1: "+" and '+' are two tokens, and no rule uses one of them; write them alike]`
	if got := fmt.Sprint(g.Warnings()); got != want {
		t.Errorf("got %s", got)
	}
}

func TestExpect(t *testing.T) {
	for text, want := range map[string]int{
		"%expect 1\n%%\ns: s s %expect 1 | 'a';":                 1,
		"%expect 0x1\n%%\ns: s s | 'a';":                         1,
		"%%\ns: s '+' s %expect 2 | s '-' s %expect 0X02 | 'a';": 4,
	} {
		_, expect, err := yacc.Read("g.y", strings.NewReader(text))
		if err != nil || expect.ShiftReduce != want || bisonCounts(t, text).ShiftReduce != want {
			t.Errorf("%q: got %v, %v", text, expect, err)
		}
	}
}
