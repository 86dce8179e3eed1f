package lr_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/trace"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

func messages(list []grammar.Diagnostic) string {
	var lines []string
	for _, d := range list {
		lines = append(lines, d.Message)
	}
	return strings.Join(lines, "\n")
}

var lostSentence = regexp.MustCompile(`so ("(?:[^"\\]|\\.)*") is rejected`)

// lostSentences returns the sentences that the messages quote, having checked
// that p rejects them.
func lostSentences(t *testing.T, p *tree.Parser, messages string) (texts []string) {
	t.Helper()
	for _, m := range lostSentence.FindAllStringSubmatch(messages, -1) {
		text := testkit.Must(strconv.Unquote(m[1]))(t)
		if _, err := p.Parse(text); err == nil {
			t.Errorf("%q is accepted:\n%s", text, messages)
		}
		texts = append(texts, text)
	}
	return texts
}

func TestHiddenTokens(t *testing.T) {
	type B = *grammar.Builder
	const name = `%token name [a-z]+; `
	const op = name + `%token OP \+?=; `
	const either = "; let the rules take either there"
	uncalled := grammar.Match(func(string) (int, error) { panic("a Match function was called") })
	length := grammar.Match(func(s string) (int, error) { return strings.Index(s, ">") + 1, nil })
	soft := func(b B) { b.Keywords(grammar.Soft()) }
	for _, c := range []struct {
		rules            string
		declare          func(B)
		warnings, hidden string
		accepts          string
	}{{
		rules:   "s: D",
		declare: func(b B) { b.Skip("//.*"); b.Token("D", "//go:.*") },
		warnings: "token D is never read, because all that it matches goes to the pattern to skip `//.*`; " +
			"declare it first",
	}, {
		rules:   "s: D",
		declare: func(b B) { b.Token("D", "//go:.*"); b.Skip("//.*") },
		accepts: "//go:embed x\n// y",
	}, {
		rules:   name + "s: name '//' name",
		declare: func(b B) { b.Skip("//.*") },
		warnings: `this pattern also skips '//' with what follows it, so "x // x" is rejected; ` +
			"leave it out of the pattern",
	}, {
		rules:   name + "s: name | '-' s | name '/' '*'",
		declare: func(b B) { b.Skip(`--.*|/\*[^/]*/`) },
		accepts: "- - x / *",
	}, {
		rules:   name + "s: name NL name",
		declare: func(b B) { b.Token("NL", `\n`) },
		warnings: "token NL is never read, because all that it matches goes to the pattern to skip `\\s+`; " +
			"declare it first",
	}, {
		rules:    name + "s: name NL name",
		declare:  func(b B) { b.Token("NL", `,`); b.Skip(`[ ,]+`) },
		warnings: "this pattern also skips NL after a space, though the rules use it; leave it out of the pattern",
	}, {
		rules: `%token END [;\n]; s: 'a' END`,
		warnings: `token END is never read if it begins with "\n", because that goes to the pattern to skip ` +
			"`\\s+`; declare it first",
	}, {
		rules:   "s: ':' REST | '=' WORDS",
		declare: func(b B) { b.Skip("#.*"); b.Token("WORDS", "[a-z ]+"); b.Token("REST", "[^\n:=]+") },
		accepts: ": a, b",
	}, {
		rules:   "s: HASH 'ab' | '.' TAG",
		declare: func(b B) { b.Token("TAG", "#[ab]+"); b.Skip("#a*"); b.Token("HASH", "#|%") },
		accepts: "#ab",
	}, {
		rules: "%token T yes; s: 'yes' T",
		warnings: "token T is never read, because all that it matches goes to the reserved word 'yes'; " +
			"a literal wins in any order, so use it in the token's place",
	}, {
		rules:    op + "s: name OP name | name '=' 'range' name",
		warnings: `token OP loses the text "=" to '=' where both can come, so "x = x" is rejected` + either,
	}, {
		rules:   op + "s: name (OP | '=') name | name '=' 'range' name",
		accepts: "a = b",
	}, {
		rules:   op + "s: name OP name | 'for' name '=' 'range' name",
		accepts: "a = b",
	}, {
		rules:    op + "s: l OP name | name '=' name ';'; l: name",
		warnings: `token OP loses the text "=" to '=' where both can come, so "x = x" is rejected` + either,
	}, {
		rules:    op + "s: name OP name ('!' name)? | name '=' name",
		warnings: `token OP loses the text "=" to '=' where both can come, so "x = x ! x" is rejected` + either,
	}, {
		rules:    "%token INT [0-9]+; %token HEX [0-9a-f]+; s: INT | HEX 'h'",
		warnings: `token HEX loses the text "1" to INT where both can come, so "1 h" is rejected` + either,
	}, {
		rules:    op + "s: name ':' NEWLINE INDENT (name OP name | name '=' 'range') NEWLINE DEDENT",
		declare:  func(b B) { b.Indentation() },
		warnings: `token OP loses the text "=" to '=' where both can come, so "x :\n  x = x\n" is rejected` + either,
	}, {
		rules: "s: '{' (OP '}' | '=' '=' '}')",
		declare: func(b B) {
			b.Literal("'{'", grammar.Push("in"))
			b.Literal("'}'", grammar.In("in"), grammar.Pop())
			b.Literal("'='", grammar.In("in"))
			b.Token("OP", `\+?=`, grammar.In("in"))
		},
		warnings: `token OP loses the text "=" to '=' where both can come, so "{=}" is rejected` + either,
	}, {
		rules:   name + "s: TAG | '<' name",
		declare: func(b B) { b.Token("TAG", "<", length) },
		accepts: "<a b>",
	}, {
		rules:   "%token LT [<]; s: TAG | LT '.'",
		declare: func(b B) { b.Token("TAG", "<", length) },
		accepts: "< .",
	}, {
		rules:   op + "s: name OP name | name '=' 'range' | name ARROW",
		declare: func(b B) { b.Token("ARROW", "=", uncalled) },
	}, {
		rules:   name + "s: name ('.' name)* name ';' | 'message' name '{' '}'",
		declare: soft,
		hidden:  `the soft keyword 'message' hides name here, so "message x ;" is rejected`,
	}, {
		rules:   name + "s: (name | 'message') ('.' name)* name ';' | 'message' name '{' '}'",
		declare: soft,
		accepts: "message.t x;",
	}, {
		rules: name + "s: name ('.' name)* name ';' | 'message' name '{' '}'",
	}} {
		for _, m := range []lr.Method{lr.LALR1, lr.LR1} {
			b := testkit.Builder(c.rules)
			if c.declare != nil {
				c.declare(b)
			}
			p := testkit.Must(tree.NewParser(testkit.Table(t, b, m)))(t)
			a := p.Table().Automaton()
			if got := messages(a.Warnings()); got != c.warnings {
				t.Errorf("%s: the warnings are %s", c.rules, got)
			}
			if got := messages(a.HiddenNames()); got != c.hidden {
				t.Errorf("%s: the hidden names are %s", c.rules, got)
			}
			lostSentences(t, p, c.warnings+c.hidden)
			if c.accepts != "" {
				testkit.Must(p.Parse(c.accepts))(t)
			}
		}
	}
}

// A randomLexicon is a random grammar whose terminals overlap.
type randomLexicon struct {
	builder  *grammar.Builder
	patterns map[string]*regexp.Regexp // by terminal
	text     string
}

func newRandomLexicon(seed int) randomLexicon {
	r := rand.New(rand.NewPCG(uint64(seed), 1))
	patterns := strings.Fields(`[ab]+ a ab|b a+ \+?= = [=+] #a #[ab]* #|b ab?`)
	literals := strings.Fields(`a ab = += # + b`)
	r.Shuffle(len(literals), func(i, j int) { literals[i], literals[j] = literals[j], literals[i] })
	l := randomLexicon{builder: grammar.New(), patterns: map[string]*regexp.Regexp{}}
	b := l.builder
	b.Skip(" +")
	if r.IntN(2) == 0 {
		b.Keywords(grammar.Soft())
	}
	plain := testkit.Random(seed, false)
	names := map[string]string{}
	skipAt := r.IntN(8)
	for i, t := range plain.Terminals {
		if i == skipAt {
			b.Skip([]string{"#.*", "#a*", "="}[r.IntN(3)])
		}
		name := fmt.Sprint("T", i)
		pattern := patterns[r.IntN(len(patterns))]
		switch r.IntN(8) {
		case 0, 1, 2:
			name = "'" + literals[i] + "'"
			pattern = regexp.QuoteMeta(literals[i])
		case 3:
			re := regexp.MustCompile("^(?:" + pattern + ")")
			b.Token(name, pattern, grammar.Match(func(s string) (int, error) {
				return len(re.FindString(s)) * (len(s) % 2), nil // it declines half the time
			}))
		default:
			b.Token(name, pattern)
		}
		names[t] = name
		l.patterns[name] = regexp.MustCompile("^(?:" + pattern + ")$")
	}
	for _, rule := range plain.Rules {
		rhs := slices.Clone(rule.RHS)
		for i, x := range rhs {
			if name, ok := names[x]; ok {
				rhs[i] = name
			}
		}
		b.Rule(rule.LHS).Is(strings.Join(rhs, " "))
	}
	b.Start(plain.Start)
	l.text = fmt.Sprint("seed ", seed, l.patterns, "\n", plain)
	return l
}

// derives reports whether some choice of tokens for the words ends the sentence
// that e has begun.
func (l randomLexicon) derives(g *grammar.Grammar, e testkit.Earley, words []string) bool {
	return slices.ContainsFunc(e.Expected(), func(t grammar.Symbol) bool {
		if t == grammar.End || len(words) == 0 {
			return t == grammar.End && len(words) == 0
		}
		return l.patterns[g.Name(t)].MatchString(words[0]) && l.derives(g, e.Read(t), words[1:])
	})
}

func TestWarningsAreTrue(t *testing.T) {
	neverRead := regexp.MustCompile(`token (\S+) is never read(?:,| where (.*) can come too| if it begins with "(.)")`)
	var lost, unread int
	for seed := range testkit.Rounds(700) {
		l := newRandomLexicon(seed)
		g := testkit.Must(l.builder.Build())(t)
		a := testkit.Must(lr.Build(g, testkit.Methods[1+seed%4]))(t)
		said := messages(append(a.Warnings(), a.HiddenNames()...))
		tab, err := table.Build(a, table.AllowConflicts())
		if err != nil {
			continue // it would reduce forever, which Warnings has survived
		}
		p := testkit.Must(tree.NewParser(tab))(t)
		for _, text := range lostSentences(t, p, said) {
			lost++
			if strings.Contains(text, " ") && !l.derives(g, testkit.NewEarley(g), strings.Fields(text)) {
				t.Errorf("%q is no sentence:\n%s", text, said)
			}
		}
		for _, m := range neverRead.FindAllStringSubmatch(said, -1) {
			unread++
			rivals := strings.Fields(strings.NewReplacer(",", "", " and ", " ").Replace(m[2]))
			checkUnread(t, tab, m[1], m[3], rivals, seed)
		}
		if t.Failed() {
			t.Fatal(l.text, said)
		}
	}
	t.Logf("checked %d lost sentences and %d unread tokens", lost, unread)
	if lost < 50 || unread < 50 {
		t.Error("those are too few")
	}
}

// checkUnread parses random texts, and fails if the token is shifted with a text
// that has the given beginning, where all its rivals could have been.
func checkUnread(t *testing.T, tab *table.Table, token, begin string, rivals []string, seed int) {
	r := rand.New(rand.NewPCG(uint64(seed), 2))
	pieces := []string{"a", "b", "ab", "=", "+=", "+", "#", "#a", " ", " ", " "}
	g := tab.Grammar()
	for range 40 {
		text := ""
		for range 1 + r.IntN(6) {
			text += pieces[r.IntN(len(pieces))]
		}
		s := []lr.State{0}
		tr, _ := trace.Parse(tab, text)
		for _, read := range tr.Tokens {
			fits := func(x grammar.Symbol) bool { return shift(tab, s, x) != nil }
			refused := func(x grammar.Symbol) bool { return !fits(x) }
			if !fits(read.Symbol) {
				break
			}
			contested := !slices.ContainsFunc(testkit.Symbols(t, g, strings.Join(rivals, " ")), refused)
			if g.Name(read.Symbol) == token && strings.HasPrefix(read.Text, begin) && contested {
				t.Errorf("%s is read as %q in %q", token, read.Text, text)
			}
			s = shift(tab, s, read.Symbol)
		}
	}
}

// shift returns the stack after x, or nil if x cannot come next.
func shift(tab *table.Table, stack []lr.State, x grammar.Symbol) []lr.State {
	g := tab.Grammar()
	for stack = slices.Clone(stack); ; {
		switch a := tab.Action(stack[len(stack)-1], x); a.Kind {
		case lr.Shift:
			return append(stack, a.State)
		case lr.Reduce:
			stack = stack[:len(stack)-len(g.RHS(a.Production))]
			to, _ := tab.Goto(stack[len(stack)-1], g.LHS(a.Production))
			stack = append(stack, to)
		default:
			return nil
		}
	}
}
