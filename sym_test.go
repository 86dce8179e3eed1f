package viable_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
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
