package viable_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
)

// wantLexed checks for each input its value, or else the start of its error.
func wantLexed[T any](t *testing.T, root viable.Sym[T], cases map[string]string) {
	t.Helper()
	p := testkit.Must(viable.Compile(root))(t)
	for input, want := range cases {
		for _, opts := range [][]runtime.Option{nil, {viable.KeepTrivia()}, {viable.Repair()}} {
			value, err := p.Parse(input, opts...)
			if err == nil && fmt.Sprint(value) != want || err != nil && !strings.HasPrefix(err.Error(), want) {
				t.Errorf("on %q: got %v, %v; want %s", input, value, err, want)
			}
		}
	}
}

func joinedBy(separator string) func(a, b string) string {
	return func(a, b string) string { return a + separator + b }
}

// spacedNames returns a grammar that skips white space, and its token for names.
func spacedNames() (*viable.Grammar, viable.Sym[string]) {
	g := viable.New()
	g.Skip(`\s+`)
	return g, viable.Token(g, "name", `[a-z]+`, viable.Text)
}

func TestLongestMatchKeepsOperatorsWhole(t *testing.T) {
	g, name := spacedNames()
	g.LongestMatch()
	g.Left("&&")
	g.Left("-", "&")
	e := viable.Rule[string](g, "expression")
	e.Is(name, e.After("-"), e.After("&"),
		viable.Seq2(e.Then("-"), e, joinedBy(" minus ")), viable.Seq2(e.Then("&&"), e, joinedBy(" and ")))
	wantLexed(t, viable.Choice(name.Then("--"), viable.Seq2(name.Then(":="), e, joinedBy(" is "))), map[string]string{
		"x := a--b":  `1:7: unexpected "--"`,
		"x := &&y":   `1:6: unexpected "&&"`,
		"x := a- -b": "x is a minus b",
		"x--":        "x",
	})
}

func TestWholeKeepsKeysWhole(t *testing.T) {
	g := viable.New()
	g.Skip(`\s+`)
	g.Keywords(viable.Soft())
	key := viable.Token(g, "key", `[a-z0-9-]+`, viable.Text, viable.Whole())
	wantLexed(t, viable.Many(viable.Seq2(key.Then("="), viable.OneOf("on", "2"), joinedBy(":"))), map[string]string{
		"a = on-line = 2":    `1:5: unexpected key "on-line"`,
		"a = on on-line = 2": "[a:on on-line:2]",
	})
}

func TestRangesColumnsAndCalls(t *testing.T) {
	g, name := spacedNames()
	g.Skip(`\*.*`, viable.AtLineStart())
	integer := viable.Token(g, "integer", `[0-9]+`, viable.Text)
	float := viable.Token(g, "float", `[0-9]+\.[0-9]*`, viable.Text, viable.NotFollowedBy(`\.`))
	call := viable.Token(g, "call", `\(`, viable.Text, viable.Adjacent())
	item := viable.Choice(name, float, name.Between("(", ")"),
		viable.Seq2(integer.Then(".."), integer, joinedBy(" to ")),
		viable.Seq2(name.Then("*"), name, joinedBy(" times ")),
		viable.Seq3(name, call, name.Then(")"), func(f, _, x string) string { return f + " of " + x }))
	wantLexed(t, viable.Many(item), map[string]string{
		"1..3 1. 2.5":           "[1 to 3 1. 2.5]",
		"* c\na * b\r\n* d":     "[a times b]",
		"\uFEFF* c\na\n * b":    "[a times b]",
		"f(x) f (x) f\n*c\n(x)": "[f of x f x f x]",
	})

	b := testkit.Builder(`%token W [a-z]+; %token N [0-9]+; s: e*; ` +
		`e: W | F | N '..' N | W '*' W | '(' W ')' | W CALL W ')'`)
	b.Skip(`\*.*`, viable.AtLineStart())
	b.Token("F", `[0-9]+\.[0-9]*`, viable.NotFollowedBy(`\.`))
	b.Token("CALL", `\(`, viable.Adjacent())
	p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
	const want = `(s (e "1" ".." "3") (e "1.") (e "a" "*" "b") (e "f" "(" "x" ")") (e "f") (e "(" "x" ")"))`
	if n, err := p.Parse("* c\n1..3 1. a * b\n* d\nf(x) f (x)"); err != nil || n.String() != want {
		t.Errorf("got %v, %v", n, err)
	}
}

func TestSemicolonsAsInGo(t *testing.T) {
	g, name := spacedNames()
	g.Skip(commentPattern)
	g.LineBreaks(";").After(name)
	wantLexed(t, viable.Many(viable.SepBy1(name, "+").Then(";")), map[string]string{
		"a +\nb\nc":     "[[a b] [c]]",
		"a /* \n */ b":  "[[a] [b]]",
		"a /* one */ b": `1:13: unexpected name "b"`,
		"a\n+ b":        `2:1: unexpected "+"`,
	})
}

func TestLineBreaksAsInKotlin(t *testing.T) {
	g := viable.New()
	g.Skip(`//.*`)
	g.Left("+", ".")
	g.LineBreaks(viable.Newline).NotBefore(viable.OneOf("."))
	e := viable.Rule[string](g, "expression")
	e.Is(viable.Token(g, "name", `\w+`, viable.Text),
		viable.Seq2(e.Then("+"), e, joinedBy("+")), viable.Seq2(e.Then("."), e, joinedBy(".")),
		viable.Seq1(viable.SepEndBy(e, ",").Between("[", "]"), func(s []string) string { return fmt.Sprint(s) }))
	wantLexed(t, viable.SepEndBy(e, viable.Newline), map[string]string{
		"a +\nb":       "[a+b]",
		"[1,\n2,\n]":   "[[1 2]]",
		"a\n// c\n.b":  "[a.b]",
		"a\n// c\nb\n": "[a b]",
	})
}

func TestTypedefNames(t *testing.T) {
	g, name := spacedNames()
	g.Keywords(viable.Soft())
	isType := func(types *[]string, name string) bool { return slices.Contains(*types, name) }
	typeName := viable.Token(g, "type", `[a-z]+`, viable.Text, viable.When(isType))
	state := viable.State[*[]string]()
	open := viable.Rule[int](g, "open").Is(viable.Seq1(state.After("{"), func(s *[]string) int { return len(*s) }))
	statement := viable.Rule[string](g, "statement")
	statement.Is(
		viable.Seq2(name.After("typedef", "int").Then(";"), state, func(name string, s *[]string) string {
			*s = append(*s, name)
			return "typedef"
		}),
		viable.Seq2(typeName.Then("*"), name.Then(";"), joinedBy(" declares ")),
		viable.Seq2(name.Then("*"), name.Then(";"), joinedBy(" times ")),
		viable.Seq3(open, viable.Many(statement).Then("}"), state, func(n int, body []string, s *[]string) string {
			*s = (*s)[:n]
			return fmt.Sprint(body)
		}),
	)
	p := viable.MustCompile(viable.Many(statement))
	for input, errors := range map[string]int{
		"{ typedef int t; t * int; } t * int;":     0,
		"? { typedef int t; t * int; } t * int;":   1,
		"{ typedef int t t * int; } t * int;":      1,
		"{ typedef int t; t * int; } } t * * int;": 1,
	} {
		got, err := p.Parse(input, viable.Repair(), viable.WithState(new([]string)))
		list, _ := err.(runtime.ErrorList)
		if fmt.Sprint(got) != "[[typedef t declares int] t times int]" || len(list) != errors {
			t.Errorf("on %q: got %v, %v", input, got, err)
		}
	}
}

func TestHereDocuments(t *testing.T) {
	g, name := spacedNames()
	tag := viable.Delimiter(`[A-Z]+`)
	open := viable.Token(g, "opener", `<<[A-Z]+\n`, viable.Text, tag, viable.Push("body"))
	end := viable.Token(g, "tag", `[A-Z]+`, viable.Text, tag, viable.In("body"), viable.Pop(),
		viable.AtLineStart(), viable.FollowedBy(`(?m:$)`))
	text := viable.Token(g, "text", `[^$\n]+|[$\n]`, viable.Text, viable.In("body"))
	g.Literal("${", viable.In("body"), viable.Push(viable.MainMode))
	g.Literal("}", viable.Pop())
	part := viable.Choice(text, viable.Seq1(name.Between("${", "}"), strings.ToUpper))
	join := func(_ string, parts []string, _ string) string { return strings.Join(parts, "") }
	wantLexed(t, viable.Seq3(open, viable.Many(part), end, join), map[string]string{
		"<<END\na ${b}\nNOTE\nEND":    "a B\nNOTE\n",
		"<<END\r\n${b}END\r\nEND\r\n": "BEND\n",
		"<<END\nNOTE\nENDS\nEND it is\n": `5:1: unexpected end of input, expected tag, text or "${"; ` +
			`the delimiter "END" is not closed`,
	})

	g, name = spacedNames()
	below := viable.Token(g, "document", `<<[A-Z]+`, viable.Text, tag, viable.BodyBelow())
	wantLexed(t, viable.SepBy(viable.Choice(name, below), ",").Between("(", ")"), map[string]string{
		"(a, <<END, b)\nx, y\nEND\n": "[a <<END\nx, y\n b]",
	})

	b := testkit.Builder(`%token W [a-z]+; s: OPEN (TEXT | '${' W '}')* END`)
	b.Token("OPEN", `<<[A-Z]+\n`, tag, viable.Push("body"))
	b.Token("END", `[A-Z]+`, tag, viable.In("body"), viable.Pop(), viable.AtLineStart(), viable.FollowedBy(`(?m:$)`))
	b.Token("TEXT", `[^$\n]+|[$\n]`, viable.In("body"))
	b.Literal("'${'", viable.In("body"), viable.Push(viable.MainMode))
	b.Literal("'}'", viable.Pop())
	p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
	const want = `(s "<<END\n" "${" "b" "}" "\n" "NOTE" "\n" "END")`
	if n, err := p.Parse("<<END\n${b}\nNOTE\nEND\n"); err != nil || n.String() != want {
		t.Errorf("got %v, %v", n, err)
	}
}

// The texts of short here-documents share their storage.
func TestManyBodiesBelow(t *testing.T) {
	g, _ := spacedNames()
	document := viable.Token(g, "document", `<<[A-Z]+`, viable.Text, viable.Delimiter(`[A-Z]+`), viable.BodyBelow())
	p := viable.MustCompile(viable.Many(document.Then(";")))
	var text strings.Builder
	var want []string
	for i := range 1000 {
		body := fmt.Sprintln(i)
		if i%400 == 0 {
			body = strings.Repeat(body, 5000)
		}
		text.WriteString("<<END;\n" + body + "END\n")
		want = append(want, "<<END\n"+body)
	}
	got := testkit.Must(p.Parse(text.String()))(t)
	allocations := testing.AllocsPerRun(1, func() { p.Parse(text.String()) })
	if !slices.Equal(got, want) {
		t.Errorf("got %.20q", got)
	}
	if allocations > 500 {
		t.Errorf("%v allocations for 1000 documents", allocations)
	}
}

func TestVerbatimKeepsCR(t *testing.T) {
	g := viable.New()
	g.Verbatim()
	wantLexed(t, viable.Token(g, "string", `'[^']*'`, viable.Text), map[string]string{
		"'x\ry\rz'": "'x\ry\rz'",
		"'x\r\ny'":  "'x\r\ny'",
	})
}

func TestFinalNewlineThroughLex(t *testing.T) {
	name := viable.Token(viable.New(), "name", `[a-z]+`, viable.Text)
	p := viable.MustCompile(viable.Many(name.Then("\n")))
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	got, err := p.ParseTokens(lexer.Scan(runtime.NewFile("", "a\nb")))
	if err != nil || !slices.Equal(got, []string{"a", "b"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAnySpaceIgnoresConditionalSkips(t *testing.T) {
	g := viable.New()
	g.Skip(` +`)
	g.Skip(`\t`, viable.AtLineStart())
	g.Keywords(viable.AnySpace())
	wantLexed(t, viable.Token(g, "number", `[0-9]+`, viable.Text).After("is not"), map[string]string{
		"\tis  not 1": "1",
		"is\tnot 1":   "1:1: unexpected",
	})
}
