package viable_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/parsetest"
)

func TestDroppedSymbols(t *testing.T) {
	g, word := words()
	var seen []string
	noted := viable.Seq1(word, func(s string) string {
		seen = append(seen, s)
		return "dropped"
	})
	upper := viable.Seq1(word, strings.ToUpper)
	made := viable.Seq1(viable.Here(), func(viable.Context) string { return "made" })
	number := viable.Token(g, "number", `[0-9]+`, strconv.Atoi)
	for _, c := range []struct {
		sym               viable.Sym[string]
		input, want, seen string
	}{
		{word.ThenSym(noted), "a b", "a", "b"},
		{upper.ThenSym(noted, number, noted), "a b 1 c", "A", "b c"},
		{upper.AfterSym(noted).ThenSym(noted), "a b c", "B", "a c"},
		{made.ThenSym(noted), "a", "made", "a"},
		{word.ThenSym(viable.Many(noted)), "a b c", "a", "b c"},
		{word.AfterSym(viable.Optional(number, 0)), "a", "a", ""},
	} {
		seen = nil
		check(t, c.sym, map[string]string{c.input: c.want})
		if got := strings.Join(seen, " "); got != c.seen {
			t.Errorf("%s: the dropped actions saw %q, want %q", c.input, got, c.seen)
		}
	}

	// Lists that read alike but keep different values do not share a helper rule.
	firsts := viable.Many(word.ThenSym(word)).After("<")
	seconds := viable.Many(word.AfterSym(word)).After(">")
	check(t, viable.Choice(firsts, seconds), map[string]string{"< a b c d": "[a c]", "> a b c d": "[b d]"})
}

// randomSym returns a symbol that drops values, by ThenSym and AfterSym or else
// by actions. What its actions see goes into log.
func randomSym(seed uint64, byAction bool, log *[]string) viable.Sym[string] {
	r := rand.New(rand.NewPCG(seed, 0))
	_, word := words()
	note := func(s string) string {
		*log = append(*log, s)
		return "(" + s + ")"
	}
	var build func(depth int) viable.Sym[string]
	build = func(depth int) viable.Sym[string] {
		if depth == 0 {
			return []viable.Sym[string]{word, viable.OrKeyword(word), viable.Const("none")}[r.IntN(3)]
		}
		x := build(depth - 1)
		y := build(r.IntN(depth))
		switch n := r.IntN(6); {
		case n == 0:
			return viable.Seq1(x, note)
		case n == 1:
			items := viable.SepBy(x.After("item"), ",").Between("[", "]")
			return viable.Seq1(items, func(list []string) string { return note(fmt.Sprint(list)) })
		case n < 4 && byAction:
			return viable.Seq2(x, y, func(x, _ string) string { return x })
		case n < 4:
			return x.ThenSym(y)
		case byAction:
			return viable.Seq2(x, y, func(_, y string) string { return y })
		}
		return y.AfterSym(x)
	}
	return build(3).AfterSym(word)
}

func TestDroppingAgainstActions(t *testing.T) {
	compared := 0
	for seed := range uint64(testkit.Rounds(60)) {
		var gotLog, wantLog []string
		dropping := testkit.Must(viable.Compile(randomSym(seed, false, &gotLog)))(t)
		reference := testkit.Must(viable.Compile(randomSym(seed, true, &wantLog)))(t)
		sentences, _ := parsetest.New(reference).Covering()
		for _, s := range sentences[:min(len(sentences), 8)] {
			damaged := s.Text[:len(s.Text)/2]
			for _, text := range []string{s.Text, damaged} {
				gotLog = nil
				wantLog = nil
				got := fmt.Sprint(dropping.Parse(text, viable.Repair()))
				want := fmt.Sprint(reference.Parse(text, viable.Repair()))
				if got != want || !slices.Equal(gotLog, wantLog) {
					t.Fatalf("seed %d, %q: got %s after %q, want %s after %q", seed, text, got, gotLog, want, wantLog)
				}
				compared++
			}
		}
	}
	if compared < 200 {
		t.Errorf("only %d texts were compared", compared)
	}
}

func TestSymbolMistakes(t *testing.T) {
	for want, build := range map[string]func(*viable.Grammar, viable.Sym[string]) viable.Sym[string]{
		"used before it is declared": func(_ *viable.Grammar, w viable.Sym[string]) viable.Sym[string] {
			return w.ThenSym(nil)
		},
		"Display needs a symbol made by Rule": func(_ *viable.Grammar, w viable.Sym[string]) viable.Sym[string] {
			return w.Display("x")
		},
		"OrKeyword needs a symbol made by Token": func(g *viable.Grammar, w viable.Sym[string]) viable.Sym[string] {
			return viable.OrKeyword(viable.Rule[string](g, "r").Is(w))
		},
		"<keyword as word>": func(g *viable.Grammar, w viable.Sym[string]) viable.Sym[string] {
			g.Left("nil") // which must not settle it
			return viable.Choice(viable.OrKeyword(w), viable.Const("", "nil"))
		},
	} {
		_, err := viable.Compile(build(words()))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRuleDisplay(t *testing.T) {
	g, word := words()
	atom := viable.Rule[string](g, "atom").Display("a value").Is(word, word.After("-"))
	check(t, viable.Choice(atom.After("="), word.After(":")), map[string]string{
		"=":   "1:2: unexpected end of input, expected a value",
		"= -": "1:4: unexpected end of input, expected word",
		":":   "1:2: unexpected end of input, expected word",
	})
}

// paths returns a language with a keyword after the dot.
func paths() (*viable.Grammar, viable.Sym[[]string]) {
	g := viable.New()
	g.Skip(`\s+`)
	g.Keywords(viable.IgnoreCase())
	name := viable.Token(g, "NAME", `[a-zA-Z]+`, viable.Text, viable.Display("name"))
	field := viable.Seq2(viable.OrKeyword(name), viable.Here(), func(s string, c viable.Context) string {
		return s + strings.Repeat("#", len(c.Span().Leading()))
	})
	statement := viable.Rule[string](g, "statement").Is(field.AfterSym(name.Then(".")).Then(";"))
	statement.Is(statement.Between("do", "end"), viable.Const("stop", "stop", ";"))
	g.Literal("goto")
	g.Literal("get", viable.Soft())
	return g, viable.Many(statement)
}

func TestOrKeyword(t *testing.T) {
	_, start := paths()
	check(t, start, map[string]string{
		"do a.End; end a.b; a.goto; get.get; a.ending;": "[End b goto get ending]",
		"a.;": `1:3: unexpected ";", expected name`,
	})
	check(t, start, map[string]string{"a. do;": "[do#]"}, viable.KeepTrivia())

	p := testkit.Must(viable.Compile(start))(t)
	values, err := p.Parse("a.; a.do;", viable.Repair())
	if !slices.Equal(values, []string{"", "do"}) || !strings.Contains(viable.Render(err), "insert name") {
		t.Errorf("repaired to %q: %s", values, viable.Render(err))
	}
	for text, want := range map[string]string{"a.": "[NAME]", "a.en": "[NAME]", "do a.do; en": "['end']"} {
		var names []string
		for _, c := range testkit.Must(p.Complete(text, len(text)))(t) {
			names = append(names, c.Name)
		}
		if fmt.Sprint(names) != want {
			t.Errorf("%q completes to %v, want %s", text, names, want)
		}
	}
	kit := parsetest.New(p)
	kit.NoWarnings(t)
	sentences, missed := kit.Covering()
	if len(sentences) == 0 || len(missed) > 0 {
		t.Errorf("%d sentences miss %v", len(sentences), missed)
	}
	for _, s := range sentences {
		kit.Accepts(t, s.Text)
	}
}

func TestOrKeywordInModes(t *testing.T) {
	g := viable.New()
	g.Skip(` +`, viable.In(viable.MainMode, "tag"))
	g.Literal("{", viable.Push("tag"))
	g.Literal("done", viable.In("tag"), viable.Pop())
	g.Literal("if", viable.In("tag"))
	g.Literal(".", viable.In("tag"))
	name := viable.Token(g, "name", `[a-z]+`, viable.Text, viable.In(viable.MainMode, "tag"))
	tag := viable.OrKeyword(name).After("{", ".").Then("done", "stop")
	check(t, tag, map[string]string{
		"{ .if done stop":   "if",
		"{ .stop done stop": "stop",
		"{ .done":           `1:4: unexpected "done", expected name`,
	})
	parsetest.New(viable.MustCompile(tag)).NoWarnings(t)
}

func TestOrKeywordLeavesTheNameInPlace(t *testing.T) {
	_, word := words()
	start := viable.Choice(word.Then("=", "x"), viable.OrKeyword(word).Then("=", "y"))
	check(t, start, map[string]string{"a = x": "a", "a = y": "a", "x = y": "x"})
}

func TestOrKeywordWithIndentation(t *testing.T) {
	g := viable.New()
	g.Indentation("begin", "end")
	g.Literal("begin")
	g.Literal("end")
	for i := range 50 {
		g.Literal(fmt.Sprint("key", i))
	}
	name := viable.Token(g, "name", `[a-z0-9]+`, viable.Text)
	lines := viable.Many(viable.OrKeyword(name).After(".").Then(viable.Newline))
	check(t, lines, map[string]string{
		".key7\n.a": "[key7 a]",
		".begin":    `1:2: unexpected "begin", expected name`,
	})
	check(t, lines, map[string]string{".": "1:2: unexpected end of line, expected name (repair: insert name)"},
		viable.Repair())

	p := viable.MustCompile(lines)
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	values, err := p.ParseTokens(lexer.Scan(runtime.NewFile("", ".key7\n.a")))
	if err != nil || !slices.Equal(values, []string{"key7", "a"}) {
		t.Errorf("through package lex: %q, %v", values, err)
	}
}
