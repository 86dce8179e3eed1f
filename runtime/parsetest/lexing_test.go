package parsetest_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/tree"
)

type builder = *grammar.Builder

// lexings has a grammar for each of the lexer's ways to look around and remember.
// Its function returns the alternatives of the start rule.
var lexings = map[string]func(b builder) string{
	"semicolons": func(b builder) string {
		b.Skip(`//.*|/\*(?s:.*?)\*/`)
		b.Token("name", `[\p{XID_Start}_]\p{XID_Continue}*`)
		b.LineBreaks("';'").After("name", "')'")
		return `(name ('(' (name ',')* name? ')')? ';')*`
	},
	"semicolons where they fit": func(b builder) string {
		b.Skip(`//.*`)
		b.Token("name", `\w+`)
		b.LineBreaks("';'").NotBefore("'.'")
		b.Rule("e").Is(`(name | '[' (e ',')* e? ']') ('.' name | '+' name)*`)
		return `(e ';')* e?`
	},
	"line breaks without text": func(b builder) string {
		b.Token("name", `\w+`)
		b.LineBreaks("EOL").NotBefore("'.'")
		return `((name | '[' name (',' name)* ']') ('.' name | '+' name)* EOL)*`
	},
	"line breaks after some tokens": func(b builder) string {
		b.Token("name", `\w+`)
		b.Token("label", `\w+:`, grammar.AtLineStart())
		b.LineBreaks("EOL").After("name")
		return `(label? name ('+' name)* EOL)*`
	},
	"here-document": func(b builder) string {
		b.Skip(`\s+`)
		tag := grammar.Delimiter(`[A-Z]+`)
		b.Token("open", `<<[A-Z]+\n`, tag, grammar.Push("body"))
		b.Token("end", `[A-Z]+`, tag, grammar.In("body"), grammar.Pop(),
			grammar.AtLineStart(), grammar.FollowedBy(`(?m:$)`))
		b.Token("text", `[^$\n]+|[$\n]`, grammar.In("body"))
		b.Literal("'${'", grammar.In("body"), grammar.Push(grammar.MainMode))
		b.Literal("'}'", grammar.Pop())
		b.Token("name", `\w+`)
		return `(open (text | '${' name '}')* end)*`
	},
	"body below": func(b builder) string {
		b.Skip(`\s+`)
		b.Token("document", `<<[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
		b.Token("name", `\w+`)
		return `'(' (document | name) (',' (document | name))* ')'`
	},
	"body below a statement": func(b builder) string {
		b.Token("document", `<<[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
		b.LineBreaks("EOL")
		return `('cat' document+ EOL)*`
	},
	"fence": func(b builder) string {
		fence := grammar.Delimiter(`#+`)
		b.Token("open", `r#*"`, fence, grammar.Push("raw"))
		b.Token("end", `"#*`, fence, grammar.In("raw"), grammar.Pop())
		b.Token("text", `[^"]+|"`, grammar.In("raw"))
		return `(open text* end)+`
	},
	"ranges": func(b builder) string {
		b.Token("int", `[0-9]+`)
		b.Token("float", `[0-9]+\.[0-9]*`, grammar.NotFollowedBy(`\.`))
		return `((int '..' int | float) ',')*`
	},
	"what follows": func(b builder) string {
		b.Skip(`\s+`)
		b.Token("name", `\w+`)
		b.Token("key", `\w+`, grammar.FollowedBy(`:`))
		b.Token("sign", `-`, grammar.NotFollowedBy(`\s`))
		b.Token("last", `!`, grammar.FollowedBy(`\n`))
		return `(key ':' name | sign name | name last)*`
	},
	"triple quotes": func(b builder) string {
		b.Skip(`\s+|#.*`)
		b.Token("string", `"""(?s:\\.|[^\\])*?"""|"([^"\\\n]|\\.)*"`)
		return `(string string)*`
	},
	"columns and spaces": func(b builder) string {
		b.Skip(`\s+`)
		b.Skip(`\*.*`, grammar.AtLineStart())
		b.Token("name", `\w+`)
		b.Token("call", `\(`, grammar.Adjacent())
		b.Token("directive", `#\w+`, grammar.AtLineStart())
		return `'*' (name | '(' name ')' | name call name ')' | name '*' name | directive)*`
	},
	"longest match": func(b builder) string {
		b.Skip(`\s+`)
		b.LongestMatch()
		b.Token("key", `[a-z0-9-]*[a-z]`)
		b.Literal("'on'", grammar.Soft())
		return `('=' '-'* key | '--' | 'on' | 'is not')*`
	},
	"verbatim": func(b builder) string {
		b.Verbatim()
		b.Token("text", `'[a-z\r]*'`)
		return `(text '\r\n')*`
	},
}

func TestSentencesSuitTheLexer(t *testing.T) {
	for name, declare := range lexings {
		t.Run(name, func(t *testing.T) {
			b := grammar.New()
			rule := declare(b)
			b.Rule("s").Is(rule)
			b.Start("s")
			p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
			k := parsetest.New(p)
			k.NoWarnings(t)
			covering, missed := k.Covering()
			for _, production := range missed {
				t.Errorf("no sentence has %s", p.Table().Grammar().Format(production))
			}
			sentences := append(covering, first(t, 40, k.Sentences(1, 30))...)
			most := 0
			for _, s := range sentences {
				most = max(most, len(s.Terminals))
				var words []string
				for token := range testkit.Must(p.Parse(s.Text))(t).Tokens() {
					words = append(words, token.Text)
				}
				if !slices.Equal(words, s.Words) {
					t.Errorf("%q is read as %q, not %q", s.Text, words, s.Words)
				}
			}
			if most < 12 {
				t.Errorf("the longest sentence has only %d tokens", most)
			}
			for _, s := range first(t, 10, k.NearMisses(1, 30)) {
				if _, err := p.Parse(s.Text); err == nil {
					t.Errorf("the near miss %q parses", s.Text)
				}
			}
		})
	}
}

func first(t *testing.T, n int, sentences func(func(parsetest.Sentence) bool)) (list []parsetest.Sentence) {
	t.Helper()
	for s := range sentences {
		list = append(list, s)
		if len(list) == n {
			return list
		}
	}
	t.Fatalf("only %d sentences were generated", len(list))
	return nil
}

func TestShrinkingKeepsDelimitersAlike(t *testing.T) {
	b := grammar.New()
	rule := lexings["fence"](b)
	b.Rule("s").Is(rule)
	got := failure(t, func(t testing.TB) {
		kitOf(t, b).Check(t, 1, 100, func(text string, _ *tree.Node) error {
			if strings.Contains(text, `r##`) {
				return errors.New("a long fence")
			}
			return nil
		})
	})
	if !strings.HasPrefix(got, `the property fails on "r##\"\"##":`) {
		t.Error(got)
	}
}

type typeNames map[string]bool

// typedefs returns a parser for which T * x is a declaration if T names a type.
func typedefs() *viable.Parser[[]string] {
	g := viable.New()
	g.Skip(`\s+`)
	name := viable.Token(g, "name", `\w+`, viable.Text)
	isType := func(types typeNames, name string) bool { return types[name] }
	typeName := viable.Token(g, "type", `\w+`, viable.Text, viable.When(isType))
	define := func(name string, types typeNames) string {
		types[name] = true
		return "typedef"
	}
	return viable.MustCompile(viable.Many(viable.Rule[string](g, "statement").Is(
		viable.Seq2(name.After("typedef").Then(";"), viable.State[typeNames](), define),
		viable.Seq2(typeName.Then("*"), name.Then(";"), func(_, _ string) string { return "declaration" }),
		viable.Seq2(name.Then("*"), name.Then("!"), func(_, _ string) string { return "product" }),
	)))
}

func noTypes() []runtime.Option { return []runtime.Option{viable.WithState(typeNames{})} }

func TestTokensThatDependOnState(t *testing.T) {
	const input = "T * x! typedef T; T * x;"
	k := parsetest.New(typedefs(), parsetest.ParseOptions(noTypes))
	k.Lexes(t, input, "name", "*", "name", "!", "typedef", "name", ";", "type=T", "*", "name", ";")
	k.Rejects(t, "typedef T; T * x!", "1:17", ";")

	dir := t.TempDir()
	path := filepath.Join(dir, "input")
	if err := os.WriteFile(path, []byte(input), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PARSETEST_UPDATE", "1")
	k.Corpus(t, dir)
	stored := string(testkit.Must(os.ReadFile(path + ".want"))(t))
	if !strings.Contains(stored, `(statement "T" "*" "x" ";")`) {
		t.Errorf("the stored tree is %q", stored)
	}
	k.Tree(t, input, stored)
	k.Accepts(t, "")
	k.Covered(t)
	k.NoWarnings(t)

	got := failure(t, func(t testing.TB) { parsetest.New(typedefs()).Lexes(t, "T", "name") })
	if !strings.Contains(got, "needs state of type parsetest_test.typeNames") {
		t.Errorf("without state: %s", got)
	}
}

func TestSentencesThatDependOnState(t *testing.T) {
	p := typedefs()
	options := parsetest.ParseOptions(noTypes)
	avoiding := parsetest.New(p, options)
	steered := parsetest.New(p, options, parsetest.TokenText("type", "T"), parsetest.TokenText("name", "T", "x"))
	for _, k := range []*parsetest.Kit[[]string]{avoiding, steered} {
		for _, s := range first(t, 40, k.Sentences(1, 20)) {
			if _, err := p.Parse(s.Text, noTypes()...); err != nil {
				t.Errorf("%q: %v", s.Text, err)
			}
		}
		for _, s := range first(t, 40, k.NearMisses(1, 20)) {
			if _, err := p.Parse(s.Text, noTypes()...); err == nil {
				t.Errorf("the near miss %q parses", s.Text)
			}
		}
	}
	got := failure(t, func(t testing.TB) {
		steered.Check(t, 1, 500, func(_ string, kinds []string) error {
			if slices.Contains(kinds, "declaration") {
				return errors.New("a declaration")
			}
			return nil
		})
	})
	if !strings.HasPrefix(got, `the property fails on "typedef T ; T * `) {
		t.Error(got)
	}
}
